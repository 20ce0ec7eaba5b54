//! One request, with exactly what it would open, and the patient's answer.

use axum::http::StatusCode;

use super::Side;
use crate::{
    consent::{answers, rules, sight::Sight},
    decision::Reason,
    web::kit::prelude::*,
};

fn gone() -> Failure {
    Failure::new(StatusCode::CONFLICT, ["request-gone", "request-gone-advice"])
}

pub async fn request(v: Visit, Path((patient, id)): Path<(PatientId, RequestId)>) -> Reply {
    if v.form.submitted() {
        return answer(&v, patient, id).await;
    }
    let side = Side::load(&v, patient).await?;
    let Side { overview, words } = &side;
    let (case, member, request) = overview
        .requests()
        .into_iter()
        .find(|(_, _, request)| request.id == id)
        .ok_or_else(gone)?;
    let (staff, sight) =
        overview.staff(member.staff).zip(overview.sight_once_approved(id)).ok_or_else(gone)?;

    let delegator =
        member.delegation.and_then(|d| case.members.iter().find(|other| other.id == d.from));
    let how_long = match member.delegation {
        Some(delegation) => fill!(words, "request-until", until = words.end(delegation.until)),
        None => v.say("request-until-the-end").to_owned(),
    };
    let facts = vec![
        Fact(v.say("request-team"), case.title.clone()),
        Fact(v.say("request-would-do"), words.role(request.role)),
        Fact(
            v.say("request-does-now"),
            member.role.map(|role| words.role(role)).unwrap_or_default(),
        ),
        Fact(
            v.say("request-standing-in"),
            delegator
                .map(|other| words.name(overview, other.staff.person()).to_owned())
                .unwrap_or_default(),
        ),
        Fact(
            v.say("request-who-asked"),
            format!("{}, {}", words.name(overview, request.by.person()), words.moment(request.at)),
        ),
        Fact(
            v.say("fact-why"),
            if request.why.is_empty() {
                v.say("request-no-reason").to_owned()
            } else {
                request.why.clone()
            },
        ),
        Fact(v.say("fact-how-long"), how_long),
    ];
    let (mut would_see, mut would_not_see) = side.split(&sight);
    let name = Bundle { label: v.say("request-name-and-birth").to_owned(), titles: Vec::new() };
    if sight.knows_name {
        would_see.insert(0, name)
    } else {
        would_not_see.insert(0, name)
    }

    let mut also = vec![v.say("request-also-sees").to_owned()];
    also.extend(
        (!sight.adds.is_empty())
            .then(|| fill!(words, "request-could-add", parts = words.parts(sight.adds.iter()))),
    );
    also.extend((!sight.knows_name).then(|| v.say("request-notes-may-name").to_owned()));
    let takes_tasks = !request.role.is_advisory();
    also.extend(takes_tasks.then(|| v.say("request-tasks-later").to_owned()));
    let page = pages::patient::Request {
        name: staff.name.clone(),
        home: side.base(),
        widening: member.role.is_some(),
        person: colleague_row(staff),
        facts,
        would_see,
        would_not_see,
        also,
        tasks: if takes_tasks { side.task_rows(case, Some(staff.id)) } else { Vec::new() },
        hidden: vec![("who".to_owned(), staff.id.to_string())],
        may_approve: overview.may_approve(id),
    };
    v.show(page).await
}

/// A denial is of the person, so it holds even where the request has changed meanwhile.
async fn answer(v: &Visit, patient: PatientId, request: RequestId) -> Reply {
    let caller = v.for_patient(patient);
    let answered = match (v.form.text("answer"), v.form.get("who")) {
        ("approve", _) => answers::approve(&v.hospital, &caller, patient, request).await,
        ("deny", Some(who)) => {
            rules::make(&v.hospital, &caller, patient, &Terms::Denial(Denial::of(who))).await
        }
        _ => return Err(Failure::not_found()),
    };
    match answered {
        Ok(receipt) => {
            v.done(v.say("request-answered"), &format!("/my/{patient}/receipts/{receipt}")).await
        }
        Err(error) if error.is_refusal(Reason::NoRequest) => Err(gone()),
        Err(error) => Err(error.into()),
    }
}

impl Side {
    /// What is open, and what is closed.
    fn split(&self, sight: &Sight<'_>) -> (Vec<Bundle>, Vec<Bundle>) {
        let closed = sight.entries.iter().filter(|access| !access.read.permits());
        (self.bundles(sight.readable()), self.bundles(closed.map(|access| access.entry)))
    }
}
