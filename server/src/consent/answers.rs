//! Answering requests: in the portal, or through a secretary for a patient who does not use it.

use super::{
    receipts::{self, Channel, Choice},
    rules,
};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Scene, Target, Work, directory},
    accounts::account::Login,
    audit::{Action, Event},
    cases::membership,
    decision::{Reason, choices},
    domain::*,
    notify::{Delivery, Notice, Topic, notices},
    registry::{patients, staff::Colleague},
};

async fn gate(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    request: RequestId,
    event: Event,
) -> Result<(Gate, Scene)> {
    let (mut gate, scene) = Gate::on(hospital, caller, Target::Patient(patient), event).await?;
    if let Some((case, member)) = scene.circle.waiting(request) {
        gate.note(|event| event.case(case.id).about(member.staff.person()));
    }
    Ok((gate, scene))
}

/// Approves exactly what `request` asked. If anything about it has changed since, it is a
/// different request, and this is refused.
pub async fn approve(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    request: RequestId,
) -> Result<ChoiceId> {
    let (gate, scene) = gate(hospital, caller, patient, request, Action::Approve.into()).await?;
    let (mut work, (case, member)) = gate.pass(choices::approve(scene.facts(), request)).await?;
    let receipt = admit(&mut work, &scene, case, member, Channel::Portal).await?;
    work.commit().await?;
    Ok(receipt)
}

async fn admit(
    work: &mut Work,
    scene: &Scene,
    case: &Case,
    member: &Membership,
    channel: Channel,
) -> Result<ChoiceId> {
    let request = member.request.as_ref().ok_or_else(Error::not_found)?;
    membership::take_role(work, scene.patient(), case, member, request.role).await?;
    if case.member(request.by).is_some() || scene.circle.acting_doctor() == Some(request.by) {
        let notice = Notice::new(Topic::Approved)
            .case(case.id)
            .about(member.staff.person())
            .role(request.role);
        work.tell_staff([request.by], &notice, Delivery::PortalOnly).await?;
    }
    let until = member.delegation.map(|delegation| delegation.until);
    let choice = Choice::Approved { case: case.id, who: member.staff, role: request.role, until };
    receipts::keep(work, scene.patient(), channel, &choice).await
}

/// An answer that a patient gave outside the portal.
#[derive(Debug, Clone, Copy)]
pub struct Spoken {
    pub request: RequestId,
    pub approves: bool,
    pub channel: Channel,
}

/// What the patient is sent, to confirm an answer that was taken down.
#[derive(Debug, Clone)]
pub struct Confirmation {
    pub patient: Patient,
    pub who: Colleague,
    /// `None` for a denial.
    pub approved_as: Option<TeamRole>,
    pub channel: Channel,
    pub at: Moment,
    /// Whether mail reaches the patient or their contact. If not, it must go on paper.
    pub mailed: bool,
}

pub async fn record(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    answer: Spoken,
) -> Result<ChoiceId> {
    let action = if answer.approves { Action::Approve } else { Action::Deny };
    let event = Event::new(action).detail(format!("taken down: {}", answer.channel));
    let (gate, scene) = gate(hospital, caller, patient, answer.request, event).await?;
    let verdict = choices::record_answer(scene.facts(), answer.request, answer.approves);
    let (mut work, (case, member)) = gate.pass(verdict).await?;
    if answer.channel == Channel::Portal {
        return Err(Error::invalid("channel", "Say whether the answer came by phone or on paper"));
    }
    let receipt = if answer.approves {
        admit(&mut work, &scene, case, member, answer.channel).await?
    } else {
        // A child's answer comes from a guardian, who can then change it.
        let own = scene.env.is_of_age(scene.circle.patient.born);
        rules::enact(
            &mut work,
            &scene,
            &Terms::Denial(Denial::of(member.staff)),
            own,
            answer.channel,
        )
        .await?
    };
    let notice = Notice::new(Topic::AnswerRecorded).about(member.staff.person()).reference(receipt);
    work.tell_patient(&scene.circle, &notice, Delivery::PortalAndMail).await?;
    if let Some(to) = patients::contact(work.db(), patient).await?.email {
        let mail = notices::mail_for(work.db(), Topic::AnswerRecorded, to).await?;
        work.mail(&mail).await?;
    }
    work.commit().await?;
    Ok(receipt)
}

/// The confirmation of an answer that the caller took down.
pub async fn confirmation(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    id: ChoiceId,
) -> Result<Confirmation> {
    let (mut gate, scene) =
        Gate::on(hospital, caller, Target::Patient(patient), Action::ViewPatient).await?;
    let receipt =
        receipts::all(gate.db(), patient).await?.into_iter().find(|receipt| receipt.id == id);
    let theirs = receipt.filter(|r| scene.asker.is(r.made_by) && r.channel != Channel::Portal);
    let (mut work, receipt) =
        gate.pass(scene.facts().staff().and(theirs.ok_or(Reason::NoGround))).await?;
    let who = receipt.choice().person().map(PersonId::as_staff);
    let who = directory::several(work.db(), who).await?.pop().ok_or_else(Error::not_found)?;
    let own_address = Login::of(work.db(), patient.person()).await?.and_then(|login| login.email);
    let mailed = own_address.is_some_and(|_| scene.env.is_of_age(scene.circle.patient.born))
        || patients::contact(work.db(), patient).await?.email.is_some();
    work.commit().await?;
    let approved_as = match receipt.choice() {
        Choice::Approved { role, .. } => Some(*role),
        _ => None,
    };
    let patient = scene.circle.patient;
    Ok(Confirmation {
        patient,
        who: (&who).into(),
        approved_as,
        channel: receipt.channel,
        at: receipt.at,
        mailed,
    })
}

/// A waiting request as a secretary reads it out. It leaves out what the case is about.
#[derive(Debug, Clone)]
pub struct Question {
    pub request: RequestId,
    pub who: Colleague,
    pub role: TeamRole,
    pub asked_by: String,
    pub asked_at: Moment,
    pub until: Option<Moment>,
    pub may_approve: bool,
}

pub async fn questions(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
) -> Result<(Patient, Vec<Question>)> {
    let (gate, scene) =
        Gate::on(hospital, caller, Target::Patient(patient), Action::ViewPatient).await?;
    gate.check(choices::take_answers(scene.facts())).await?.commit().await?;
    let circle = &scene.circle;
    let questions = circle.memberships().filter_map(|(_, member)| {
        let request = member.request.as_ref()?;
        Some(Question {
            request: request.id,
            who: circle.staff.get(&member.staff)?.into(),
            role: request.role,
            asked_by: circle.staff.get(&request.by)?.name.clone(),
            asked_at: request.at,
            until: member.delegation.map(|delegation| delegation.until),
            may_approve: choices::record_answer(scene.facts(), request.id, true).is_ok(),
        })
    });
    Ok((circle.patient.clone(), questions.collect()))
}
