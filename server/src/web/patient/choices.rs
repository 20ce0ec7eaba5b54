//! The patient's rules and mode, beside the hospital's rules.

use super::Side;
use crate::{
    consent::{change::Change, rules},
    decision::Reason,
    web::kit::prelude::*,
};

pub async fn all(mut v: Visit, Path(patient): Path<PatientId>) -> Reply {
    if v.form.submitted()
        && let Some(mode) = v.form.required("mode", "Choose what should happen")
    {
        rules::set_mode(&v.hospital, &v.for_patient(patient), patient, mode).await?;
        return v
            .done(
                format!(
                    "Saved: “{}”. People already on a team, or waiting, stay as they are.",
                    mode_words(mode).0
                ),
                &v.path,
            )
            .await;
    }
    let side = Side::load(&v, patient).await?;
    if !v.form.has("mode") {
        v.form.set("mode", side.overview.patient().mode);
    }
    let mut rows: Vec<Row> = side.overview.rules().map(|rule| side.rule_row(rule)).collect();
    rows.retain(|row| matches_search(&row.title, v.form.text("q")));
    rows.reverse();
    let hospital_rules = side.overview.hospital_rules().map(|rule| {
        let icon =
            if rule.reason == Some(Reason::HospitalForbids) { Icon::Lock } else { Icon::Shield };
        Row::new("").icon(icon, Tone::Plain).line(&rule.says)
    });
    let page = pages::patient::Choices {
        base: side.base(),
        modes: mode_choices(),
        rules: v.listing(&Paged::cut(rows, v.form.page()), Row::clone),
        hospital_rules: hospital_rules.collect(),
    };
    v.show(page).await
}

impl Side {
    fn rule_row(&self, rule: &Rule) -> Row {
        let Self { overview, words } = self;
        let (icon, tone, form) = match rule.terms {
            Terms::Denial(_) => (Icon::Stop, Tone::Bad, "stop"),
            Terms::Withholding(_) => (Icon::Lock, Tone::Warn, "hide"),
            Terms::Grant(_) => (Icon::Eye, Tone::Good, "allow"),
        };
        let timing = match &rule.terms {
            Terms::Withholding(Withholding { last_day: Some(last), .. })
                if *last < words.today() =>
            {
                Some("Has ended")
            }
            Terms::Withholding(Withholding { first_day: Some(first), .. })
                if *first > words.today() =>
            {
                Some("Starts later")
            }
            _ => None,
        };
        let sentence = words.rule(overview, &rule.terms);
        // An imported rule whose proxy has no account here is filed under the patient.
        let maker = if !rule.patients_own && rule.made_by == overview.patient().id.person() {
            "a relative or representative"
        } else {
            words.name(overview, rule.made_by)
        };
        let made = format!("Made by {maker}, {}", words.moment(rule.made_at));
        let row = Row::new(&sentence)
            .icon(icon, tone)
            .tags(timing.map(|timing| Tag::new(timing, Tone::Plain)))
            .note(made);
        match self.offer("Remove", &Change::Remove(rule.terms.clone())) {
            Some(remove) => {
                let change =
                    Action::link("Change", self.to(format_args!("rules/{form}?rule={}", rule.id)));
                row.actions([change.about(&sentence), remove.about(&sentence)])
            }
            None => row.note("You cannot change this rule."),
        }
    }
}
