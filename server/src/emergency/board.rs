//! What a member of an acute team sees: their shift, their teams' episodes, and whom to start for.

use jiff::civil::Date;
use sqlx::FromRow;

use super::teams::{self, Listed};
use crate::{
    access::{Caller, Gate, Hospital, Result, Scene, acute},
    audit::Action,
    db::{Conn, Flag, Sql},
    decision::{
        Decision, Environment, Reason,
        emergency::{Act, Duty},
        require,
    },
    domain::*,
};

/// Enough of a patient to be sure of having the right one.
#[derive(Debug, Clone, FromRow)]
pub struct Who {
    pub id: PatientId,
    pub name: String,
    pub born: Option<PartialDate>,
    #[sqlx(try_from = "Flag")]
    pub deceased: bool,
    #[sqlx(try_from = "Flag")]
    pub is_temporary: bool,
}

fn select_who() -> Sql {
    Sql::new(
        "SELECT t.id, p.name, t.born, t.deceased, t.is_temporary
         FROM patients t JOIN people p ON p.id = t.id WHERE",
    )
}

/// One episode, for a member of its team who may follow it.
#[derive(Debug, Clone)]
pub struct Card {
    pub patient: Who,
    pub episode: Episode,
    /// Every episode of the session, oldest first.
    pub session: Vec<Episode>,
    duty: Duty,
    now: Moment,
}

impl Card {
    pub fn may(&self, act: Act) -> bool {
        self.duty.may(act, &self.episode, self.now).is_ok()
    }

    pub(super) fn of(scene: &Scene, duty: &Duty, episode: Episode) -> Self {
        let Patient { id, name, born, deceased, is_temporary, .. } = scene.circle.patient.clone();
        let episodes = scene.circle.acute.iter().flat_map(|acute| &acute.episodes);
        Self {
            patient: Who { id, name, born, deceased, is_temporary },
            session: session_of(&episode, episodes),
            episode,
            duty: duty.clone(),
            now: scene.env.now,
        }
    }

    pub fn shift(&self) -> Option<Shift> {
        self.duty.shift
    }

    pub fn may_extend(&self, settings: &Settings) -> bool {
        let env = Environment { now: self.now, settings: settings.clone(), address: None };
        self.duty.may_extend(&self.episode, &env).is_ok()
    }
}

pub(super) fn session_of<'a>(
    episode: &Episode,
    among: impl IntoIterator<Item = &'a Episode>,
) -> Vec<Episode> {
    among.into_iter().filter(|other| other.emergency == episode.emergency).cloned().collect()
}

#[derive(Debug, Clone)]
pub struct Board {
    pub duty: Duty,
    /// Those of the caller's teams in which they can start a session now.
    pub starting: Vec<AcuteTeam>,
    /// Newest first. Someone who is off shift gets none.
    pub cards: Vec<Card>,
    /// An episode during which the caller's shift ends, if they can extend it.
    pub extend_during: Option<EpisodeId>,
}

/// The caller's duty, if they are in an acute team.
pub(super) async fn duty(gate: &mut Gate) -> Result<Result<Duty, Reason>> {
    let (staff, now) = (gate.asker().staff().map(|staff| staff.id), gate.env().now);
    let duty = match staff {
        Ok(staff) => acute::duty(gate.db(), staff, now).await?,
        Err(reason) => return Ok(Err(reason)),
    };
    Ok(require(!duty.teams.is_empty(), Reason::NotInAcuteTeam).map(|()| duty))
}

