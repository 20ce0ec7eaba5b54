//! One's own account, and its password.

use super::{devices, passwords::new_password, two_step};
use crate::{
    accounts::{passwords::SHORTEST, proof::Proof, sign_in},
    web::kit::prelude::*,
};

pub async fn account(mut v: Visit) -> Reply {
    let account = v.own_account()?;
    if let Some(password) = new_password(&mut v.form) {
        let current = v.form.text("current_password");
        let changed = sign_in::change_password(&v.hospital, &v.visitor(), current, &password).await;
        if v.form.attempt(changed)?.is_some() {
            v.renew_session(v.proof.clone()).await?;
            return v.done(v.say("account-changed"), "/account").await;
        }
    }
    let (login, staff) = (&account.login, account.staff.as_ref());
    let facts = vec![
        Fact(v.say("fact-name"), login.name.clone()),
        Fact(
            v.say("account-email"),
            login.email.as_ref().map(Email::to_string).unwrap_or_default(),
        ),
        Fact(v.say("account-username"), login.username.clone().unwrap_or_default()),
        Fact(v.say("account-job"), staff.map(|staff| job_line(&staff.into())).unwrap_or_default()),
    ];
    let (state, tone) = if login.has_app {
        (v.say("twostep-on"), Tone::Good)
    } else {
        (v.say("twostep-off"), Tone::Plain)
    };
    let mut safety = vec![
        Row::new(v.say("twostep-title"))
            .href(two_step::STATUS)
            .icon(Icon::Shield, tone)
            .tag(state, tone)
            .note(v.say("account-two-step-note")),
        Row::new(v.say("devices-title"))
            .href(devices::LIST)
            .icon(Icon::Device, Tone::Plain)
            .note(v.say("account-devices-note")),
    ];
    safety.extend((!login.has_password()).then(|| {
        let row = Row::new(v.say("password-choose")).href("/account/password");
        row.icon(Icon::Lock, Tone::Plain).note(v.say("account-password-note"))
    }));
    let has_password = login.has_password();
    v.show(pages::accounts::Account { facts, safety, has_password, shortest: SHORTEST }).await
}

pub async fn first_password(mut v: Visit) -> Reply {
    let account = v.own_account()?;
    if account.login.has_password() {
        return v.go("/account");
    }
    if let Some(password) = new_password(&mut v.form) {
        let chosen = sign_in::choose_first_password(&v.hospital, &v.visitor(), &password).await;
        if v.form.attempt(chosen)?.is_some() {
            v.renew_session(Proof { fully_confirmed_at: None, ..v.proof.clone() }).await?;
            return v.done(v.say("password-saved"), "/account").await;
        }
    }
    let login = Some(account.login.identifier().unwrap_or_default().to_owned());
    v.show(pages::accounts::ChoosePassword { login, shortest: SHORTEST }).await
}
