//! The patient's rules and mode, beside the hospital's rules.

use super::Side;
use crate::{
    consent::{change::Change, rules},
    decision::Reason,
    web::kit::prelude::*,
};

pub async fn all(mut v: Visit, Path(patient): Path<PatientId>) -> Reply {
    if v.form.submitted()
        && let Some(mode) = v.form.required("mode", v.say("mode-missing"))
    {
        rules::set_mode(&v.hospital, &v.for_patient(patient), patient, mode).await?;
        let saved = fill!(v, "mode-saved", mode = v.words().mode_words(mode)[0]);
        return v.done(saved, &v.path).await;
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
        Row::new("").icon(icon, Tone::Plain).line(translated(v.language, &rule.says))
    });
    let page = pages::patient::Choices {
        base: side.base(),
        modes: side.words.mode_choices(),
        rules: v.listing(&Paged::cut(rows, v.form.page()), Row::clone),
        hospital_rules: hospital_rules.collect(),
    };
    v.show(page).await
}

/// What a hospital rule says, for as long as that is what was shipped. A hospital's own words stay
/// as they were written.
fn translated(language: Language, says: &str) -> &str {
    const SHIPPED: [&str; 6] = [
        "policy-team-main",
        "policy-team-action",
        "policy-team-advisers",
        "policy-front-desk-paperwork",
        "policy-billing-payments",
        "policy-front-desk-no-clinical",
    ];
    let shipped = SHIPPED.into_iter().find(|id| Language::English.say(id) == says);
    shipped.map_or(says, |id| language.say(id))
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
                Some(self.words.say("choices-ended"))
            }
            Terms::Withholding(Withholding { first_day: Some(first), .. })
                if *first > words.today() =>
            {
                Some(self.words.say("choices-starts-later"))
            }
            _ => None,
        };
        let sentence = words.rule(overview, &rule.terms);
        // An imported rule whose proxy has no account here is filed under the patient.
        let maker = if !rule.patients_own && rule.made_by == overview.patient().id.person() {
            self.words.say("choices-unknown-proxy")
        } else {
            words.name(overview, rule.made_by)
        };
        let made = fill!(words, "choices-made-by", name = maker, when = words.moment(rule.made_at));
        let row = Row::new(&sentence)
            .icon(icon, tone)
            .tags(timing.map(|timing| Tag::new(timing, Tone::Plain)))
            .note(made);
        match self.offer(self.words.say("form-remove"), &Change::Remove(rule.terms.clone())) {
            Some(remove) => {
                let change = Action::link(
                    self.words.say("form-change"),
                    self.to(format_args!("rules/{form}?rule={}", rule.id)),
                );
                row.actions([change.about(&sentence), remove.about(&sentence)])
            }
            None => row.note(self.words.say("choices-fixed")),
        }
    }
}