pub async fn load(hospital: &Hospital, caller: &Caller) -> Result<Board> {
    let mut gate = Gate::open(hospital, caller, Action::ViewBoard).await?;
    let duty = duty(&mut gate).await?;
    let (mut work, duty) = gate.pass(duty).await?;
    let now = work.now();
    let episodes = acute::episodes(work.db(), |sql| {
        sql.push("g.id IN (SELECT emergency_id FROM episodes WHERE notes_until >=")
            .bind(now)
            .push("AND team_id")
            .one_of(duty.teams.iter().map(|team| team.id))
            .push(")")
    })
    .await?;
    let patients = select_who().push("t.id").one_of(episodes.iter().map(|e| e.patient));
    let patients: Vec<Who> = patients.all(work.db()).await?;
    let extend_during = episodes.iter().find(|e| duty.may_extend(e, &work.env).is_ok());
    work.commit().await?;

    // A team that never treated has no notes to finish.
    let at_work = |episode: &&Episode| {
        [Act::Read, Act::Write].into_iter().any(|act| duty.may(act, episode, now).is_ok())
    };
    let cards = episodes.iter().rev().filter(at_work).filter_map(|episode| {
        Some(Card {
            patient: patients.iter().find(|patient| patient.id == episode.patient)?.clone(),
            episode: episode.clone(),
            session: session_of(episode, &episodes),
            duty: duty.clone(),
            now,
        })
    });
    let starting = duty.teams.iter().filter(|team| duty.may_start(team.id, now).is_ok());
    Ok(Board {
        cards: cards.collect(),
        starting: starting.cloned().collect(),
        extend_during: extend_during.map(|episode| episode.id),
        duty,
    })
}

/// The episode, if the rules allow `act` through it.
pub(super) fn allowed(scene: &Scene, episode: Episode, act: Act) -> Result<Card, Decision> {
    let duty = &scene.facts().acute()?.duty;
    duty.may(act, &episode, scene.env.now)?;
    Ok(Card::of(scene, duty, episode))
}

/// The episode, for someone who has come to a page in order to do `act`.
pub async fn before(hospital: &Hospital, caller: &Caller, id: EpisodeId, act: Act) -> Result<Card> {
    let gate = Gate::open(hospital, caller, Action::OpenPage).await?;
    let (gate, scene, episode) = super::aim(gate, id).await?;
    let (work, card) = gate.admit(allowed(&scene, episode, act), |_| Decision::permit([])).await?;
    work.commit().await?;
    Ok(card)
}

/// The staffed teams that are not in the session now, with those that come next in the chain of
/// care first.
pub async fn invitable(
    hospital: &Hospital,
    card: &Card,
    query: &str,
    page: usize,
) -> Result<Paged<Listed>> {
    let inside = card.session.iter().filter(|episode| episode.is_open(card.now));
    let inside: Vec<AcuteTeamId> = inside.map(|episode| episode.team.id).collect();
    let mut found = teams::listed(&mut *hospital.db().read().await?, query, card.now).await?;
    found.retain(|listed| listed.members > 0 && !inside.contains(&listed.team.id));
    let next = match card.episode.team.team_type {
        TeamType::CallCentre => TeamType::Ambulance,
        TeamType::Ambulance | TeamType::Hospital => TeamType::Hospital,
    };
    found.sort_by_key(|listed| (listed.on_shift == 0, listed.team.team_type != next));
    Ok(Paged::cut(found, page))
}

/// Up to `most` registered patients, for someone who can start a session.
pub async fn find_patients(
    hospital: &Hospital,
    caller: &Caller,
    name: &str,
    born: Option<Date>,
    most: usize,
) -> Result<Vec<Who>> {
    let mut gate = Gate::open(hospital, caller, Action::SearchPatients).await?;
    let now = gate.env().now;
    let verdict = duty(&mut gate).await?.and_then(|duty| {
        require(duty.is_on_shift(now), Reason::OffShift)?;
        let starts = duty.teams.iter().any(|team| duty.may_start(team.id, now).is_ok());
        require(starts, Reason::TeamCannotStart)
    });
    let work = gate.check(verdict).await?;
    let mut problems = Problems::default();
    let name = problems.optional_line("name", "the name", name, limit::NAME);
    if fold(&name).len() < 2 && born.is_none() {
        problems.add("name", "Enter at least 2 letters of the name, or the date of birth");
    }
    problems.into_result()?;
    let searcher = work.person();
    Ok(search(&mut *work.then_read().await?, searcher, &name, born, most).await?)
}

async fn search(
    conn: &mut Conn,
    searcher: Option<PersonId>,
    name: &str,
    born: Option<Date>,
    most: usize,
) -> sqlx::Result<Vec<Who>> {
    let query = select_who().push("t.is_temporary = 0").when("AND t.id <>", searcher);
    let query = match born {
        // A date that is known only in part matches every day that it could be.
        Some(day) => query.push("AND").bind(PartialDate::Day(day)).push("LIKE t.born || '%'"),
        None => query,
    };
    query.and_person_named(name).push("ORDER BY p.search, p.id").limit(most).all(conn).await
}
