//! The check before any change is saved: what it says, and who would lose or gain what.

use super::Side;
use crate::{
    consent::{
        change::Change,
        preview::{Difference, Effect},
        receipts::Choice as Chosen,
    },
    web::kit::prelude::*,
};

pub async fn check(v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let Ok(change) = serde_json::from_str::<Change>(v.form.text("change")) else {
        return v.go(&Side::load(&v, patient).await?.to("choices"));
    };
    let (title, button, after) = match &change {
        Change::Make { terms: Terms::Denial(_), .. } => {
            ("Stop this person?", "Yes, stop them", "team".to_owned())
        }
        Change::Remove(Terms::Denial(_)) => {
            ("Allow this person again?", "Yes, allow them again", "team".to_owned())
        }
        Change::Make { .. } => ("Save this rule?", "Yes, save this rule", "choices".to_owned()),
        Change::Remove(_) => ("Remove this rule?", "Yes, remove this rule", "choices".to_owned()),
        Change::Share { entry, .. }
        | Change::Unshare { entry, .. }
        | Change::SetPrivate { entry, .. } => {
            ("Make this change?", "Yes, make this change", format!("record/{entry}"))
        }
    };
    let after = format!("/my/{patient}/{after}");
    if v.form.submitted() {
        change.apply(&v.hospital, &v.for_patient(patient), patient).await?;
        return v.done("Your choice is saved. You can change it again at any time.", &after).await;
    }

    let mut side = Side::load(&v, patient).await?;
    side.overview.consider(&v.hospital, &change).await?;
    let Side { overview, words } = &side;
    let chosen = match change.clone() {
        Change::Make { terms, .. } => Chosen::Made(terms),
        Change::Remove(terms) => Chosen::Removed(terms),
        Change::Share { case, entry } => Chosen::Shared { case, entry },
        Change::Unshare { case, entry } => Chosen::Unshared { case, entry },
        Change::SetPrivate { entry, private } => Chosen::Private { entry, private },
    };
    let effects = overview.preview(&change);
    let page = pages::patient::Check {
        title,
        sentence: words.choice(overview, &chosen).1,
        warnings: side.warnings(&change, &effects),
        notes: side.notes(&change),
        effects: effects.iter().map(|effect| side.effect(effect)).collect(),
        button,
        cancel: after,
    };
    v.show(page).await
}

impl Side {
    fn warnings(&self, change: &Change, effects: &[Effect<'_>]) -> Vec<String> {
        let (doctor, your) = (self.overview.doctor().map(|doctor| doctor.id), &self.words.your);
        let hampers_doctor = doctor.is_some()
            && effects
                .iter()
                .any(|effect| effect.viewer.id() == doctor && !effect.loses.is_empty());
        let in_emergency =
            matches!(change, Change::Make { terms, .. } if terms.holds_in_emergency());
        let warnings = [
            (
                in_emergency,
                "This rule holds even in an emergency. That could put your life at risk."
                    .to_owned(),
            ),
            (
                hampers_doctor,
                format!(
                    "This affects {your} main doctor, and could make it harder to give safe care."
                ),
            ),
        ];
        warnings.into_iter().filter_map(|(holds, warning)| holds.then_some(warning)).collect()
    }

    fn notes(&self, change: &Change) -> Vec<String> {
        let Self { overview, words } = self;
        let mut notes = Vec::new();
        match change {
            Change::Make { terms, replacing } => {
                let replaced = |rule: &&Rule| {
                    terms.displaces(&rule.terms)
                        || replacing.as_ref().is_some_and(|old| old.is_twin_of(&rule.terms))
                };
                notes.extend(
                    overview
                        .rules()
                        .filter(replaced)
                        .map(|old| format!("It replaces: {}", words.rule(overview, &old.terms))),
                );
                match terms {
                    Terms::Denial(_) => notes.push("They leave every care team at once. The team is asked to find someone else, and is not told why.".to_owned()),
                    Terms::Withholding(Withholding { what: Part::Kind(_) | Part::Label(_), .. }) => {
                        notes.push("It also covers anything like this that is added later, and people who join later.".to_owned());
                    }
                    _ => {}
                }
                if terms.is_restriction() && !terms.holds_in_emergency() {
                    notes.push("It does not hold in an emergency.".to_owned());
                }
            }
            Change::Remove(Terms::Denial(_)) => notes
                .push("This does not put them back on a team. They can be added again.".to_owned()),
            _ => {}
        }
        notes
    }

    fn effect(&self, effect: &Effect<'_>) -> pages::patient::Effect {
        let sides = [
            (&effect.loses, "Loses access", Tone::Bad, "no longer"),
            (&effect.gains, "Gains access", Tone::Good, "now"),
        ];
        let sides = sides.into_iter().filter(|(difference, ..)| !difference.is_empty());
        pages::patient::Effect {
            person: Row { href: None, ..self.plain_row(&effect.viewer) }
                .tags(sides.clone().map(|(_, tag, tone, _)| Tag::new(tag, tone))),
            changes: sides
                .flat_map(|(difference, _, _, when)| describe(difference, when))
                .collect(),
        }
    }
}

fn describe(difference: &Difference<'_>, when: &str) -> Vec<Bundle> {
    let entries = [("see", &difference.reads), ("add to", &difference.amends)]
        .into_iter()
        .filter(|(_, entries)| !entries.is_empty());
    let entries = entries.map(|(verb, entries)| Bundle {
        label: format!("Can {when} {verb}"),
        titles: entries.iter().map(|entry| entry.title.clone()).collect(),
    });
    let kinds = [("see new", &difference.reads_new), ("write new", &difference.adds)]
        .into_iter()
        .filter(|(_, kinds)| !kinds.is_empty());
    let kinds = kinds.map(|(verb, kinds)| Bundle {
        label: format!("Can {when} {verb} {}.", parts(kinds)),
        titles: Vec::new(),
    });
    entries.chain(kinds).collect()
}
