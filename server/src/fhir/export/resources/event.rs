//! An access as an `AuditEvent`, after the read, create and query patterns of IHE Basic Audit Log
//! Patterns. Reasons and stated purposes stay behind, since they can say why a patient refused.

use std::net::IpAddr;

use data_encoding::BASE64;
use serde_json::{Value, json};

use super::{Publisher, coding, concept, entry_reference, instant, pruned, reference};
use crate::{
    audit::{Action, Logged},
    decision::{Outcome, Reason},
    domain::{Capacity, PatientId},
    fhir::{export::ResourceType, systems},
};

const DICOM: &str = "http://dicom.nema.org/resources/ontology/DCM";
const SOURCE: &str = "110153";
const DESTINATION: &str = "110152";

/// The codes that depend on which way the data went.
struct Pattern {
    interaction: &'static str,
    action: &'static str,
    client: &'static str,
    server: &'static str,
    user: &'static str,
}

const READ: Pattern =
    Pattern { interaction: "read", action: "R", client: DESTINATION, server: SOURCE, user: "IRCP" };
const CREATE: Pattern = Pattern {
    interaction: "create",
    action: "C",
    client: SOURCE,
    server: DESTINATION,
    user: "AUT",
};
/// It is the query that is taken to flow, from the client to the server.
const QUERY: Pattern = Pattern {
    interaction: "search",
    action: "E",
    client: SOURCE,
    server: DESTINATION,
    user: "IRCP",
};

/// `client` is the network address that the request came from, for those who may know it.
pub fn audit_event(
    publisher: &Publisher,
    patient: PatientId,
    event: &Logged,
    client: Option<IpAddr>,
) -> Value {
    let query = query(event, patient);
    let pattern = match event.action {
        _ if query.is_some() => QUERY,
        Action::Write | Action::PostOpinion | Action::SignReport => CREATE,
        _ => READ,
    };
    let patient = reference(ResourceType::Patient, patient);
    let data = match (event.entry_id, event.case_id) {
        (Some(entry), _) => entry_reference(entry),
        (None, Some(case)) => reference(ResourceType::EpisodeOfCare, case),
        (None, None) => patient.clone(),
    };
    let object = match query {
        Some(query) => {
            let mut object = entity(Value::Null, "2", "24");
            object["query"] = BASE64.encode(query.as_bytes()).into();
            object["description"] = query.into();
            object
        }
        None => entity(data, "2", "4"),
    };
    let server = json!({"display": format!("CareCircle at {}", publisher.hospital)});
    let in_emergency = event.reasons.contains(&Reason::Emergency);
    pruned(json!({
        "resourceType": "AuditEvent",
        "id": event.id.to_string(),
        "type": coding("http://terminology.hl7.org/CodeSystem/audit-event-type", "rest"),
        "subtype": [
            coding("http://hl7.org/fhir/restful-interaction", pattern.interaction),
            coding(systems::ACTION, event.action.code()),
        ],
        "action": pattern.action,
        "recorded": instant(event.at),
        "outcome": if event.outcome == Outcome::Deny { "4" } else { "0" },
        "outcomeDesc": event.outcome.code(),
        "purposeOfEvent": [in_emergency.then(|| concept(systems::ACT_REASON, "ETREAT"))],
        "agent": [
            {
                "type": concept(DICOM, pattern.client),
                "who": {"display": event.system().unwrap_or("Web browser")},
                "requestor": event.actor_id.is_none(),
                "network": {"address": client, "type": "2"},
            },
            {
                "type": concept(DICOM, pattern.server),
                "who": server,
                "requestor": false,
                "network": {"address": publisher.base, "type": "5"},
            },
            user(event, pattern.user),
        ],
        "source": {"observer": server},
        "entity": [entity(patient, "1", "1"), object],
    }))
}

/// What was searched for, if the event is a search. Only a FHIR search has a text of its own.
fn query(event: &Logged, patient: PatientId) -> Option<String> {
    let (detail, _) = event.detail_and_purpose();
    let entry = event.entry_id.map(|entry| format!("&entry={entry}")).unwrap_or_default();
    match event.action {
        Action::Export => detail.strip_prefix("search ").map(str::to_owned),
        Action::SearchAccess => Some(format!("access?patient={patient}{entry}")),
        Action::ListEntries => Some(format!("entries?patient={patient}")),
        _ => None,
    }
}

fn user(event: &Logged, participation: &str) -> Option<Value> {
    let (id, name) = (event.actor_id?, event.actor_name.as_deref());
    let is_staff = event.capacity == Some(Capacity::Staff) && name.is_some();
    let mut who = if is_staff { reference(ResourceType::Practitioner, id) } else { json!({}) };
    who["display"] = name.unwrap_or("Unknown person").into();
    Some(json!({
        "type": concept(systems::PARTICIPATION, participation),
        "who": who,
        "requestor": true,
    }))
}

fn entity(what: Value, entity_type: &str, role: &str) -> Value {
    json!({
        "what": what,
        "type": coding("http://terminology.hl7.org/CodeSystem/audit-entity-type", entity_type),
        "role": coding("http://terminology.hl7.org/CodeSystem/object-role", role),
    })
}
