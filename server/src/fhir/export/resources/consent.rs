//! A personal rule as a `Consent`, in the shape of IHE Privacy Consent on FHIR.

use jiff::SignedDuration;
use serde_json::{Value, json};

use super::{Publisher, coding, concept, entry_reference, instant, pruned, reference};
use crate::{
    domain::*,
    fhir::{export::ResourceType, systems::*},
};

/// The hospital's own rules, to which each of these is an exception.
const BASE_POLICY: &str = "urn:carecircle:policy:hospital-rules";

/// `proxy` is the name of the proxy who made the rule, and `entry_address` what other systems
/// call the entry that it names, as far as those are known.
pub fn consent(
    publisher: &Publisher,
    patient: PatientId,
    rule: &Rule,
    proxy: Option<&str>,
    entry_address: Option<&str>,
) -> Value {
    let patient = reference(ResourceType::Patient, patient);
    let related_person = (!rule.patients_own).then(|| {
        json!({
            "resourceType": "RelatedPerson",
            "id": "proxy",
            "patient": patient,
            "relationship": [concept(ROLE_CODE, "RESPRSN")],
            "name": [{"text": proxy}],
        })
    });
    let (title, provision) = match &rule.terms {
        Terms::Denial(denial) => ("Denial", denial_provision(denial)),
        Terms::Withholding(terms) => ("Withholding", withholding_provision(terms, entry_address)),
        Terms::Grant(grant) => ("Grant", grant_provision(grant)),
    };
    let has_run_out = matches!(&rule.terms, Terms::Grant(grant) if grant.until <= publisher.now);
    pruned(json!({
        "resourceType": "Consent",
        "id": rule.id,
        "contained": [related_person],
        "status": if has_run_out { "inactive" } else { "active" },
        "scope": concept(CONSENT_SCOPE, "patient-privacy"),
        "category": [concept("http://loinc.org", "59284-0")],
        "patient": patient,
        "dateTime": instant(rule.made_at),
        "performer": [if rule.patients_own { patient.clone() } else { json!({"reference": "#proxy"}) }],
        "organization": [{"display": publisher.hospital}],
        "sourceAttachment": {"title": format!("{title} recorded in CareCircle")},
        "policy": [{"uri": BASE_POLICY}],
        "provision": provision,
    }))
}

fn denial_provision(denial: &Denial) -> Value {
    json!({
        "type": "deny",
        "actor": [recipient(Audience::Person(denial.who))],
        "provision": [(!denial.in_emergency).then(emergency_exception)],
    })
}

fn withholding_provision(terms: &Withholding, entry_address: Option<&str>) -> Value {
    let mut provision = json!({
        "type": "deny",
        "period": {"start": terms.first_day, "end": terms.last_day},
        "actor": [recipient(terms.from)],
        "action": [terms.writing_only.then(|| action(Operation::Write))],
        "provision": [(!terms.in_emergency).then(emergency_exception)],
    });
    let (element, part) = match &terms.what {
        Part::Kind(kind) => ("class", coding(KIND, kind.code())),
        Part::Label(label) => ("securityLabel", security_label(label)),
        Part::Entry(entry) => {
            let mut entry = entry_reference(*entry);
            entry["reference"] = entry_address.into();
            ("data", json!({"meaning": "instance", "reference": entry}))
        }
    };
    provision[element] = json!([part]);
    provision
}

/// The grant is nested, because conditions on a permitting root would mean "this and no more".
fn grant_provision(grant: &Grant) -> Value {
    let operations = [(Operation::Read, &grant.reads), (Operation::Write, &grant.writes)];
    let permits = operations.into_iter().filter(|(_, kinds)| !kinds.is_empty());
    let permits = permits.map(|(operation, kinds)| {
        json!({
            "type": "permit",
            "period": {"end": instant(grant.until.minus(SignedDuration::from_micros(1)))},
            "actor": [recipient(Audience::Person(grant.who))],
            "action": [action(operation)],
            "class": kinds.iter().map(|kind| coding(KIND, kind.code())).collect::<Value>(),
        })
    });
    json!({"type": "permit", "provision": permits.collect::<Value>()})
}

fn emergency_exception() -> Value {
    json!({"type": "permit", "purpose": [coding(ACT_REASON, "ETREAT"), coding(ACT_REASON, "BTG")]})
}

/// A provision with no actor is about everyone.
fn recipient(audience: Audience) -> Option<Value> {
    let who = match audience {
        Audience::Person(id) => reference(ResourceType::Practitioner, id),
        Audience::Organisation(id) => reference(ResourceType::Organization, id),
        Audience::AllStaff => return None,
    };
    Some(json!({"role": concept(PARTICIPATION, "IRCP"), "reference": who}))
}

fn action(operation: Operation) -> Value {
    match operation {
        Operation::Read => concept(CONSENT_ACTION, "access"),
        Operation::Write => concept(CONSENT_ACTION, "correct"),
    }
}

fn security_label(label: &Label) -> Value {
    let system = match label.code() {
        "R" | "V" => CONFIDENTIALITY,
        "ETH" | "ETHUD" | "GDIS" | "HIV" | "OPIOIDUD" | "PSY" | "SDV" | "SEX" | "STD" => ACT_CODE,
        _ => LABEL,
    };
    coding(system, label.code())
}
