//! XACML 2.0 and 3.0 requests and responses in XML.

use itertools::Itertools;
use roxmltree::{Document, Node};
use serde_json::Value;

use super::{
    Dialect,
    request::{Attribute, Category, Request},
    verdict::{ADVICE, Verdict},
};
use crate::{
    xacml::{Element, names},
    xml,
};

const DEEPEST: usize = 32;
/// The parser compares each attribute of an element with all the others.
const MOST_ATTRIBUTES: usize = 2_000;

/// The dialect is known as soon as the root element is, even if the rest is at fault.
pub fn parse(bytes: &[u8]) -> (Dialect, Result<Request, String>) {
    let text = match xml::decode(bytes) {
        Ok(text) => text,
        Err(fault) => return (Dialect::Xml3, Err(format!("The XML cannot be read: {fault}"))),
    };
    let document = match document(&text) {
        Ok(document) => document,
        Err(fault) => return (Dialect::Xml3, Err(fault)),
    };
    let root = document.root_element();
    match (root.tag_name().namespace(), root.tag_name().name()) {
        (Some(names::CORE_3), "Request") => (Dialect::Xml3, request_3(root)),
        (Some(names::CONTEXT_2), "Request") => (Dialect::Xml2, request_2(root)),
        _ => {
            let fault = format!("Send a `Request` of {} or {}", names::CORE_3, names::CONTEXT_2);
            (Dialect::Xml3, Err(fault))
        }
    }
}

/// A DTD is refused, and with it every entity.
fn document(text: &str) -> Result<Document<'_>, String> {
    if text.matches('=').count() > MOST_ATTRIBUTES {
        return Err(format!("The XML can have up to {MOST_ATTRIBUTES} attributes"));
    }
    let document = Document::parse(text).map_err(|e| format!("The XML cannot be used: {e}"))?;
    if document.descendants().any(|node| node.ancestors().nth(DEEPEST + 1).is_some()) {
        return Err(format!("The XML can be nested up to {DEEPEST} deep"));
    }
    Ok(document)
}

fn request_3(root: Node<'_, '_>) -> Result<Request, String> {
    let categories =
        children(root, "Attributes").map(|node| category(node, required(node, "Category")?));
    Ok(Request {
        categories: categories.collect::<Result<_, _>>()?,
        is_multiple: is_set(root, "CombinedDecision")
            || children(root, "MultiRequests").count() > 0,
    })
}

fn request_2(root: Node<'_, '_>) -> Result<Request, String> {
    // In 2.0, several subjects of one category are one subject.
    let mut subject = Category { id: names::SUBJECT.to_owned(), attributes: Vec::new() };
    for node in children(root, "Subject") {
        if node.attribute("SubjectCategory").is_none_or(|id| id == names::SUBJECT) {
            subject.attributes.extend(category(node, names::SUBJECT)?.attributes);
        }
    }
    let mut categories = vec![subject];
    for (name, id) in [("Resource", names::RESOURCE), ("Action", names::ACTION)] {
        for node in children(root, name) {
            categories.push(category(node, id)?);
        }
    }
    Ok(Request { categories, is_multiple: children(root, "Resource").count() > 1 })
}

fn category(node: Node<'_, '_>, id: &str) -> Result<Category, String> {
    let attributes = children(node, "Attribute").map(by_data_type).flatten_ok().try_collect()?;
    Ok(Category { id: id.to_owned(), attributes })
}

/// Each value has a type of its own, which it has to come back with.
fn by_data_type(node: Node<'_, '_>) -> Result<Vec<Attribute>, String> {
    let values: Vec<Node> = children(node, "AttributeValue").collect();
    if values.is_empty() {
        return Err("An `Attribute` has no `AttributeValue`".to_owned());
    }
    let alike = values.chunk_by(|a, b| a.attribute("DataType") == b.attribute("DataType"));
    alike.map(|values| attribute(node, values)).collect()
}

fn attribute(node: Node<'_, '_>, values: &[Node<'_, '_>]) -> Result<Attribute, String> {
    // A comment can split a value, and its first part alone might name someone else.
    let text = |value: &Node| {
        let parts = value.descendants().filter(Node::is_text).filter_map(|part| part.text());
        Value::String(parts.collect())
    };
    Ok(Attribute {
        id: required(node, "AttributeId")?.to_owned(),
        data_type: values.iter().find_map(|value| value.attribute("DataType")).map(str::to_owned),
        issuer: node.attribute("Issuer").map(str::to_owned),
        values: values.iter().map(text).collect(),
        include_in_result: is_set(node, "IncludeInResult"),
    })
}

fn children<'a, 'input>(
    parent: Node<'a, 'input>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    let namespace = parent.tag_name().namespace().unwrap_or_default();
    parent.children().filter(move |child| child.has_tag_name((namespace, name)))
}

fn required<'a>(node: Node<'a, '_>, name: &str) -> Result<&'a str, String> {
    node.attribute(name).ok_or_else(|| format!("An `{}` has no `{name}`", node.tag_name().name()))
}

fn is_set(node: Node<'_, '_>, name: &str) -> bool {
    matches!(node.attribute(name).map(str::trim), Some("true" | "1"))
}

pub fn response_3(verdict: &Verdict) -> Element {
    let obligations =
        verdict.obligations().map(|id| Element::new("Obligation").set("ObligationId", id));
    let assignments = verdict.advice().map(|(id, value)| {
        let assignment = Element::new("AttributeAssignment").set("AttributeId", id);
        assignment.set("DataType", names::data_type("string")).text(value)
    });
    let advice = Element::new("Advice").set("AdviceId", ADVICE).with(assignments).unless_empty();
    let echoed = verdict.echoed.iter().map(|category| {
        let attributes = category.attributes.iter().map(echo);
        Element::new("Attributes").set("Category", &category.id).with(attributes)
    });
    let result = result(verdict)
        .with(Element::new("Obligations").with(obligations).unless_empty())
        .with(Element::new("AssociatedAdvice").with(advice).unless_empty())
        .with(echoed);
    Element::new("Response").set("xmlns", names::CORE_3).with([result])
}

pub fn response_2(verdict: &Verdict) -> Element {
    let obligations = verdict.obligations().map(|id| {
        Element::new("Obligation").set("ObligationId", id).set("FulfillOn", verdict.decision())
    });
    let obligations = Element::new("Obligations").set("xmlns", names::POLICY_2).with(obligations);
    let result = result(verdict).with(obligations.unless_empty());
    Element::new("Response").set("xmlns", names::CONTEXT_2).with([result])
}

fn result(verdict: &Verdict) -> Element {
    let (code, message) = verdict.status();
    let status = [
        Element::new("StatusCode").set("Value", code),
        Element::new("StatusMessage").text(message),
    ];
    let decision = Element::new("Decision").text(verdict.decision());
    Element::new("Result").with([decision, Element::new("Status").with(status)])
}

fn echo(attribute: &Attribute) -> Element {
    let data_type = attribute.data_type.clone().unwrap_or_else(|| names::data_type("string"));
    let values = attribute.values.iter().filter_map(Value::as_str);
    let values =
        values.map(|text| Element::new("AttributeValue").set("DataType", &data_type).text(text));
    let element =
        Element::new("Attribute").set("AttributeId", &attribute.id).set("IncludeInResult", true);
    attribute
        .issuer
        .iter()
        .fold(element, |element, issuer| element.set("Issuer", issuer))
        .with(values)
}
