//! Choosing a password, with a link or a letter.

use std::{net::IpAddr, time::Duration};

use axum::http::StatusCode;

use super::signing_in::{self, Onward};
use crate::{
    access::{self, Hospital},
    accounts::{
        invitations::{self, Secret},
        passwords::SHORTEST,
    },
    web::kit::prelude::*,
};

/// Longer than queuing a mail takes, so that the wait does not tell whether one was.
const RESET_TAKES: Duration = Duration::from_millis(150);

async fn request_reset(
    hospital: &Hospital,
    address: Option<IpAddr>,
    email: &Email,
) -> access::Result<()> {
    let asked = invitations::request_reset(hospital, address, email.as_str());
    tokio::join!(tokio::time::sleep(RESET_TAKES), asked).1
}

pub async fn forgotten(mut v: Visit) -> Reply {
    if v.form.submitted()
        && let Some(email) = v.form.required::<Email>("login", v.say("form-enter-email"))
        && v.form.attempt(request_reset(&v.hospital, v.address, &email).await)?.is_some()
    {
        let paragraphs = [v.say("forgotten-sent"), v.say("forgotten-nothing-came")];
        let (title, next) = (
            v.say("forgotten-sent-title").to_owned(),
            vec![Action::link(v.say("forgotten-back"), "/sign-in")],
        );
        return v
            .show(pages::common::Message {
                title,
                paragraphs: paragraphs.map(String::from).into(),
                next,
            })
            .await;
    }
    v.show(pages::accounts::Forgotten).await
}

/// The new password, if it was typed the same twice.
pub(super) fn new_password(form: &mut Form) -> Option<String> {
    if form.text("password") != form.text("password_again") {
        form.fail("password_again", form.say("password-differs"));
    }
    (form.submitted() && form.is_sound()).then(|| form.text("password").to_owned())
}

async fn choose_password(v: &mut Visit, secret: Secret<'_>, login: Option<String>) -> Reply {
    if let Some(password) = new_password(&mut v.form)
        && let Some(person) =
            v.form.attempt(invitations::accept(&v.hospital, v.address, secret, &password).await)?
    {
        return signing_in::after_password(v, person, Onward::after_choosing_password()).await;
    }
    v.show(pages::accounts::ChoosePassword { login, shortest: SHORTEST }).await
}

pub async fn invitation(mut v: Visit, Path(token): Path<String>) -> Reply {
    let secret = Secret::Token(&token);
    match invitations::holder(&v.hospital, secret).await? {
        Some(login) => {
            choose_password(&mut v, secret, Some(login.identifier().unwrap_or_default().to_owned()))
                .await
        }
        None => Err(Failure::new(
            StatusCode::NOT_FOUND,
            ["password-link-dead", "password-link-dead-advice"],
        )),
    }
}

pub async fn code(mut v: Visit) -> Reply {
    let code = v.form.text("code").to_owned();
    choose_password(&mut v, Secret::Code(&code), None).await
}
