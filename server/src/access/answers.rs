//! Answering other systems' questions, many at a time: one snapshot, then one commit.

use std::{net::IpAddr, sync::Arc};

use super::{
    Caller, Hospital, Result, System, Target,
    docket::{Docket, Party},
    journal::Line,
    snapshot::{Snapshot, Wanted},
};
use crate::{
    audit::{Action, Event},
    decision::{Decision, Elsewhere, Facts, Judge, Policy},
    domain::{Actor, EntryFacts, Operation, PatientId, Set},
};

/// A question whose names have been put in our terms.
#[derive(Debug)]
pub(crate) struct Inquiry<'a> {
    /// The identifier or the email address of a member of staff, as it is stored.
    pub subject: Option<String>,
    pub address: Option<IpAddr>,
    pub purpose: &'a str,
    pub operation: Operation,
    /// An entry, or the patient of `record`. `None` where the name means nothing here.
    pub target: Option<Target>,
    pub record: Option<&'a Elsewhere>,
}

/// Answers in order, up to the first whose `permits()` is `stop_at`. Each answer is durable, with
/// its obligations, or else it is an `Err`. `None` stands for something that makes no question.
pub(crate) async fn answer_all(
    hospital: &Hospital,
    system: &System,
    inquiries: &[Option<Inquiry<'_>>],
    stop_at: Option<bool>,
) -> Result<Vec<Result<Decision>>> {
    let taken = hospital.snapshots().send(hospital, wanted(inquiries)).await?;
    let (snapshot, policy) = &*taken;
    let named = named_by_rules(hospital, snapshot, inquiries).await?;
    let sitting = Sitting { system, snapshot, policy, named };

    let mut lines = Vec::with_capacity(inquiries.len());
    for run in inquiries.chunk_by(|a, b| sitting.setting(a) == sitting.setting(b)) {
        lines.extend(sitting.hear(run));
    }
    if let Some(last) = lines.iter().position(|line| Some(line.decision.permits()) == stop_at) {
        lines.truncate(last + 1);
    }
    let decisions: Vec<Decision> = lines.iter().map(|line| line.decision.clone()).collect();
    let written = hospital.journal().send_all(hospital, lines).await;
    Ok(written.into_iter().zip(decisions).map(|(written, it)| written.map(|()| it)).collect())
}

fn wanted(inquiries: &[Option<Inquiry<'_>>]) -> Wanted {
    let mut wanted = Wanted::default();
    for inquiry in inquiries.iter().flatten() {
        wanted.staff.extend(inquiry.subject.clone());
        match inquiry.target {
            Some(Target::Entry(entry)) => wanted.entries.extend([entry]),
            Some(Target::Patient(patient)) => wanted.patients.extend([patient]),
            Some(Target::Case(_)) | None => {}
        }
    }
    wanted
}

/// The withheld entries of which a record may be a copy. They can be read later than the rest,
/// since an entry's kind never changes and its labels only grow.
async fn named_by_rules(
    hospital: &Hospital,
    snapshot: &Snapshot,
    inquiries: &[Option<Inquiry<'_>>],
) -> Result<Vec<EntryFacts>> {
    let on_records = inquiries.iter().flatten().filter(|inquiry| inquiry.record.is_some());
    let patients = on_records.filter_map(|inquiry| snapshot.owner(inquiry.target?));
    let rules = patients.flat_map(|patient| snapshot.rules_of(patient));
    let entries = rules.filter_map(|rule| rule.terms.entry()).collect();
    let wanted = Wanted { entries, ..Wanted::default() };
    if wanted.entries.is_empty() {
        return Ok(Vec::new());
    }
    let taken = hospital.snapshots().send(hospital, wanted).await?;
    Ok(taken.0.entries.values().map(|(_, facts)| facts.clone()).collect())
}

/// One request's questions before one snapshot.
struct Sitting<'a> {
    system: &'a System,
    snapshot: &'a Snapshot,
    policy: &'a Arc<Policy>,
    named: Vec<EntryFacts>,
}

/// What the questions that one judge hears have in common.
#[derive(Default, PartialEq)]
struct Setting<'a> {
    subject: Option<&'a str>,
    address: Option<IpAddr>,
    has_purpose: bool,
    patient: Option<PatientId>,
}

impl Sitting<'_> {
    fn setting<'a>(&self, inquiry: &'a Option<Inquiry<'_>>) -> Setting<'a> {
        inquiry.as_ref().map_or_else(Setting::default, |inquiry| Setting {
            subject: inquiry.subject.as_deref(),
            address: inquiry.address,
            has_purpose: !inquiry.purpose.is_empty(),
            patient: inquiry.target.and_then(|target| self.snapshot.owner(target)),
        })
    }

    /// Decides questions that have the same [`Setting`].
    fn hear(&self, run: &[Option<Inquiry<'_>>]) -> Vec<Line> {
        let Self { snapshot, policy, .. } = *self;
        let Setting { subject, address, has_purpose, patient } = self.setting(&run[0]);
        // Someone unknown is refused as any account is that does not exist.
        let caller = match subject.and_then(|name| snapshot.staff.get(name)) {
            Some((staff, _)) => Caller::Person { actor: Actor::staff(staff.id), address },
            None => Caller::Visitor { person: None, address },
        };
        let mut party = Party::new(&caller, snapshot, policy.clone());
        party.goes_through(self.system);
        let party = Arc::new(party);
        let (asker, env) = (&party.asker, &party.env);
        let circle = patient.and_then(|patient| snapshot.circle(patient, asker));
        let facts = circle.as_ref().map(|circle| Facts { asker, circle, env });
        let bench = facts.map(|facts| (facts, Judge::new(facts, policy).with_purpose(has_purpose)));

        let hear = |inquiry: &Option<Inquiry<'_>>| {
            let Some(Inquiry { purpose, operation, target, record, .. }) = *inquiry else {
                // The fault is the system's, so it counts against no member of staff.
                let event = Event::new(Action::UseToken).detail("unusable question");
                let docket = Docket::new(party.clone(), event);
                return Line { docket, decision: Decision::deny_for(Set::default()) };
            };
            let action = match operation {
                Operation::Read => Action::Read,
                Operation::Write => Action::Write,
            };
            let mut docket = Docket::new(party.clone(), action.into());
            docket.state_purpose(purpose.to_owned());
            if let Some(target) = target {
                docket.aim(target, patient);
            }
            let decision = match (&bench, record) {
                (None, _) => party.refusal_of_missing(target, snapshot.duty(asker)),
                (Some((facts, _)), Some(record)) => {
                    docket.weigh((*facts, policy), operation, record, &self.named)
                }
                (Some((facts, judge)), None) => {
                    let entry = docket.event.entry.and_then(|id| snapshot.entries.get(&id));
                    docket.decide((judge, facts.circle), operation, entry.map(|(_, facts)| facts))
                }
            };
            Line { docket, decision }
        };
        run.iter().map(hear).collect()
    }
}
