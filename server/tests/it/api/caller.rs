//! Another system, with a token of its own.

use axum::{extract::Request, http::header};
use carecircle::{
    access::Caller,
    domain::{PatientId, StaffId},
    policy::drafts::{self, Edit, Reviewed},
    tokens::{self, Scope},
};
use serde_json::{Value, json};

use crate::{
    support::World,
    web::browser::{Answer, Browser, config},
};

pub const EVALUATION: &str = "/access/v1/evaluation";
pub const EVALUATIONS: &str = "/access/v1/evaluations";

pub struct Radiology {
    browser: Browser,
    token: String,
}

pub async fn issue(world: &World, scope: Scope) -> tokens::Issued {
    tokens::create(&world.hospital, &Caller::Operator, "Radiology", [scope].into()).await.unwrap()
}

/// Activates the policy as it is, with `more` after it.
pub async fn enact(world: &World, more: &str) {
    let (hospital, operator) = (&world.hospital, &Caller::Operator);
    let cedar = format!("{}\n{more}", hospital.policy().await.unwrap().text());
    let id = drafts::start(hospital, operator, "Trial", None).await.unwrap();
    drafts::edit(hospital, operator, id, Edit::Replace { cedar: &cedar, revision: 1 })
        .await
        .unwrap();
    let draft = drafts::desk(hospital, operator).await.unwrap().draft(id).unwrap().clone();
    let reviewed = Reviewed { revision: draft.revision, against: draft.based_on };
    drafts::activate(hospital, operator, id, reviewed).await.unwrap();
}

pub fn entry(id: impl ToString) -> Value {
    json!({ "type": "entry", "id": id.to_string() })
}

pub fn record(patient: PatientId, properties: Value) -> Value {
    json!({ "type": "record", "id": patient, "properties": properties })
}

pub fn question(who: impl ToString, action: &str, resource: Value) -> Value {
    let subject = json!({ "type": "staff", "id": who.to_string() });
    json!({ "subject": subject, "action": { "name": action }, "resource": resource })
}

pub fn with(mut question: Value, member: &str, value: Value) -> Value {
    question[member] = value;
    question
}

pub fn texts(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap()).collect()
}

/// Such as `permit primary_doctor`. The reasons for which no emergency window is open are left out.
pub fn gist(answer: &Value) -> String {
    let context = &answer["context"];
    assert_eq!(answer["decision"], context["outcome"] != "deny", "{answer}");
    let mut words = vec![context["outcome"].as_str().unwrap()];
    words.extend(texts(&context["reasons"]));
    words.retain(|word| !["off_shift", "not_in_acute_team", "not_in_session"].contains(word));
    words.join(" ")
}

impl Radiology {
    pub async fn new(world: &World) -> Self {
        Self {
            browser: Browser::new(world, config()),
            token: issue(world, Scope::Decide).await.secret,
        }
    }

    pub async fn send(&self, path: &str, media_type: &str, body: impl Into<Vec<u8>>) -> Answer {
        let request = Request::post(path)
            .header(header::AUTHORIZATION, format!("Bearer {}", self.token))
            .header(header::CONTENT_TYPE, media_type);
        self.browser.clone().send(request.body(body.into().into()).unwrap()).await
    }

    pub async fn try_post(&self, path: &str, body: &Value) -> Answer {
        self.send(path, "application/json", body.to_string()).await
    }

    pub async fn post(&self, path: &str, body: &Value) -> Value {
        let answer = self.try_post(path, body).await;
        assert_eq!(answer.status, 200, "{}", answer.body);
        serde_json::from_str(&answer.body).unwrap()
    }

    pub async fn ask(&self, question: &Value) -> String {
        gist(&self.post(EVALUATION, question).await)
    }

    pub async fn reads(&self, who: StaffId, resource: Value) -> String {
        self.ask(&question(who, "read", resource)).await
    }
}
