//! Running a session: start, invite, begin treatment, leave and end.
//!
//! Each runs alone, so that it reads the clock after every earlier change has been committed.
//! Otherwise an invitation that was overtaken by a discharge would still find its episode open.

use super::{review, teams};
use crate::{
    access::{Caller, Gate, Hospital, Result, Scene, Target, Work},
    audit::{Action, Event},
    decision::{
        Circle,
        emergency::{self, Act},
        window,
    },
    domain::*,
    notify::{Delivery, Notice, Topic},
};

/// For which patient, and as which team, someone acts.
#[derive(Debug, Clone, Copy)]
pub enum Acting {
    Team(PatientId, AcuteTeamId),
    /// As the team of this episode, for its patient.
    Episode(EpisodeId),
}

async fn begin(
    hospital: &Hospital,
    caller: &Caller,
    acting: Acting,
    event: impl Into<Event>,
) -> Result<(Gate, Scene, AcuteTeamId)> {
    let gate = Gate::alone(hospital, caller, event).await?;
    Ok(match acting {
        Acting::Team(patient, team) => {
            let (gate, scene) = gate.aim(Target::Patient(patient)).await?;
            (gate, scene, team)
        }
        Acting::Episode(id) => {
            let (gate, scene, episode) = super::aim(gate, id).await?;
            (gate, scene, episode.team.id)
        }
    })
}

/// Opens an episode that is treating from now, in the patient's open session if there is one.
pub async fn start(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    team: AcuteTeamId,
    reason: &str,
) -> Result<EpisodeId> {
    let acting = Acting::Team(patient, team);
    let (gate, scene, _) = begin(hospital, caller, acting, Action::StartEmergency).await?;
    let id = EpisodeId::random();
    let verdict = emergency::start(scene.facts(), team);
    let (mut work, team) = gate.admit(verdict, |_| window::permit(id)).await?;
    open_first(&mut work, &scene.circle, id, team, reason).await?;
    work.commit().await?;
    Ok(id)
}

/// The effect of a start that has been permitted.
pub(super) async fn open_first(
    work: &mut Work,
    circle: &Circle,
    id: EpisodeId,
    team: &AcuteTeam,
    reason: &str,
) -> Result<()> {
    let mut problems = Problems::default();
    let reason = problems.line("reason", "the reason for the emergency", reason, limit::REASON);
    problems.into_result()?;
    let now = work.now();
    let running = circle.acute.iter().find_map(|acute| acute.open_episodes(now).next());
    let emergency = match running {
        Some(episode) => episode.emergency,
        None => {
            let emergency = EmergencyId::random();
            sqlx::query("INSERT INTO emergencies (id, patient_id, starter_id) VALUES ($1, $2, $3)")
                .bind(emergency)
                .bind(circle.patient.id)
                .bind(work.person())
                .execute(work.db())
                .await?;
            review::raise(work, emergency, None).await?;
            emergency
        }
    };
    let origin = Origin::Started;
    open(work, circle, NewEpisode { id, emergency, team, origin, came_from: None, reason }).await
}

/// A hand-over ends the inviting team's episode once the invited team begins treatment. A
/// consultation does not.
pub async fn invite(
    hospital: &Hospital,
    caller: &Caller,
    acting: Acting,
    invited: AcuteTeamId,
    handover: bool,
) -> Result<EpisodeId> {
    let origin = if handover { Origin::Handover } else { Origin::Consultation };
    let event = Event::new(Action::InviteTeam).detail(format!("{origin}, team {invited}"));
    let (mut gate, scene, team) = begin(hospital, caller, acting, event).await?;
    let invited = teams::find(gate.db(), invited).await?;
    let verdict = emergency::invite(scene.facts(), team, invited.as_ref());
    let (mut work, (from, team)) = gate.admit(verdict, |(from, _)| window::permit(from.id)).await?;

    let (id, emergency, came_from) = (EpisodeId::random(), from.emergency, Some(from.id));
    let new = NewEpisode { id, emergency, team, origin, came_from, reason: String::new() };
    open(&mut work, &scene.circle, new).await?;
    let now = work.now();
    let mut crew = teams::on_shift(work.db(), team.id, now).await?;
    crew.retain(|member| member.person() != scene.patient().person());
    work.tell_staff(crew, &Notice::new(Topic::TeamInvited), Delivery::PortalAndMail).await?;
    work.commit().await?;
    Ok(id)
}

