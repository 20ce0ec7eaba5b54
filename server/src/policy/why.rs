//! "Why?": each step of one decision, for an administrator. It shows no entry's title or text,
//! and asks nothing in anyone's name.

use std::{collections::HashMap, net::IpAddr};

use crate::{
    access::{
        Caller, Error, Gate, Hospital, Result, Scene, Target, Work, entry_facts, identify,
        record_facts,
    },
    audit::{Action, Event},
    decision::{Asker, HospitalRule, Trace, office},
    domain::*,
};

#[derive(Debug, Clone)]
pub struct Subject {
    pub patient: Patient,
    pub proxies: Vec<Proxy>,
    /// Newest first.
    pub entries: Vec<(EntryFacts, Option<PartialDate>)>,
}

async fn begin(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    event: Event,
) -> Result<(Work, Scene)> {
    let (gate, scene) = Gate::on(hospital, caller, Target::Patient(patient), event).await?;
    let verdict = scene.facts().staff().and(office::administer(&scene.asker));
    Ok((gate.check(verdict).await?, scene))
}

/// What can be asked about, for one patient.
pub async fn subject(hospital: &Hospital, caller: &Caller, patient: PatientId) -> Result<Subject> {
    let (mut work, scene) = begin(hospital, caller, patient, Action::Explain.into()).await?;
    let facts = record_facts(work.db(), patient).await?;
    let dates = sqlx::query_as(
        "SELECT id, dated FROM entries WHERE patient_id = $1 ORDER BY dated DESC NULLS LAST, created_at DESC, id",
    );
    let dates: Vec<(EntryId, Option<PartialDate>)> =
        dates.bind(patient).fetch_all(work.db()).await?;
    work.commit().await?;
    let mut facts: HashMap<Option<EntryId>, EntryFacts> =
        facts.into_iter().map(|entry| (entry.id, entry)).collect();
    let entries =
        dates.into_iter().filter_map(|(id, dated)| Some((facts.remove(&Some(id))?, dated)));
    Ok(Subject {
        entries: entries.collect(),
        patient: scene.circle.patient,
        proxies: scene.circle.proxies,
    })
}

#[derive(Debug, Clone, Copy)]
pub struct Question {
    pub actor: Actor,
    pub entry: EntryId,
    pub operation: Operation,
    pub at: Moment,
    pub address: Option<IpAddr>,
    pub has_purpose: bool,
}

#[derive(Debug, Clone)]
pub struct Explanation {
    pub active_account: bool,
    pub trace: Trace,
    pub hospital_rules: Vec<HospitalRule>,
}

/// Today's teams, rules and policy, with the clock set to the time asked about.
pub async fn explain(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    question: Question,
) -> Result<Explanation> {
    let Question { actor, entry, operation, at, address, has_purpose } = question;
    let event = Event::new(Action::Explain)
        .entry(entry)
        .about(actor.person)
        .detail(format!("{operation} at {at}"));
    let (mut work, _) = begin(hospital, caller, patient, event).await?;
    let entry = entry_facts(work.db(), patient, entry).await?.ok_or_else(Error::not_found)?;
    work.asker = identify(work.db(), actor).await?;
    (work.env.now, work.env.address) = (at, address);
    let scene = work.scene(patient).await?.ok_or_else(Error::not_found)?;
    work.commit().await?;
    Ok(Explanation {
        active_account: scene.asker != Asker::Inactive,
        trace: scene.judge().with_purpose(has_purpose).trace(operation, &entry),
        hospital_rules: scene.policy.rules().cloned().collect(),
    })
}
