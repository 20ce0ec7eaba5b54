//! Every API route, with every kind of token. The walk follows the OpenAPI document, which must
//! hold exactly what the router serves.

use std::{collections::BTreeSet, sync::Arc};

use axum::{body::Body, extract::Request, http::header};
use carecircle::{
    access::Caller,
    api,
    audit::{Action, Filter},
    decision::Outcome,
    tokens::{self, Scope},
};
use serde_json::Value;

use super::caller::issue;
use crate::{
    support::World,
    web::browser::{Answer, Browser, config},
};

/// These hold nothing about anyone.
const OPEN: [&str; 3] = ["/openapi.json", "/.well-known/authzen-configuration", "/fhir/metadata"];
/// These only say that there is nothing there.
const NOWHERE: [&str; 5] =
    ["/", "/{*__private__axum_fallback}", "/fhir", "/fhir/", "/fhir/{*rest}"];

async fn call(browser: &mut Browser, method: &str, path: &str, token: Option<&str>) -> Answer {
    let mut request = Request::builder()
        .method(&*method.to_uppercase())
        .uri(path.replace(['{', '}'], ""))
        .header("x-request-id", "walk-1");
    if let Some(token) = token {
        request = request.header(header::AUTHORIZATION, format!("Bearer {token}"));
    }
    let answer = browser.send(request.body(Body::empty()).unwrap()).await;
    assert_eq!(
        [answer.header("x-request-id"), answer.header("set-cookie")],
        ["walk-1", ""],
        "{path}"
    );
    answer
}

async fn document(browser: &mut Browser) -> Value {
    serde_json::from_str(&browser.get("/openapi.json").await.body).unwrap()
}

#[tokio::test]
async fn the_document_holds_every_route_and_every_schema_that_it_refers_to() {
    let world = World::new().await;
    let document = document(&mut Browser::new(&world, config())).await;
    // A router has no other way to list its paths.
    let router = format!("{:?}", api::router::<()>(world.hospital.clone(), Arc::new(config())));
    let served = router.split('"').filter(|text| text.starts_with('/') && !NOWHERE.contains(text));
    let described = document["paths"].as_object().unwrap().keys().map(String::as_str);
    assert_eq!(BTreeSet::from_iter(served), BTreeSet::from_iter(described));

    for reference in document.to_string().split('"').filter_map(|text| text.strip_prefix('#')) {
        assert!(document.pointer(reference).is_some(), "{reference}");
    }
}

#[tokio::test]
async fn every_route_needs_a_working_token_of_its_scope_and_logs_refusals() {
    let world = World::new().await;
    let browser = &mut Browser::new(&world, config());
    let (decide, fhir) = (issue(&world, Scope::Decide).await, issue(&world, Scope::Fhir).await);
    let both = Scope::ALL.iter().copied().collect();
    let revoked = tokens::create(&world.hospital, &Caller::Operator, "Old", both).await.unwrap();
    tokens::revoke(&world.hospital, &Caller::Operator, revoked.token.id).await.unwrap();
    let refusals = Filter {
        actions: vec![Action::UseToken],
        outcome: Some(Outcome::Deny),
        ..Filter::default()
    };

    for (path, operations) in document(browser).await["paths"].as_object().unwrap() {
        let (scope, right, other) = if path.starts_with("/fhir/") {
            ("fhir", &fhir, &decide)
        } else {
            ("decide", &decide, &fhir)
        };
        for method in ["get", "post", "put", "patch", "delete"] {
            let status = call(browser, method, path, Some(&right.secret)).await.status.as_u16();
            let Some(operation) = operations.get(method) else {
                assert_eq!(status, 405, "{method} {path} is served, but not described");
                continue;
            };
            assert!(![401, 403, 405, 500].contains(&status), "{method} {path}: {status}");
            if OPEN.contains(&path.as_str()) {
                assert_eq!(call(browser, method, path, None).await.status, 200);
                continue;
            }
            assert_eq!(operation["security"][0]["token"][0], scope, "{method} {path}");
            let before = world.log(refusals.clone()).await.len();
            let tokens = [
                (None, 401),
                (Some("cct_demo"), 401),
                (Some(&*revoked.secret), 401),
                (Some(&*other.secret), 403),
            ];
            for (token, status) in tokens {
                let answer = call(browser, method, path, token).await;
                assert_eq!(answer.status, status, "{method} {path} with {token:?}");
                assert!(answer.header("www-authenticate").starts_with("Bearer"));
            }
            assert_eq!(world.log(refusals.clone()).await.len() - before, tokens.len());
        }
    }
}
