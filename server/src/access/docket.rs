//! One request, from the question to the answer that the log is given.

use std::sync::Arc;

use super::{Caller, System, Target, snapshot::Snapshot};
use crate::{
    audit::{self, Event, Stamp},
    decision::{
        Asker, Circle, Decision, Elsewhere, Environment, Facts, Judge, Policy, Reason,
        emergency::{Act, Acute, Duty},
        window::Citation,
    },
    domain::{EntryFacts, Operation, PatientId, Rule},
};

/// Who is asking, when, and under which rules.
#[derive(Debug, Clone)]
pub(super) struct Party {
    pub asker: Asker,
    pub env: Environment,
    pub policy: Arc<Policy>,
    pub stamp: Stamp,
}

impl Party {
    pub fn new(caller: &Caller, snapshot: &Snapshot, policy: Arc<Policy>) -> Self {
        let asker = match *caller {
            Caller::Person { actor, .. } => snapshot.asker(actor),
            Caller::Visitor { .. } => Asker::Inactive,
            Caller::Operator => Asker::Operator,
        };
        let (now, address) = (snapshot.now, caller.address());
        let stamp = Stamp {
            at: now,
            person: caller.person(),
            capacity: caller.actor().map(|actor| actor.capacity),
            origin: address.map_or("server".to_owned(), |a| a.to_canonical().to_string()),
        };
        let env = Environment { now, settings: snapshot.settings.clone(), address };
        Self { asker, env, policy, stamp }
    }

    pub fn goes_through(&mut self, system: &System) {
        self.stamp.origin = audit::system_origin(&system.name, system.address, self.env.address);
    }

    pub fn setting(&self) -> (&Asker, &Environment, &Arc<Policy>) {
        (&self.asker, &self.env, &self.policy)
    }

    /// Something that does not exist is refused with the reasons that a stranger's would get, so
    /// that they do not tell the two apart.
    pub fn refusal_of_missing(&self, target: Option<Target>, duty: Option<&Duty>) -> Decision {
        if self.asker == Asker::Inactive {
            return Decision::deny(Reason::Inactive);
        }
        let mut refusal = Decision::deny(Reason::NoGround);
        if let (Some(Target::Entry(_)), Some(duty)) = (target, duty) {
            let acute = Acute { duty: duty.clone(), episodes: Vec::new() };
            let closed = acute.through(Act::Read, None, self.env.now).err();
            refusal.reasons.extend(closed.iter().flat_map(|closed| closed.reasons.iter().copied()));
        }
        refusal
    }
}

/// What was asked, with all that its audit row and its obligations need.
#[derive(Debug)]
pub(super) struct Docket {
    pub party: Arc<Party>,
    pub event: Event,
    /// The read or write that was asked about, if one was.
    pub access: Option<(Operation, EntryFacts)>,
    pub purpose: String,
    /// As they were when an emergency window overrode them. They may be gone by the time of writing.
    pub overridden: Vec<Rule>,
}

impl Docket {
    pub fn new(party: Arc<Party>, event: Event) -> Self {
        Self { party, event, access: None, purpose: String::new(), overridden: Vec::new() }
    }

    pub fn note(&mut self, more: impl FnOnce(Event) -> Event) {
        self.event = more(self.event.clone());
    }

    pub fn aim(&mut self, target: Target, owner: Option<PatientId>) {
        self.event.patient = owner;
        match target {
            Target::Patient(_) => {}
            Target::Case(case) => self.event.case = Some(case),
            Target::Entry(entry) => self.event.entry = Some(entry),
        }
    }

    pub fn state_purpose(&mut self, purpose: String) {
        self.event.add_purpose(&purpose);
        self.purpose = purpose;
    }

    pub fn has_purpose(&self) -> bool {
        !self.purpose.is_empty()
    }

    pub fn decide(
        &mut self,
        (judge, circle): (&Judge<'_>, &Circle),
        operation: Operation,
        entry: Option<&EntryFacts>,
    ) -> Decision {
        let Some(entry) = entry else { return Decision::deny(Reason::NoGround) };
        self.access = Some((operation, entry.clone()));
        let decision = judge.decide(operation, entry);
        self.keep_overridden(circle, &decision);
        decision
    }

    /// Decides on data that another system keeps. `entries` include those that rules name.
    pub fn weigh(
        &mut self,
        rules @ (facts, _): (Facts<'_>, &Policy),
        operation: Operation,
        record: &Elsewhere,
        entries: &[EntryFacts],
    ) -> Decision {
        let weighed = record.decide(operation, rules, entries, self.has_purpose());
        self.access = Some((operation, record.as_stated()));
        self.note(|event| event.kept_elsewhere(record.kind, weighed.closed_to_proxies));
        self.keep_overridden(facts.circle, &weighed.decision);
        weighed.decision
    }

    pub fn keep_overridden(&mut self, circle: &Circle, decision: &Decision) {
        let cited = decision.rules.iter().filter_map(|rule| match Citation::parse(rule)? {
            Citation::OverriddenRule(id) => circle.rules.iter().find(|rule| rule.id == id),
            _ => None,
        });
        self.overridden = cited.cloned().collect();
    }
}
