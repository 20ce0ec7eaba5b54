//! Who would lose or gain what by a change: the decisions before it, against those after.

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
    fn between(with: &Sight<'a>, without: &Sight<'a>) -> Self {
        let only = |permits: fn(&Access<'a>) -> bool| {
            let pairs = with.entries.iter().zip(&without.entries);
            pairs
                .filter(|(a, b)| permits(a) && !permits(b))
                .map(|(access, _)| access.entry)
                .collect()
        };
        Self {
            reads: only(|access| access.read.permits()),
            amends: only(|access| access.write.permits()),
            reads_new: with.reads_new.difference(&without.reads_new).copied().collect(),
            adds: with.adds.difference(&without.adds).copied().collect(),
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
    /// Everyone whom the change affects. A rule that starts later is judged on its first day.
    pub fn preview(&self, change: &Change) -> Vec<Effect<'_>> {
        let terms = change.terms().first().copied();
        let mut before = self.scene.clone();
        if let Some(Terms::Withholding(Withholding { first_day: Some(day), .. })) = terms {
            let starts = Moment::start_of(*day, &self.settings().time_zone);
            wind_forward(&mut before, starts);
        }
        let (mut after, facts, mut changed_facts) = (before.clone(), self.facts(), self.facts());
        self.imagine(change, &mut after.circle, &mut changed_facts);

        let viewers = self.viewers_with(terms.and_then(Terms::person));
        let effects = viewers.into_iter().map(|viewer| {
            let asker = viewer.asker(terms.and_then(Terms::organisation));
            let (old, new) = (
                self.sight_in(&before, &asker, &facts),
                self.sight_in(&after, &asker, &changed_facts),
            );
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

fn wind_forward(scene: &mut Scene, to: Moment) {
    let now = scene.env.now.max(to);
    scene.env.now = now;
    for case in &mut scene.circle.cases {
        case.members
            .retain(|member| member.delegation.is_none_or(|delegation| now < delegation.until));
    }
}
