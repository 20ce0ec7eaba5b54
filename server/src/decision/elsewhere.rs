//! Deciding on data that another system keeps. Little is known of it, and the doubt goes to the
//! patient.

use std::borrow::Cow;

use super::{Circle, Decision, Facts, Judge, Policy, say};
use crate::domain::{EntryFacts, Kind, Label, Operation, Part, Rule, Set, Terms};

/// Some of a patient's data, as the system that keeps it describes it. Nobody has shared it with
/// a case, so no team role or task opens it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Elsewhere {
    pub kind: Kind,
    /// `None` where the system cannot tell.
    pub labels: Option<Set<Label>>,
}

/// The answer on data kept elsewhere.
#[derive(Debug, Clone)]
pub struct Weighed {
    pub decision: Decision,
    /// Whether the question or its answer would betray something that is closed to proxies.
    pub closed_to_proxies: bool,
}

impl Elsewhere {
    pub fn as_stated(&self) -> EntryFacts {
        let labels = self.labels.clone().unwrap_or_default();
        EntryFacts { labels, ..EntryFacts::of_kind(self.kind) }
    }

    /// `entries` are the patient's entries here, any of which the data may be a copy of.
    pub fn decide(
        &self,
        operation: Operation,
        (facts, policy): (Facts<'_>, &Policy),
        entries: &[EntryFacts],
        has_purpose: bool,
    ) -> Weighed {
        let circle = self.without_doubtful_grants(facts.circle);
        let judge =
            Judge::new(Facts { circle: &circle, ..facts }, policy).with_purpose(has_purpose);
        let stated = self.as_stated();
        let mut decision = judge.decide(operation, &stated);
        let mut closed_to_proxies = stated.is_closed_to_proxies();
        if !decision.permits() && !decision.is_held_by_risk() {
            return Weighed { decision, closed_to_proxies };
        }

        // Only an emergency window gets past a withholding, and its review must see each one.
        let mut overriding = Decision::permit([]);
        for rule in &circle.rules {
            let Some((guess, is_closed)) = self.as_withheld_by(rule, entries) else { continue };
            let stands = |staff| {
                let mut against = say::restrictions(facts, staff, operation, &guess);
                against.any(|(standing, _)| standing.id == rule.id)
            };
            if !facts.staff().is_ok_and(stands) {
                continue;
            }
            closed_to_proxies |= is_closed;
            let answer = judge.decide(operation, &guess);
            if !answer.permits() {
                return Weighed { decision: answer, closed_to_proxies };
            }
            overriding.reasons.extend(answer.reasons.iter().copied());
            overriding.rules.extend(answer.rules.iter().cloned());
            overriding.obligations.extend(answer.obligations.iter().copied());
            decision = overriding.clone();
        }
        Weighed { decision, closed_to_proxies }
    }

    /// A proxy's grant covers nothing labelled, and so nothing that might be.
    fn without_doubtful_grants<'a>(&self, circle: &'a Circle) -> Cow<'a, Circle> {
        let holds =
            |rule: &Rule| self.labels.is_some() || rule.patients_own || rule.terms.is_restriction();
        let mut circle = Cow::Borrowed(circle);
        if !circle.rules.iter().all(holds) {
            circle.to_mut().rules.retain(holds);
        }
        circle
    }

    /// The data as it would be if it were what `rule` withholds, where that cannot be ruled out,
    /// and whether that is closed to proxies.
    fn as_withheld_by(&self, rule: &Rule, entries: &[EntryFacts]) -> Option<(EntryFacts, bool)> {
        let Terms::Withholding(withholding) = &rule.terms else { return None };
        match &withholding.what {
            Part::Label(label) if self.labels.is_none() => {
                Some((EntryFacts { labels: [label.clone()].into(), ..self.as_stated() }, true))
            }
            Part::Entry(id) => {
                let entry = entries.iter().find(|e| e.id == Some(*id) && e.kind == self.kind)?;
                let guess = EntryFacts { id: entry.id, ..self.as_stated() };
                Some((guess, entry.is_closed_to_proxies()))
            }
            Part::Label(_) | Part::Kind(_) => None,
        }
    }
}
