//! What a decision says, and why.

use crate::domain::{Set, coded_enum};

coded_enum! {
    pub enum Outcome {
        Permit,
        /// Permitted, with a stated purpose and a later review.
        Mitigated,
        Deny,
    }
}

coded_enum! {
    pub enum Reason {
        // Grounds.
        OwnRecord,
        Proxy,
        PrimaryDoctor,
        TeamRole,
        Task,
        PatientGrant,
        HospitalPermits,
        /// Beside a ground: the risk is too high, and the access has been approved.
        RiskApproved,
        // Why an entry stays closed.
        Inactive,
        HospitalForbids,
        PolicyError,
        UnderAge,
        NoGround,
        ConsentPending,
        PatientDenied,
        PatientWithheld,
        PurposeRequired,
        RiskTooHigh,
        // Emergency windows: the ground, what it overrode, and why an action is refused.
        Emergency,
        OverrodeDenial,
        OverrodeWithholding,
        OverrodeRequest,
        OffShift,
        NotInAcuteTeam,
        NotInSession,
        WindowClosed,
        NotTreating,
        TeamCannotStart,
        CannotEnd,
        AlreadyInSession,
        AlreadyTreating,
        CannotExtend,
        // Why a change to a case or its team is refused.
        CaseClosed,
        NotALead,
        NotPrimaryDoctor,
        NotInForce,
        NotAMember,
        AlreadyMember,
        IsThePatient,
        Oneself,
        Unavailable,
        TeamFull,
        TooManyMain,
        TeamRoleFull,
        IsADelegate,
        CannotDelegate,
        NotInFuture,
        NotShareable,
        PatientOnly,
        // Why an action on a task is refused.
        CannotTakeTasks,
        NotAssignee,
        TaskStarted,
        TaskNotStarted,
        TaskFinished,
        PartOfPathway,
        LacksRole,
        OutOfTurn,
        PathwayEnded,
        SeparationOfDuty,
        BindingOfDuty,
        // Why a patient's, proxy's or secretary's choice is refused.
        NoRequest,
        ProxyLimit,
        UsesPortal,
        // Why a sign-in or a signature is refused.
        BadCredentials,
        Throttled,
        BadInvitation,
        BadCode,
        CodesThrottled,
        CodesStopped,
        TwoStepRequired,
        ProviderFailed,
        UnknownToProvider,
    }
}

coded_enum! {
    /// Something that must be recorded along with the decision, or the answer is a refusal.
    pub enum Obligation {
        TellSupervisor,
        /// Met already by any answer that permits.
        RequirePurpose,
        /// An administrator looks at the access afterwards.
        Review,
        /// The patient and the administrators are told, and either can approve the access.
        AskForApproval,
        /// What an emergency window overrode is noted for the session's review.
        KeepForReview,
    }
}

/// The answer on an action other than reading or writing an entry.
pub type Verdict = Result<(), Reason>;

/// Refuses with `otherwise` unless `holds`.
pub fn require(holds: bool, otherwise: Reason) -> Verdict {
    if holds { Ok(()) } else { Err(otherwise) }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Decision {
    pub outcome: Outcome,
    pub reasons: Set<Reason>,
    /// The identifiers of the hospital's and the patient's rules that decided.
    pub rules: Set<String>,
    pub obligations: Set<Obligation>,
}

impl Decision {
    pub fn permit(reasons: impl IntoIterator<Item = Reason>) -> Self {
        Self {
            outcome: Outcome::Permit,
            reasons: reasons.into_iter().collect(),
            rules: Set::default(),
            obligations: Set::default(),
        }
    }

    pub fn deny(reason: Reason) -> Self {
        Self::deny_for([reason].into())
    }

    pub fn deny_for(reasons: Set<Reason>) -> Self {
        Self { outcome: Outcome::Deny, reasons, ..Self::permit([]) }
    }

    pub fn permits(&self) -> bool {
        self.outcome != Outcome::Deny
    }

    /// Whether only a purpose or an approval is wanting, so that the asker may know of the entry.
    pub fn is_held_by_risk(&self) -> bool {
        !self.permits()
            && (self.because(Reason::PurposeRequired) || self.because(Reason::RiskTooHigh))
    }

    pub fn because(&self, reason: Reason) -> bool {
        self.reasons.contains(&reason)
    }
}

impl From<Reason> for Decision {
    fn from(reason: Reason) -> Self {
        Self::deny(reason)
    }
}

impl From<Verdict> for Decision {
    fn from(verdict: Verdict) -> Self {
        verdict.map_or_else(Self::deny, |()| Self::permit([]))
    }
}
