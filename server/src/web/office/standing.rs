//! Deactivating staff and closing patients' accounts, and undoing either.

use super::patients::changeable;
use crate::{
    registry::{
        leavers::{self, Standing},
        staff,
    },
    web::kit::prelude::*,
};

pub async fn deactivate(v: Visit, Path(id): Path<StaffId>) -> Reply {
    let cancel = format!("/admin/staff/{id}");
    if v.form.submitted() {
        leavers::deactivate(&v.hospital, &v.staff(), Standing::Job(id)).await?;
        return v.done("They are deactivated, and signed out everywhere.", &cancel).await;
    }
    let file = staff::file(&v.hospital, &v.staff(), id).await?;
    let mut consequences = vec![
        "They are signed out everywhere, and can no longer work in CareCircle.".to_owned(),
        "They leave every team, and its leads are told. Reactivating them restores no team."
            .to_owned(),
    ];
    if file.patients > 0 {
        consequences.push(format!(
            "{} will need a new primary doctor.",
            counted(file.patients as usize, "patient", "patients")
        ));
    }
    let question = format!("Deactivate {}?", file.staff.name);
    v.show(pages::common::Confirm {
        question,
        verb: "Deactivate",
        caption: String::new(),
        consequences,
        cancel,
    })
    .await
}

pub async fn reactivate(v: Visit, Path(id): Path<StaffId>) -> Reply {
    leavers::reactivate(&v.hospital, &v.staff(), Standing::Job(id)).await?;
    v.done("They can work in CareCircle again.", &format!("/admin/staff/{id}")).await
}

pub async fn close_account(v: Visit, Path(id): Path<PatientId>) -> Reply {
    let cancel = format!("/register/{id}");
    if v.form.submitted() {
        leavers::deactivate(&v.hospital, &v.staff(), Standing::Account(id.person())).await?;
        return v.done("The account is closed.", &cancel).await;
    }
    let registration = changeable(&v, id).await?;
    let consequences = [
        "They are signed out everywhere and cannot sign in, as a patient, a proxy or staff.",
        "Their record, rules and care teams stay as they are.",
    ];
    let (question, consequences) = (
        format!("Close the account of {}?", registration.patient.name),
        consequences.map(String::from).into(),
    );
    v.show(pages::common::Confirm {
        question,
        verb: "Close account",
        caption: String::new(),
        consequences,
        cancel,
    })
    .await
}

pub async fn reopen_account(v: Visit, Path(id): Path<PatientId>) -> Reply {
    leavers::reactivate(&v.hospital, &v.staff(), Standing::Account(id.person())).await?;
    v.done("The account is open again.", &format!("/register/{id}")).await
}
