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
        && let Some(email) =
            v.form.required::<Email>("login", "Enter an email address like name@example.com")
        && v.form.attempt(request_reset(&v.hospital, v.address, &email).await)?.is_some()
    {
        let paragraphs = [
            "If that address has an account, we have sent it a link. The link works once, within 1 hour.",
            "If nothing comes, look in your junk folder, or ask the hospital for a letter.",
        ];
        let (title, next) =
            ("Check your email".to_owned(), vec![Action::link("Back to sign in", "/sign-in")]);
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
        form.fail("password_again", "The two passwords are not the same");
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
        None => {
            let advice = "It has been used already, or has run out. If you chose a password, you can sign in. \
                          If not, choose “I have forgotten my password” on the sign-in page for a new link.";
            Err(Failure::new(StatusCode::NOT_FOUND, "This link no longer works", advice))
        }
    }
}

pub async fn code(mut v: Visit) -> Reply {
    let code = v.form.text("code").to_owned();
    choose_password(&mut v, Secret::Code(&code), None).await
}
