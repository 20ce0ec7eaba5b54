//! A secretary takes down the answer of a patient who does not use the portal.

use crate::{
    accounts::languages,
    consent::{
        answers::{self, Question, Spoken},
        receipts::Channel,
    },
    web::kit::prelude::*,
};

pub async fn questions(v: Visit, Path(id): Path<PatientId>) -> Reply {
    let ((patient, questions), words) =
        (answers::questions(&v.hospital, &v.staff(), id).await?, v.words());
    let row = |question: Question| {
        let take = Action::link("Record the answer", format!("{}/{}", v.path, question.request))
            .about(&question.who.name);
        colleague_row(question.who)
            .note(format!("Waiting for {}", words.since(question.asked_at)))
            .actions([take.primary()])
    };
    let back = Action::link("Patient", format!("/register/{id}"));
    v.show(pages::office::Questions {
        patient: patient.name,
        back,
        questions: questions.into_iter().map(row).collect(),
    })
    .await
}

pub async fn take(mut v: Visit, Path((id, request)): Path<(PatientId, RequestId)>) -> Reply {
    if v.form.submitted()
        && let (Some(approves), Some(channel)) = (
            v.form.required("answer", "Choose what they answered"),
            v.form.required("channel", "Choose how they answered"),
        )
    {
        let receipt =
            answers::record(&v.hospital, &v.staff(), id, Spoken { request, approves, channel })
                .await?;
        return v
            .done("The answer is recorded.", &format!("/register/{id}/confirmations/{receipt}"))
            .await;
    }
    let ((patient, questions), words) =
        (answers::questions(&v.hospital, &v.staff(), id).await?, v.words());
    let question = questions
        .into_iter()
        .find(|question| question.request == request)
        .ok_or_else(Failure::not_found)?;
    let facts = vec![
        Fact("Who", dotted([question.who.name.clone(), job_line(&question.who)])),
        Fact("What they would do", words.role(question.role)),
        Fact("Who asked", question.asked_by),
        Fact(
            "For how long",
            question.until.map_or("Until the team’s work ends".to_owned(), |until| {
                format!("Until {}", words.end(until))
            }),
        ),
    ];
    let approve = question.may_approve.then(|| Choice::new(true, "Yes, they approve"));
    let deny = Choice::new(false, "No, they deny this person")
        .hint("The person leaves all the patient’s teams.");
    let page = pages::office::TakeAnswer {
        patient: dotted([patient.name, words.born(patient.born)]),
        cancel: format!("/register/{id}/requests"),
        facts,
        answers: approve.into_iter().chain([deny]).collect(),
        channels: vec![
            Choice::new(Channel::Phone, "By phone"),
            Choice::new(Channel::Paper, "On paper"),
        ],
    };
    v.show(page).await
}

pub async fn confirmation(v: Visit, Path((id, receipt)): Path<(PatientId, ChoiceId)>) -> Reply {
    let confirmation = answers::confirmation(&v.hospital, &v.staff(), id, receipt).await?;
    let words = v.words_in(languages::of(&v.hospital, id.person()).await?);
    let (by_phone, when) = (confirmation.channel == Channel::Phone, words.moment(confirmation.at));
    let who = format!("{} ({})", confirmation.who.name, job_line(&confirmation.who));
    let answer = match confirmation.approved_as {
        Some(role) => format!("{} {}", fill!(words, "letter-approved", who), words.role(role)),
        None => fill!(words, "letter-denied", who),
    };
    let page = pages::office::Letter {
        title: "Confirmation letter",
        instruction: if confirmation.mailed {
            "A confirmation has gone by email. You can also print this letter for the patient."
        } else {
            "Neither the patient nor their contact has email. Print this letter from your browser’s menu, and post it."
        },
        back: Action::link("Patient", format!("/register/{id}")),
        language: words.language.tag(),
        date: words.day(words.date_of(confirmation.at)),
        greeting: fill!(words, "letter-greeting", name = confirmation.patient.name),
        opening: vec![fill!(words, "letter-recorded", by_phone, when), answer],
        steps: Vec::new(),
        closing: vec![words.say("letter-if-wrong").to_owned()],
    };
    v.show(page).await
}
