//! Signing in through a provider that says whatever a test tells it to. The browser tests use a
//! real one.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

use axum::{
    Extension, Router,
    routing::{get, post},
};
use carecircle::{
    accounts::provider::{Provider, Registration},
    domain::{Clock, ProxyKind},
    registry::leavers::{self, Standing},
};
use data_encoding::BASE64URL_NOPAD;
use ed25519_dalek::{Signer, SigningKey};
use openidconnect::{ClientSecret, url::Url};
use serde_json::{Value, json};

use super::*;
use crate::web::who::Who::*;

const KEY: [u8; 32] = [7; 32];

struct Setting {
    cast: Cast,
    issuer: String,
    /// What the token endpoint gives next.
    id_token: Arc<Mutex<String>>,
    provider: Arc<Provider>,
}

fn registration(issuer: &str) -> Registration {
    Registration {
        name: "your work account".to_owned(),
        issuer: issuer.to_owned(),
        client_id: "portal".to_owned(),
        client_secret: ClientSecret::new("secret".to_owned()),
        contexts: vec!["mfa".to_owned()],
        trust_email: false,
    }
}

fn signed(claims: &Value, key: [u8; 32]) -> String {
    let part = |value: &Value| BASE64URL_NOPAD.encode(value.to_string().as_bytes());
    let content = format!("{}.{}", part(&json!({ "alg": "EdDSA" })), part(claims));
    let signature = SigningKey::from_bytes(&key).sign(content.as_bytes());
    format!("{content}.{}", BASE64URL_NOPAD.encode(&signature.to_bytes()))
}

impl Setting {
    async fn new() -> Self {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let issuer = format!("http://{}", listener.local_addr().unwrap());
        let metadata = json!({
            "issuer": issuer,
            "authorization_endpoint": format!("{issuer}/authorize"),
            "token_endpoint": format!("{issuer}/token"),
            "jwks_uri": format!("{issuer}/keys"),
            "response_types_supported": ["code"],
            "subject_types_supported": ["public"],
            "id_token_signing_alg_values_supported": ["EdDSA"],
        });
        let public =
            BASE64URL_NOPAD.encode(SigningKey::from_bytes(&KEY).verifying_key().as_bytes());
        let keys = json!({ "keys": [{ "kty": "OKP", "crv": "Ed25519", "x": public }] });
        let reply = |body: &Value| ([("content-type", "application/json")], body.to_string());
        let id_token = Arc::<Mutex<String>>::default();
        let next = id_token.clone();
        let tokens = move || json!({ "access_token": "a", "token_type": "Bearer", "id_token": *next.lock().unwrap() });
        let routes = Router::new()
            .route("/.well-known/openid-configuration", get(async move || reply(&metadata)))
            .route("/keys", get(async move || reply(&keys)))
            .route("/token", post(async move || reply(&tokens())));
        tokio::spawn(async { axum::serve(listener, routes).await });

        let cast = Cast::new().await;
        // The library checks a token's expiry by the real clock.
        cast.clock.set(Clock::System.now());
        let provider = Arc::new(Provider::new(registration(&issuer)).unwrap());
        Self { cast, issuer, id_token, provider }
    }

    async fn browser(&self) -> Browser {
        let provider = Extension(self.provider.clone());
        self.cast.browser(Nobody).await.with_router(|router| router.layer(provider))
    }

    /// From the page that leaves for the provider, which vouches for the doctor but for `changes`.
    /// Returns the path to come back to.
    fn vouch(&self, leaving: &Answer, changes: &Value, key: [u8; 32]) -> String {
        let url: Url = leaving.header("refresh").strip_prefix("0; url=").unwrap().parse().unwrap();
        let asked: HashMap<_, _> = url.query_pairs().collect();
        assert_eq!((&*asked["code_challenge_method"], &*asked["acr_values"]), ("S256", "mfa"));
        let now = self.cast.hospital.now().micros() / 1_000_000;
        let mut claims = json!({
            "iss": self.issuer, "aud": "portal", "sub": "42", "nonce": asked["nonce"], "acr": "mfa",
            "iat": now, "auth_time": now, "exp": now + 3_600,
            "email": Doctor.login().to_uppercase(), "email_verified": true,
        });
        claims.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        *self.id_token.lock().unwrap() = signed(&claims, key);
        format!("/sign-in/provider?code=c&state={}", asked["state"])
    }

