//! What an emergency window opens, and which of the patient's choices it overrides.

use std::fmt;

use super::{Decision, Facts, Obligation, Reason, emergency::Act, say};
use crate::domain::{
    EntryFacts, Episode, EpisodeId, Kind, Operation, RequestId, Rule, RuleId, Set, Staff,
};

/// How a decision names, among its rules, the episode that it rests on and what that overrode.
/// The text form is stored in the audit log.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Citation {
    Episode(EpisodeId),
    OverriddenRule(RuleId),
    OverriddenRequest(RequestId),
}

impl Citation {
    /// `None` for any other identifier of a rule.
    pub fn parse(text: &str) -> Option<Self> {
        match text.split_once(':')? {
            ("episode", id) => id.parse().ok().map(Self::Episode),
            ("overrode-rule", id) => id.parse().ok().map(Self::OverriddenRule),
            ("overrode-request", id) => id.parse().ok().map(Self::OverriddenRequest),
            _ => None,
        }
    }
}

impl fmt::Display for Citation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Episode(id) => write!(f, "episode:{id}"),
            Self::OverriddenRule(id) => write!(f, "overrode-rule:{id}"),
            Self::OverriddenRequest(id) => write!(f, "overrode-request:{id}"),
        }
    }
}

/// A permit that rests on `episode`.
pub fn permit(episode: EpisodeId) -> Decision {
    Decision {
        rules: [Citation::Episode(episode).to_string()].into(),
        obligations: [Obligation::KeepForReview].into(),
        ..Decision::permit([Reason::Emergency])
    }
}

/// The episode whose window is open to the asker for `operation`.
pub fn open_for(facts: Facts<'_>, operation: Operation) -> Result<&Episode, Decision> {
    let act = match operation {
        Operation::Read => Act::Read,
        Operation::Write => Act::Write,
    };
    facts.acute()?.through(act, None, facts.env.now)
}

/// The operations for which a window is open to the asker.
pub(super) fn open_operations(facts: Facts<'_>) -> Set<Operation> {
    Operation::ALL.iter().copied().filter(|&operation| open_for(facts, operation).is_ok()).collect()
}

pub fn covers(kind: Kind) -> bool {
    kind.is_clinical() && kind != Kind::PsychotherapyNote
}

/// Whether the patient has closed to the asker an entry that a window would open.
pub fn is_blocked(facts: Facts<'_>, entry: &EntryFacts) -> bool {
    let blocks = |staff| {
        let mut against = say::restrictions(facts, staff, Operation::Read, entry);
        against.any(|(rule, _)| rule.terms.holds_in_emergency())
    };
    covers(entry.kind) && facts.staff().is_ok_and(blocks)
}

/// The answer where ordinary care has given `refusal`.
pub(super) fn after(
    mut refusal: Decision,
    facts: Facts<'_>,
    staff: &Staff,
    operation: Operation,
    entry: &EntryFacts,
) -> Decision {
    // The patient's own pages ask what others may do, and are answered for ordinary care.
    if facts.acute().is_err() {
        return refusal;
    }
    let episode = match open_for(facts, operation) {
        Ok(episode) => episode,
        Err(closed) => {
            refusal.reasons.extend(closed.reasons.iter().copied());
            return refusal;
        }
    };
    if !covers(entry.kind) || (operation == Operation::Read && is_blocked(facts, entry)) {
        refusal.rules.insert(Citation::Episode(episode.id).to_string());
        return refusal;
    }

    let mut answer = permit(episode.id);
    let rules = say::restrictions(facts, staff, operation, entry).map(overridden_rule);
    let waits = refusal.because(Reason::ConsentPending);
    let requests = waiting_requests(facts, staff, entry).filter(|_| waits);
    for (reason, citation) in rules.chain(requests) {
        answer.reasons.insert(reason);
        answer.rules.insert(citation.to_string());
    }
    answer
}

fn overridden_rule((rule, refuses_as): (&Rule, Reason)) -> (Reason, Citation) {
    let denies = refuses_as == Reason::PatientDenied;
    let reason = if denies { Reason::OverrodeDenial } else { Reason::OverrodeWithholding };
    (reason, Citation::OverriddenRule(rule.id))
}

fn waiting_requests<'a>(
    facts: Facts<'a>,
    staff: &'a Staff,
    entry: &'a EntryFacts,
) -> impl Iterator<Item = (Reason, Citation)> {
    let cases = facts.circle.open_cases().filter(|case| entry.shared_with.contains(&case.id));
    let requests = cases.filter_map(|case| case.member(staff.id)?.request.as_ref());
    requests.map(|request| (Reason::OverrodeRequest, Citation::OverriddenRequest(request.id)))
}
