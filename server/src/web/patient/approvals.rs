//! The patient's answer on an access whose risk is too high.

use super::Side;
use crate::{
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
        let outcome = if approves {
            "They have approval for a limited time. You can end it below."
        } else {
            "They do not have approval."
        };
        return v.done(format!("Thank you. {outcome}"), &format!("/my/{patient}")).await;
    }
    let side = Side::load(&v, patient).await?;
    let page = pages::common::Approval {
        question: format!("Can {} {}?", wanted.name, side.access(&wanted)),
        back: Action::link("Home", side.base()),
        why_asked: "This is sensitive, and the hospital is taking extra care over this person’s access. You or the hospital can say yes.".to_owned(),
        facts: approval_facts(&v, &wanted),
        waiting: wanted.answered_at.is_none(),
        in_force: wanted.is_in_force(side.overview.now()),
    };
    v.show(page).await
}

impl Side {
    fn access(&self, wanted: &Wanted) -> String {
        self.words.access(&self.overview, wanted.operation, wanted.entry_id, wanted.kind)
    }

    pub(super) fn approval_row(&self, wanted: &Wanted) -> Row {
        let link = |label: &str| {
            Action::link(label, self.to(format_args!("approvals/{}", wanted.id)))
                .about(&wanted.name)
        };
        let row = Row::person(&wanted.name).note(&wanted.job_title);
        match wanted.until {
            None => row
                .line(format!("Needs approval to {}.", self.access(wanted)))
                .actions([link("Read and answer").primary()]),
            Some(until) => row
                .line(format!(
                    "Has approval to {} until {}.",
                    self.access(wanted),
                    self.words.end(until)
                ))
                .actions([link("Change this")]),
        }
    }
}
