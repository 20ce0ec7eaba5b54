//! The patient's say: the denials and withholdings that stand against a request.

use super::{Facts, Reason};
use crate::domain::{Audience, EntryFacts, Operation, Part, Rule, Staff, Terms, Withholding};

pub(super) fn restrictions<'a>(
    facts: Facts<'a>,
    staff: &'a Staff,
    operation: Operation,
    entry: &'a EntryFacts,
) -> impl Iterator<Item = (&'a Rule, Reason)> {
    facts.circle.rules.iter().filter_map(move |rule| match &rule.terms {
        Terms::Denial(denial) if denial.who == staff.id => Some((rule, Reason::PatientDenied)),
        Terms::Withholding(withholding)
            if names_entry(&withholding.what, entry)
                && names_staff(withholding.from, staff)
                && applies_now(withholding, operation, facts) =>
        {
            Some((rule, Reason::PatientWithheld))
        }
        _ => None,
    })
}

fn names_entry(part: &Part, entry: &EntryFacts) -> bool {
    match part {
        Part::Entry(id) => entry.id == Some(*id),
        Part::Kind(kind) => entry.kind == *kind,
        Part::Label(label) => entry.labels.contains(label),
    }
}

fn names_staff(audience: Audience, staff: &Staff) -> bool {
    match audience {
        Audience::Person(id) => staff.id == id,
        Audience::Organisation(id) => staff.organisation.as_ref().is_some_and(|o| o.id == id),
        Audience::AllStaff => true,
    }
}

fn applies_now(withholding: &Withholding, operation: Operation, facts: Facts<'_>) -> bool {
    let today = facts.env.today();
    (operation == Operation::Write || !withholding.writing_only)
        && withholding.first_day.is_none_or(|first| first <= today)
        && withholding.last_day.is_none_or(|last| today <= last)
}