pub async fn begin_treatment(hospital: &Hospital, caller: &Caller, acting: Acting) -> Result<()> {
    let (mut work, episode) =
        admit(hospital, caller, acting, Action::BeginTreatment, Act::BeginTreatment).await?;
    let update = sqlx::query("UPDATE episodes SET treating_at = $2 WHERE id = $1");
    update.bind(episode.id).bind(work.now()).execute(work.db()).await?;
    if let (Origin::Handover, Some(from)) = (episode.origin, episode.came_from) {
        revoke(&mut work, from, Ending::HandedOver).await?;
    }
    work.commit().await
}

pub async fn leave(hospital: &Hospital, caller: &Caller, acting: Acting) -> Result<()> {
    let (mut work, episode) =
        admit(hospital, caller, acting, Action::LeaveEmergency, Act::Leave).await?;
    revoke(&mut work, episode.id, Ending::Left).await?;
    work.commit().await
}

/// Discharge: revokes every open episode.
pub async fn end(hospital: &Hospital, caller: &Caller, acting: Acting) -> Result<()> {
    let (mut work, episode) =
        admit(hospital, caller, acting, Action::EndEmergency, Act::End).await?;
    let all = sqlx::query_scalar("SELECT id FROM episodes WHERE emergency_id = $1");
    for id in all.bind(episode.emergency).fetch_all(work.db()).await? {
        revoke(&mut work, id, Ending::Discharged).await?;
    }
    work.commit().await
}

async fn admit(
    hospital: &Hospital,
    caller: &Caller,
    acting: Acting,
    action: Action,
    act: Act,
) -> Result<(Work, Episode)> {
    let (gate, scene, team) = begin(hospital, caller, acting, action).await?;
    let verdict = emergency::act(scene.facts(), act, team).cloned();
    gate.admit(verdict, |episode| window::permit(episode.id)).await
}

struct NewEpisode<'a> {
    id: EpisodeId,
    emergency: EmergencyId,
    team: &'a AcuteTeam,
    origin: Origin,
    came_from: Option<EpisodeId>,
    reason: String,
}

/// The patient is told by mail in every mode.
async fn open(work: &mut Work, circle: &Circle, new: NewEpisode<'_>) -> Result<()> {
    let (now, settings) = (work.now(), work.env.settings.emergency);
    let time_out = now.plus(settings.time_out(new.team.team_type));
    sqlx::query(
        "INSERT INTO episodes (id, emergency_id, team_id, origin, came_from, opened_by, reason,
             invited_at, treating_at, revoked_at, notes_until, ending)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)",
    )
    .bind(new.id)
    .bind(new.emergency)
    .bind(new.team.id)
    .bind(new.origin)
    .bind(new.came_from)
    .bind(work.person())
    .bind(new.reason)
    .bind(now)
    .bind((new.origin == Origin::Started).then_some(now))
    .bind(time_out)
    .bind(time_out.plus(settings.extra_time(new.team.team_type)))
    .bind(Ending::TimeOut)
    .execute(work.db())
    .await?;
    let notice = Notice::new(Topic::EpisodeOpened).reference(new.id);
    let notice = Notice { who: work.person(), ..notice };
    work.tell_patient(circle, &notice, Delivery::PortalAndMail).await
}

/// Does nothing to an episode that is revoked already. Its extra time runs from now.
pub(super) async fn revoke(work: &mut Work, episode: EpisodeId, ending: Ending) -> Result<()> {
    sqlx::query(
        "UPDATE episodes SET revoked_at = $2, notes_until = $2 + notes_until - revoked_at, ending = $3
         WHERE id = $1 AND revoked_at > $2",
    )
    .bind(episode)
    .bind(work.now())
    .bind(ending)
    .execute(work.db())
    .await?;
    Ok(())
}
