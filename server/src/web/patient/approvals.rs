//! The patient's answer on an access whose risk is too high.

use super::Side;
use crate::{
    language::Phrase,
    review::approvals::{self, Wanted},
    web::{kit::prelude::*, office::review::approval_facts},
};

pub async fn approval(v: Visit, Path((patient, id)): Path<(PatientId, ApprovalId)>) -> Reply {
    let caller = v.for_patient(patient);
    let wanted = approvals::open(&v.hospital, &caller, id).await?;
    if wanted.patient_id != patient {
        return Err(Failure::not_found());
    }
    if let Some(approves) = v.form.get("answer").filter(|_| v.form.submitted()) {
        approvals::answer(&v.hospital, &caller, id, approves).await?;
        let thanks = if approves { "approval-thanks-yes" } else { "approval-thanks-no" };
        return v.done(v.say(thanks), &format!("/my/{patient}")).await;
    }
    let side = Side::load(&v, patient).await?;
    let page = pages::common::Approval {
        question: side.access(phrase!("approval-question", name = wanted.name), &wanted),
        back: Action::link(v.say("menu-home"), side.base()),
        why_asked: v.say("approval-why-asked").to_owned(),
        facts: approval_facts(&v, &wanted),
        waiting: wanted.answered_at.is_none(),
        in_force: wanted.is_in_force(side.overview.now()),
    };
    v.show(page).await
}

impl Side {
    fn access(&self, sentence: Phrase, wanted: &Wanted) -> String {
        self.words.access(
            sentence,
            &self.overview,
            (wanted.operation, wanted.entry_id, wanted.kind),
        )
    }

    pub(super) fn approval_row(&self, wanted: &Wanted) -> Row {
        let link = |label: &str| {
            Action::link(label, self.to(format_args!("approvals/{}", wanted.id)))
                .about(&wanted.name)
        };
        let row = Row::person(&wanted.name).note(&wanted.job_title);
        match wanted.until {
            None => row
                .line(self.access(phrase!("approval-needed"), wanted))
                .actions([link(self.words.say("home-answer")).primary()]),
            Some(until) => row
                .line(self.access(phrase!("approval-held", until = self.words.end(until)), wanted))
                .actions([link(self.words.say("approval-change"))]),
        }
    }
}
