//! Setting up an authenticator app, and looking after recovery codes.

use pages::security::{QrCode, RecoveryCodes, SetUp, TwoStep};

use super::signing_in::typed_code;
use crate::{
    accounts::{
        proof::{Method, Proof},
        totp::Seed,
        two_step,
    },
    web::kit::{assurance::SET_UP_APP, prelude::*},
};

pub const STATUS: &str = "/account/two-step";
/// The key of the seed that has been shown and is not yet in use.
const SEED: &str = "seed";

pub async fn status(v: Visit) -> Reply {
    let status = two_step::status(&v.hospital, v.own_account()?.login.id).await?;
    let Some(status) = status else {
        let actions = vec![Action::link(v.say("setup-title"), SET_UP_APP).primary()];
        return v.show(TwoStep { facts: Vec::new(), few_codes: false, actions }).await;
    };
    let words = v.words();
    let mut actions = vec![
        Action::link(v.say("twostep-move"), SET_UP_APP),
        Action::link(v.say("recovery-get-new"), format!("{STATUS}/codes")),
    ];
    actions.extend(
        (!v.two_step_is_required())
            .then(|| Action::link(v.say("twostep-turn-off"), format!("{STATUS}/off"))),
    );
    let facts = vec![
        Fact(v.say("twostep-since"), words.day(words.date_of(status.since))),
        Fact(v.say("twostep-codes-left"), status.recovery_codes.to_string()),
    ];
    v.show(TwoStep { facts, few_codes: status.recovery_codes <= 3, actions }).await
}

pub async fn set_up(mut v: Visit) -> Reply {
    let (account, required) = (v.own_account()?, v.must_set_up_app());
    if required && account.login.has_app {
        // This session never showed a code, so it may not replace the app.
        v.end_session().await?;
        return v.go("/");
    }
    let seed = v.recall(SEED).await?.map_or_else(Seed::random, Ok)?;
    if let Some(code) = typed_code(&mut v.form)
        && let Some(codes) =
            v.form.attempt(two_step::set_up(&v.hospital, &v.visitor(), &seed, &code).await)?
    {
        v.take::<Seed>(SEED).await?;
        let method = if v.proof.method == Method::Provider {
            Method::Provider
        } else {
            Method::PasswordAndCode
        };
        stay_signed_in(&mut v, method).await?;
        let next = if required { "/" } else { STATUS };
        return v.show(RecoveryCodes { codes, just_set_up: true, next }).await;
    }
    v.remember(SEED, &seed).await?;
    let address = seed.address(account.login.identifier().unwrap_or(&account.login.name))?;
    let code = qrcode::QrCode::new(&address).map_err(Failure::broken)?;
    let dark = code.to_colors().into_iter().map(|colour| colour.select(true, false)).collect();
    let picture = QrCode { width: code.width(), dark };
    v.show(SetUp {
        required,
        replacing: account.login.has_app,
        picture,
        key: seed.spelled(),
        address,
    })
    .await
}

pub async fn replace_codes(mut v: Visit) -> Reply {
    if !v.own_account()?.login.has_app {
        return v.go(STATUS);
    }
    if v.form.submitted() {
        let codes = two_step::replace_recovery_codes(&v.hospital, &v.visitor()).await?;
        let method = v.proof.method;
        stay_signed_in(&mut v, method).await?;
        return v.show(RecoveryCodes { codes, just_set_up: false, next: STATUS }).await;
    }
    ask(&v, v.say("recovery-question"), v.say("recovery-replace"), v.say("recovery-consequence"))
        .await
}

pub async fn turn_off(mut v: Visit) -> Reply {
    if !v.own_account()?.login.has_app {
        return v.go(STATUS);
    }
    if v.form.submitted() {
        two_step::turn_off(&v.hospital, &v.visitor(), v.two_step_is_required()).await?;
        stay_signed_in(&mut v, Method::Password).await?;
        return v.done(v.say("twostep-is-off"), STATUS).await;
    }
    let consequence = v.say("twostep-turn-off-consequence");
    ask(&v, v.say("twostep-turn-off-question"), v.say("twostep-turn-off"), consequence).await
}

async fn ask(v: &Visit, question: &str, verb: &'static str, consequence: &str) -> Reply {
    v.show(pages::common::Confirm {
        question: question.to_owned(),
        verb,
        caption: String::new(),
        consequences: [consequence, v.say("twostep-signs-out")].map(String::from).into(),
        cancel: STATUS.to_owned(),
    })
    .await
}

/// The confirmation is used up, so that reloading a page of codes cannot replace them unnoticed.
async fn stay_signed_in(v: &mut Visit, method: Method) -> Result<(), Failure> {
    v.renew_session(Proof { method, fully_confirmed_at: None, ..v.proof.clone() }).await
}
