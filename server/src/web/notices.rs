//! The notices page, for the patient's side and for staff.

use super::kit::prelude::*;
use crate::{
    access::Caller,
    consent::{
        overview::{self, Overview},
        sight::Viewer,
    },
    inbox,
    notify::{Inbox, Topic, notices::Received},
};

pub async fn patients_side(v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let (caller, words) = (v.for_patient(patient), v.words());
    let overview = overview::load(&v.hospital, &caller, patient).await?;
    let viewers = overview.viewers();
    page(&v, &caller, Inbox::Patient(patient), |notice| {
        for_patient(&words, &overview, &viewers, notice)
    })
    .await
}

pub async fn staff(v: Visit) -> Reply {
    page(&v, &v.staff(), Inbox::Staff, for_staff).await
}

/// A sentence, and where it leads.
type Worded = (String, Option<String>);

async fn page(
    v: &Visit,
    caller: &Caller,
    inbox: Inbox,
    word: impl Fn(&Received) -> Worded,
) -> Reply {
    if v.form.submitted() {
        inbox::mark_read(
            &v.hospital,
            caller,
            inbox,
            v.form.get("up_to").unwrap_or(v.hospital.now()),
        )
        .await?;
        return v.go(&v.path);
    }
    let (notices, words) =
        (inbox::read(&v.hospital, caller, inbox, v.form.page()).await?, v.words());
    let newest = notices.items.iter().find(|notice| notice.unread);
    let mark_read = newest.map(|newest| {
        Action::post("Mark all as read", &v.path, &[("up_to", &newest.at.to_string())])
    });
    let notices = v.listing(&notices, |notice| {
        let (sentence, href) = word(notice);
        let row = Row { href, ..Row::new(sentence) }.note(words.moment(notice.at));
        if notice.unread {
            row.icon(Icon::Bell, Tone::Info).tag("New", Tone::Info)
        } else {
            row.icon(Icon::Bell, Tone::Plain)
        }
    });
    v.show(pages::common::Notices { notices, mark_read }).await
}

fn for_patient(
    words: &Words,
    overview: &Overview,
    viewers: &[Viewer],
    notice: &Received,
) -> Worded {
    let Words { you, your, .. } = words;
    let who = notice.who_name.as_deref().unwrap_or("Someone");
    let team = words.team(overview, notice.case_id);
    let duty = notice.role.map(|role| lower_first(&words.duty(role))).unwrap_or_default();
    let reference = notice.reference.as_deref().unwrap_or_default();
    let case = |page: &str| notice.case_id.map(|case| format!("cases/{case}{page}"));
    let person = notice
        .who_id
        .filter(|who| viewers.iter().any(|viewer| viewer.id() == Some(who.as_staff())));
    let person = person.map(|who| format!("people/{who}")).or(case(""));
    let waiting =
        overview.requests().iter().any(|(_, _, request)| request.id.to_string() == reference);
    let request = waiting.then(|| format!("requests/{reference}"));

    let (sentence, path) = match notice.topic {
        Topic::Requested => (format!("You were asked about {who}, for {team}"), request),
        Topic::Reminder => (format!("Reminder: we asked you about {who}, for {team}"), request),
        Topic::Added => (format!("{who} has joined {team}, and {duty}"), person),
        Topic::Delegated => (format!("{who} is standing in for a colleague on {team}"), person),
        Topic::Widened => (format!("{who} has a bigger role on {team}, and now {duty}"), person),
        Topic::TaskAssigned | Topic::TaskChanged => {
            let (reads, writes) = reference.split_once('/').unwrap_or_default();
            let [reads, writes] = [reads, writes].map(|kinds| kinds.parse().unwrap_or_default());
            let what = match notice.topic {
                Topic::TaskAssigned => format!("{who} was given a task on {team}"),
                _ => format!("A task that {who} has on {team} was changed"),
            };
            (format!("{what}. {}", opens(&reads, &writes)), case(""))
        }
        Topic::RulesImported => (
            format!(
                "We copied choices about who can see {your} record from another system. Please check them"
            ),
            Some("receipts".to_owned()),
        ),
        Topic::CaseOpened => (format!("{who} has started {team}"), case("")),
        Topic::CaseClosed => (format!("The work of {team} has ended"), case("")),
        Topic::PrivateShared => {
            let entry = reference.parse().ok().and_then(|entry| overview.entry(entry));
            let title = entry.map(|entry| format!(": “{}”", entry.title)).unwrap_or_default();
            (
                format!("Something private was shared with {team}{title}"),
                entry.map(|entry| format!("record/{}", entry.id)),
            )
        }
        Topic::DoctorChanged => {
            (format!("{who} is now {your} main doctor"), Some("team".to_owned()))
        }
        Topic::ProxyAdded => {
            (format!("{who} can now act for {you}"), Some("team#proxies".to_owned()))
        }
        Topic::ProxyRemoved => {
            (format!("{who} can no longer act for {you}"), Some("team".to_owned()))
        }
        Topic::GuardianshipEnding => (
            format!(
                "From {}, {who} can no longer see {your} record as a guardian",
                words.partial(reference.parse().ok())
            ),
            None,
        ),
        Topic::AnswerRecorded => (
            format!("A secretary recorded an answer about {who}"),
            Some(format!("receipts/{reference}")),
        ),
        Topic::ApprovalWanted => (
            format!("{who} needs approval to open part of {your} record"),
            Some(format!("approvals/{reference}")),
        ),
        Topic::ConcernAnswered => (
            "We have looked into what you asked us about".to_owned(),
            Some("history#reported".to_owned()),
        ),
        Topic::OpinionPosted => (format!("{who} gave an opinion to {team}"), case("/opinions")),
        Topic::ReportWritten => (format!("There is a final report from {team}"), case("/report")),
        Topic::EpisodeOpened => (
            format!("{who} gave an emergency team access to {your} record"),
            Some(format!("emergencies/{reference}")),
        ),
        Topic::IdentityAttached => (
            format!("Emergency care, given before we knew {your} name, is now in {your} record"),
            Some(format!("emergencies/{reference}")),
        ),
        _ => return for_staff(notice),
    };
    (sentence, path.map(|path| format!("/my/{}/{path}", overview.patient().id)))
}

