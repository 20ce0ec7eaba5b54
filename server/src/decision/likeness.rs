//! A record of a thousand entries holds only a dozen that a decision can tell apart.

use std::collections::{BTreeMap, BTreeSet};

use super::Circle;
use crate::domain::{EntryFacts, EntryId};

/// Entries in groups, of which each gets one and the same answer.
pub(crate) struct Groups<'a> {
    /// The first entry of each group.
    pub firsts: Vec<&'a EntryFacts>,
    /// For each entry in turn, its group's place in `firsts`.
    pub places: Vec<usize>,
}

impl Circle {
    pub(crate) fn group<'a>(
        &self,
        entries: impl IntoIterator<Item = &'a EntryFacts>,
    ) -> Groups<'a> {
        let named = self.named_entries();
        let (mut firsts, mut known) = (Vec::new(), BTreeMap::new());
        let place = |entry: &'a EntryFacts| {
            // Taken apart, so that a new fact cannot be overlooked.
            let EntryFacts { id, kind, labels, made_private, shared_with } = entry;
            let id = id.filter(|id| named.contains(id));
            *known.entry((id, kind, made_private, labels, shared_with)).or_insert_with(|| {
                firsts.push(entry);
                firsts.len() - 1
            })
        };
        let places = entries.into_iter().map(place).collect();
        Groups { firsts, places }
    }

    /// The only entries whose identifier bears on a decision.
    fn named_entries(&self) -> BTreeSet<EntryId> {
        let Self { rules, approvals, patient: _, proxies: _, cases: _, staff: _, acute: _ } = self;
        let by_rules = rules.iter().filter_map(|rule| rule.terms.entry());
        by_rules.chain(approvals.iter().filter_map(|approval| approval.entry)).collect()
    }
}
