//! Administrators add and remove guardians and representatives.

use super::{patients::changeable, read_identity, read_person};
use crate::{
    registry::{
        people,
        proxies::{self, NewProxy},
    },
    web::kit::prelude::*,
};

pub async fn add(mut v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let cancel = format!("/register/{patient}");
    if v.form.submitted()
        && let (person, Some(kind)) =
            (read_person(&mut v.form), v.form.required("kind", "Choose guardian or representative"))
        && v.form.is_sound()
    {
        let added = async {
            let identity = match v.form.text("username").trim() {
                "" => read_identity(&v.form),
                username => people::identify(&v.hospital, &v.staff(), username, &person).await?,
            };
            proxies::add(&v.hospital, &v.staff(), patient, &NewProxy { identity, person, kind })
                .await
        };
        let added = added.await;
        if v.form.attempt(added)?.is_some() {
            return v.done("They can now act for the patient.", &cancel).await;
        }
    }
    let kinds = vec![
        Choice::new(ProxyKind::Guardian, "Guardian").hint(format!(
            "Acts for a child, until the child turns {}.",
            v.settings.age_of_consent
        )),
        Choice::new(ProxyKind::Representative, "Representative")
            .hint("Acts until the patient or the hospital removes them."),
    ];
    v.show(pages::office::ProxyForm {
        patient: changeable(&v, patient).await?.patient.name,
        cancel,
        kinds,
    })
    .await
}

pub async fn remove(v: Visit, Path((patient, who)): Path<(PatientId, PersonId)>) -> Reply {
    let cancel = format!("/register/{patient}");
    if v.form.submitted() {
        proxies::remove(&v.hospital, &v.staff(), patient, who).await?;
        return v.done("They no longer act for the patient.", &cancel).await;
    }
    let file = changeable(&v, patient).await?;
    let (proxy, ..) = file
        .proxies
        .iter()
        .find(|(proxy, ..)| proxy.person == who)
        .ok_or_else(Failure::not_found)?;
    let consequences = [
        "Their access to this record ends at once, and the patient is told.",
        "Rules that they made stay.",
    ];
    let page = pages::common::Confirm {
        question: format!("Remove {} as {}?", proxy.name, proxy.kind),
        verb: "Remove",
        caption: file.patient.name.clone(),
        consequences: consequences.map(String::from).into(),
        cancel,
    };
    v.show(page).await
}