    async fn leave(&self) -> (Browser, Answer) {
        let mut browser = self.browser().await;
        let leaving = browser.post("/sign-in", [("provider", "1")]).await;
        (browser, leaving)
    }

    async fn sign_in(&self, changes: Value) -> Browser {
        let (mut browser, leaving) = self.leave().await;
        browser.get(&self.vouch(&leaving, &changes, KEY)).await;
        browser
    }

    async fn admits(&self, changes: Value) -> bool {
        self.sign_in(changes).await.is_signed_in().await
    }
}

#[tokio::test]
async fn an_address_finds_staff_once_and_the_providers_own_name_from_then_on() {
    let setting = Setting::new().await;
    let cast = &setting.cast;
    for unfit in [
        json!({ "email_verified": false }),
        json!({ "email_verified": null }),
        json!({ "email": Patient.login() }),
        json!({ "email": "unknown@example.org" }),
    ] {
        assert!(!setting.admits(unfit.clone()).await, "{unfit}");
    }
    assert_eq!(setting.sign_in(json!({})).await.get("/today").await.status, 200);
    assert_eq!(cast.subjects(Doctor).await, ["Your work account has been linked"]);

    let mut renamed = setting.sign_in(json!({ "email": Nurse.login() })).await;
    assert!(renamed.get("/account").await.text("dl").contains("Doctor Smith"));
    assert!(!setting.admits(json!({ "sub": "someone who got the address" })).await);

    let job = Standing::Job(cast.person(Doctor).as_staff());
    leavers::deactivate(&cast.hospital, &cast.by(Administrator), job).await.unwrap();
    assert!(!setting.admits(json!({})).await);
    let reasons = cast.reasons(Action::SignIn).await;
    assert_eq!(reasons.iter().filter(|reason| *reason == "unknown_to_provider").count(), 6);
}

#[tokio::test]
async fn a_token_that_is_wrong_in_any_way_is_refused_and_logged() {
    let setting = Setting::new().await;
    let now = setting.cast.hospital.now().micros() / 1_000_000;
    let wrong = [
        json!({ "iss": "https://elsewhere.example" }),
        json!({ "aud": "another client" }),
        json!({ "nonce": "of another sign-in" }),
        json!({ "exp": now - 1 }),
        json!({ "acr": "password" }),
        json!({ "acr": null }),
        json!({ "auth_time": now - 13 * 3_600 }),
        json!({ "auth_time": null }),
    ];
    for changes in &wrong {
        assert!(!setting.admits(changes.clone()).await, "{changes}");
    }
    let (mut browser, leaving) = setting.leave().await;
    let refused = browser.get(&setting.vouch(&leaving, &json!({}), [8; 32])).await;
    assert!(refused.text("[role=alert]").contains("was not finished"));
    assert_eq!(
        setting.cast.reasons(Action::SignIn).await,
        vec!["provider_failed"; wrong.len() + 1]
    );
    assert!(setting.admits(json!({})).await);
}

#[tokio::test]
async fn an_answer_counts_once_and_only_in_the_browser_that_asked() {
    let setting = Setting::new().await;
    let ((mut asker, leaving), (mut other, _)) = (setting.leave().await, setting.leave().await);
    let back = setting.vouch(&leaving, &json!({}), KEY);
    other.get(&back).await;
    assert!(!other.is_signed_in().await);

    asker.get(&format!("{back}&iss=https://elsewhere.example")).await;
    asker.get(&back).await;
    assert!(!asker.is_signed_in().await);

    let (mut slow, leaving) = setting.leave().await;
    setting.cast.wait("10m");
    slow.get(&setting.vouch(&leaving, &json!({}), KEY)).await;
    assert!(!slow.is_signed_in().await);
}

