//! The cast of these tests: Alice's ward, and four acute teams whose members are on shift.

use std::ops::Deref;

use carecircle::{
    access::{Caller, Result, acute},
    domain::*,
    emergency::{
        board, record,
        review::{self, Item},
        sessions::{self, Acting},
        shifts::{self, NewShift},
        story::{self, Chapter},
        teams::{self, Naming},
    },
    records::{self, NewEntry},
};

pub use crate::rules::ward::*;

/// The least step that the clock can take.
pub const TICK: &str = "1us";

/// Someone in one team.
#[derive(Debug, Clone, Copy)]
pub struct Member {
    pub id: StaffId,
    pub team: AcuteTeamId,
}

pub struct Crew {
    ward: Ward,
    pub dispatcher: Member,
    pub medic: Member,
    pub neurologist: Member,
    /// In the neurologist's team.
    pub nurse: Member,
    /// At a second hospital.
    pub surgeon: Member,
}

impl Deref for Crew {
    type Target = Ward;

    fn deref(&self) -> &Ward {
        &self.ward
    }
}

pub fn naming(name: &str) -> Naming {
    Naming { name: name.to_owned(), organisation: "County Health".to_owned() }
}

impl Ward {
    pub async fn team(&self, name: &str, team_type: TeamType) -> AcuteTeamId {
        teams::create(&self.hospital, &by(self.ruth), team_type, &naming(name)).await.unwrap()
    }

    pub async fn join(&self, id: StaffId, team: AcuteTeamId) -> Member {
        teams::add_member(&self.hospital, &by(self.ruth), team, id).await.unwrap();
        Member { id, team }
    }

    pub async fn roster(&self, who: StaffId, from: &str, to: &str) {
        let shift = NewShift { who, starts: self.after(from), ends: self.after(to) };
        shifts::add(&self.hospital, &by(self.ruth), &[shift]).await.unwrap();
    }

    /// A new member, who has no shift.
    pub async fn hire(&self, name: &str, team: AcuteTeamId) -> Member {
        self.join(self.staff(name, Role::Paramedic).await, team).await
    }

    /// On shift from now for longer than any episode lasts.
    pub async fn on_duty(&self, who: Member) -> Member {
        self.roster(who.id, "0s", "200h").await;
        who
    }
}

impl Crew {
    pub async fn new() -> Self {
        let ward = Ward::new().await;
        let founder = async |name, team, team_type| {
            ward.on_duty(ward.hire(name, ward.team(team, team_type).await).await).await
        };
        let neurologist = founder("Noor Rahman", "Stroke unit", TeamType::Hospital).await;
        Self {
            dispatcher: founder("Dina Petrova", "Call centre", TeamType::CallCentre).await,
            medic: founder("Max Brennan", "Ambulance 7", TeamType::Ambulance).await,
            surgeon: founder("Ivo Marchetti", "Brain surgery", TeamType::Hospital).await,
            nurse: ward.on_duty(ward.hire("Ken Osei", neurologist.team).await).await,
            neurologist,
            ward,
        }
    }

    /// The call centre has started, and has invited the ambulance.
    pub async fn called() -> Self {
        let crew = Self::new().await;
        crew.start(crew.dispatcher).await.unwrap();
        crew.wait("3m");
        crew.invite(crew.dispatcher, crew.medic).await.unwrap();
        crew
    }

    /// The ambulance has taken over from the call centre.
    pub async fn on_scene() -> Self {
        let crew = Self::called().await;
        crew.wait("12m");
        crew.treat(crew.medic).await.unwrap();
        crew
    }

    /// The stroke unit has taken over from the ambulance, at this very instant.
    pub async fn admitted() -> Self {
        let crew = Self::on_scene().await;
        crew.hand_over(crew.medic, crew.neurologist).await;
        crew
    }

    fn acting(&self, who: Member) -> Acting {
        Acting::Team(self.alice, who.team)
    }

    pub async fn start(&self, who: Member) -> Result<EpisodeId> {
        sessions::start(&self.hospital, &by(who.id), self.alice, who.team, "Suspected stroke").await
    }

    pub async fn invite(&self, who: Member, invited: Member) -> Result<EpisodeId> {
        sessions::invite(&self.hospital, &by(who.id), self.acting(who), invited.team, true).await
    }

    pub async fn consult(&self, who: Member, invited: Member) -> Result<EpisodeId> {
        sessions::invite(&self.hospital, &by(who.id), self.acting(who), invited.team, false).await
    }

    pub async fn treat(&self, who: Member) -> Result<()> {
        sessions::begin_treatment(&self.hospital, &by(who.id), self.acting(who)).await
    }

    pub async fn leave(&self, who: Member) -> Result<()> {
        sessions::leave(&self.hospital, &by(who.id), self.acting(who)).await
    }

    pub async fn end(&self, who: Member) -> Result<()> {
        sessions::end(&self.hospital, &by(who.id), self.acting(who)).await
    }

    pub async fn hand_over(&self, from: Member, to: Member) {
        self.wait("5m");
        self.invite(from, to).await.unwrap();
        self.wait("20m");
        self.treat(to).await.unwrap();
    }

    pub async fn reading(&self, who: Member) -> Result<()> {
        self.read(who.id, self.labs).await.map(drop)
    }

    pub async fn writing(&self, who: Member) -> Result<()> {
        records::amend(&self.hospital, &by(who.id), self.labs, "Seen").await
    }

    /// Whether they can read, and whether they can write.
    pub async fn access(&self, who: Member) -> (bool, bool) {
        (permitted(self.reading(who).await), permitted(self.writing(who).await))
    }

    pub async fn add_note(&self, who: Member, episode: EpisodeId, title: &str) -> Result<EntryId> {
        let note = NewEntry::new(Kind::TreatmentSummary, title, "Given on scene");
        record::add_note(&self.hospital, &by(who.id), episode, &note).await
    }

    pub async fn board(&self, who: Member) -> board::Board {
        board::load(&self.hospital, &by(who.id)).await.unwrap()
    }

    /// Alice's episodes, oldest first.
    pub async fn episodes(&self) -> Vec<Episode> {
        story::episodes(&self.hospital, &self.overview(self.as_alice()).await).await.unwrap()
    }

    /// The newest episode of the member's team.
    pub async fn episode(&self, of: Member) -> EpisodeId {
        self.episodes().await.iter().rfind(|episode| episode.team.id == of.team).unwrap().id
    }

    pub async fn chapter(&self, reader: Caller, of: Member) -> Chapter {
        let (mut overview, id) = (self.overview(reader).await, self.episode(of).await);
        let chapters = story::session(&self.hospital, &mut overview, id).await.unwrap();
        chapters.into_iter().find(|chapter| chapter.episode.id == id).unwrap()
    }

    pub async fn shift(&self, who: Member) -> Shift {
        let conn = &mut self.hospital.db().read().await.unwrap();
        acute::duty(conn, who.id, self.clock.now()).await.unwrap().shift.unwrap()
    }

    pub async fn queue(&self) -> Vec<Item> {
        review::queue(&self.hospital, &by(self.ruth), 1).await.unwrap().items
    }
}