/// These name a case by its code alone, because the reader may be an adviser, or have left.
fn for_staff(notice: &Received) -> Worded {
    let who = notice.who_name.as_deref().unwrap_or("Someone");
    let code = notice.case_code.as_deref().unwrap_or_default();
    let role = notice.role.map(|role| team_role(role).0).unwrap_or_default();
    let case = |page: &str| {
        // A co-signer opens the report after their membership has ended.
        let open = notice.in_case || notice.topic == Topic::SignatureWanted;
        notice.case_id.filter(|_| open).map(|case| format!("/cases/{case}{page}"))
    };
    let under =
        |path: &str| notice.reference.as_ref().map(|reference| format!("{path}/{reference}"));
    match notice.topic {
        Topic::Joined => (format!("You are on case {code}. Your role: {role}"), case("")),
        Topic::Approved => (format!("The patient approved {who} for case {code}"), case("")),
        Topic::Granted => (
            "A patient has given you access to part of their record".to_owned(),
            under("/patients"),
        ),
        Topic::ReplacementNeeded => {
            (format!("{who} is no longer on case {code}. Please find a replacement"), case(""))
        }
        Topic::TaskAssigned => {
            (format!("You have a new task in case {code}"), Some("/tasks".to_owned()))
        }
        Topic::TaskChanged => {
            (format!("One of your tasks in case {code} was changed"), Some("/tasks".to_owned()))
        }
        Topic::TaskWithdrawn => {
            (format!("One of your tasks in case {code} was withdrawn"), Some("/tasks".to_owned()))
        }
        Topic::TaskReady => {
            (format!("It is the turn of your task in case {code}"), Some("/tasks".to_owned()))
        }
        Topic::ChoiceWaiting => {
            (format!("A pathway in case {code} waits for a lead to decide"), under("/runs"))
        }
        Topic::DeadEnd => {
            (format!("The team of case {code} may not be able to finish a pathway"), under("/runs"))
        }
        Topic::DoctorNeeded => (
            "A patient needs a new primary doctor".to_owned(),
            under("/register").or(Some("/register?only=no_doctor".to_owned())),
        ),
        Topic::ForbiddenAttempt => (
            format!("{who} tried to open something that hospital rules forbid, and was refused"),
            None,
        ),
        Topic::WatchedAccess => {
            (format!("{who} made an access that hospital rules ask us to tell you of"), None)
        }
        Topic::ApprovalWanted => (
            format!("{who} needs approval for an access whose risk is too high"),
            under("/admin/approvals"),
        ),
        Topic::AccessApproved => (
            "The access that you tried has been approved, for a limited time".to_owned(),
            under("/entries"),
        ),
        Topic::ConcernRaised => {
            ("A patient does not recognise an access".to_owned(), under("/admin/review"))
        }
        Topic::SignatureWanted => {
            (format!("The final report of case {code} is ready to co-sign"), case("/report"))
        }
        Topic::TeamInvited => {
            ("Your team has been called to an emergency".to_owned(), Some("/emergencies".into()))
        }
        Topic::IdentityNeeded => (
            "A patient has a temporary identity".to_owned(),
            Some("/admin/acute/unidentified".to_owned()),
        ),
        other => (humanised(other.code()), None),
    }
}
