//! An access as an `AuditEvent`, after the read and create patterns of IHE Basic Audit Log
//! Patterns. Reasons and stated purposes stay behind, since they can say why a patient refused.

use std::net::IpAddr;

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

/// `client` is the network address that the request came from, for those who may know it.
pub fn audit_event(
    publisher: &Publisher,
    patient: PatientId,
    event: &Logged,
    client: Option<IpAddr>,
) -> Value {
    let pattern = match event.action {
        Action::Write | Action::PostOpinion | Action::SignReport => CREATE,
        _ => READ,
    };
    let patient = reference(ResourceType::Patient, patient);
    let data = match (event.entry_id, event.case_id) {
        (Some(entry), _) => entry_reference(entry),
        (None, Some(case)) => reference(ResourceType::EpisodeOfCare, case),
        (None, None) => patient.clone(),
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
                "network": client.map(|address| json!({"address": address, "type": "2"})),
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
        "entity": [entity(patient, "1", "1"), entity(data, "2", "4")],
    }))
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
