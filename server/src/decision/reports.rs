//! Who may read and write a case's opinions and its final report.
//!
//! Neither is an entry, but both are clinical, so the hospital's prohibitions hold for them as
//! for a treatment summary shared with the case.

use jiff::SignedDuration;

use super::{Decision, Facts, Judge, Policy, Reason, Verdict, require, teams};
use crate::domain::{CaseId, EntryFacts, Kind, Operation};

/// How long after closing the members can read the report and co-sign it.
pub const SIGNING_PERIOD: SignedDuration = SignedDuration::from_hours(30 * 24);

fn unless_prohibited(
    facts: Facts<'_>,
    policy: &Policy,
    case: CaseId,
    operation: Operation,
    verdict: Verdict,
) -> Decision {
    let like = EntryFacts::written_in(Kind::TreatmentSummary, Some(case));
    let prohibition =
        verdict.ok().and_then(|()| Judge::new(facts, policy).prohibition(operation, &like));
    prohibition.unwrap_or_else(|| verdict.into())
}

fn patients_side(facts: Facts<'_>, case: CaseId) -> Verdict {
    facts.voice()?;
    facts.circle.case(case).map(drop)
}

/// The team in force, the leads, the patient and their proxies.
pub fn read_opinions(facts: Facts<'_>, policy: &Policy, case: CaseId) -> Decision {
    let verdict = if facts.is_staff() {
        teams::view(facts, case).map(drop)
    } else {
        patients_side(facts, case)
    };
    unless_prohibited(facts, policy, case, Operation::Read, verdict)
}

pub fn post_opinion(facts: Facts<'_>, policy: &Policy, case: CaseId) -> Decision {
    unless_prohibited(facts, policy, case, Operation::Write, teams::work_in(facts, case).map(drop))
}

pub fn write_report(facts: Facts<'_>, policy: &Policy, case: CaseId) -> Decision {
    unless_prohibited(facts, policy, case, Operation::Write, teams::lead(facts, case).map(drop))
}

/// `is_signer` says whether the asker was in force when the case closed.
fn co_signer(facts: Facts<'_>, case: CaseId, is_signer: bool) -> Verdict {
    let staff = facts.staff()?;
    let closed_at = facts.circle.case(case)?.closed_at.ok_or(Reason::NoGround)?;
    require(!facts.circle.has_denied(staff.id), Reason::PatientDenied)?;
    require(is_signer && facts.env.now < closed_at.plus(SIGNING_PERIOD), Reason::NoGround)
}

/// The patient's side, the primary doctor, and for the signing period those who may co-sign.
pub fn read_report(facts: Facts<'_>, policy: &Policy, case: CaseId, is_signer: bool) -> Decision {
    let verdict = if facts.is_staff() {
        teams::view(facts, case).map(drop).or_else(|_| co_signer(facts, case, is_signer))
    } else {
        patients_side(facts, case)
    };
    unless_prohibited(facts, policy, case, Operation::Read, verdict)
}

pub fn co_sign(facts: Facts<'_>, policy: &Policy, case: CaseId, is_signer: bool) -> Decision {
    unless_prohibited(facts, policy, case, Operation::Read, co_signer(facts, case, is_signer))
}
