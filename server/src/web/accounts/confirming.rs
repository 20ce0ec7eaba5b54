//! Showing again who one is, and then going on with what was interrupted.

use super::{
    provider::{self, Purpose},
    signing_in::typed_code,
};
use crate::{
    accounts::sign_in,
    web::kit::{
        assurance::{CONFIRM, INTERRUPTED, Interrupted},
        prelude::*,
    },
};

async fn interrupted(v: &Visit) -> Result<Interrupted, Failure> {
    let nothing =
        Interrupted { path: "/".to_owned(), fields: None, lost_file: false, for_credentials: true };
    Ok(v.recall(INTERRUPTED).await?.unwrap_or(nothing))
}

pub async fn confirm(mut v: Visit) -> Reply {
    let page = v.confirm_page(&interrupted(&v).await?);
    if v.form.submitted() && page.provider.is_some() {
        return provider::leave(&mut v, Purpose::Confirm).await;
    }
    let code = if page.with_code { typed_code(&mut v.form) } else { None };
    if v.form.submitted() && v.form.is_sound() {
        let (hospital, caller) = (&v.hospital, v.visitor());
        let mut confirmed =
            sign_in::confirm_password(hospital, &caller, v.form.text("password")).await.map(drop);
        if let (Ok(()), Some(code)) = (&confirmed, &code) {
            confirmed = sign_in::enter_code(hospital, &caller, code).await;
        }
        if v.form.attempt(confirmed)?.is_some() {
            let fully = code.is_some() || !v.owes_code();
            return resume(&mut v, fully).await;
        }
    }
    v.show(page).await
}

pub async fn ask_again(v: &mut Visit, problem: &str) -> Reply {
    (v.path, v.form) = (CONFIRM.to_owned(), Form::default());
    v.form.fail("", problem);
    v.show(v.confirm_page(&interrupted(v).await?)).await
}

/// `fully` if they have given every factor that they have.
pub async fn resume(v: &mut Visit, fully: bool) -> Reply {
    let Interrupted { path, fields, lost_file, .. } = interrupted(v).await?;
    v.take::<Interrupted>(INTERRUPTED).await?;
    v.renew_session(v.proof.clone().confirmed(v.hospital.now(), fully)).await?;
    if lost_file {
        return v.done(v.say("confirm-file-again"), &path).await;
    }
    if fields.is_none() {
        return v.go(&path);
    }
    let finish = Action { fields, ..Action::link(v.say("confirm-finish"), path) };
    v.show(pages::common::Message {
        title: v.say("confirm-thanks").to_owned(),
        paragraphs: vec![v.say("confirm-not-done-yet").to_owned()],
        next: vec![finish.primary(), Action::link(v.say("form-cancel"), "/")],
    })
    .await
}
