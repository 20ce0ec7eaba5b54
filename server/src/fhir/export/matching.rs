//! Finding the resources that a search matches. Pages go by id, so that nothing is skipped or
//! repeated when resources come and go between them.

use super::{
    Publisher, ResourceType,
    query::{Condition, Prefix, Query},
};
use crate::{
    audit::{EventId, Filter},
    db::{Conn, Sql},
    domain::{Moment, PatientId},
    fhir::{import::find_patient, span::Span},
    history::accesses::ACCESSES,
};

#[derive(Debug, Clone)]
pub(super) struct Matches {
    /// Each id, and the patient whom it is about.
    pub page: Vec<(String, Option<PatientId>)>,
    pub has_more: bool,
    /// Those whom the search named. Even an empty answer tells something of them.
    pub asked_about: Vec<PatientId>,
}

pub(super) async fn find(
    conn: &mut Conn,
    of: ResourceType,
    query: &Query,
    publisher: &Publisher,
) -> sqlx::Result<Matches> {
    let select =
        Sql::new("SELECT CAST(f.id AS TEXT) AS found, COALESCE(t.attached_to, t.id) FROM (");
    let mut sql = candidates(select, of, publisher.now)
        .push(") f LEFT JOIN patients t ON t.id = f.patient_id WHERE TRUE");
    let mut asked_about = Vec::new();
    for condition in &query.conditions {
        sql = match condition {
            Condition::Id(ids) => {
                let ids = ids.iter().filter(|id| of.can_have_id(id));
                match of {
                    ResourceType::AuditEvent => {
                        sql.push("AND f.id").one_of(ids.filter_map(|id| event_id(id)))
                    }
                    _ => sql.push("AND f.id").one_of(ids.cloned()),
                }
            }
            Condition::Status(codes) => sql.push("AND f.status").one_of(codes.iter().cloned()),
            Condition::Date(dates) => {
                let any = |sql: Sql, &(prefix, span): &_| compare(sql.push("OR"), prefix, span);
                dates.iter().fold(sql.push("AND (FALSE"), any).push(")")
            }
            Condition::Patient(references) => {
                let identities = identities(conn, references, &publisher.base).await?;
                asked_about.extend(identities.iter().map(|&(_, patient)| patient));
                sql.push("AND f.patient_id").one_of(identities.into_iter().map(|(id, _)| id))
            }
        };
    }
    let cursor = query.cursor.clone();
    let sql = match of {
        // Newest first, so that paging does not chase the events that it causes.
        ResourceType::AuditEvent => {
            sql.when("AND f.id <", cursor.as_deref().and_then(event_id)).push("ORDER BY f.id DESC")
        }
        _ => sql.when("AND f.id >", cursor).push("ORDER BY f.id"),
    };
    let mut page = sql.limit(query.count + 1).all(conn).await?;
    let has_more = page.len() > query.count;
    page.truncate(query.count);
    Ok(Matches { page, has_more, asked_about })
}

fn event_id(id: &str) -> Option<EventId> {
    id.parse().ok()
}