#[tokio::test]
async fn a_new_password_does_not_get_round_the_provider() {
    let setting = Setting::new().await;
    assert!(setting.admits(json!({})).await);
    let mut browser = setting.browser().await;
    let leaving = setting.cast.reset_password(&mut browser, Doctor).await;
    assert!(browser.get("/account/two-step/set-up").await.asks_to_sign_in());
    browser.get(&setting.vouch(&leaving, &json!({}), KEY)).await;
    assert!(browser.is_signed_in().await);
}

#[tokio::test]
async fn asking_again_goes_back_to_the_provider_which_must_ask_too() {
    let setting = Setting::new().await;
    setting.cast.tamper("UPDATE people SET password_hash = NULL").await;
    assert!(setting.admits(json!({ "sub": "43", "email": Nurse.login() })).await);
    let hours_ago = setting.cast.hospital.now().micros() / 1_000_000 - 7_200;
    let mut browser = setting.sign_in(json!({ "auth_time": hours_ago })).await;
    assert_eq!(browser.post("/account/devices", NOTHING).await.status, 403);

    assert_eq!(browser.get("/account/password").await.header("location"), "/confirm");
    for (changes, status) in
        [(json!({ "auth_time": hours_ago }), 422), (json!({ "sub": "43" }), 422), (json!({}), 303)]
    {
        let leaving = browser.post("/confirm", NOTHING).await;
        assert!(leaving.header("refresh").contains("prompt=login"));
        assert_eq!(
            browser.get(&setting.vouch(&leaving, &changes, KEY)).await.status,
            status,
            "{changes}"
        );
    }
    browser
        .post("/account/password", [("password", NEW_PASSWORD), ("password_again", NEW_PASSWORD)])
        .await;
    assert!(browser.get("/account").await.text("main").contains("Change your password"));
}

#[tokio::test]
async fn while_the_provider_is_down_staff_are_told_and_keep_what_they_typed() {
    let setting = Setting::new().await;
    let broken = Provider::new(registration(&format!("{}/gone", setting.issuer))).unwrap();
    let setting = Setting { provider: Arc::new(broken), ..setting };
    let mut browser = setting.browser().await;
    let page = browser.post("/sign-in", [("provider", "1"), ("held", "[]")]).await;
    assert!(page.text("[role=alert]").contains("is not working now"));
    assert_eq!(page.attributes("[name=held]", "value"), ["[]"]);
}

#[test]
fn a_provider_must_use_https_unless_it_is_on_this_machine() {
    assert!(Provider::new(registration("https://login.example")).is_ok());
    assert!(Provider::new(registration("http://login.example")).is_err());
}

#[tokio::test]
async fn what_a_leaver_did_with_a_password_does_not_replace_the_provider_when_they_return() {
    let setting = Setting::new().await;
    let cast = &setting.cast;
    cast.proxy("Doctor Smith", cast.person(OtherPatient).as_patient(), ProxyKind::Representative)
        .await;
    assert!(setting.admits(json!({})).await);
    let (office, job) = (cast.by(Administrator), Standing::Job(cast.person(Doctor).as_staff()));
    leavers::deactivate(&cast.hospital, &office, job).await.unwrap();

    let (mut browser, login) = (setting.browser().await, Doctor.login());
    let typed = [("login", &*login), ("password", PASSWORD)];
    browser.post("/sign-in", typed).await;
    assert!(browser.is_signed_in().await, "as a proxy");
    cast.give_app_if_staff(&login).await;
    leavers::reactivate(&cast.hospital, &office, job).await.unwrap();
    assert!(!browser.is_signed_in().await);
    assert!(browser.post("/sign-in", typed).await.header("refresh").contains("/authorize"));
}
