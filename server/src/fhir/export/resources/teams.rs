//! Cases as `EpisodeOfCare` and `CareTeam`, and emergency episodes as `EpisodeOfCare`.
//!
//! A case's title says what is wrong with the patient, and its code is all that keeps their name
//! from advisers, so neither goes out.

use serde_json::{Value, json};
use sqlx::FromRow;

use super::{concept, instant, pruned, reference};
use crate::{
    domain::{Moment, OrganisationId, PatientId, StaffId, TeamRole},
    fhir::{export::ResourceType, systems},
};

/// A case, or one acute team's part in an emergency.
#[derive(Debug, Clone, FromRow)]
pub struct Episode {
    pub id: String,
    pub patient_id: PatientId,
    pub began_at: Moment,
    pub ended_at: Option<Moment>,
    /// The acute team's name. A case has none.
    pub acute_team: Option<String>,
    pub organisation_id: Option<OrganisationId>,
}

impl Episode {
    fn period(&self) -> Value {
        json!({"start": instant(self.began_at), "end": self.ended_at.map(instant)})
    }
}

pub fn episode_of_care(episode: &Episode) -> Value {
    let (episode_type, team) = match &episode.acute_team {
        Some(name) => ("emergency", json!({"display": name})),
        None => ("case", reference(ResourceType::CareTeam, &episode.id)),
    };
    let organisation = episode.organisation_id;
    pruned(json!({
        "resourceType": "EpisodeOfCare",
        "id": episode.id,
        "status": if episode.ended_at.is_some() { "finished" } else { "active" },
        "type": [concept(systems::EPISODE_TYPE, episode_type)],
        "patient": reference(ResourceType::Patient, episode.patient_id),
        "managingOrganization": organisation.map(|id| reference(ResourceType::Organization, id)),
        "period": episode.period(),
        "team": [team],
    }))
}

/// `members` are those in force, each with the end of their delegation if they are a delegate.
pub fn care_team(case: &Episode, members: &[(StaffId, TeamRole, Option<Moment>)]) -> Value {
    let participants = members.iter().map(|&(staff, role, until)| {
        let last = until.map(|until| Moment::from_micros(until.micros() - 1));
        json!({
            "role": [concept(systems::TEAM_ROLE, role.code())],
            "member": reference(ResourceType::Practitioner, staff),
            "period": {"end": last.map(instant)},
        })
    });
    pruned(json!({
        "resourceType": "CareTeam",
        "id": case.id,
        "identifier": [{"system": systems::CASE, "value": case.id}],
        "status": if case.ended_at.is_some() { "inactive" } else { "active" },
        "subject": reference(ResourceType::Patient, case.patient_id),
        "period": case.period(),
        "participant": participants.collect::<Value>(),
    }))
}
