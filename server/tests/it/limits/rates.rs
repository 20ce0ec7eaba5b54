//! Requests that come too fast. The clock stands still unless a test moves it.

use std::{net::IpAddr, num::NonZeroU32};

use axum::{Extension, body::Body, extract::Request};
use carecircle::{
    access::Caller,
    accounts::invitations::{self, Secret},
    rates::{Limiter, Rates},
    tokens::{self, Scope},
};

use crate::{
    api::caller::{EVALUATION, issue},
    rules::ward::*,
    web::browser::{Answer, Browser, config},
};

/// An address can send 20 requests at once, a session 40 and a token 60.
fn limited(ward: &Ward) -> Browser {
    let [address, session, token] = [1, 2, 3].map(|rate| NonZeroU32::new(rate).unwrap());
    let limiter = Limiter::new(Rates { token, session, address }, ward.hospital.clock().clone());
    Browser::new(ward, config()).with_router(|router| router.layer(Extension(limiter)))
}

/// How many requests get through, and the first refusal.
async fn until_refused(mut send: impl AsyncFnMut(usize) -> Answer) -> (usize, Answer) {
    for number in 0..100 {
        let answer = send(number).await;
        if answer.status == 429 {
            assert_eq!(answer.header("retry-after"), "1");
            return (number, answer);
        }
    }
    unreachable!("nothing was refused")
}

async fn call(browser: &Browser, method: &str, path: &str, token: &str) -> Answer {
    let request = Request::builder().method(method).uri(path);
    let request =
        request.header("authorization", format!("Bearer {token}")).header("x-request-id", "7");
    browser.clone().send(request.body(Body::empty()).unwrap()).await
}

#[tokio::test]
async fn a_flood_from_one_address_gets_a_clear_page_and_spares_those_signed_in() {
    let ward = Ward::new().await;
    ward.give_password(ward.alice.person()).await;
    let mut stranger = limited(&ward);
    let mut alice = stranger.clone();
    alice.sign_in(&ward, "alice@example.org", PASSWORD).await;
    assert!(alice.is_signed_in().await);

    let (admitted, refusal) = until_refused(async |number| {
        stranger.cookie = Some(format!("__Host-carecircle={number:A>21}A"));
        stranger.get("/sign-in").await
    })
    .await;
    assert_eq!((admitted, &*refusal.text("h1")), (18, "Too many requests at once"));
    assert_eq!(refusal.header("cache-control"), "no-store");
    assert_eq!(stranger.get("/healthz").await.status, 200);

    assert_eq!(until_refused(async |_| alice.get("/account").await).await.0, 40);
    ward.wait("1s");
    assert!(alice.is_signed_in().await);
    assert_eq!(until_refused(async |_| alice.get("/account").await).await.0, 1);

    // A refusal needs no database.
    ward.hospital.db().close().await;
    assert_eq!(alice.get("/account").await.status, 429);
    assert_eq!(alice.post("/confirm", [("once", "a"), ("password", PASSWORD)]).await.status, 429);
}

#[tokio::test]
async fn each_token_has_its_own_rate_and_each_api_its_own_refusal() {
    let ward = Ward::new().await;
    let systems = limited(&ward);
    let (busy, calm) = (issue(&ward, Scope::Fhir).await, issue(&ward, Scope::Fhir).await);
    let search = async |token: &str| call(&systems, "GET", "/fhir/Organization", token).await;
    assert_eq!(search(&calm.secret).await.status, 200);

    // The first call counts against the address.
    let (admitted, refusal) = until_refused(async |_| search(&busy.secret).await).await;
    let outcome: serde_json::Value = serde_json::from_str(&refusal.body).unwrap();
    assert_eq!((admitted, outcome["issue"][0]["code"].as_str()), (61, Some("throttled")));
    for path in [EVALUATION, "/xacml/pdp"] {
        let refusal = call(&systems, "POST", path, &busy.secret).await;
        assert_eq!((refusal.status.as_u16(), refusal.header("x-request-id")), (429, "7"));
        assert!(refusal.body.starts_with("Too many requests"), "{}", refusal.body);
    }

    assert_eq!(until_refused(async |number| search(&format!("cct_{number}")).await).await.0, 18);
    assert_eq!(search(&calm.secret).await.status, 200);
    tokens::revoke(&ward.hospital, &Caller::Operator, calm.token.id).await.unwrap();
    assert_eq!(until_refused(async |_| search(&calm.secret).await).await.0, 1);
}

#[tokio::test]
async fn a_rate_of_nothing_is_refused_at_the_start() {
    let ran = Ward::new().await.run(["serve", "--token-rate", "0"]);
    assert!(ran.status == 2 && ran.stderr.contains("--token-rate"), "{ran:?}");
}

#[tokio::test]
async fn many_addresses_cannot_fill_one_mailbox_or_spoil_its_link() {
    let ward = Ward::new().await;
    let ask = async |from: u8| {
        let address = Some(IpAddr::from([192, 0, 2, from]));
        invitations::request_reset(&ward.hospital, address, "alice@example.org").await.unwrap();
    };
    for from in 0..12 {
        ask(from).await;
        ward.wait("1s");
    }
    let (sent, mut good) = (ward.mail().await, 0);
    for mail in &sent {
        let token = mail.body.split("/invitation/").nth(1).unwrap().split_whitespace().next();
        let holder = invitations::holder(&ward.hospital, Secret::Token(token.unwrap())).await;
        good += usize::from(holder.unwrap().is_some());
    }
    assert_eq!((sent.len(), good), (5, 1));
    ward.wait("15m");
    ask(0).await;
    assert_eq!(ward.mailed().await, ["alice"]);
}
