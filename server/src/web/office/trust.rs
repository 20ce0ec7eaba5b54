//! One person's trust, and reviewing them directly.

use super::text;
use crate::{
    decision::risk::{self, Band},
    review::trust::{self, Standing},
    web::kit::prelude::*,
};

/// What this much trust comes to, for each level of sensitivity.
pub(super) fn consequences(trust: f64, settings: &RiskSettings) -> Vec<Fact> {
    let levels = [
        ("Protected entries", Kind::LabReport),
        ("Private entries", Kind::PatientNote),
        ("Therapy notes", Kind::PsychotherapyNote),
    ];
    let consequence = |(name, kind): (&'static str, Kind)| {
        let assessment = risk::assess(&EntryFacts::of_kind(kind), trust, settings);
        Fact(name, format!("{} (risk {:.3})", band(assessment.band), assessment.risk))
    };
    levels.map(consequence).into()
}

pub(super) fn band(band: Band) -> &'static str {
    match band {
        Band::Acceptable => "Acceptable",
        Band::NeedsPurpose => "Needs a reason",
        Band::TooHigh => "Needs approval",
    }
}

pub async fn trust(mut v: Visit, Path(id): Path<StaffId>) -> Reply {
    if v.form.submitted()
        && let Some(finding) = v.form.required("finding", "Choose what you found")
        && v.form
            .attempt(
                trust::review(&v.hospital, &v.staff(), id, finding, v.form.text("note")).await,
            )?
            .is_some()
    {
        return v.done("Your review is saved.", &v.path).await;
    }
    let Standing { staff, trust, curve, verdicts, may_review } =
        trust::standing(&v.hospital, &v.staff(), id).await?;
    let (words, now) = (v.words(), v.hospital.now());
    let start = curve.first().map_or(now, |&(moment, _)| moment);
    let share = |moment: Moment| moment.since(start).div_duration_f64(now.since(start));
    let (low, high) = curve
        .iter()
        .fold((trust, trust), |(low, high), &(_, trust)| (trust.min(low), trust.max(high)));
    let since = words.day(words.date_of(start));
    let verdicts = verdicts.into_iter().map(|verdict| {
        Row::new(verdict.note)
            .tags([finding_tag(Some(verdict.finding))])
            .note(dotted([text(verdict.reviewer), words.moment(verdict.at)]))
    });
    let page = pages::office::Trust {
        name: staff.name,
        back: Action::link("Staff details", format!("/admin/staff/{id}")),
        facts: [
            vec![Fact("Trust now", format!("{trust:.2}"))],
            consequences(trust, &v.settings.risk),
        ]
        .concat(),
        curve: curve.iter().map(|&(moment, trust)| (share(moment), trust)).collect(),
        base: v.settings.risk.base_trust,
        summary: format!(
            "Since {since}, trust has been between {low:.2} and {high:.2}. It is now {trust:.2}."
        ),
        since,
        verdicts: verdicts.collect(),
        findings: if may_review { finding_choices() } else { Vec::new() },
    };
    v.show(page).await
}
