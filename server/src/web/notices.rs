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
        Action::post(v.say("notice-mark-read"), &v.path, &[("up_to", &newest.at.to_string())])
    });
    let notices = v.listing(&notices, |notice| {
        let (sentence, href) = word(notice);
        let row = Row { href, ..Row::new(sentence) }.note(words.moment(notice.at));
        if notice.unread {
            row.icon(Icon::Bell, Tone::Info).tag(v.say("notice-new"), Tone::Info)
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
    let who = notice.who_name.as_deref().unwrap_or(words.say("fact-someone"));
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

    let at = |page: &str| Some(page.to_owned());
    let under = |page: &str| Some(format!("{page}/{reference}"));
    let (sentence, path) = match notice.topic {
        Topic::Requested => (phrase!("notice-requested"), request),
        Topic::Reminder => (phrase!("notice-reminder"), request),
        Topic::Added => (phrase!("notice-added", duty), person),
        Topic::Delegated => (phrase!("notice-delegated"), person),
        Topic::Widened => (phrase!("notice-widened", duty), person),
        Topic::TaskAssigned | Topic::TaskChanged => {
            let (reads, writes) = reference.split_once('/').unwrap_or_default();
            let [reads, writes] = [reads, writes].map(|kinds| kinds.parse().unwrap_or_default());
            let id = match notice.topic {
                Topic::TaskAssigned => "notice-task-assigned",
                _ => "notice-task-changed",
            };
            (phrase!(id, opens = words.opens(&reads, &writes)), case(""))
        }
        Topic::RulesImported => (phrase!("notice-rules-imported"), at("receipts")),
        Topic::CaseOpened => (phrase!("notice-case-opened"), case("")),
        Topic::CaseClosed => (phrase!("notice-case-closed"), case("")),
        Topic::PrivateShared => {
            let entry = reference.parse().ok().and_then(|entry| overview.entry(entry));
            let title = entry.map(|entry| &entry.title);
            (
                phrase!("notice-private-shared", title),
                entry.map(|entry| format!("record/{}", entry.id)),
            )
        }
        Topic::DoctorChanged => (phrase!("notice-doctor-changed"), at("team")),
        Topic::ProxyAdded => (phrase!("notice-proxy-added"), at("team#proxies")),
        Topic::ProxyRemoved => (phrase!("notice-proxy-removed"), at("team")),
        Topic::GuardianshipEnding => {
            let date = words.partial(reference.parse().ok());
            (phrase!("notice-guardianship-ending", date), None)
        }
        Topic::AnswerRecorded => (phrase!("notice-answer-recorded"), under("receipts")),
        Topic::ApprovalWanted => (phrase!("notice-approval-wanted"), under("approvals")),
        Topic::ConcernAnswered => (phrase!("notice-concern-answered"), at("history#reported")),
        Topic::OpinionPosted => (phrase!("notice-opinion-posted"), case("/opinions")),
        Topic::ReportWritten => (phrase!("notice-report-written"), case("/report")),
        Topic::EpisodeOpened => (phrase!("notice-episode-opened"), under("emergencies")),
        Topic::IdentityAttached => (phrase!("notice-identity-attached"), under("emergencies")),
        _ => return for_staff(notice),
    };
    let sentence = words.word(&sentence.with("who", who).with("team", &team));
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
