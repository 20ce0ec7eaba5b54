//! Answering one question. It counts as the access itself: logged, shown to the patient, and with
//! its obligations met.

use super::{Question, Resource, question::find_staff};
use crate::{
    access::{Error, Gate, Hospital, Result, System, Target, entry_facts},
    audit::{Action, Event},
    decision::{Decision, Reason},
    domain::{Operation, Set},
};

/// A refusal is an answer like any other. An `Err` means that nothing could be recorded.
pub async fn evaluate(
    hospital: &Hospital,
    system: &System,
    question: &Question,
) -> Result<Decision> {
    match enforce(hospital, system, question).await {
        Err(Error::Refused(refusal)) => Ok(refusal),
        answer => answer,
    }
}

async fn enforce(hospital: &Hospital, system: &System, question: &Question) -> Result<Decision> {
    let Question { subject, operation, resource, circumstances } = question;
    let (staff, target) = {
        let conn = &mut *hospital.db().read().await?;
        (find_staff(conn, subject).await?, resource.find(conn).await?)
    };
    let user = circumstances.caller(staff.map(|staff| staff.id));
    let action = match operation {
        Operation::Read => Action::Read,
        Operation::Write => Action::Write,
    };
    let mut gate = Gate::through(hospital, system, &user, action).await?;
    gate.state_purpose(&circumstances.purpose)?;
    let Some(target) = target else {
        let reason = gate.asker().staff().err().unwrap_or(Reason::NoGround);
        return Err(gate.refuse(reason).await);
    };

    let (mut gate, scene) = gate.aim(target).await?;
    let entry = match (resource, target) {
        (Resource::Record { data, .. }, _) => {
            return gate.answer_on_record(&scene, *operation, data).await;
        }
        (_, Target::Entry(id)) => entry_facts(gate.db(), scene.patient(), id).await?,
        (_, Target::Patient(_) | Target::Case(_)) => None,
    };
    gate.answer_on_entry(&scene, *operation, entry.as_ref()).await
}

/// Logs the refusal of something that makes no question. The fault is the system's, so it counts
/// against no member of staff.
pub async fn turn_away(hospital: &Hospital, system: &System) -> Result<Decision> {
    let event = Event::new(Action::UseToken).detail("unusable question");
    let gate = Gate::for_system(hospital, system, event).await?;
    gate.answer(Decision::deny_for(Set::default())).await
}
