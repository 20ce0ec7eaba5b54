//! Reviewing a mitigated access, or a run of refusals.

use jiff::SignedDuration;
use sqlx::FromRow;

use super::trust;
use crate::{
    access::{Caller, Cause, Error, Gate, Hospital, Result, Work},
    audit::{self, Action, Event, EventId, Filter, Logged},
    decision::{Outcome, Reason, office},
    domain::*,
};

/// How far either side of the flag a run of refusals is shown, and how many of them.
const AROUND: SignedDuration = SignedDuration::from_hours(1);
const MOST_SHOWN: usize = 50;

#[derive(Debug, Clone, FromRow)]
pub struct Flagged {
    pub cause: Cause,
    pub staff_id: StaffId,
    pub name: String,
    patient_id: Option<PatientId>,
    event_id: EventId,
    pub at: Moment,
    pub finding: Option<Finding>,
    pub note: Option<String>,
}

async fn begin(
    hospital: &Hospital,
    caller: &Caller,
    id: FlagId,
    event: Event,
) -> Result<(Work, Flagged)> {
    let mut gate = Gate::open(hospital, caller, event).await?;
    let flagged: Option<Flagged> = sqlx::query_as(
        "SELECT f.cause, f.staff_id, p.name, f.patient_id, f.event_id, f.at, f.finding, f.note
         FROM flags f JOIN people p ON p.id = f.staff_id WHERE f.id = $1",
    )
    .bind(id)
    .fetch_optional(gate.db())
    .await?;
    if let Some(flagged) = &flagged {
        gate.note(|event| Event {
            patient: flagged.patient_id,
            ..event.about(flagged.staff_id.person())
        });
    }
    let verdict =
        office::administer(gate.asker()).and(flagged.ok_or(Reason::NoGround)).and_then(|flagged| {
            let concerned =
                [Some(flagged.staff_id.person()), flagged.patient_id.map(PatientId::person)];
            office::review(gate.asker(), concerned.into_iter().flatten()).map(|()| flagged)
        });
    gate.pass(verdict).await
}

/// The flag, with the events that it is about.
pub async fn open(
    hospital: &Hospital,
    caller: &Caller,
    id: FlagId,
) -> Result<(Flagged, Vec<Logged>)> {
    let (mut work, flagged) = begin(hospital, caller, id, Action::ViewConcerns.into()).await?;
    let events = match flagged.cause {
        Cause::Mitigated => audit::find(work.db(), &Filter::default(), flagged.event_id)
            .await?
            .into_iter()
            .collect(),
        Cause::Refusals => {
            let run = Filter {
                by: Some(flagged.staff_id.person()),
                outcome: Some(Outcome::Deny),
                from: Some(flagged.at.minus(AROUND)),
                until: Some(flagged.at.plus(AROUND)),
                ..Filter::default()
            };
            audit::search(work.db(), &run, MOST_SHOWN).await?
        }
    };
    work.commit().await?;
    Ok((flagged, events))
}

pub async fn conclude(
    hospital: &Hospital,
    caller: &Caller,
    id: FlagId,
    finding: Finding,
    note: &str,
) -> Result<()> {
    let (mut work, flagged) =
        begin(hospital, caller, id, Event::new(Action::Review).detail(finding)).await?;
    let mut problems = Problems::default();
    let note = problems.optional_text("note", "the note", note, limit::REASON);
    problems.into_result()?;
    let update = sqlx::query(
        "UPDATE flags SET concluded_at = $2, finding = $3, note = $4 WHERE id = $1 AND concluded_at IS NULL",
    );
    if update
        .bind(id)
        .bind(work.now())
        .bind(finding)
        .bind(note)
        .execute(work.db())
        .await?
        .rows_affected()
        == 0
    {
        return Err(Error::invalid(
            "finding",
            "Another administrator has reviewed this in the meantime",
        ));
    }
    let about = match flagged.cause {
        Cause::Mitigated => "An access with a stated reason",
        Cause::Refusals => "Repeated refusals",
    };
    trust::note(&mut work, flagged.staff_id, finding, about).await?;
    work.commit().await
}
