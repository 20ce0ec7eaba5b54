//! The merge of all models into one answer on reading or writing an entry.

use super::{
    Asker, Decision, Facts, Outcome, Policy, Reason, Voice,
    grounds::{self, Standing},
    hospital::{Consultation, Ruling},
    say, window,
};
use crate::domain::{EntryFacts, Operation, Staff};

/// Decides one question. See [`Judge`] for many about the same asker and patient.
pub fn decide(
    operation: Operation,
    entry: &EntryFacts,
    facts: Facts<'_>,
    policy: &Policy,
) -> Decision {
    Judge::new(facts, policy).decide(operation, entry)
}

/// Decides for one asker, one patient and one instant.
pub struct Judge<'a> {
    facts: Facts<'a>,
    hospital: Consultation<'a>,
}

impl<'a> Judge<'a> {
    pub fn new(facts: Facts<'a>, policy: &'a Policy) -> Self {
        let hospital = Consultation::new(policy, facts.asker, facts.env);
        Self { facts, hospital: hospital.with_windows(window::open_operations(facts)) }
    }

    pub fn permits(&self, operation: Operation, entry: &EntryFacts) -> bool {
        self.decide(operation, entry).permits()
    }

    /// The first step that settles it wins.
    pub fn decide(&self, operation: Operation, entry: &EntryFacts) -> Decision {
        // 1. The account.
        if *self.facts.asker == Asker::Inactive {
            return Decision::deny(Reason::Inactive);
        }

        // 2. The hospital's prohibitions.
        let roles = grounds::team_roles(self.facts, entry, Standing::InForce);
        let permitted = match self.hospital.ask(operation, entry, roles) {
            Ruling::Prohibits(refusal) => return refusal,
            Ruling::Allows(grounds) => grounds,
        };

        // 3. The patient and proxies.
        let Ok(staff) = self.facts.staff() else {
            return self.for_patients_side(operation, entry);
        };

        // 4. Ordinary care.
        let ordinary = self.for_ordinary_care(staff, operation, entry, permitted);
        if ordinary.permits() {
            return ordinary;
        }

        // 5. An emergency window, or else the reasons of both steps.
        window::after(ordinary, self.facts, staff, operation, entry)
    }

    /// The hospital's refusal of `entry`, whatever grounds the asker may have.
    pub fn prohibition(&self, operation: Operation, entry: &EntryFacts) -> Option<Decision> {
        let roles = grounds::team_roles(self.facts, entry, Standing::InForce);
        match self.hospital.ask(operation, entry, roles) {
            Ruling::Prohibits(refusal) => Some(refusal),
            Ruling::Allows(_) => None,
        }
    }

    fn for_patients_side(&self, operation: Operation, entry: &EntryFacts) -> Decision {
        match (self.facts.voice(), operation) {
            (Err(reason), _) => Decision::deny(reason),
            (Ok(Voice::Patient), Operation::Read) => Decision::permit([Reason::OwnRecord]),
            (Ok(Voice::Proxy(_)), Operation::Read) if !entry.is_closed_to_proxies() => {
                Decision::permit([Reason::Proxy])
            }
            (Ok(_), _) => Decision::deny(Reason::NoGround),
        }
    }

    /// Needs a ground and the patient's say. `grounds` starts as those that the hospital gives.
    fn for_ordinary_care(
        &self,
        staff: &Staff,
        operation: Operation,
        entry: &EntryFacts,
        mut grounds: Decision,
    ) -> Decision {
        grounds::add_personal(&mut grounds, self.facts, staff, operation, entry);
        let has_ground = !grounds.reasons.is_empty();

        let mut refusal = Decision { outcome: Outcome::Deny, ..Decision::permit([]) };
        for (rule, reason) in say::restrictions(self.facts, staff, operation, entry) {
            refusal.reasons.insert(reason);
            refusal.rules.insert(rule.id.to_string());
        }
        let restricted = !refusal.reasons.is_empty();

        if has_ground {
            return if restricted { refusal } else { grounds };
        }
        let only_waits = !restricted && self.approval_would_open(operation, entry);
        refusal.reasons.insert(if only_waits { Reason::ConsentPending } else { Reason::NoGround });
        refusal
    }

    fn approval_would_open(&self, operation: Operation, entry: &EntryFacts) -> bool {
        let roles = grounds::team_roles(self.facts, entry, Standing::OnceApproved);
        let ruling = self.hospital.ask(operation, entry, roles);
        matches!(ruling, Ruling::Allows(grounds) if !grounds.reasons.is_empty())
    }
}
