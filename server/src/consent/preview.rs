//! Who would lose or gain what by a change: the decisions before it, against those after.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    change::Change,
    overview::Overview,
    sight::{Access, Sight, Viewer},
};
use crate::{
    access::Scene,
    decision::{Circle, Voice},
    domain::*,
    records::Heading,
};

/// Access that one person has on only one side of a change.
#[derive(Debug, Clone, Default)]
pub struct Difference<'a> {
    pub reads: Vec<&'a Heading>,
    pub amends: Vec<&'a Heading>,
    /// Of entries yet to be written.
    pub reads_new: Vec<Kind>,
    pub adds: Vec<Kind>,
}

impl<'a> Difference<'a> {
    /// Each side holds one sight for each instant, and a difference at any of them counts.
    fn between(with: &[Sight<'a>], without: &[Sight<'a>]) -> Self {
        let pairs = || with.iter().zip(without);
        let (mut reads_new, mut adds) = (BTreeSet::new(), BTreeSet::new());
        for (with, without) in pairs() {
            reads_new.extend(with.reads_new.difference(&without.reads_new));
            adds.extend(with.adds.difference(&without.adds));
        }
        let only = |permits: fn(&Access<'a>) -> bool| {
            let mut found = BTreeMap::new();
            for (with, without) in pairs() {
                let both = with.entries.iter().zip(&without.entries).enumerate();
                let differing = both.filter(|(_, (a, b))| permits(a) && !permits(b));
                found.extend(differing.map(|(position, (access, _))| (position, access.entry)));
            }
            found.into_values().collect()
        };
        Self {
            reads: only(|access| access.read.permits()),
            amends: only(|access| access.write.permits()),
            reads_new: reads_new.into_iter().collect(),
            adds: adds.into_iter().collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.reads.is_empty()
            && self.amends.is_empty()
            && self.reads_new.is_empty()
            && self.adds.is_empty()
    }
}

#[derive(Debug, Clone)]
pub struct Effect<'a> {
    pub viewer: Viewer,
    pub loses: Difference<'a>,
    pub gains: Difference<'a>,
}

impl Overview {
    /// Everyone whom the change affects: now, or on the first day of a rule that it makes or
    /// removes.
    pub fn preview(&self, change: &Change) -> Vec<Effect<'_>> {
        let terms = change.terms();
        let first_days = terms.iter().filter_map(|terms| match terms {
            Terms::Withholding(withholding) => withholding.first_day,
            _ => None,
        });
        let later = first_days.map(|day| Moment::start_of(day, &self.settings().time_zone));
        let instants: BTreeSet<Moment> = later.chain([self.now()]).collect();

        let (mut changed, facts, mut changed_facts) =
            (self.scene.clone(), self.facts(), self.facts());
        self.imagine(change, &mut changed.circle, &mut changed_facts);
        let scenes = instants.range(self.now()..);
        let scenes: Vec<_> = scenes
            .map(|&at| (wound_forward(&self.scene, at), wound_forward(&changed, at)))
            .collect();

        let viewers = self.viewers_with(terms.first().and_then(|terms| terms.person()));
        let effects = viewers.into_iter().map(|viewer| {
            let asker = viewer.asker(terms.first().and_then(|terms| terms.organisation()));
            let sights = scenes.iter().map(|(before, after)| {
                (
                    self.sight_in(before, &asker, &facts),
                    self.sight_in(after, &asker, &changed_facts),
                )
            });
            let (old, new): (Vec<_>, Vec<_>) = sights.unzip();
            Effect {
                viewer,
                loses: Difference::between(&old, &new),
                gains: Difference::between(&new, &old),
            }
        });
        effects.filter(|effect| !(effect.loses.is_empty() && effect.gains.is_empty())).collect()
    }

    fn imagine(&self, change: &Change, circle: &mut Circle, entries: &mut [EntryFacts]) {
        let mut edit = |id: EntryId, edit: &dyn Fn(&mut EntryFacts)| {
            entries.iter_mut().filter(|entry| entry.id == Some(id)).for_each(edit);
        };
        match change {
            Change::Make { terms, replacing } => {
                let replaced =
                    |rule: &Rule| replacing.as_ref().is_some_and(|old| old.is_twin_of(&rule.terms));
                circle.rules.retain(|rule| !replaced(rule) && !terms.displaces(&rule.terms));
                circle.rules.push(Rule {
                    id: RuleId::random(),
                    made_by: circle.patient.id.person(),
                    patients_own: self.voice == Voice::Patient,
                    made_at: self.now(),
                    terms: terms.clone(),
                });
                if let Terms::Denial(denial) = terms {
                    circle.cases.iter_mut().for_each(|case| expel(case, denial.who));
                }
            }
            Change::Remove(terms) => circle.rules.retain(|rule| !rule.terms.is_twin_of(terms)),
            Change::Share { case, entry } => edit(*entry, &|facts| facts.shared_with.insert(*case)),
            Change::Unshare { case, entry } => {
                edit(*entry, &|facts| facts.shared_with.remove(case))
            }
            Change::SetPrivate { entry, private } => {
                edit(*entry, &|facts| facts.made_private = *private)
            }
        }
    }
}

fn expel(case: &mut Case, who: StaffId) {
    let Some(own) = case.member(who).map(|member| member.id) else { return };
    case.members
        .retain(|member| member.id != own && member.delegation.is_none_or(|d| d.from != own));
}

fn wound_forward(scene: &Scene, now: Moment) -> Scene {
    let mut scene = scene.clone();
    scene.env.now = now;
    for case in &mut scene.circle.cases {
        case.members
            .retain(|member| member.delegation.is_none_or(|delegation| now < delegation.until));
    }
    scene
}
