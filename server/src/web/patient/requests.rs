//! One request, with exactly what it would open, and the patient's answer.

use axum::http::StatusCode;

use super::Side;
use crate::{
    consent::{answers, rules, sight::Sight},
    decision::Reason,
    web::kit::prelude::*,
};

fn gone() -> Failure {
    let advice = "It has been answered, changed or withdrawn since you opened it, so nothing was approved. \
                  Your home page shows anything that still needs an answer.";
    Failure::new(StatusCode::CONFLICT, "This request is no longer waiting", advice)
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
        Some(delegation) => format!("Until {}", words.end(delegation.until)),
        None => "Until the team’s work ends, or you stop them".to_owned(),
    };
    let facts = vec![
        Fact("Team", case.title.clone()),
        Fact(
            "What they would do",
            format!("{}. {}", words.duty(request.role), words.reach(request.role)),
        ),
        Fact(
            "What they do now",
            member
                .role
                .map(|role| format!("{}. {}", words.duty(role), words.reach(role)))
                .unwrap_or_default(),
        ),
        Fact(
            "Standing in for",
            delegator
                .map(|other| words.name(overview, other.staff.person()).to_owned())
                .unwrap_or_default(),
        ),
        Fact(
            "Who asked",
            format!("{}, {}", words.name(overview, request.by.person()), words.moment(request.at)),
        ),
        Fact(
            "Why",
            if request.why.is_empty() {
                "No reason was given".to_owned()
            } else {
                request.why.clone()
            },
        ),
        Fact("For how long", how_long),
    ];
    let (mut would_see, mut would_not_see) = side.split(&sight);
    let name = Bundle { label: "Name and date of birth".to_owned(), titles: Vec::new() };
    if sight.knows_name {
        would_see.insert(0, name)
    } else {
        would_not_see.insert(0, name)
    }

    let mut also = vec!["They would also see who is on the team, its opinions, and anything of the same sort that is shared with it later.".to_owned()];
    also.extend(
        (!sight.adds.is_empty())
            .then(|| format!("They could add to {} {}.", words.your, parts(sight.adds.iter()))),
    );
    also.extend(
        (!sight.knows_name).then(|| {
            "Notes are shown as they were written, so a note may mention a name.".to_owned()
        }),
    );
    let takes_tasks = !request.role.is_advisory();
    also.extend(takes_tasks.then(|| "They may be given tasks later. A task can let them read or add to what is shared with the team, while they do it.".to_owned()));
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
            v.done("Thank you. Your answer is saved.", &format!("/my/{patient}/receipts/{receipt}"))
                .await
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
