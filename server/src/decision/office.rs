//! Who may register people and run the hospital's side of the portal.

use super::{
    Asker, Circle, Environment, Facts, Judge, Policy, Reason, Verdict, require, teams, window,
};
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

/// A temporary identity has no registration, primary doctor or proxy. It can only be attached.
pub fn in_register(circle: &Circle) -> Verdict {
    require(!circle.patient.is_temporary, Reason::NoGround)
}

/// A staff member's way in to a patient's page, which names the patient: a part in their care
/// beyond advising, an emergency window, or a hospital rule that opens something of theirs.
pub fn open_patient(facts: Facts<'_>, policy: &Policy) -> Verdict {
    let staff = facts.staff()?;
    if window::open_for(facts, Operation::Read).is_ok() {
        return Ok(());
    }
    require(!facts.circle.has_denied(staff.id), Reason::PatientDenied)?;
    let judge = Judge::new(facts, policy);
    let opens = |&kind: &Kind| judge.permits(Operation::Read, &EntryFacts::of_kind(kind));
    let may = teams::knows_patient(facts.circle, staff.id) || Kind::ALL.iter().any(opens);
    require(may, Reason::NoGround)
}

/// Looking patients up by name is for those whose job concerns every patient.
pub fn find_patients(asker: &Asker, env: &Environment, policy: &Policy) -> Verdict {
    register_patients(asker).or_else(|reason| {
        require(asker.staff().is_ok() && policy.permits_by_role(asker, env), reason)
    })
}

/// Whoever holds a link or a letter can take over the account. So front desk staff and
/// secretaries issue them only to patients who have no password yet and are nothing else.
pub fn invite(asker: &Asker, person: PersonId, only_a_new_patient: bool) -> Verdict {
    if only_a_new_patient {
        register_patients(asker)?
    } else {
        administer(asker)?
    }
    not_on_self(asker, [person])
}

/// Names, jobs and organisations of staff are open to everyone who is signed in.
pub fn look_up_staff(asker: &Asker) -> Verdict {
    require(*asker != Asker::Inactive, Reason::Inactive)
}
