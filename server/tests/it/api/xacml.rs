//! The XACML decision point, in its three dialects.

use carecircle::{audit::Action, domain::*, xacml::names::*};
use roxmltree::Document;
use serde_json::{Value, json};

use super::caller::*;
use crate::rules::ward::*;

pub const PDP: &str = "/xacml/pdp";
pub const XML: &str = "application/xacml+xml; charset=utf-8";
const STRING: &str = "http://www.w3.org/2001/XMLSchema#string";

type Attributes = Vec<(Name, String)>;

pub fn asking(who: impl ToString, action: &str, what: impl ToString) -> Attributes {
    vec![(SUBJECT_ID, who.to_string()), (ACTION_ID, action.into()), (RESOURCE_ID, what.to_string())]
}

pub fn and(mut attributes: Attributes, name: Name, value: &str) -> Attributes {
    attributes.push((name, value.to_owned()));
    attributes
}

fn of<'a>(
    attributes: &'a Attributes,
    category: &'a str,
) -> impl Iterator<Item = (&'a str, &'a str)> {
    attributes
        .iter()
        .filter(move |(name, _)| name.0 == category)
        .map(|(name, value)| (name.1, &**value))
}

pub fn xml_3(attributes: &Attributes) -> String {
    let categories = [SUBJECT, RESOURCE, ACTION].map(|category| {
        let inner = of(attributes, category).map(|(id, value)| {
            format!(
                "<Attribute AttributeId='{id}' IncludeInResult='false'>
                 <AttributeValue DataType='{STRING}'>{value}</AttributeValue></Attribute>"
            )
        });
        format!("<Attributes Category='{category}'>{}</Attributes>", String::from_iter(inner))
    });
    let options = "ReturnPolicyIdList='false' CombinedDecision='false'";
    format!("<Request xmlns='{CORE_3}' {options}>{}</Request>", categories.concat())
}

pub fn xml_2(attributes: &Attributes) -> String {
    let categories = [("Subject", SUBJECT), ("Resource", RESOURCE), ("Action", ACTION)].map(
        |(tag, category)| {
            let inner = of(attributes, category).map(|(id, value)| {
                format!(
                    "<x:Attribute AttributeId='{id}' DataType='{STRING}'>
                 <x:AttributeValue> {value} </x:AttributeValue></x:Attribute>"
                )
            });
            format!("<x:{tag}>{}</x:{tag}>", String::from_iter(inner))
        },
    );
    format!("<x:Request xmlns:x='{CONTEXT_2}'>{}<x:Environment/></x:Request>", categories.concat())
}

/// Each category is written in another of the ways that the profile allows.
pub fn json_profile(attributes: &Attributes) -> Value {
    let list = |category| {
        Vec::from_iter(
            of(attributes, category)
                .map(|(id, value)| json!({ "AttributeId": id, "Value": value })),
        )
    };
    json!({ "Request": {
        "AccessSubject": { "Attribute": list(SUBJECT) },
        "Resource": [{ "Attribute": list(RESOURCE) }],
        "Category": [{ "CategoryId": ACTION, "Attribute": list(ACTION) }],
    } })
}

fn last_part(urn: &str) -> String {
    urn.rsplit(':').next().unwrap().to_owned()
}

/// The decision, the status, and then the obligations.
pub fn read_xml(body: &str) -> Vec<String> {
    let document = Document::parse(body).unwrap();
    let parts = document.descendants().filter_map(|node| match node.tag_name().name() {
        "Decision" => node.text(),
        "StatusCode" => node.attribute("Value"),
        _ => node.attribute("ObligationId"),
    });
    parts.map(last_part).collect()
}

fn read_json(answer: &Value) -> Vec<String> {
    let result = &answer["Response"][0];
    let obligations = result["Obligations"].as_array().into_iter().flatten().map(|one| &one["Id"]);
    let parts = [&result["Decision"], &result["Status"]["StatusCode"]["Value"]]
        .into_iter()
        .chain(obligations);
    parts.map(|part| last_part(part.as_str().unwrap())).collect()
}

#[tokio::test]
async fn every_dialect_gets_the_same_answer_in_its_own_words() {
    let ward = Ward::new().await;
    ward.rule(withholding(Part::Label("HIV".parse().unwrap()), Audience::AllStaff)).await;
    let radiology = Radiology::new(&ward).await;
    let record = |kind| and(asking(ward.dean, "read", ward.alice), KIND, kind);
    let boast = and(and(asking(ward.bob, "read", ward.labs), TEAM_ROLE, "main"), ROLE, "doctor");
    let cases = [
        (asking("dean@example.org", "write", ward.labs), "Permit ok"),
        (boast, "Deny ok"),
        (asking("nobody", "read", ward.labs), "Deny ok"),
        (asking(ward.fay, "read", ward.labs), "Deny ok tell_supervisor"),
        (record("lab_report"), "Deny ok"),
        (and(record("lab_report"), LABEL, ""), "Permit ok"),
        (
            and(and(record("psychotherapy_note"), LABEL, "PSY"), PURPOSE, "Review"),
            "Permit ok review",
        ),
        (asking(ward.dean, "read", ward.labs)[1..].to_vec(), "Indeterminate missing-attribute"),
        (asking(ward.dean, "erase", ward.labs), "Indeterminate processing-error"),
        (
            and(asking(ward.dean, "read", ward.labs), SUBJECT_ID, "bob@example.org"),
            "Indeterminate processing-error",
        ),
    ];
    for (attributes, expected) in cases {
        for (request, namespace) in [(xml_2(&attributes), CONTEXT_2), (xml_3(&attributes), CORE_3)]
        {
            let answer = radiology.send(PDP, XML, request).await;
            assert_eq!(
                (answer.status.as_u16(), answer.header("content-type")),
                (200, "application/xacml+xml")
            );
            assert_eq!(read_xml(&answer.body).join(" "), expected, "{attributes:?}");
            let document = Document::parse(&answer.body).unwrap();
            assert!(document.root_element().has_tag_name((namespace, "Response")));
        }
        let answer = radiology.post(PDP, &json_profile(&attributes)).await;
        assert_eq!(read_json(&answer).join(" "), expected, "{attributes:?}");
    }
}

