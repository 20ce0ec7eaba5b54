//! What to tell someone who has been refused: what to do next, and never a patient's reasons.

use crate::decision::{Decision, Reason};

pub struct Refusal {
    /// A message, with no full stop.
    pub advice: &'static str,
    /// It is shown on the first of these that the form has.
    pub fields: &'static [&'static str],
    /// For a form that the visitor may see in any case. Anywhere else it is "not found".
    pub discreet: bool,
}

/// `None` where the visitor may not even learn that the thing exists.
pub fn refusal(decision: &Decision) -> Option<Refusal> {
    if decision.is_held_by_risk() {
        let mut risks = [Reason::PurposeRequired, Reason::RiskTooHigh].into_iter();
        return risks.find(|&reason| decision.because(reason)).and_then(explain);
    }
    // Every refusal of an entry also says why no window is open, which is no news to most staff.
    let (of_window, others): (Vec<Reason>, _) =
        decision.reasons.iter().partition(|&&reason| is_about_a_window(reason));
    let reasons = if others.is_empty() { of_window } else { others };
    let explained: Option<Vec<Refusal>> = reasons.into_iter().map(explain).collect();
    explained?.into_iter().next()
}

fn is_about_a_window(reason: Reason) -> bool {
    use Reason::*;
    matches!(reason, OffShift | NotInAcuteTeam | NotInSession | WindowClosed | NotTreating)
}

fn explain(reason: Reason) -> Option<Refusal> {
    use Reason::*;
    let say = |advice, fields| Some(Refusal { advice, fields, discreet: false });
    let hint = |advice, fields| Some(Refusal { advice, fields, discreet: true });
    match reason {
        OwnRecord | Proxy | PrimaryDoctor | TeamRole | Task | PatientGrant | HospitalPermits
        | RiskApproved => None,
        PurposeRequired => say("refusal-purpose", &["purpose"]),
        RiskTooHigh => say("refusal-risk", &[]),
        NoGround | Inactive | HospitalForbids | PolicyError | UnderAge => None,
        Emergency | OverrodeDenial | OverrodeWithholding | OverrodeRequest => None,
        NotInAcuteTeam | NotInSession => None,
        OffShift => say("refusal-off-shift", &[]),
        WindowClosed => say("refusal-window-closed", &[]),
        NotTreating => say("refusal-not-treating", &[]),
        TeamCannotStart => say("refusal-cannot-start", &[]),
        CannotEnd => say("refusal-cannot-end", &[]),
        AlreadyInSession => say("refusal-already-in-session", &[]),
        AlreadyTreating => say("refusal-already-treating", &[]),
        CannotExtend => say("refusal-cannot-extend", &[]),
        // One answer for all three, so that it does not tell a denial from a leaver.
        PatientDenied | Unavailable | IsThePatient => hint("refusal-cannot-be-chosen", &["who"]),
        PatientWithheld => hint("refusal-withheld", &[]),
        ConsentPending => say("refusal-pending", &[]),
        CaseClosed => say("refusal-case-closed", &[]),
        NotALead => say("refusal-not-a-lead", &[]),
        NotPrimaryDoctor => say("refusal-not-the-doctor", &[]),
        NotInForce => say("refusal-not-in-force", &[]),
        NotAMember => say("refusal-not-a-member", &[]),
        AlreadyMember => say("refusal-already-member", &["who"]),
        Oneself => say("refusal-oneself", &["who", "answer"]),
        TeamFull => say("refusal-team-full", &[]),
        TeamRoleFull => say("refusal-role-full", &["role"]),
        TooManyMain => say("refusal-too-many-leads", &["role"]),
        IsADelegate => say("refusal-is-a-delegate", &[]),
        CannotDelegate => say("refusal-cannot-delegate", &[]),
        NotInFuture => say("refusal-not-in-future", &["until", "last_day"]),
        NotShareable => say("refusal-not-shareable", &["kind"]),
        CannotTakeTasks => say("refusal-cannot-take-tasks", &["who"]),
        NotAssignee => say("refusal-not-assignee", &[]),
        TaskStarted => say("refusal-task-started", &[]),
        TaskNotStarted => say("refusal-task-not-started", &[]),
        TaskFinished => say("refusal-task-finished", &[]),
        PartOfPathway => say("refusal-part-of-pathway", &[]),
        LacksRole => say("refusal-lacks-role", &["who"]),
        OutOfTurn => say("refusal-out-of-turn", &[]),
        PathwayEnded => say("refusal-pathway-ended", &[]),
        SeparationOfDuty => say("refusal-separation", &["who"]),
        BindingOfDuty => say("refusal-binding", &["who"]),
        PatientOnly => say("refusal-patient-only", &[]),
        NoRequest => say("refusal-no-request", &[]),
        ProxyLimit => say("refusal-proxy-limit", &[]),
        UsesPortal => say("refusal-uses-portal", &[]),
        BadCredentials => say("refusal-bad-password", &["current_password", "password"]),
        Throttled => say("refusal-throttled", &[]),
        BadCode => say("refusal-bad-code", &["code"]),
        CodesThrottled => say("refusal-codes-throttled", &["code"]),
        CodesStopped => say("refusal-codes-stopped", &["code"]),
        TwoStepRequired => say("refusal-two-step-required", &[]),
        ProviderFailed => say("refusal-provider-failed", &[]),
        UnknownToProvider => say("refusal-unknown-to-provider", &[]),
        BadInvitation => say("refusal-bad-invitation", &["code"]),
    }
}
