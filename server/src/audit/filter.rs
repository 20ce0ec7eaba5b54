//! What a search of the log asks for, and the conditions that this puts on an event `e`.

use super::{Action, EventId};
use crate::{
    db::Sql,
    decision::{Outcome, Reason, window::Citation},
    domain::{EpisodeId, Moment, PatientId, PersonId, fold},
};

/// Every part that is given must match.
#[derive(Debug, Clone, Default)]
pub struct Filter {
    /// Also matches the temporary identities that were attached to them.
    pub patient: Option<PatientId>,
    /// Matches the decisions that cite it.
    pub episode: Option<EpisodeId>,
    pub patient_name: String,
    /// Matches whoever acted, or was acted on.
    pub person_name: String,
    /// Matches only whoever acted.
    pub actor_name: String,
    pub by: Option<PersonId>,
    /// Matches everybody else, and other systems.
    pub not_by: Option<PersonId>,
    /// Empty for every action.
    pub actions: Vec<Action>,
    pub outcome: Option<Outcome>,
    /// A ground, or any other reason that the answer carried.
    pub reason: Option<Reason>,
    pub from: Option<Moment>,
    /// Exclusive.
    pub until: Option<Moment>,
    /// Leaves out every trace of entries, opinions and reports that are closed to proxies.
    pub for_proxy: bool,
    /// The last event of the page before. A search that only dates or an action narrow goes by
    /// time, so its next page can hold a higher number.
    pub before: Option<EventId>,
    pub ids: Option<Vec<EventId>>,
}

/// An entry must be known to be open: one whose writing was refused has no row to tell by.
const OPEN_TO_PROXIES: &str = "
    AND (e.entry_id IS NULL OR EXISTS (SELECT 1 FROM entries n WHERE n.id = e.entry_id
        AND n.kind <> 'psychotherapy_note' AND n.labels = ''))
    AND e.detail NOT LIKE 'sensitive record: %'
    AND NOT (e.action = 'post_opinion' AND EXISTS (SELECT 1 FROM opinions o
        WHERE o.case_id = e.case_id AND o.author_id = e.actor_id AND o.at = e.at
        AND o.closed_to_proxies = 1))
    AND NOT (e.action IN ('read_report', 'sign_report') AND e.outcome <> 'deny'
        AND EXISTS (SELECT 1 FROM reports r WHERE r.case_id = e.case_id AND r.closed_to_proxies = 1))";

impl Filter {
    /// Holds for an event `e` of another system on its own account, and not for the operator's.
    pub(crate) const BY_A_SYSTEM: &str = "(e.actor_id IS NULL AND e.origin LIKE '% (%')";

    /// Whether a page may take reading most of the log, for want of an index.
    pub(crate) fn may_take_long(&self) -> bool {
        let has_name =
            [&self.patient_name, &self.person_name].iter().any(|it| !fold(it).is_empty());
        let is_sifted = self.reason.is_some() || self.outcome.is_some() || !self.actions.is_empty();
        is_sifted && !has_name && self.indexed_action().is_none()
    }

    /// The action, if there is only one and the log has an index for it.
    pub(super) fn indexed_action(&self) -> Option<Action> {
        let &[action] = &self.actions[..] else { return None };
        (![Action::Read, Action::Write].contains(&action)).then_some(action)
    }

    /// Adds the conditions that name nobody by name, no patient, and no place in the log.
    pub(super) fn narrow(&self, sql: Sql) -> Sql {
        let cited = self.episode.map(|episode| format!("%{}%", Citation::Episode(episode)));
        let mut sql = sql
            .when("AND e.rules LIKE", cited)
            .when("AND e.actor_id =", self.by)
            .when("AND e.at >=", self.from);
        sql = match self.outcome {
            // Written out, as it is in the indexes of refusals.
            Some(Outcome::Deny) => sql.push("AND e.outcome = 'deny'"),
            outcome => sql.when("AND e.outcome =", outcome),
        };
        if let Some(person) = self.not_by {
            sql = sql.push("AND (e.actor_id <>").bind(person);
            sql = sql.push("OR").push(Self::BY_A_SYSTEM).push(")");
        }
        if let Some(ids) = &self.ids {
            sql = sql.push("AND e.id").one_of(ids.iter().copied());
        }
        if let Some(reason) = self.reason {
            sql = sql.push("AND ' ' || e.reasons || ' ' LIKE").bind(format!("% {reason} %"));
        }
        if !self.actions.is_empty() {
            sql = sql.push("AND e.action").one_of(self.actions.iter().copied());
        }
        if self.for_proxy { sql.push(OPEN_TO_PROXIES) } else { sql }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_search_that_no_index_serves_waits_for_a_turn() {
        let all = Filter::default;
        let by_ground = || Filter { reason: Some(Reason::PolicyError), ..all() };
        for (filter, expected) in [
            (all(), false),
            (Filter { from: Some(Moment::from_micros(0)), ..all() }, false),
            (Filter { actions: vec![Action::SignIn], ..by_ground() }, false),
            (Filter { person_name: "Bob".to_owned(), ..by_ground() }, false),
            (Filter { person_name: " ?".to_owned(), ..by_ground() }, true),
            (Filter { actions: vec![Action::Write], ..all() }, true),
            (Filter { outcome: Some(Outcome::Mitigated), ..all() }, true),
        ] {
            assert_eq!(filter.may_take_long(), expected, "{filter:?}");
        }
    }
}
