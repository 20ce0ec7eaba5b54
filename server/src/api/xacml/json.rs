//! Requests and responses in the JSON profile of XACML 3.0, versions 1.0 and 1.1.

use serde::{Deserialize, de::IgnoredAny};
use serde_json::{Value, json};

use super::{
    request::{Attribute, Category, Request},
    verdict::{ADVICE, Verdict},
};
use crate::{api::body, xacml::names};

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Envelope {
    request: Sent,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "PascalCase")]
struct Sent {
    category: Many<SentCategory>,
    access_subject: Many<SentCategory>,
    resource: Many<SentCategory>,
    action: Many<SentCategory>,
    environment: Many<SentCategory>,
    recipient_subject: Many<SentCategory>,
    intermediary_subject: Many<SentCategory>,
    codebase: Many<SentCategory>,
    requesting_machine: Many<SentCategory>,
    combined_decision: bool,
    multi_requests: Option<IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct SentCategory {
    category_id: Option<String>,
    #[serde(default)]
    attribute: Many<SentAttribute>,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct SentAttribute {
    attribute_id: String,
    value: Many<Value>,
    data_type: Option<String>,
    issuer: Option<String>,
    #[serde(default)]
    include_in_result: bool,
}

/// Version 1.0 lets a lone member stand without its array.
#[derive(Deserialize)]
#[serde(untagged, expecting = "a category or an attribute is malformed")]
enum Many<T> {
    Several(Vec<T>),
    One(Box<T>),
}

impl<T> Default for Many<T> {
    fn default() -> Self {
        Self::Several(Vec::new())
    }
}

impl<T> Many<T> {
    fn into_vec(self) -> Vec<T> {
        match self {
            Self::Several(several) => several,
            Self::One(one) => vec![*one],
        }
    }
}

pub fn parse(bytes: &[u8]) -> Result<Request, String> {
    let Envelope { request: sent } = body::parse_json(bytes)?;
    let groups = [
        (None, sent.category),
        (Some("AccessSubject"), sent.access_subject),
        (Some("Resource"), sent.resource),
        (Some("Action"), sent.action),
        (Some("Environment"), sent.environment),
        (Some("RecipientSubject"), sent.recipient_subject),
        (Some("IntermediarySubject"), sent.intermediary_subject),
        (Some("Codebase"), sent.codebase),
        (Some("RequestingMachine"), sent.requesting_machine),
    ];
    let mut categories = Vec::new();
    for (shorthand, group) in groups {
        for SentCategory { category_id, attribute } in group.into_vec() {
            let id =
                shorthand.or(category_id.as_deref()).ok_or("A `Category` has no `CategoryId`")?;
            let attributes = attribute.into_vec().into_iter().map(Attribute::from).collect();
            categories.push(Category { id: spelt_out(id).to_owned(), attributes });
        }
    }
    Ok(Request { categories, is_multiple: sent.combined_decision || sent.multi_requests.is_some() })
}

fn spelt_out(category: &str) -> &str {
    match category {
        "AccessSubject" => names::SUBJECT,
        "Resource" => names::RESOURCE,
        "Action" => names::ACTION,
        "Environment" => names::ENVIRONMENT,
        "RecipientSubject" => "urn:oasis:names:tc:xacml:1.0:subject-category:recipient-subject",
        "IntermediarySubject" => {
            "urn:oasis:names:tc:xacml:1.0:subject-category:intermediary-subject"
        }
        "Codebase" => "urn:oasis:names:tc:xacml:1.0:subject-category:codebase",
        "RequestingMachine" => "urn:oasis:names:tc:xacml:1.0:subject-category:requesting-machine",
        other => other,
    }
}

impl From<SentAttribute> for Attribute {
    fn from(sent: SentAttribute) -> Self {
        let SentAttribute { attribute_id: id, value, data_type, issuer, include_in_result } = sent;
        Self { id, data_type, issuer, values: value.into_vec(), include_in_result }
    }
}

pub fn response(verdict: &Verdict) -> Value {
    let (code, message) = verdict.status();
    let obligations: Vec<Value> = verdict.obligations().map(|id| json!({ "Id": id })).collect();
    let assignments: Vec<Value> =
        verdict.advice().map(|(id, value)| json!({ "AttributeId": id, "Value": value })).collect();
    let advice = verdict
        .answer
        .is_ok()
        .then(|| json!([{ "Id": ADVICE, "AttributeAssignment": assignments }]));
    let echoed = verdict.echoed.iter().map(|category| {
        let attributes: Vec<Value> = category.attributes.iter().map(echo).collect();
        json!({ "CategoryId": category.id, "Attribute": attributes })
    });
    let result = json!({
        "Decision": verdict.decision(),
        "Status": { "StatusCode": { "Value": code }, "StatusMessage": message },
        "Obligations": obligations,
        "AssociatedAdvice": advice,
        "Category": echoed.collect::<Vec<_>>(),
    });
    json!({ "Response": [without_blanks(result)] })
}

fn echo(attribute: &Attribute) -> Value {
    let mut echo = without_blanks(json!({
        "AttributeId": attribute.id,
        "DataType": attribute.data_type,
        "Issuer": attribute.issuer,
        "IncludeInResult": true,
    }));
    // It is required, even where the bag is empty.
    echo["Value"] =
        if let [one] = &attribute.values[..] { one.clone() } else { json!(attribute.values) };
    echo
}

/// The profile has no `null`, and no empty list of obligations.
fn without_blanks(mut object: Value) -> Value {
    if let Value::Object(members) = &mut object {
        members.retain(|_, value| !value.is_null() && *value != json!([]));
    }
    object
}
