//! Temporary identities, for patients who cannot be identified, and attaching them afterwards.

use std::cmp::Reverse;

use sqlx::FromRow;

use super::{board, sessions};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Scene, Target, Work, acute},
    accounts::secrets,
    audit::{Action, Event},
    db::Sql,
    decision::{Decision, Reason, office, window},
    domain::*,
    notify::{Delivery, Notice, Topic},
    registry::people::{self, Person},
};

/// Starts a session for a new temporary identity, whose name holds a code to read out.
pub async fn start(
    hospital: &Hospital,
    caller: &Caller,
    team: AcuteTeamId,
    reason: &str,
) -> Result<EpisodeId> {
    let event = Event::new(Action::StartEmergency).detail("temporary identity");
    let mut gate = Gate::alone(hospital, caller, event).await?;
    let (patient, id, now) = (PatientId::random(), EpisodeId::random(), gate.env().now);
    let duty = board::duty(&mut gate).await?.map_err(Decision::from);
    let verdict = duty.and_then(|duty| duty.may_start(team, now).cloned());
    if verdict.is_ok() {
        gate.note(|event| event.patient(patient));
    }
    let (mut work, team) = gate.admit(verdict, |_| window::permit(id)).await?;

    let name = format!("Unidentified {}", secrets::readable::<1>()?);
    people::ensure(&mut work, patient.person(), &Person::new(&name, None)).await?;
    let insert = sqlx::query("INSERT INTO patients (id, mode, is_temporary) VALUES ($1, $2, 1)");
    insert.bind(patient).bind(work.env.settings.consent_mode).execute(work.db()).await?;
    let scene = work.scene(patient).await?.ok_or_else(Error::not_found)?;
    sessions::open_first(&mut work, &scene.circle, id, &team, reason).await?;
    work.tell_administrators(&Notice::new(Topic::IdentityNeeded)).await?;
    work.commit().await?;
    Ok(id)
}

/// A temporary identity that waits to be attached.
#[derive(Debug, Clone, FromRow)]
pub struct Waiting {
    pub id: PatientId,
    pub name: String,
    pub created_at: Moment,
    pub entries: i64,
    /// The team that came in last, which is the one to ask who it is.
    pub last_team: String,
}

fn select() -> Sql {
    Sql::new(
        "SELECT t.id, p.name, p.created_at,
                (SELECT COUNT(*) FROM entries WHERE patient_id = t.id) AS entries,
                (SELECT a.name FROM episodes e JOIN emergencies g ON g.id = e.emergency_id
                 JOIN acute_teams a ON a.id = e.team_id WHERE g.patient_id = t.id
                 ORDER BY e.invited_at DESC LIMIT 1) AS last_team
         FROM patients t JOIN people p ON p.id = t.id
         WHERE t.is_temporary = 1 AND t.attached_to IS NULL",
    )
}

/// Oldest first.
pub async fn waiting(hospital: &Hospital, caller: &Caller, page: usize) -> Result<Paged<Waiting>> {
    let mut work =
        Gate::open(hospital, caller, Action::SearchPatients).await?.admit_administrator().await?;
    let found = select().push("ORDER BY p.created_at, t.id").paged(work.db(), page).await?;
    work.commit().await?;
    Ok(found)
}

async fn find(gate: &mut Gate, id: PatientId) -> Result<Result<Waiting, Reason>> {
    let found = select().push("AND t.id =").bind(id).all(gate.db()).await?.pop();
    Ok(office::administer(gate.asker()).and(found.ok_or(Reason::NoGround)))
}

pub async fn open(hospital: &Hospital, caller: &Caller, id: PatientId) -> Result<Waiting> {
    let mut gate = Gate::open(hospital, caller, Event::new(Action::OpenPage).patient(id)).await?;
    let verdict = find(&mut gate, id).await?;
    let (work, waiting) = gate.pass(verdict).await?;
    work.commit().await?;
    Ok(waiting)
}

