//! What a notice can be about, and what its mail says. Mail is not private, so it gives only
//! the kind of thing that happened: no health details, and no names.

use crate::domain::coded_enum;

coded_enum! {
    pub enum Topic {
        // For patients and their proxies.
        Requested,
        Reminder,
        Added,
        Delegated,
        Widened,
        CaseOpened,
        CaseClosed,
        PrivateShared,
        DoctorChanged,
        ProxyAdded,
        ProxyRemoved,
        GuardianshipEnding,
        AnswerRecorded,
        ConcernAnswered,
        OpinionPosted,
        ReportWritten,
        EpisodeOpened,
        IdentityAttached,
        /// Also for administrators.
        ApprovalWanted,
        /// Also for the assignee.
        TaskAssigned,
        /// Also for the assignee.
        TaskChanged,
        RulesImported,
        // For staff.
        TeamInvited,
        IdentityNeeded,
        Joined,
        Approved,
        Granted,
        ReplacementNeeded,
        TaskReady,
        TaskWithdrawn,
        ChoiceWaiting,
        DeadEnd,
        DoctorNeeded,
        ForbiddenAttempt,
        ConcernRaised,
        SignatureWanted,
        WatchedAccess,
        AccessApproved,
    }
}

impl Topic {
    /// The messages of the subject and the body.
    pub(super) fn mail(self) -> [&'static str; 2] {
        match self {
            Self::Requested => ["mail-request", "mail-request-body"],
            Self::Reminder => ["mail-reminder", "mail-reminder-body"],
            Self::Added | Self::Delegated | Self::Widened => {
                ["mail-team-changed", "mail-team-changed-body"]
            }
            Self::TaskAssigned => ["mail-task-assigned", "mail-task-assigned-body"],
            Self::TaskChanged => ["mail-task-changed", "mail-task-changed-body"],
            Self::RulesImported => ["mail-imported", "mail-imported-body"],
            Self::TaskWithdrawn => ["mail-work-changed", "mail-task-withdrawn-body"],
            Self::PrivateShared => ["mail-private-shared", "mail-private-shared-body"],
            Self::DoctorChanged => ["mail-doctor-changed", "mail-doctor-changed-body"],
            Self::ProxyAdded | Self::ProxyRemoved => {
                ["mail-proxy-changed", "mail-proxy-changed-body"]
            }
            Self::GuardianshipEnding => ["mail-guardianship", "mail-guardianship-body"],
            Self::AnswerRecorded => ["mail-answer-recorded", "mail-answer-recorded-body"],
            Self::ApprovalWanted => ["mail-request", "mail-approval-body"],
            Self::WatchedAccess => ["mail-watched", "mail-watched-body"],
            Self::ConcernAnswered => ["mail-concern-answered", "mail-concern-answered-body"],
            Self::CaseOpened | Self::CaseClosed | Self::OpinionPosted | Self::ReportWritten => {
                ["mail-news", "mail-news-body"]
            }
            Self::EpisodeOpened | Self::IdentityAttached => {
                ["mail-emergency", "mail-emergency-body"]
            }
            Self::TeamInvited => ["mail-team-invited", "mail-team-invited-body"],
            Self::IdentityNeeded => ["mail-identity", "mail-identity-body"],
            Self::Joined | Self::Approved | Self::Granted | Self::AccessApproved => {
                ["mail-work-changed", "mail-work-changed-body"]
            }
            Self::ReplacementNeeded => ["mail-replacement", "mail-replacement-body"],
            Self::TaskReady | Self::ChoiceWaiting | Self::DeadEnd => {
                ["mail-work-waiting", "mail-work-waiting-body"]
            }
            Self::DoctorNeeded => ["mail-doctor-needed", "mail-doctor-needed-body"],
            Self::ForbiddenAttempt => ["mail-forbidden", "mail-forbidden-body"],
            Self::ConcernRaised => ["mail-concern", "mail-concern-body"],
            Self::SignatureWanted => ["mail-signature", "mail-signature-body"],
        }
    }
}
