//! Verdicts on a member of staff, and the trust that follows from them.

use jiff::SignedDuration;
use sqlx::FromRow;

use crate::{
    access::{Caller, Gate, Hospital, Result, Work, directory},
    audit::{Action, Event},
    decision::{Reason, office, risk},
    domain::{Finding, Moment, PersonId, Problems, Staff, StaffId, limit},
};

/// The chart reaches at least this far back, and a month beyond the first verdict.
const SHORTEST_HISTORY: SignedDuration = SignedDuration::from_hours(90 * 24);
const LEAD_IN: SignedDuration = SignedDuration::from_hours(30 * 24);
const SAMPLES: i32 = 90;

/// A verdict that belongs to no item of the queue.
pub async fn review(
    hospital: &Hospital,
    caller: &Caller,
    who: StaffId,
    finding: Finding,
    why: &str,
) -> Result<()> {
    let event = Event::new(Action::Review).about(who.person()).detail(finding);
    let mut gate = Gate::open(hospital, caller, event).await?;
    let exists = directory::staff(gate.db(), who).await?.ok_or(Reason::NoGround);
    let verdict = office::review(gate.asker(), [who.person()]).and(exists);
    let mut work = gate.check(verdict).await?;
    let mut problems = Problems::default();
    let why = problems.text("note", "what you found", why, limit::REASON);
    problems.into_result()?;
    note(&mut work, who, finding, &why).await?;
    work.commit().await
}

/// Records the reward or the penalty of a permitted review.
pub(crate) async fn note(work: &mut Work, who: StaffId, finding: Finding, why: &str) -> Result<()> {
    sqlx::query("INSERT INTO verdicts (staff_id, at, finding, reviewer_id, note) VALUES ($1, $2, $3, $4, $5)")
        .bind(who)
        .bind(work.now())
        .bind(finding)
        .bind(work.person().map(PersonId::as_staff))
        .bind(why)
        .execute(work.db())
        .await?;
    Ok(())
}

#[derive(Debug, Clone, FromRow)]
pub struct Verdict {
    pub at: Moment,
    pub finding: Finding,
    pub reviewer: Option<String>,
    pub note: String,
}

#[derive(Debug, Clone)]
pub struct Standing {
    pub staff: Staff,
    pub trust: f64,
    /// Trust over time, up to now.
    pub curve: Vec<(Moment, f64)>,
    /// Newest first.
    pub verdicts: Vec<Verdict>,
    pub may_review: bool,
}

pub async fn standing(hospital: &Hospital, caller: &Caller, who: StaffId) -> Result<Standing> {
    let mut gate = Gate::open(
        hospital,
        caller,
        Event::new(Action::ViewStaff).about(who.person()).detail("trust"),
    )
    .await?;
    let staff = directory::staff(gate.db(), who).await?.ok_or(Reason::NoGround);
    let (mut work, staff) = gate.admit_administrator_to(staff).await?;
    let verdicts = sqlx::query_as(
        "SELECT v.at, v.finding, p.name AS reviewer, v.note FROM verdicts v
         LEFT JOIN people p ON p.id = v.reviewer_id WHERE v.staff_id = $1 ORDER BY v.at DESC",
    );
    let verdicts = verdicts.bind(who).fetch_all(work.db()).await?;
    let (now, settings, may_review) =
        (work.now(), work.env.settings.risk, office::review(&work.asker, [who.person()]).is_ok());
    work.commit().await?;

    let first = staff.reviews.first().map_or(now, |review| review.at.minus(LEAD_IN));
    let span = now.since(first).max(SHORTEST_HISTORY);
    let mut moments: Vec<Moment> =
        (0..=SAMPLES).map(|sample| now.minus(span / SAMPLES * sample)).collect();
    // Both sides of each verdict, so that its step is drawn upright.
    moments.extend(
        staff
            .reviews
            .iter()
            .flat_map(|review| [review.at.minus(SignedDuration::from_micros(1)), review.at]),
    );
    moments.sort();
    let trust_at = |moment: Moment| risk::trust(&staff.reviews, moment, &settings);
    let curve = moments.into_iter().map(|moment| (moment, trust_at(moment))).collect();
    Ok(Standing { trust: trust_at(now), curve, verdicts, may_review, staff })
}