async fn pair(gate: Gate, temporary: PatientId, to: PatientId) -> Result<(Work, Waiting, Scene)> {
    let (mut gate, scene) = gate.aim(Target::Patient(to)).await?;
    gate.note(|event| event.about(temporary.person()));
    let verdict = find(&mut gate, temporary).await?.and_then(|waiting| {
        office::in_register(&scene.circle)?;
        office::not_on_self(&scene.asker, [to.person()]).map(|()| waiting)
    });
    let (work, waiting) = gate.pass(verdict).await?;
    Ok((work, waiting, scene))
}

/// Both, for an administrator who is about to attach the one to the other.
pub async fn before_attaching(
    hospital: &Hospital,
    caller: &Caller,
    temporary: PatientId,
    to: PatientId,
) -> Result<(Waiting, Patient)> {
    let gate = Gate::open(hospital, caller, Action::OpenPage).await?;
    let (work, waiting, scene) = pair(gate, temporary, to).await?;
    work.commit().await?;
    Ok((waiting, scene.circle.patient))
}

/// Moves the entries and episodes to the patient, and tells them. Audit events keep naming the
/// temporary identity, and are found through it.
pub async fn attach(
    hospital: &Hospital,
    caller: &Caller,
    temporary: PatientId,
    to: PatientId,
) -> Result<()> {
    let gate = Gate::alone(hospital, caller, Action::AttachIdentity).await?;
    let (mut work, _, scene) = pair(gate, temporary, to).await?;
    let moved = acute::episodes_of(work.db(), temporary).await?;
    for update in [
        "UPDATE entries SET patient_id = $2 WHERE patient_id = $1",
        "UPDATE emergencies SET patient_id = $2 WHERE patient_id = $1",
        "UPDATE patients SET attached_to = $2 WHERE id = $1",
    ] {
        sqlx::query(update).bind(temporary).bind(to).execute(work.db()).await?;
    }
    merge_open_sessions(&mut work, to).await?;
    if let Some(first) = moved.first() {
        let notice = Notice::new(Topic::IdentityAttached).reference(first.id);
        work.tell_patient(&scene.circle, &notice, Delivery::PortalAndMail).await?;
    }
    work.commit().await
}

/// A patient has one open session, and a team one open episode in it. The session that began
/// first stays, as if the other's teams had joined it.
async fn merge_open_sessions(work: &mut Work, patient: PatientId) -> Result<()> {
    let (now, all) = (work.now(), acute::episodes_of(work.db(), patient).await?);
    let mut open: Vec<&Episode> = all.iter().filter(|episode| episode.is_open(now)).collect();
    let is_running = |episode: &&Episode| open.iter().any(|o| o.emergency == episode.emergency);
    let Some(kept) = all.iter().find(is_running).map(|first| first.emergency) else {
        return Ok(());
    };
    if let Some(other) = open.iter().map(|episode| episode.emergency).find(|&id| id != kept) {
        // A session is not reviewed while it is open, so no finding is lost.
        let delete =
            "DELETE FROM emergency_reviews WHERE emergency_id = $1 AND extension_id IS NULL";
        sqlx::query(delete).bind(other).execute(work.db()).await?;
        for update in [
            "UPDATE emergency_reviews SET emergency_id = $2 WHERE emergency_id = $1",
            "UPDATE episodes SET emergency_id = $2 WHERE emergency_id = $1",
        ] {
            sqlx::query(update).bind(other).bind(kept).execute(work.db()).await?;
        }
        sqlx::query("DELETE FROM emergencies WHERE id = $1").bind(other).execute(work.db()).await?;
    }

    // Of a team's two episodes, the one that gives it more stays.
    open.sort_by_key(|e| (e.team.id, Reverse((e.treating.is_some(), e.revoked))));
    for twins in open.chunk_by(|a, b| a.team.id == b.team.id) {
        let [stays, goes] = twins else { continue };
        sessions::revoke(work, goes.id, Ending::Merged).await?;
        let update = sqlx::query("UPDATE episodes SET came_from = $2 WHERE came_from = $1");
        update.bind(goes.id).bind(stays.id).execute(work.db()).await?;
    }
    Ok(())
}
