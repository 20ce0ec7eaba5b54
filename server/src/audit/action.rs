//! Everything that the log can say was done or tried. The codes are stored, so none is renamed.

use crate::domain::coded_enum;

coded_enum! {
    pub enum Action {
        // Entries.
        Read,
        Write,
        ListEntries,
        SetPrivate,
        // Cases and teams.
        ViewCase,
        OpenCase,
        CloseCase,
        Share,
        Unshare,
        AddMember,
        SetRole,
        RemoveMember,
        Delegate,
        ReadOpinions,
        PostOpinion,
        ReadReport,
        SignReport,
        // The patient's side.
        ViewCircle,
        ViewHistory,
        Approve,
        Deny,
        Lift,
        Withhold,
        Restore,
        Grant,
        WithdrawGrant,
        SetMode,
        RaiseConcern,
        Remind,
        // Accounts.
        SignIn,
        SignOut,
        RequestReset,
        SetPassword,
        ConfirmPassword,
        Invite,
        // The hospital's office.
        ViewPatient,
        ViewStaff,
        SearchPatients,
        RegisterStaff,
        ChangeStaff,
        RegisterPatient,
        ChangePatient,
        AddProxy,
        RemoveProxy,
        Deactivate,
        Reactivate,
        ChangeSettings,
        Import,
        ViewLog,
        ViewConcerns,
        AnswerConcern,
        Review,
        ApproveRisk,
        DeclineRisk,
        ViewPolicy,
        EditPolicy,
        ActivatePolicy,
        Explain,
        /// A form was opened, or a check made, that shows no record and changes nothing.
        OpenPage,
    }
}
