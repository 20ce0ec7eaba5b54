//! Checking a run that is given as text, such as `t1.Alice, o1, t2.Bob`.

use serde::Serialize;

use super::{Duty, DutyKind, Ledger, Pathway, ReleaseId, Step, StepId};
use crate::domain::coded_enum;

/// Each is compared with all those before it.
const MOST_EVENTS: usize = 5_000;
/// Each of its dots is tried as the end of a task's identifier.
const LONGEST_EVENT: usize = 2_000;

/// Events in the order given, whether or not the flow would allow that order.
#[derive(Debug)]
pub struct Trace<'a> {
    pathway: &'a Pathway,
    events: Vec<Event<'a>>,
}

#[derive(Debug)]
enum Event<'a> {
    Done(&'a StepId, &'a str),
    Released(ReleaseId),
}

#[derive(Debug, thiserror::Error)]
#[error("event {number}, `{text:.200}`, {fault}")]
pub struct BadEvent {
    number: usize,
    text: String,
    fault: Fault,
}

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("is neither TASK.PERSON with a task of this pathway, nor one of its release events")]
    Unknown,
    #[error("is past the limit of {MOST_EVENTS} events")]
    OneTooMany,
    #[error("is longer than the limit of {LONGEST_EVENT} bytes")]
    TooLong,
}

coded_enum! {
    pub enum ObstructionKind { Static, SeparationOfDuty, BindingOfDuty }
}

/// One event's offence of one kind.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Obstruction {
    /// Counted from 1.
    pub event: usize,
    pub kind: ObstructionKind,
    pub task: StepId,
    pub person: String,
    pub constraints: Vec<Duty>,
}

impl<'a> Trace<'a> {
    pub fn parse(pathway: &'a Pathway, text: &'a str) -> Result<Self, BadEvent> {
        let (duties, steps) = (pathway.duties(), pathway.steps());
        let named = duties.iter().filter_map(Duty::release);
        let releases: Vec<_> = named.chain(steps.values().filter_map(Step::release)).collect();
        let event = |text: &'a str| {
            // Identifiers and names may both hold dots, so the longest known task wins.
            let done = text.rmatch_indices('.').find_map(|(dot, _)| {
                let (task, _) = pathway.tasks.get_key_value(&StepId::from(text[..dot].trim()))?;
                let person = text[dot + 1..].trim();
                (!person.is_empty()).then_some(Event::Done(task, person))
            });
            let release = ReleaseId::from(text);
            if releases.contains(&&release) { Some(Event::Released(release)) } else { done }
        };
        let items = text.split([',', '\n']).map(str::trim).filter(|item| !item.is_empty());
        let events = (1..).zip(items).map(|(number, text)| {
            let event = match text.len() {
                _ if number > MOST_EVENTS => Err(Fault::OneTooMany),
                0..=LONGEST_EVENT => event(text).ok_or(Fault::Unknown),
                _ => Err(Fault::TooLong),
            };
            event.map_err(|fault| BadEvent { number, text: text.to_owned(), fault })
        });
        Ok(Self { pathway, events: events.collect::<Result<_, _>>()? })
    }

    /// Every obstruction, in order. An obstructed event still counts as having happened.
    pub fn obstructions(&self) -> Vec<Obstruction> {
        let duties = self.pathway.duties();
        let mut ledger = Ledger::new(&duties);
        let mut found = Vec::new();
        for (event, happening) in (1..).zip(&self.events) {
            let (task, person) = match *happening {
                Event::Done(task, person) => (task, person),
                Event::Released(ref release) => {
                    ledger.release(release);
                    continue;
                }
            };
            let mut report = |kind, constraints| {
                let (task, person) = (task.clone(), person.to_owned());
                found.push(Obstruction { event, kind, task, person, constraints });
            };
            if !self.is_authorised(task, person) {
                report(ObstructionKind::Static, Vec::new());
            }
            for (of_duty, kind) in [
                (DutyKind::SeparationOfDuty, ObstructionKind::SeparationOfDuty),
                (DutyKind::BindingOfDuty, ObstructionKind::BindingOfDuty),
            ] {
                let broken = ledger.broken_by(task, &person).filter(|duty| duty.kind() == of_duty);
                let broken: Vec<Duty> = broken.cloned().collect();
                if !broken.is_empty() {
                    report(kind, broken);
                }
            }
            ledger.record(task, &person);
        }
        found
    }

    /// A file without `people` puts no limit on who does what.
    fn is_authorised(&self, task: &StepId, person: &str) -> bool {
        let people = self.pathway.people.as_ref();
        people.is_none_or(|people| people.get(person).is_some_and(|may| may.contains(task)))
    }
}
