//! What to tell someone who has been refused: what to do next, and never a patient's reasons.

use crate::decision::{Decision, Reason};

pub struct Refusal {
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
        PurposeRequired => say("Give your reason for this", &["purpose"]),
        RiskTooHigh => say(
            "This needs approval first. The patient and the administrators have been asked, and you will get a notice if one of them says yes",
            &[],
        ),
        NoGround | Inactive | HospitalForbids | PolicyError | UnderAge => None,
        Emergency | OverrodeDenial | OverrodeWithholding | OverrodeRequest => None,
        NotInAcuteTeam | NotInSession => None,
        OffShift => say(
            "You are not on shift. Extend your shift from the emergency board, or ask an administrator",
            &[],
        ),
        WindowClosed => say(
            "Your team’s part in this emergency is over. A team that is still in it can invite you again",
            &[],
        ),
        NotTreating => say("Your team has not begun treatment", &[]),
        TeamCannotStart => say("Only a call centre or a hospital team can start an emergency", &[]),
        CannotEnd => say(
            "Only a hospital team can discharge, and not the person who started the emergency. Ask a colleague",
            &[],
        ),
        AlreadyInSession => say("That team is in this patient’s emergency already", &[]),
        AlreadyTreating => say("Your team has begun treatment already", &[]),
        CannotExtend => {
            say("You cannot extend this shift. Ask an administrator for a new one", &[])
        }
        // One answer for all three, so that it does not tell a denial from a leaver.
        PatientDenied | Unavailable | IsThePatient => {
            hint("This person cannot be chosen. Choose someone else", &["who"])
        }
        PatientWithheld => {
            hint("You cannot add this. Speak to the patient or their primary doctor", &[])
        }
        ConsentPending => {
            say("The patient has not answered yet. You will get a notice when you can start", &[])
        }
        CaseClosed => say("This case is closed. The primary doctor can open a new one", &[]),
        NotALead => say("Only a lead of the case can do this. Ask one of them", &[]),
        NotPrimaryDoctor => say("Only the primary doctor can do this. Ask them", &[]),
        NotInForce => say("Only a current member of the team can do this", &[]),
        NotAMember => say("They are no longer on this team", &[]),
        AlreadyMember => say("They are on this team already, or waiting to join", &["who"]),
        Oneself => say("You cannot do this for yourself. Someone else has to", &["who", "answer"]),
        TeamFull => say("The team is full. Remove someone first", &[]),
        TeamRoleFull => {
            say("The team has as many in that role as it can. Choose another role", &["role"])
        }
        TooManyMain => say("The team has as many leads as it can. Choose another role", &["role"]),
        IsADelegate => {
            say("A stand-in’s role cannot be changed. Remove them, and add them as a member", &[])
        }
        CannotDelegate => {
            say("Leads and stand-ins cannot delegate. Ask a lead to add your colleague", &[])
        }
        NotInFuture => say("Choose an end that is in the future", &["until", "last_day"]),
        NotShareable => say("Only clinical entries can be shared with a case", &["kind"]),
        CannotTakeTasks => {
            say("Advisers and coordinators cannot be given tasks. Choose someone else", &["who"])
        }
        NotAssignee => say("This task is not yours. A lead can assign it to you", &[]),
        TaskStarted => say("This task has been started already", &[]),
        TaskNotStarted => say("This task has not been started, or has lapsed. Start it first", &[]),
        TaskFinished => say("This task is finished", &[]),
        PartOfPathway => say("This task is part of a pathway. A lead can stop the pathway", &[]),
        LacksRole => say("The pathway needs a different staff role for this task", &["who"]),
        OutOfTurn => say("It is not the turn of this step. See where the pathway stands now", &[]),
        PathwayEnded => say("This pathway has ended. A lead can start it again", &[]),
        SeparationOfDuty => say("The pathway needs a different person for this task", &["who"]),
        BindingOfDuty => {
            say("The pathway needs the same person for this task as for another", &["who"])
        }
        PatientOnly => say("Only the patient can do this", &[]),
        NoRequest => {
            say("This request has changed, or has been answered already. Nothing was approved", &[])
        }
        ProxyLimit => {
            say("The patient made this choice, or would have to. Only they can change it", &[])
        }
        UsesPortal => say("This patient uses the portal, so they answer there themself", &[]),
        BadCredentials => say("That is not your password", &["current_password", "password"]),
        Throttled => say("There have been too many tries. Wait 15 minutes, then try again", &[]),
        BadCode => {
            say("That code is not right, or has been used already. Try the next one", &["code"])
        }
        CodesThrottled => say(
            "There have been too many wrong codes. Wait a minute, or use one of your recovery codes",
            &["code"],
        ),
        CodesStopped => say(
            "There have been so many wrong codes that your app is blocked. Use one of your recovery codes, or ask the hospital",
            &["code"],
        ),
        TwoStepRequired => {
            say("Staff cannot turn two-step sign-in off. You can move it to another phone", &[])
        }
        ProviderFailed => say(
            "Signing in with your work account was not finished. Try again, or ask your IT desk",
            &[],
        ),
        UnknownToProvider => say(
            "That work account cannot be used here. Check that it is your own, or ask an administrator of CareCircle",
            &[],
        ),
        BadInvitation => say(
            "This has been used already, has run out, or was mistyped. Check it, or ask the hospital for a new one",
            &["code"],
        ),
    }
}
