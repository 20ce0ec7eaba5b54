//! Probes, static files, signing in, and one's own account.

use carecircle::{accounts::invitations, domain::Role};

use super::entry::*;
use crate::web::{
    clinic::{Clinic, PASSWORD},
    live,
    who::Who::*,
};

const NEW_PASSWORD: [(&str, &str); 2] =
    [("password", "four other plain words"), ("password_again", "four other plain words")];

pub async fn entries(clinic: &Clinic) -> Vec<Entry> {
    let (hospital, login) = (&clinic.hospital, OtherPatient.login());
    let newcomer = clinic.staff("Newcomer Smith", Role::Nurse).await.person();
    let link = invitations::link(hospital, newcomer).await.unwrap();
    let token = link.trim_start_matches("/invitation/");
    let letter = invitations::letter(hospital, &clinic.by(Administrator), newcomer).await.unwrap();
    let with_new_password = |field| [field, NEW_PASSWORD[0], NEW_PASSWORD[1]];

    let script = live::script(&mut live::with_islands(clinic.browser(Doctor).await)).await;
    let version = script.split('/').nth(2).unwrap();

    let open_to_all = [
        get("/healthz"),
        get("/readyz"),
        get("/style.css"),
        get("/favicon.svg"),
        get("/islands/{version}/{file}").with("version", version).with("file", "start.js"),
        get("/live"),
        get("/"),
        get("/sign-in"),
        post("/sign-in", &[("login", &login), ("password", PASSWORD)]).may_change_nothing(),
        post("/sign-out", &[]).may_change_nothing(),
        get("/sign-in/code"),
        post("/sign-in/code", &[("code", "123456")]).may_change_nothing(),
        get("/sign-in/provider"),
        post("/language", &[("language", "es"), ("back", "/")]).may_change_nothing(),
        get("/forgotten"),
        post("/forgotten", &[("login", &login)]),
        get("/invitation/{token}").with("token", token),
        post("/invitation/{token}", &NEW_PASSWORD).with("token", token),
        get("/code"),
        post("/code", &with_new_password(("code", &letter.code))),
    ];
    let own_account = [
        get("/account"),
        post("/account", &with_new_password(("current_password", PASSWORD))),
        get("/confirm"),
        post("/confirm", &[("password", PASSWORD)]).may_change_nothing(),
        get("/account/password"),
        post("/account/password", &NEW_PASSWORD).may_change_nothing(),
        get("/account/devices"),
        post("/account/devices", &[("end", "no such session")]).may_change_nothing(),
        get("/account/two-step"),
        get("/account/two-step/set-up"),
        post("/account/two-step/set-up", &[("find", "1"), ("code", "123456")]).may_change_nothing(),
        get("/account/two-step/codes"),
        post("/account/two-step/codes", &[]).may_change_nothing(),
        get("/account/two-step/off"),
        get("/switch"),
        post("/live/stay", &[]).may_change_nothing(),
        post("/carry", &[("to", "/account"), ("q", "name")]).may_change_nothing(),
    ];
    let open_to_all = open_to_all.into_iter().map(|entry| entry.admits(EVERYONE));
    let for_another = [
        post("/people/{person}/sign-out", &[]).may_change_nothing(),
        get("/people/{person}/reset-two-step"),
        post("/people/{person}/reset-two-step", &[]),
    ];
    let patients_side = [Patient, OtherPatient, Proxy, ExProxy];
    let turning_off = post("/account/two-step/off", &[]).may_change_nothing();
    open_to_all
        .chain(own_account.map(|entry| entry.admits(&signed_in())))
        .chain([turning_off.admits(&patients_side).advises(&staff())])
        .chain(
            for_another
                .map(|entry| entry.with("person", clinic.person(Nurse)).admits(&[Administrator])),
        )
        .collect()
}
