//! A patient's own rules and history as one bundle. It is built from what their pages are built
//! from, so a proxy's bundle holds nothing that is closed to proxies.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::{
    Publisher,
    resources::{self, Person},
};
use crate::{
    access::{Caller, Hospital, Result},
    audit::EventId,
    consent::overview::Overview,
    domain::*,
    fhir::import::Addresses,
    history::accesses::{self, History},
};

/// The most events in one bundle. Its `next` link leads to older ones.
pub const MOST_EVENTS: usize = 5_000;

/// `before` comes from the `next` link of an earlier bundle, which `link` makes.
pub async fn bundle(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    public_url: &str,
    before: Option<EventId>,
    link: impl FnOnce(EventId) -> String,
) -> Result<Value> {
    let History { overview, page, .. } =
        accesses::export(hospital, caller, patient, before, MOST_EVENTS).await?;
    let publisher = Publisher::new(public_url, &overview.settings().hospital_name, overview.now());
    let mut contents = people(hospital, &overview).await?;
    contents.extend(organisations(&overview).iter().map(resources::organization));
    contents.extend(consents(hospital, &overview, &publisher).await?);
    contents
        .extend(page.events.iter().map(|e| resources::audit_event(&publisher, patient, e, None)));
    Ok(publisher.bundle("collection", &[("next", page.older.map(link))], contents))
}

/// The primary doctor, and those whom a rule names.
fn named_staff(overview: &Overview) -> Vec<&Staff> {
    let named = overview.rules().filter_map(|rule| rule.terms.person());
    let named: BTreeSet<StaffId> = named.chain(overview.patient().primary_doctor).collect();
    named.into_iter().filter_map(|id| overview.staff(id)).collect()
}

async fn people(hospital: &Hospital, overview: &Overview) -> Result<Vec<Value>> {
    let (patient, staff) = (overview.patient(), named_staff(overview));
    let conn = &mut *hospital.db().read().await?;
    let own_address = Addresses::of_patients(conn, &[patient.id]).await?;
    let ids: Vec<StaffId> = staff.iter().map(|staff| staff.id).collect();
    let addresses = Addresses::of_staff(conn, &ids).await?;

    let address = own_address.get(patient.id);
    let person = Person { id: patient.id.person(), name: &patient.name, email: None, address };
    let mut people =
        vec![resources::patient(person, patient.born, patient.deceased, patient.primary_doctor)];
    for staff in staff {
        let address = addresses.get(staff.id);
        let person = Person { id: staff.id.person(), name: &staff.name, email: None, address };
        people.push(resources::practitioner(person, staff.active));
        people.push(resources::practitioner_role(staff));
    }
    Ok(people)
}

fn organisations(overview: &Overview) -> Vec<Organisation> {
    let employers = named_staff(overview).into_iter().filter_map(|s| s.organisation.as_ref());
    let employers = employers.map(|employer| (employer.id, employer.name.as_str()));
    let named = overview.rules().filter_map(|rule| rule.terms.organisation());
    let named = named.filter_map(|id| Some((id, overview.organisation(id)?)));
    let all: BTreeMap<OrganisationId, &str> = employers.chain(named).collect();
    all.into_iter().map(|(id, name)| Organisation { id, name: name.to_owned() }).collect()
}

async fn consents(
    hospital: &Hospital,
    overview: &Overview,
    publisher: &Publisher,
) -> Result<Vec<Value>> {
    let entries: Vec<EntryId> = overview.rules().filter_map(|rule| rule.terms.entry()).collect();
    let addresses = Addresses::of_entries(&mut *hospital.db().read().await?, &entries).await?;
    let proxies = overview.proxies();
    let consents = overview.rules().map(|rule| {
        let proxy = proxies.iter().find(|(proxy, _)| proxy.person == rule.made_by);
        let proxy = proxy.map(|(proxy, _)| proxy.name.as_str());
        let address = rule.terms.entry().and_then(|entry| addresses.get(entry));
        resources::consent(publisher, overview.patient().id, rule, proxy, address)
    });
    Ok(consents.collect())
}
