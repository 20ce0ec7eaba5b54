//! Answering for an access that was refused for its risk.

use jiff::SignedDuration;
use sqlx::FromRow;

use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Scene, Target, Work},
    audit::{Action, Event},
    consent::{
        overview::Overview,
        receipts::{self, Channel, Choice},
    },
    db::{Flag, Sql},
    decision::{Reason, Voice, office, require},
    domain::*,
    notify::{Delivery, Notice, Topic},
};

#[derive(Debug, Clone, FromRow)]
pub struct Wanted {
    pub id: ApprovalId,
    pub patient_id: PatientId,
    pub patient_name: String,
    pub staff_id: StaffId,
    pub name: String,
    pub job_title: String,
    pub operation: Operation,
    /// `None` for writing a new entry.
    pub entry_id: Option<EntryId>,
    pub kind: Kind,
    #[sqlx(try_from = "Flag")]
    closed_to_proxies: bool,
    pub purpose: String,
    pub asked_at: Moment,
    pub answered_at: Option<Moment>,
    /// Set where the answer was yes.
    pub until: Option<Moment>,
}

impl Wanted {
    pub fn is_in_force(&self, now: Moment) -> bool {
        self.until.is_some_and(|until| now < until)
    }
}

fn select() -> Sql {
    Sql::new(
        "SELECT a.id, a.patient_id, patient.name AS patient_name, a.staff_id, p.name, s.job_title,
                a.operation, a.entry_id, a.kind, a.closed_to_proxies, a.purpose, a.asked_at,
                a.answered_at, a.until
         FROM approvals a JOIN people patient ON patient.id = a.patient_id
         JOIN people p ON p.id = a.staff_id JOIN staff s ON s.id = a.staff_id WHERE TRUE",
    )
}

/// Those that wait or are in force, as far as whoever was given `overview` may know of them.
pub async fn current(hospital: &Hospital, overview: &Overview) -> Result<Vec<Wanted>> {
    let query = select().push("AND a.patient_id =").bind(overview.patient().id);
    let query = query
        .push("AND (a.answered_at IS NULL OR a.until >")
        .bind(overview.now())
        .push(") ORDER BY a.asked_at");
    let mut wanted: Vec<Wanted> = query.all(&mut *hospital.db().read().await?).await?;
    wanted.retain(|wanted| overview.voice == Voice::Patient || !wanted.closed_to_proxies);
    Ok(wanted)
}

/// `rule` is a further condition on the request, as it stands under the patient's lock.
async fn begin(
    hospital: &Hospital,
    caller: &Caller,
    (id, action): (ApprovalId, Action),
    rule: impl FnOnce(&Wanted, Moment) -> bool,
) -> Result<(Work, Scene, Wanted)> {
    let mut gate = Gate::open(hospital, caller, action).await?;
    let find = || select().push("AND a.id =").bind(id);
    let Some(found) = find().all::<Wanted>(gate.db()).await?.pop() else {
        return Err(gate.refuse(Reason::NoGround).await);
    };
    gate.note(|event| Event { entry: found.entry_id, ..event.about(found.staff_id.person()) });
    let (mut gate, scene) = gate.aim(Target::Patient(found.patient_id)).await?;
    let wanted: Wanted = find().all(gate.db()).await?.pop().unwrap_or(found);
    let verdict = office::answer_for_risk(scene.facts(), wanted.staff_id, wanted.closed_to_proxies);
    let work =
        gate.check(verdict.and(require(rule(&wanted, scene.env.now), Reason::NoRequest))).await?;
    Ok((work, scene, wanted))
}

pub async fn open(hospital: &Hospital, caller: &Caller, id: ApprovalId) -> Result<Wanted> {
    let (work, _, wanted) = begin(hospital, caller, (id, Action::OpenPage), |_, _| true).await?;
    work.commit().await?;
    Ok(wanted)
}

/// A "no" also ends an approval that is in force. A "yes" never overrules an earlier "no".
pub async fn answer(
    hospital: &Hospital,
    caller: &Caller,
    id: ApprovalId,
    approves: bool,
) -> Result<()> {
    let action = if approves { Action::ApproveRisk } else { Action::DeclineRisk };
    let open = |wanted: &Wanted, now| {
        wanted.answered_at.is_none() || (!approves && wanted.is_in_force(now))
    };
    let (mut work, scene, wanted) = begin(hospital, caller, (id, action), open).await?;
    let lasts = SignedDuration::from_hours(scene.env.settings.risk.approval_hours.into());
    let until = approves.then(|| work.now().plus(lasts));
    let by = work.person().ok_or_else(Error::not_found)?;
    let update = sqlx::query(
        "UPDATE approvals SET answered_by = $2, answered_at = $3, until = $4 WHERE id = $1",
    );
    update.bind(id).bind(by).bind(work.now()).bind(until).execute(work.db()).await?;

    if !scene.facts().is_staff() {
        let (who, entry, sensitive) = (wanted.staff_id, wanted.entry_id, wanted.closed_to_proxies);
        let choice = Choice::Risk {
            who,
            operation: wanted.operation,
            entry,
            kind: wanted.kind,
            sensitive,
            until,
        };
        receipts::keep(&mut work, scene.patient(), Channel::Portal, &choice).await?;
    }
    if approves {
        let notice = Notice {
            reference: wanted.entry_id.map(|entry| entry.to_string()),
            ..Notice::new(Topic::AccessApproved)
        };
        work.tell_staff([wanted.staff_id], &notice, Delivery::PortalAndMail).await?;
    }
    work.commit().await
}
