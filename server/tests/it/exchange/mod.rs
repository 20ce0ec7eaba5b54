//! FHIR going out, and consents coming in.

mod consents;
mod download;
mod examples;
mod refusals;
mod resources;
mod round_trip;
mod searching;
mod versions;

use std::path::PathBuf;

use axum::{
    Router,
    body::{Body, to_bytes},
    extract::Request,
    http::header,
};
use carecircle::{
    access::{Caller, Gate, Scene, Target},
    audit::Action,
    domain::*,
    fhir::{
        export,
        import::{self, Options, Report},
    },
    tokens::{self, Scope},
    web::{self, Config},
};
use serde_json::{Value, json};
use tower::ServiceExt;

use crate::{rules::ward::*, support::World};

const URL: &str = "https://portal.example";

/// Another system, called Radiology.
struct Client {
    router: Router,
    token: String,
}

impl Client {
    async fn new(world: &World) -> Self {
        Self::with_scope(world, Scope::Fhir).await
    }

    async fn with_scope(world: &World, scope: Scope) -> Self {
        let issued =
            tokens::create(&world.hospital, &Caller::Operator, "Radiology", [scope].into());
        let config = Config { public_url: URL.to_owned(), trusted_proxies: Vec::new(), demo: None };
        Self {
            router: web::router(world.hospital.clone(), config),
            token: issued.await.unwrap().secret,
        }
    }

    async fn send(&self, method: &str, path: &str, body: &str) -> (u16, Value) {
        let request = Request::builder().method(method).uri(format!("/fhir/{path}"));
        let request = request.header(header::AUTHORIZATION, format!("Bearer {}", self.token));
        let request = request.body(Body::from(body.to_owned())).unwrap();
        let (head, body) = self.router.clone().oneshot(request).await.unwrap().into_parts();
        assert_eq!(head.headers[header::CONTENT_TYPE], export::MEDIA_TYPE, "{path}");
        let body = to_bytes(body, usize::MAX).await.unwrap();
        (head.status.as_u16(), serde_json::from_slice(&body).unwrap())
    }

    async fn get(&self, path: &str) -> Value {
        let (status, resource) = self.send("GET", path, "").await;
        assert_eq!(status, 200, "{path}: {resource}");
        resource
    }

    /// What a search finds, on all its pages.
    async fn search(&self, path: &str) -> Vec<Value> {
        let (mut found, mut next) = (Vec::new(), Some(path.to_owned()));
        while let Some(path) = next {
            let page = self.get(&path).await;
            found.extend(contents(&page));
            next = next_page(&page);
        }
        found
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn contents(bundle: &Value) -> Vec<Value> {
    list(&bundle["entry"]).iter().map(|entry| entry["resource"].clone()).collect()
}

fn next_page(bundle: &Value) -> Option<String> {
    let link = list(&bundle["link"]).iter().find(|link| link["relation"] == "next")?;
    Some(link["url"].as_str().unwrap().strip_prefix(&format!("{URL}/fhir/")).unwrap().to_owned())
}

pub fn coding(system: &str, code: &str) -> Value {
    json!({"system": format!("http://terminology.hl7.org/CodeSystem/{system}"), "code": code})
}

fn concept(system: &str, code: &str) -> Value {
    json!({"coding": [coding(system, code)]})
}

pub fn kind(kind: Kind) -> Value {
    json!({"system": "urn:carecircle:kind", "code": kind})
}

pub fn actor(reference: &str) -> Value {
    json!({"role": concept("v3-ParticipationType", "IRCP"), "reference": {"reference": reference}})
}

pub fn recipient(who: StaffId) -> Value {
    actor(&format!("Practitioner/{who}"))
}

pub fn unless_emergency() -> Value {
    json!([{"type": "permit", "purpose": [coding("v3-ActReason", "ETREAT")]}])
}

/// `base`, with these elements added or replaced.
fn with(mut base: Value, elements: Value) -> Value {
    base.as_object_mut().unwrap().extend(elements.as_object().unwrap().clone());
    base
}

impl World {
    async fn import_files(&self, files: &[PathBuf]) -> Report {
        import::run(&self.hospital, files, &Options::default(), &|_| ()).await.unwrap()
    }

    async fn offer(&self, resources: &[Value]) -> Report {
        let file = self.folder.path().join("offered.ndjson");
        std::fs::write(&file, resources.iter().map(|one| format!("{one}\n")).collect::<String>())
            .unwrap();
        self.import_files(&[file]).await
    }

    async fn take_in(&self, resources: &[Value]) -> Report {
        let report = self.offer(resources).await;
        assert!(report.failed.is_empty(), "{:?}", report.failed);
        report
    }

    async fn scene_for(&self, caller: Caller, patient: PatientId) -> Scene {
        Gate::on(&self.hospital, &caller, Target::Patient(patient), Action::OpenPage)
            .await
            .unwrap()
            .1
    }

    /// In the order of their JSON.
    async fn terms_of(&self, patient: PatientId) -> Vec<Terms> {
        let rules = self.scene_for(Caller::Operator, patient).await.circle.rules;
        sorted(rules.into_iter().map(|rule| rule.terms))
    }

    async fn events_logged(&self) -> usize {
        self.log(Default::default()).await.len()
    }

    async fn called(&self, name: &str) -> PersonId {
        let query = sqlx::query_scalar("SELECT id FROM people WHERE name = $1").bind(name);
        query.fetch_one(self.hospital.db().writer()).await.unwrap()
    }
}

fn sorted(terms: impl IntoIterator<Item = Terms>) -> Vec<Terms> {
    let mut terms: Vec<Terms> = terms.into_iter().collect();
    terms.sort_by_key(|terms| serde_json::to_string(terms).unwrap());
    terms
}

impl Ward {
    /// Alice's, signed the day before the clock starts.
    pub fn consent(&self, provision: Value) -> Value {
        let alice = json!({"reference": format!("Patient/{}", self.alice)});
        json!({
            "resourceType": "Consent", "id": "1", "status": "active", "dateTime": "2026-03-01",
            "scope": concept("consentscope", "patient-privacy"),
            "policyRule": concept("v3-ActCode", "OPTIN"),
            "patient": alice, "performer": [alice], "provision": provision,
        })
    }

    pub fn denying(&self, who: StaffId) -> Value {
        self.consent(
            json!({"type": "deny", "actor": [recipient(who)], "provision": unless_emergency()}),
        )
    }

    /// Lets `who` read test results.
    pub fn granting(&self, who: StaffId, end: &str) -> Value {
        self.consent(json!({"type": "permit", "provision": [{
            "type": "permit", "actor": [recipient(who)], "period": {"end": end},
            "action": [concept("consentaction", "access")], "class": [kind(Kind::LabReport)],
        }]}))
    }

    async fn terms(&self) -> Vec<Terms> {
        self.terms_of(self.alice).await
    }
}

#[track_caller]
fn assert_notes(report: &Report, words: &str) {
    assert!(report.notes.iter().any(|note| note.note.contains(words)), "{words:?}: {report:#?}");
}

#[track_caller]
fn assert_fails(report: &Report, words: &str) {
    assert!(report.failed.iter().any(|file| file.error.contains(words)), "{words:?}: {report:#?}");
}