/// Selects the `id` and `patient_id` of every resource of a type and, where it can be searched by
/// them, its `status` and its date as `starts` and (exclusive) `ends`.
fn candidates(sql: Sql, of: ResourceType, now: Moment) -> Sql {
    let never = i64::MAX;
    match of {
        ResourceType::AuditEvent => sql
            .push(
                "SELECT e.id, e.patient_id, e.at AS starts, e.at + 1 AS ends,
                        CASE WHEN e.outcome = 'deny' THEN '4' ELSE '0' END AS status
                 FROM audit_events e
                 WHERE EXISTS (SELECT 1 FROM patients WHERE id = e.patient_id)
                 AND (e.actor_id <> e.patient_id OR",
            )
            .push(Filter::BY_A_SYSTEM)
            .push(") AND e.action")
            .one_of(ACCESSES.iter().copied()),
        ResourceType::CareTeam => sql
            .push("SELECT id, patient_id, opened_at AS starts, COALESCE(closed_at + 1,")
            .bind(never)
            .push(") AS ends, CASE WHEN closed_at IS NULL THEN 'active' ELSE 'inactive' END")
            .push("AS status FROM cases"),
        ResourceType::Consent => sql
            .push("SELECT id, patient_id, made_at AS starts, made_at + 1 AS ends,")
            .push("CASE WHEN granted_until <=")
            .bind(now)
            .push("THEN 'inactive' ELSE 'active' END AS status FROM rules"),
        ResourceType::EpisodeOfCare => {
            let sql = sql
                .push("SELECT id, patient_id, began_at AS starts, COALESCE(ended_at + 1,")
                .bind(never)
                .push(") AS ends, CASE WHEN ended_at IS NULL THEN 'active' ELSE 'finished' END")
                .push("AS status");
            from_episodes(sql, now)
        }
        ResourceType::Organization => {
            sql.push("SELECT id, CAST(NULL AS TEXT) AS patient_id FROM organisations")
        }
        ResourceType::Patient => {
            sql.push("SELECT id, id AS patient_id FROM patients WHERE attached_to IS NULL")
        }
        ResourceType::Practitioner | ResourceType::PractitionerRole => {
            sql.push("SELECT id, CAST(NULL AS TEXT) AS patient_id FROM staff")
        }
    }
}

/// Cases and emergency episodes as one table. An open episode's `revoked_at` is only its time-out.
pub(super) fn from_episodes(sql: Sql, now: Moment) -> Sql {
    sql.push(
        "FROM (SELECT id, patient_id, opened_at AS began_at, closed_at AS ended_at,
                      CAST(NULL AS TEXT) AS acute_team, CAST(NULL AS TEXT) AS organisation_id
               FROM cases
               UNION ALL
               SELECT e.id, s.patient_id, e.invited_at, CASE WHEN e.revoked_at <",
    )
    .bind(now)
    .push(
        "OR e.ending <> 'time_out' THEN e.revoked_at END, a.name, a.organisation_id
         FROM episodes e JOIN emergencies s ON s.id = e.emergency_id
         JOIN acute_teams a ON a.id = e.team_id) episode",
    )
}

fn compare(sql: Sql, prefix: Prefix, Span { start, end }: Span) -> Sql {
    match prefix {
        Prefix::Eq => sql.push("f.starts >=").bind(start).push("AND f.ends <=").bind(end),
        Prefix::Ne => sql.push("f.starts <").bind(start).push("OR f.ends >").bind(end),
        Prefix::Gt => sql.push("f.ends >").bind(end),
        Prefix::Lt => sql.push("f.starts <").bind(start),
        Prefix::Ge => sql.push("f.ends >").bind(start),
        Prefix::Le => sql.push("f.starts <").bind(end),
        Prefix::Sa => sql.push("f.starts >=").bind(end),
        Prefix::Eb => sql.push("f.ends <=").bind(start),
    }
}

/// The patients whom `references` name and their temporary identities, each with whom it stands for.
async fn identities(
    conn: &mut Conn,
    references: &[String],
    base: &str,
) -> sqlx::Result<Vec<(PatientId, PatientId)>> {
    let mut named: Vec<PatientId> = Vec::new();
    for reference in references {
        let local = reference.strip_prefix(base).unwrap_or(reference).trim_start_matches('/');
        let id = local.strip_prefix("Patient/").unwrap_or(local);
        let imported = if id.contains(':') { local.to_owned() } else { format!("Patient/{id}") };
        named.extend(id.parse::<PatientId>().ok());
        named.extend(find_patient(conn, &imported).await?);
    }
    let sql = Sql::new("SELECT id, COALESCE(attached_to, id) FROM patients WHERE id");
    sql.one_of(named.clone()).push("OR attached_to").one_of(named).all(conn).await
}
