//! A decision taken apart, for an administrator who asks "why?".

use super::{
    Decision, Judge, Reason,
    grounds::{self, Standing},
    hospital::Ruling,
    risk::{self, Assessment},
    say, window,
};
use crate::domain::{EntryFacts, Operation, Set};

/// What each step found, whether or not an earlier one had settled the matter.
#[derive(Debug, Clone)]
pub struct Trace {
    /// The real answer.
    pub decision: Decision,
    pub prohibition: Option<Decision>,
    /// For staff who are not on their own record.
    pub care: Option<Care>,
}

#[derive(Debug, Clone)]
pub struct Care {
    pub grounds: Decision,
    pub restrictions: Set<Reason>,
    pub risk: Assessment,
    /// Whether risk would refuse, given a ground and the patient's say.
    pub held_by_risk: bool,
    /// Whether an emergency window is open, or else why not.
    pub window: Result<(), Set<Reason>>,
}

impl Judge<'_> {
    pub fn trace(&self, operation: Operation, entry: &EntryFacts) -> Trace {
        let roles = grounds::team_roles(self.facts, entry, Standing::InForce);
        let (prohibition, mut grounds) = match self.hospital.ask(operation, entry, roles) {
            Ruling::Prohibits(refusal) => (Some(refusal), Decision::permit([])),
            Ruling::Allows(grounds) => (None, grounds),
        };
        let care = self.facts.staff().ok().map(|staff| {
            grounds::add_personal(&mut grounds, self.facts, staff, operation, entry);
            let restrictions =
                say::restrictions(self.facts, staff, operation, entry).map(|(_, reason)| reason);
            let weighed = risk::weigh(
                grounds.clone(),
                self.facts,
                staff,
                (operation, entry),
                self.has_purpose,
            );
            Care {
                grounds,
                restrictions: restrictions.collect(),
                risk: risk::assess_for(self.facts, staff, entry),
                held_by_risk: !weighed.permits(),
                window: window::open_for(self.facts, operation)
                    .map(drop)
                    .map_err(|closed| closed.reasons),
            }
        });
        Trace { decision: self.decide(operation, entry), prohibition, care }
    }
}
