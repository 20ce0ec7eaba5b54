//! Signing in and out, and looking after one's own account.

mod confirming;
mod devices;
mod own;
mod passwords;
mod provider;
mod signing_in;
mod two_step;

use super::{
    kit::{
        assurance::{CONFIRM, SET_UP_APP},
        language,
        prelude::*,
    },
    routes::{Audience, Route, button, form, page},
};

pub fn routes() -> impl Iterator<Item = Route> {
    let anyone = [
        page("/", start),
        form("/sign-in", signing_in::password),
        form(signing_in::CODE, signing_in::code),
        page(provider::RETURN, provider::come_back),
        button("/sign-out", signing_in::sign_out),
        button("/language", language::choose),
        form("/forgotten", passwords::forgotten),
        form("/invitation/{token}", passwords::invitation),
        form("/code", passwords::code),
    ];
    anyone.into_iter().map(|route| route.open_to(Audience::Anyone)).chain([
        page("/switch", switch),
        form(CONFIRM, confirming::confirm),
        form("/account", own::account),
        form("/account/password", own::first_password).guarding_credentials(),
        form(devices::LIST, devices::devices).sensitive(),
        page(two_step::STATUS, two_step::status),
        form(SET_UP_APP, two_step::set_up).guarding_credentials(),
        form("/account/two-step/codes", two_step::replace_codes).guarding_credentials(),
        form("/account/two-step/off", two_step::turn_off).guarding_credentials(),
    ])
}

async fn start(v: Visit) -> Reply {
    let Some(account) = &v.account else {
        return v.go(if v.config.demo.is_some() { "/demo" } else { "/sign-in" });
    };
    match (&account.staff, &account.charges[..]) {
        (Some(_), []) => v.go("/today"),
        (None, [only]) => v.go(&format!("/my/{}", only.patient)),
        _ => v.go("/switch"),
    }
}

async fn switch(v: Visit) -> Reply {
    let account = v.account.as_deref().ok_or_else(Failure::not_found)?;
    let work = account.staff.iter().map(|staff| {
        Row::new(v.say("switch-work"))
            .href("/today")
            .icon(Icon::Folder, Tone::Info)
            .note(&staff.job_title)
    });
    let records = account.charges.iter().map(|charge| {
        let row = match charge.proxy {
            None => Row::new(v.say("switch-own-record")).icon(Icon::Person, Tone::Good),
            Some(kind) => {
                Row::person(&charge.name).note(fill!(v, "switch-proxy", kind = kind.code()))
            }
        };
        row.href(format!("/my/{}", charge.patient))
    });
    let empty = if account.too_young {
        fill!(v, "switch-too-young", age = v.settings.age_of_consent)
    } else {
        v.say("switch-nobody").to_owned()
    };
    v.show(pages::accounts::Switch { places: work.chain(records).collect(), empty }).await
}
