//! Loading a page of matches as resources, with a fixed number of queries.

use std::collections::HashMap;

use itertools::Itertools;
use serde_json::Value;
use sqlx::FromRow;

use super::{
    Publisher, ResourceType,
    matching::from_episodes,
    resources::{self, Episode, Person},
};
use crate::{
    access::directory,
    audit::{self, Filter},
    db::{Conn, Flag, Json, Sql},
    domain::*,
    fhir::import::Addresses,
};

/// In the order of `page`, without any that has gone since it was matched.
pub(super) async fn load(
    conn: &mut Conn,
    of: ResourceType,
    page: &[(String, Option<PatientId>)],
    publisher: &Publisher,
) -> sqlx::Result<Vec<Value>> {
    if page.is_empty() {
        return Ok(Vec::new());
    }
    let ids: Vec<String> = page.iter().map(|(id, _)| id.clone()).collect();
    let mut loaded = match of {
        ResourceType::AuditEvent => audit_events(conn, page, publisher).await?,
        ResourceType::CareTeam => care_teams(conn, &ids, publisher.now).await?,
        ResourceType::Consent => consents(conn, &ids, publisher).await?,
        ResourceType::EpisodeOfCare => {
            let episodes = episodes(conn, &ids, publisher.now).await?;
            episodes.iter().map(resources::episode_of_care).collect()
        }
        ResourceType::Organization => organizations(conn, &ids).await?,
        ResourceType::Patient => patients(conn, &ids).await?,
        ResourceType::Practitioner => practitioners(conn, &ids).await?,
        ResourceType::PractitionerRole => {
            staff(conn, &ids).await?.iter().map(resources::practitioner_role).collect()
        }
    };
    loaded.sort_by_cached_key(|resource| ids.iter().position(|id| resource["id"] == *id));
    Ok(loaded)
}

async fn audit_events(
    conn: &mut Conn,
    page: &[(String, Option<PatientId>)],
    publisher: &Publisher,
) -> sqlx::Result<Vec<Value>> {
    let patients: HashMap<audit::EventId, PatientId> =
        page.iter().filter_map(|(id, patient)| id.parse().ok().zip(*patient)).collect();
    let filter = Filter { ids: Some(patients.keys().copied().collect()), ..Filter::default() };
    let events = audit::search(conn, &filter, page.len()).await?;
    let events = events.iter().filter_map(|event| {
        Some(resources::audit_event(publisher, *patients.get(&event.id)?, event, event.address()))
    });
    Ok(events.collect())
}

async fn episodes(conn: &mut Conn, ids: &[String], now: Moment) -> sqlx::Result<Vec<Episode>> {
    from_episodes(Sql::new("SELECT *"), now).push("WHERE id").one_of(ids.to_vec()).all(conn).await
}

async fn care_teams(conn: &mut Conn, ids: &[String], now: Moment) -> sqlx::Result<Vec<Value>> {
    let members: Vec<(String, StaffId, TeamRole, Option<Moment>)> = Sql::new(
        "SELECT m.case_id, m.staff_id, m.role, m.until
         FROM memberships m JOIN cases c ON c.id = m.case_id AND c.closed_at IS NULL
         WHERE m.role IS NOT NULL AND m.ended_at IS NULL AND (m.until IS NULL OR m.until >",
    )
    .bind(now)
    .push(") AND m.case_id")
    .one_of(ids.to_vec())
    .push("ORDER BY m.created_at, m.id")
    .all(conn)
    .await?;
    let members = members.into_iter().map(|(case, who, role, until)| (case, (who, role, until)));
    let members = members.into_group_map();
    let cases = episodes(conn, ids, now).await?;
    let team = |case: &Episode| {
        resources::care_team(case, members.get(&case.id).map_or(&[][..], Vec::as_slice))
    };
    Ok(cases.iter().map(team).collect())
}

#[derive(FromRow)]
struct RuleRow {
    id: RuleId,
    patient_id: PatientId,
    made_by: PersonId,
    proxy: Option<String>,
    patients_own: Flag,
    made_at: Moment,
    terms: Json<Terms>,
}

async fn consents(
    conn: &mut Conn,
    ids: &[String],
    publisher: &Publisher,
) -> sqlx::Result<Vec<Value>> {
    let select = Sql::new(
        "SELECT r.id, r.patient_id, r.made_by, p.name AS proxy, r.patients_own, r.made_at, r.terms
         FROM rules r
         LEFT JOIN proxies x ON x.patient_id = r.patient_id AND x.person_id = r.made_by
         LEFT JOIN people p ON p.id = x.person_id
         WHERE r.id",
    );
    let rows: Vec<RuleRow> = select.one_of(ids.to_vec()).all(conn).await?;
    let entries: Vec<EntryId> = rows.iter().filter_map(|row| row.terms.0.entry()).collect();
    let addresses = Addresses::of_entries(conn, &entries).await?;
    let consents = rows.into_iter().map(|row| {
        let RuleRow { id, made_by, made_at, terms: Json(terms), .. } = row;
        let address = terms.entry().and_then(|entry| addresses.get(entry));
        let rule = Rule { id, made_by, patients_own: row.patients_own.0, made_at, terms };
        resources::consent(publisher, row.patient_id, &rule, row.proxy.as_deref(), address)
    });
    Ok(consents.collect())
}

async fn organizations(conn: &mut Conn, ids: &[String]) -> sqlx::Result<Vec<Value>> {
    let select = Sql::new("SELECT id, name FROM organisations WHERE id").one_of(ids.to_vec());
    let rows = select.all::<(OrganisationId, String)>(conn).await?.into_iter();
    Ok(rows.map(|(id, name)| resources::organization(&Organisation { id, name })).collect())
}

async fn patients(conn: &mut Conn, ids: &[String]) -> sqlx::Result<Vec<Value>> {
    type Row = (PatientId, String, Option<Email>, Option<PartialDate>, Flag, Option<StaffId>);
    let select = Sql::new(
        "SELECT t.id, p.name, p.email, t.born, t.deceased, t.primary_doctor_id
         FROM patients t JOIN people p ON p.id = t.id WHERE t.id",
    );
    let rows: Vec<Row> = select.one_of(ids.to_vec()).all(conn).await?;
    let found: Vec<PatientId> = rows.iter().map(|row| row.0).collect();
    let addresses = Addresses::of_patients(conn, &found).await?;
    let patients = rows.iter().map(|(id, name, email, born, deceased, doctor)| {
        let (email, address) = (email.as_ref(), addresses.get(id));
        let person = Person { id: id.person(), name, email, address };
        resources::patient(person, *born, deceased.0, *doctor)
    });
    Ok(patients.collect())
}

async fn staff(conn: &mut Conn, ids: &[String]) -> sqlx::Result<Vec<Staff>> {
    let ids: Vec<StaffId> = ids.iter().filter_map(|id| id.parse().ok()).collect();
    directory::several(conn, ids).await
}

async fn practitioners(conn: &mut Conn, ids: &[String]) -> sqlx::Result<Vec<Value>> {
    let staff = staff(conn, ids).await?;
    let found: Vec<StaffId> = staff.iter().map(|staff| staff.id).collect();
    let addresses = Addresses::of_staff(conn, &found).await?;
    let practitioners = staff.iter().map(|Staff { id, name, email, active, .. }| {
        let (email, address) = (email.as_ref(), addresses.get(id));
        resources::practitioner(Person { id: id.person(), name, email, address }, *active)
    });
    Ok(practitioners.collect())
}
