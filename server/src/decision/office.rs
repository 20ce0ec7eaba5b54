//! Who may register people and run the hospital's side of the portal.

use super::{Asker, Facts, Judge, Policy, Reason, Verdict, require, teams};
use crate::domain::{EntryFacts, Kind, Operation, PersonId, Role};

fn holds_any(asker: &Asker, roles: &[Role]) -> Verdict {
    if *asker == Asker::Operator {
        return Ok(());
    }
    let staff = asker.staff()?;
    require(roles.iter().any(|&role| staff.holds(role)), Reason::NoGround)
}

pub fn administer(asker: &Asker) -> Verdict {
    holds_any(asker, &[Role::Administrator])
}

pub fn register_patients(asker: &Asker) -> Verdict {
    holds_any(asker, &[Role::Administrator, Role::Secretary, Role::FrontDesk])
}

/// Nobody uses their office on themself: not on their own account, roles or record, and not to
/// become someone's primary doctor or proxy.
pub fn not_on_self(asker: &Asker, named: impl IntoIterator<Item = PersonId>) -> Verdict {
    require(!named.into_iter().any(|person| asker.is(person)), Reason::Oneself)
}

/// A staff member's way in to a patient's page, which names the patient: a part in their care
/// beyond advising, or a hospital rule that opens something of theirs.
pub fn open_patient(facts: Facts<'_>, policy: &Policy) -> Verdict {
    let staff = facts.staff()?;
    require(!facts.circle.has_denied(staff.id), Reason::PatientDenied)?;
    let judge = Judge::new(facts, policy);
    let opens = |&kind: &Kind| judge.permits(Operation::Read, &EntryFacts::of_kind(kind));
    let may = teams::knows_patient(facts.circle, staff.id) || Kind::ALL.iter().any(opens);
    require(may, Reason::NoGround)
}
