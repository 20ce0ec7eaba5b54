//! Signing in and out, choosing a password, and one's own account.

use axum::http::StatusCode;

use super::kit::prelude::*;
use crate::{
    access::Error,
    accounts::{
        invitations::{self, Secret},
        passwords::SHORTEST,
        sign_in,
    },
    decision::Reason,
};

pub async fn start(v: Visit) -> Reply {
    let Some(account) = &v.account else {
        return v.go(if v.config.demo.is_some() { "/demo" } else { "/sign-in" });
    };
    match (&account.staff, &account.charges[..]) {
        (Some(_), []) => v.go("/today"),
        (None, [only]) => v.go(&format!("/my/{}", only.patient)),
        _ => v.go("/switch"),
    }
}

pub async fn switch(v: Visit) -> Reply {
    let account = v.account.as_deref().ok_or_else(Failure::not_found)?;
    let work = account.staff.iter().map(|staff| {
        Row::new("My work").href("/today").icon(Icon::Folder, Tone::Info).note(&staff.job_title)
    });
    let records = account.charges.iter().map(|charge| {
        let row = match charge.proxy {
            None => Row::new("My own record").icon(Icon::Person, Tone::Good),
            Some(kind) => Row::person(&charge.name).note(format!("You act as their {kind}")),
        };
        row.href(format!("/my/{}", charge.patient))
    });
    let empty = if account.too_young {
        format!("You can see your own record from the day you turn {}.", v.settings.age_of_consent)
    } else {
        "You do not act for anyone now. If that is wrong, please contact the hospital.".to_owned()
    };
    v.show(pages::accounts::Switch { places: work.chain(records).collect(), empty }).await
}

pub async fn sign_in(mut v: Visit) -> Reply {
    if v.form.submitted() {
        for (field, what) in
            [("login", "Enter your email address or username"), ("password", "Enter your password")]
        {
            if v.form.text(field).is_empty() {
                v.form.fail(field, what);
            }
        }
    }
    if v.form.submitted() && v.form.is_sound() {
        let signed_in =
            sign_in::sign_in(&v.hospital, v.address, v.form.text("login"), v.form.text("password"))
                .await;
        let signed_in = signed_in.map_err(|error| match error {
            // One answer, so that it does not tell who has an account.
            Error::Refused(decision) if !decision.because(Reason::Throttled) => {
                Error::invalid("login", "The email address, username or password is not right")
            }
            other => other,
        });
        if let Some(person) = v.form.attempt(signed_in)? {
            v.begin_session(person).await?;
            let next = v.form.local_path("next");
            return match serde_json::from_str(v.form.text("held")) {
                Ok(held) => v.carry(next, held).await,
                Err(_) => v.go(next),
            };
        }
    }
    v.show(pages::accounts::SignIn { holding_form: v.form.has("held") }).await
}

pub async fn sign_out(v: Visit) -> Reply {
    v.end_session().await?;
    if v.account.is_some() {
        sign_in::sign_out(&v.hospital, &v.visitor()).await?;
    }
    v.go("/")
}

pub async fn forgotten(mut v: Visit) -> Reply {
    if v.form.submitted()
        && let Some(email) =
            v.form.required::<Email>("login", "Enter an email address like name@example.com")
        && v.form
            .attempt(invitations::request_reset(&v.hospital, v.address, email.as_str()).await)?
            .is_some()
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
fn new_password(form: &mut Form) -> Option<String> {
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
        sign_in::vouch_for(&v.hospital, v.address, person, "on choosing a password").await?;
        v.begin_session(person).await?;
        return v.done("Your password is saved, and you are signed in.", "/").await;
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

pub async fn account(mut v: Visit) -> Reply {
    let account = v.account.clone().ok_or_else(Failure::not_found)?;
    if let Some(password) = new_password(&mut v.form) {
        let changed = sign_in::change_password(
            &v.hospital,
            &v.visitor(),
            v.form.text("current_password"),
            &password,
        )
        .await;
        if v.form.attempt(changed)?.is_some() {
            v.begin_session(account.login.id).await?;
            return v.done("Your password has been changed.", "/account").await;
        }
    }
    let (login, staff) = (&account.login, account.staff.as_ref());
    let facts = vec![
        Fact("Name", login.name.clone()),
        Fact("Email address", login.email.as_ref().map(Email::to_string).unwrap_or_default()),
        Fact("Username", login.username.clone().unwrap_or_default()),
        Fact("Job", staff.map(|staff| job_line(&staff.into())).unwrap_or_default()),
    ];
    v.show(pages::accounts::Account { facts, shortest: SHORTEST }).await
}
