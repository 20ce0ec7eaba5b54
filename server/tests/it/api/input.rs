//! Malformed, oversized and too deeply nested requests.

use carecircle::audit::Filter;
use serde_json::{Value, json};

use super::{caller::*, xacml::*};
use crate::rules::ward::Ward;

const JSON: &str = "application/json";

#[tokio::test]
async fn every_json_endpoint_refuses_what_it_cannot_parse() {
    let ward = Ward::new().await;
    let radiology = Radiology::new(&ward).await;
    let good = question(ward.dean, "read", entry(ward.labs));
    let good = with(good, "Request", json!({})).to_string();
    let also = |member: &str| format!("{{{member},{}", &good[1..]).into_bytes();
    let bodies = [
        (also(r#""unknown": [[1]]"#), 200),
        (Vec::new(), 400),
        (b"[]".into(), 400),
        (b"{}".into(), 400),
        (b"{\"\xff\": 1}".into(), 400),
        (good[..good.len() - 1].into(), 400),
        (also(r#""subject": {"type": "staff", "id": "x"}, "Request": {}"#), 400),
        (also(&format!(r#""deep": {}{}"#, "[".repeat(50_000), "]".repeat(50_000))), 400),
        (also(&format!(r#""long": "{}""#, "x".repeat(300_000))), 413),
    ];
    let searches =
        ["subject", "resource", "action"].map(|sought| format!("/access/v1/search/{sought}"));
    for path in
        [EVALUATION, EVALUATIONS, PDP].into_iter().chain(searches.iter().map(String::as_str))
    {
        for (number, (body, status)) in bodies.iter().enumerate() {
            let answer = radiology.send(path, JSON, body.clone()).await;
            assert_eq!(answer.status, *status, "{path}, body {number}: {}", answer.body);
        }
        let status = radiology.send(path, "text/plain", good.clone()).await.status;
        assert_eq!(status, if path == PDP { 415 } else { 400 });
    }
}

#[tokio::test]
async fn authzen_says_what_is_wrong_and_decides_nothing() {
    let ward = Ward::new().await;
    let radiology = Radiology::new(&ward).await;
    let before = ward.log(Filter::default()).await.len();
    let cases = [
        ("action", Value::Null, 400, "`action` is missing"),
        ("subject", json!({ "type": "user" }), 400, "`subject.id` is missing"),
        ("resource", json!({ "id": "1" }), 400, "missing field `type`"),
        ("action", json!({ "name": 7 }), 400, "expected a string"),
        ("options", json!({ "evaluations_semantic": "all" }), 400, "execute_all"),
        ("evaluations", json!(vec![json!({}); 501]), 413, "up to 500"),
    ];
    for (member, value, status, words) in cases {
        let asked = with(question(ward.dean, "read", entry(ward.labs)), member, value);
        let answer = radiology.try_post(EVALUATIONS, &asked).await;
        assert!(answer.status == status && answer.body.contains(words), "{words}: {}", answer.body);
    }
    assert_eq!(ward.log(Filter::default()).await.len(), before);
}

#[tokio::test]
async fn bad_xml_is_indeterminate_with_its_cause() {
    let ward = Ward::new().await;
    let radiology = Radiology::new(&ward).await;
    let good = xml_3(&asking(ward.dean, "read", ward.labs));
    let holding = |more: String| good.replace("</Request>", &format!("{more}</Request>"));
    let attributes: String = (0..3_000).map(|number| format!(" a{number}=''")).collect();
    let cases = [
        (String::new(), "cannot be used"),
        (good.replace("</Request>", ""), "cannot be used"),
        (format!("<!DOCTYPE r [<!ENTITY a 'b'>]>{good}"), "DTD"),
        ("<Request/>".to_owned(), "Send a `Request` of"),
        (good.replace("AttributeId", "Id"), "has no `AttributeId`"),
        (holding("<a>".repeat(30_000) + &"</a>".repeat(30_000)), "nested up to"),
        (holding(format!("<a{attributes}/>")), "up to 2000 attributes"),
    ];
    for (body, words) in cases {
        let answer = radiology.send(PDP, XML, body).await;
        assert!(answer.status == 400 && answer.body.contains(words), "{words}: {}", answer.body);
        assert_eq!(read_xml(&answer.body)[..2], ["Indeterminate", "syntax-error"]);
    }
    assert_eq!(radiology.send(PDP, XML, holding(" ".repeat(300_000))).await.status, 413);
}
