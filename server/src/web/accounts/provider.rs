//! The trip to the hospital's OpenID Connect provider, and back.

use axum::{http::header, response::IntoResponse};
use serde::{Deserialize, Serialize};

use super::{
    confirming,
    signing_in::{self, Onward},
};
use crate::{
    access::{Caller, Error},
    accounts::{
        identities,
        proof::{Method, Proof},
        provider::{Flow, Return},
    },
    web::kit::prelude::*,
};

pub const RETURN: &str = "/sign-in/provider";
const TRIP: &str = "trip";

#[derive(Debug, Serialize, Deserialize)]
pub enum Purpose {
    SignIn(Onward),
    Confirm,
}

fn return_address(v: &Visit) -> String {
    format!("{}{RETURN}", v.config.public_url)
}

pub async fn leave(v: &mut Visit, purpose: Purpose) -> Reply {
    let provider = v.provider.clone().ok_or_else(Failure::not_found)?;
    let afresh = matches!(purpose, Purpose::Confirm);
    let (url, flow) = match provider.begin(&return_address(v), afresh, v.hospital.now()).await {
        Ok(begun) => begun,
        Err(fault) => {
            tracing::error!("the OpenID Connect provider cannot be used: {fault}");
            let problem = fill!(v, "signin-provider-down", provider = provider.name());
            return turn_back(v, purpose, &problem).await;
        }
    };
    v.remember(TRIP, &(flow, purpose)).await?;
    // A page, not a redirect: the content security policy lets no form end at another site.
    let refresh = [(header::REFRESH, format!("0; url={url}"))];
    let page = pages::common::Message {
        title: fill!(v, "signin-provider-leaving", provider = provider.name()),
        paragraphs: vec![v.say("signin-provider-returning").to_owned()],
        next: vec![Action::link(v.say("form-continue"), url).primary()],
    };
    Ok((refresh, v.show(page).await?).into_response())
}

pub async fn come_back(mut v: Visit) -> Reply {
    let trip: Option<(Flow, Purpose)> = v.take(TRIP).await?;
    let (Some(provider), Some((flow, purpose))) = (v.provider.clone(), trip) else {
        return v.go("/");
    };
    let [state, code, issuer] = ["state", "code", "iss"].map(|name| v.form.text(name));
    let (answer, now) = (Return { state, code, issuer }, v.hospital.now());
    let identity = provider.finish(&return_address(&v), flow, answer, now).await;
    let error = match &purpose {
        Purpose::SignIn(onward) => {
            let caller = Caller::Visitor { person: None, address: v.address };
            match identities::sign_in(&v.hospital, &caller, identity).await {
                Ok((person, identity)) => {
                    v.begin_session(person, Method::Provider).await?;
                    // The provider may have let them through on a sign-in of hours ago.
                    let confirmed_at = Some(identity.authenticated_at);
                    v.keep_proof(Proof { confirmed_at, ..v.proof.clone() }).await?;
                    return onward.clone().go(&v).await;
                }
                Err(error) => error,
            }
        }
        Purpose::Confirm => match identities::confirm(&v.hospital, &v.visitor(), identity).await {
            Ok(()) => return confirming::resume(&mut v, true).await,
            Err(error) => error,
        },
    };
    match &error {
        Error::Refused(decision) if let Some(refusal) = refusal(decision) => {
            let advice = v.say(refusal.advice);
            turn_back(&mut v, purpose, advice).await
        }
        _ => Err(error.into()),
    }
}

async fn turn_back(v: &mut Visit, purpose: Purpose, problem: &str) -> Reply {
    match purpose {
        Purpose::SignIn(onward) => signing_in::start_again(v, &onward, problem).await,
        Purpose::Confirm => confirming::ask_again(v, problem).await,
    }
}
