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
            (v.say("check-stop"), v.say("check-stop-yes"), "team".to_owned())
        }
        Change::Remove(Terms::Denial(_)) => {
            (v.say("check-lift"), v.say("check-lift-yes"), "team".to_owned())
        }
        Change::Make { .. } => (v.say("check-save"), v.say("check-save-yes"), "choices".to_owned()),
        Change::Remove(_) => {
            (v.say("check-remove"), v.say("check-remove-yes"), "choices".to_owned())
        }
        Change::Share { entry, .. }
        | Change::Unshare { entry, .. }
        | Change::SetPrivate { entry, .. } => {
            (v.say("check-change"), v.say("check-change-yes"), format!("record/{entry}"))
        }
    };
    let after = format!("/my/{patient}/{after}");
    if v.form.submitted() {
        change.apply(&v.hospital, &v.for_patient(patient), patient).await?;
        return v.done(v.say("check-saved"), &after).await;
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
        let doctor = self.overview.doctor().map(|doctor| doctor.id);
        let hampers_doctor = doctor.is_some()
            && effects
                .iter()
                .any(|effect| effect.viewer.id() == doctor && !effect.loses.is_empty());
        let in_emergency =
            matches!(change, Change::Make { terms, .. } if terms.holds_in_emergency());
        let warnings =
            [(in_emergency, "check-holds-in-emergency"), (hampers_doctor, "check-hampers-doctor")];
        warnings
            .into_iter()
            .filter(|&(holds, _)| holds)
            .map(|(_, id)| fill!(self.words, id))
            .collect()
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
                notes.extend(overview.rules().filter(replaced).map(|old| {
                    fill!(words, "check-replaces", rule = words.rule(overview, &old.terms))
                }));
                match terms {
                    Terms::Denial(_) => notes.push(self.words.say("check-leaves-teams").to_owned()),
                    Terms::Withholding(Withholding {
                        what: Part::Kind(_) | Part::Label(_),
                        ..
                    }) => {
                        notes.push(self.words.say("check-covers-later").to_owned());
                    }
                    _ => {}
                }
                if terms.is_restriction() && !terms.holds_in_emergency() {
                    notes.push(self.words.say("check-not-in-emergency").to_owned());
                }
            }
            Change::Remove(Terms::Denial(_)) => {
                notes.push(self.words.say("check-not-put-back").to_owned())
            }
            _ => {}
        }
        notes
    }

    fn effect(&self, effect: &Effect<'_>) -> pages::patient::Effect {
        let sides = [
            (&effect.loses, self.words.say("check-loses"), Tone::Bad, false),
            (&effect.gains, self.words.say("check-gains"), Tone::Good, true),
        ];
        let sides = sides.into_iter().filter(|(difference, ..)| !difference.is_empty());
        pages::patient::Effect {
            person: Row { href: None, ..self.plain_row(&effect.viewer) }
                .tags(sides.clone().map(|(_, tag, tone, _)| Tag::new(tag, tone))),
            changes: sides
                .flat_map(|(difference, _, _, gains)| describe(&self.words, difference, gains))
                .collect(),
        }
    }
}

fn describe(words: &Words, difference: &Difference<'_>, gains: bool) -> Vec<Bundle> {
    let entries = [("check-reads", &difference.reads), ("check-amends", &difference.amends)]
        .into_iter()
        .filter(|(_, entries)| !entries.is_empty());
    let entries = entries.map(|(id, entries)| Bundle {
        label: fill!(words, id, gains),
        titles: entries.iter().map(|entry| entry.title.clone()).collect(),
    });
    let kinds = [("check-reads-new", &difference.reads_new), ("check-adds", &difference.adds)]
        .into_iter()
        .filter(|(_, kinds)| !kinds.is_empty());
    let kinds = kinds.map(|(id, kinds)| Bundle {
        label: fill!(words, id, gains, parts = words.parts(kinds)),
        titles: Vec::new(),
    });
    entries.chain(kinds).collect()
}
