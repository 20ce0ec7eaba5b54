//! Patients, staff and organisations: enough to tell who is meant.

use serde_json::{Value, json};

use super::{pruned, reference};
use crate::{
    domain::{Email, Organisation, PartialDate, PersonId, Staff, StaffId},
    fhir::{export::ResourceType, systems::IMPORTED_AS},
};

#[derive(Debug, Clone, Copy)]
pub struct Person<'a> {
    pub id: PersonId,
    pub name: &'a str,
    pub email: Option<&'a Email>,
    /// The reference under which they were imported.
    pub address: Option<&'a str>,
}

impl Person<'_> {
    fn as_resource(self, resource_type: ResourceType) -> Value {
        json!({
            "resourceType": resource_type.name(),
            "id": self.id,
            "identifier": [self.address.map(|value| json!({"system": IMPORTED_AS, "value": value}))],
            "name": [{"text": self.name}],
            "telecom": [self.email.map(|email| json!({"system": "email", "value": email.as_str()}))],
        })
    }
}

pub fn patient(
    person: Person<'_>,
    born: Option<PartialDate>,
    deceased: bool,
    doctor: Option<StaffId>,
) -> Value {
    let mut patient = person.as_resource(ResourceType::Patient);
    patient["birthDate"] = born.map(|born| born.to_string()).into();
    patient["deceasedBoolean"] = deceased.then_some(true).into();
    patient["generalPractitioner"] =
        json!([doctor.map(|doctor| reference(ResourceType::Practitioner, doctor))]);
    pruned(patient)
}

pub fn practitioner(person: Person<'_>, active: bool) -> Value {
    let mut practitioner = person.as_resource(ResourceType::Practitioner);
    practitioner["active"] = active.into();
    pruned(practitioner)
}

/// Says who works where, without which a rule about an organisation could not be applied.
pub fn practitioner_role(staff: &Staff) -> Value {
    let employer = staff.organisation.as_ref();
    pruned(json!({
        "resourceType": "PractitionerRole",
        "id": staff.id,
        "active": staff.active,
        "practitioner": reference(ResourceType::Practitioner, staff.id),
        "organization": employer.map(|employer| reference(ResourceType::Organization, employer.id)),
        "code": [{"text": staff.job_title}],
    }))
}

pub fn organization(organisation: &Organisation) -> Value {
    json!({"resourceType": "Organization", "id": organisation.id, "name": organisation.name})
}
