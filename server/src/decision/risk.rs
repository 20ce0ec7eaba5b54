//! Risk: how sensitive an entry is, against how far the person is trusted.

use super::{Decision, Facts, Obligation, Outcome, Reason};
use crate::domain::{
    Approval, EntryFacts, Finding, Kind, Moment, Operation, Review, RiskSettings, Staff,
};

const SECONDS_A_DAY: f64 = 86_400.0;

pub fn security_level(entry: &EntryFacts) -> f64 {
    match entry.kind {
        Kind::PsychotherapyNote => 1.0,
        kind if kind.is_clinical() && entry.is_private() => 0.8,
        _ => 0.5,
    }
}

/// From 0 to 1. Each review fades with age, and those after `now` do not count.
pub fn trust(reviews: &[Review], now: Moment, settings: &RiskSettings) -> f64 {
    let weight = |review: &Review| {
        let age = now.since(review.at).as_secs_f64() / SECONDS_A_DAY;
        match review.finding {
            Finding::Justified => settings.reward * settings.reward_decay.powf(age),
            Finding::Misuse => -settings.penalty * settings.penalty_decay.powf(age),
        }
    };
    let weights: Vec<f64> = reviews.iter().filter(|review| review.at <= now).map(weight).collect();
    let mean = weights.iter().sum::<f64>() / weights.len().max(1) as f64;
    (settings.base_trust + mean).clamp(0.0, 1.0)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Band {
    Acceptable,
    NeedsPurpose,
    TooHigh,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Assessment {
    pub level: f64,
    pub trust: f64,
    pub risk: f64,
    pub band: Band,
}

pub fn assess(entry: &EntryFacts, trust: f64, settings: &RiskSettings) -> Assessment {
    let level = security_level(entry);
    let risk = 1.0 / (1.0 + (trust - level).exp());
    let band = if risk <= settings.appetite {
        Band::Acceptable
    } else if risk < settings.threshold {
        Band::NeedsPurpose
    } else {
        Band::TooHigh
    };
    Assessment { level, trust, risk, band }
}

pub(super) fn assess_for(facts: Facts<'_>, staff: &Staff, entry: &EntryFacts) -> Assessment {
    let settings = &facts.env.settings.risk;
    assess(entry, trust(&staff.reviews, facts.env.now, settings), settings)
}

/// What becomes of `grounds`, which nothing of the patient's stands against.
pub(super) fn weigh(
    mut grounds: Decision,
    facts: Facts<'_>,
    staff: &Staff,
    (operation, entry): (Operation, &EntryFacts),
    has_purpose: bool,
) -> Decision {
    let band = assess_for(facts, staff, entry).band;
    if band == Band::TooHigh {
        let approves = |approval: &Approval| {
            approval.staff == staff.id
                && facts.env.now < approval.until
                && covers(approval, operation, entry)
        };
        if !facts.circle.approvals.iter().any(approves) {
            return Decision {
                obligations: [Obligation::AskForApproval].into(),
                ..Decision::deny(Reason::RiskTooHigh)
            };
        }
        grounds.reasons.insert(Reason::RiskApproved);
    }
    let needs_purpose =
        band == Band::NeedsPurpose || grounds.obligations.contains(&Obligation::RequirePurpose);
    if needs_purpose && !has_purpose {
        return Decision::deny(Reason::PurposeRequired);
    }
    if band == Band::NeedsPurpose {
        grounds.outcome = Outcome::Mitigated;
        grounds.obligations.insert(Obligation::Review);
    }
    grounds
}

fn covers(approval: &Approval, operation: Operation, entry: &EntryFacts) -> bool {
    approval.operation == operation
        && approval.kind == entry.kind
        && approval.entry.is_none_or(|id| entry.id == Some(id))
        && (approval.closed_to_proxies || !entry.is_closed_to_proxies())
}

#[cfg(test)]
mod tests {
    use jiff::SignedDuration;

    use super::*;

    fn day(days: i64) -> Moment {
        Moment::from_micros(0).plus(SignedDuration::from_hours(24 * days))
    }

    #[test]
    fn trust_averages_faded_reviews_around_the_base() {
        let settings = RiskSettings::default();
        let reviews = [
            Review { at: day(0), finding: Finding::Misuse },
            Review { at: day(70), finding: Finding::Justified },
        ];
        let on = |days| format!("{:.3}", trust(&reviews, day(days), &settings));
        assert_eq!([on(-1), on(0), on(60), on(70)], ["0.500", "0.000", "0.226", "0.501"]);
    }

    #[test]
    fn the_appetite_is_acceptable_and_the_threshold_is_too_high() {
        let entry = EntryFacts::of_kind(Kind::LabReport);
        let band = |appetite, threshold| {
            assess(&entry, 0.5, &RiskSettings { appetite, threshold, ..RiskSettings::default() })
                .band
        };
        assert_eq!(
            [band(0.5, 0.6), band(0.49, 0.51), band(0.4, 0.5)],
            [Band::Acceptable, Band::NeedsPurpose, Band::TooHigh]
        );
    }

    #[test]
    fn with_the_defaults_a_protected_entry_is_never_too_risky() {
        let worst = assess(&EntryFacts::of_kind(Kind::LabReport), 0.0, &RiskSettings::default());
        assert_eq!(worst.band, Band::NeedsPurpose);
    }
}
