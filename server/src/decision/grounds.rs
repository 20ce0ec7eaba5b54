//! The grounds that come from a patient's circle: primary doctor, team roles, tasks and grants.

use super::{Decision, Facts, Reason};
use crate::domain::{EntryFacts, Grant, Membership, Operation, Rule, Set, Staff, TeamRole, Terms};

/// Which of a membership's roles to count.
#[derive(Debug, Clone, Copy)]
pub(super) enum Standing {
    InForce,
    /// As it would be if the patient approved every waiting request.
    OnceApproved,
}

impl Standing {
    pub(super) fn role(self, member: &Membership) -> Option<TeamRole> {
        match self {
            Self::InForce => member.role,
            Self::OnceApproved => member.held_or_awaited().last(),
        }
    }
}

/// The asker's roles in the open cases with which `entry` is shared. What each role opens is
/// the hospital's policy to say.
pub(super) fn team_roles(
    facts: Facts<'_>,
    entry: &EntryFacts,
    standing: Standing,
) -> Set<TeamRole> {
    let Ok(staff) = facts.staff() else { return Set::default() };
    let cases = facts.circle.open_cases().filter(|case| entry.shared_with.contains(&case.id));
    cases.filter_map(|case| standing.role(case.member(staff.id)?)).collect()
}

/// Adds the grounds that belong to this one person.
pub(super) fn add_personal(
    grounds: &mut Decision,
    facts: Facts<'_>,
    staff: &Staff,
    operation: Operation,
    entry: &EntryFacts,
) {
    if facts.circle.patient.primary_doctor == Some(staff.id) && entry.kind.is_clinical() {
        grounds.reasons.insert(Reason::PrimaryDoctor);
    }
    let cases = facts
        .circle
        .open_cases()
        .filter(|case| entry.shared_with.contains(&case.id) && case.role_of(staff.id).is_some());
    let mut theirs =
        cases.flat_map(|case| &case.tasks).filter(|task| task.assignee == Some(staff.id));
    if theirs.any(|task| task.is_in_progress(facts.env.now) && task.names(operation, entry.kind)) {
        grounds.reasons.insert(Reason::Task);
    }
    for rule in &facts.circle.rules {
        if let Terms::Grant(grant) = &rule.terms
            && grant.who == staff.id
            && facts.env.now < grant.until
            && covers(rule, grant, operation, entry)
        {
            grounds.reasons.insert(Reason::PatientGrant);
            grounds.rules.insert(rule.id.to_string());
        }
    }
}

fn covers(rule: &Rule, grant: &Grant, operation: Operation, entry: &EntryFacts) -> bool {
    let kinds = match operation {
        Operation::Read => &grant.reads,
        Operation::Write => &grant.writes,
    };
    entry.kind.is_grantable()
        && kinds.contains(&entry.kind)
        && (rule.patients_own || !entry.is_closed_to_proxies())
}