#[tokio::test]
async fn attributes_come_back_on_request_and_their_text_stays_text() {
    let ward = Ward::new().await;
    let radiology = Radiology::new(&ward).await;
    let sent = "&lt;/AttributeValue>&amp;<!-- and -->\"<![CDATA[<b>]]>";
    let request = xml_3(&and(asking(ward.dean, "read", ward.labs), PURPOSE, sent));
    let request =
        request.replace("purpose' IncludeInResult='false'", "purpose' IncludeInResult='true'");
    let answer = radiology.send(PDP, XML, request).await;
    let document = Document::parse(&answer.body).unwrap();
    let texts = |name: &str| {
        let found = document.descendants().filter(|node| node.has_tag_name((CORE_3, name)));
        Vec::from_iter(found.filter_map(|node| node.text()))
    };
    assert_eq!(texts("AttributeValue"), ["</AttributeValue>&\"<b>"]);
    assert_eq!(texts("AttributeAssignment"), ["permit", "primary_doctor", "team_role"]);
}

#[tokio::test]
async fn a_request_for_several_decisions_gets_none() {
    let ward = Ward::new().await;
    let radiology = Radiology::new(&ward).await;
    let one = json_profile(&asking(ward.dean, "read", ward.labs));
    for (member, value, status) in [
        ("MultiRequests", json!({}), "processing-error"),
        ("CombinedDecision", json!(true), "processing-error"),
        ("Action", json!({}), "syntax-error"),
    ] {
        let several = json!({ "Request": with(one["Request"].clone(), member, value) });
        assert_eq!(read_json(&radiology.post(PDP, &several).await), ["Indeterminate", status]);
    }
}

#[tokio::test]
async fn what_comes_back_keeps_its_types_its_category_and_its_empty_bag() {
    let ward = Ward::new().await;
    let radiology = Radiology::new(&ward).await;
    let asked = asking(ward.dean, "read", ward.labs);
    let mixed = format!(
        "<Attributes Category='{ENVIRONMENT}'><Attribute AttributeId='ticket' IncludeInResult=' 1 '>
         <AttributeValue DataType='{STRING}'>a</AttributeValue>
         <AttributeValue DataType='{}'>7</AttributeValue></Attribute></Attributes></Request>",
        data_type("integer")
    );
    let answer = radiology.send(PDP, XML, xml_3(&asked).replace("</Request>", &mixed)).await;
    let document = Document::parse(&answer.body).unwrap();
    let values =
        document.descendants().filter(|node| node.has_tag_name((CORE_3, "AttributeValue")));
    let types = Vec::from_iter(values.filter_map(|value| value.attribute("DataType")));
    assert_eq!(types, [STRING, &data_type("integer")]);

    let empty = json!([{ "AttributeId": "ticket", "Value": [], "IncludeInResult": true }]);
    let mut request = json_profile(&asked);
    request["Request"]["Codebase"] = json!({ "Attribute": empty });
    let category = "urn:oasis:names:tc:xacml:1.0:subject-category:codebase";
    assert_eq!(
        radiology.post(PDP, &request).await["Response"][0]["Category"],
        json!([{ "CategoryId": category, "Attribute": empty }])
    );
}

#[tokio::test]
async fn the_users_address_is_read_under_both_its_names() {
    let ward = Ward::new().await;
    let radiology = Radiology::new(&ward).await;
    for (name, sent, meant) in
        [(ADDRESS, "10.2.0.17", "10.2.0.17"), (ADDRESS_3, "[2001:db8::1]:443", "2001:db8::1")]
    {
        radiology
            .send(PDP, XML, xml_3(&and(asking(ward.dean, "read", ward.labs), name, sent)))
            .await;
        let origin = ward.last_logged(Action::Read).await.origin;
        assert!(origin.ends_with(&format!("for {meant})")), "{origin}");
    }
}

#[tokio::test]
async fn a_request_is_read_in_any_encoding_that_it_marks() {
    let ward = Ward::new().await;
    let radiology = Radiology::new(&ward).await;
    let asked = and(asking(ward.dean, "read", ward.labs), PURPOSE, "Détresse");
    let xml = xml_3(&asked);
    let latin = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{xml}");
    let bodies: [(&str, Vec<u8>); 3] = [
        (XML, format!("\u{feff}{xml}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        (XML, latin.chars().map(|letter| u8::try_from(letter).unwrap()).collect()),
        ("application/json", format!("\u{feff}{}", json_profile(&asked)).into()),
    ];
    for (media_type, body) in bodies {
        assert_eq!(radiology.send(PDP, media_type, body).await.status, 200);
        assert_eq!(ward.last_logged(Action::Read).await.detail_and_purpose().1, Some("Détresse"));
    }
}
