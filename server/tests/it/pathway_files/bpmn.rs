//! Importing BPMN 2.0.

use carecircle::pathways::{
    engine::{Fault, Runnable},
    file::{self, LARGEST_FILE},
    model::Pathway,
};
use itertools::Itertools;

use super::{drawing::assert_legible, fixture, run_on};
use crate::support::{World, public_data};

fn referral() -> String {
    std::fs::read_to_string(fixture("referral.bpmn")).unwrap()
}

fn import(model: impl AsRef<[u8]>) -> Pathway {
    file::from_bytes(model.as_ref()).unwrap()
}

#[tokio::test]
async fn lanes_sub_processes_and_gateways_become_a_pathway_to_edit_and_run() {
    let expected = "
name: Referral
tasks:
  book: {name: Book a visit to the café clinic, role: Front Desk}
  blood: {name: Take blood, role: Nurse}
  weigh: {name: Weigh you, role: Nurse}
  review: {name: Review the results, role: Doctor}
flow:
  start: book
  book: split
  split: [blood, weigh]
  blood: both
  weigh: both
  both: {wait_for: [blood, weigh], then: review}
  review: clear
  clear: {ask: Are they clear?, answers: {Yes: end, No: split}}
ignored:
  - {id: note, name: Fast beforehand, element: textAnnotation, reason: it has no bearing on the order of work}";
    let ran = run_on(&World::new().await, "show", referral(), &["--yaml"]);
    let pathway = file::from_yaml(&ran.stdout).unwrap();
    assert_eq!(pathway, file::from_yaml(expected).unwrap());
    assert_eq!(Runnable::new(pathway).err(), None);
}

#[test]
fn prefixes_and_encodings_make_no_difference() {
    let model = referral();
    let declared = |encoding| model.replace("UTF-8", encoding);
    let latin = |text: String| text.chars().map(|c| u8::try_from(c).unwrap()).collect_vec();
    let utf16 =
        |text: String, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    for bytes in [
        model.replace("b:", "").replace("xmlns:b", "xmlns").into_bytes(),
        format!("\u{feff}{model}").into_bytes(),
        latin(declared("ISO-8859-1")),
        latin(declared("windows-1252")),
        utf16(format!("\u{feff}{}", declared("UTF-16")), u16::to_le_bytes),
        utf16(declared("UTF-16"), u16::to_be_bytes),
    ] {
        assert_eq!(import(bytes), import(&model));
    }
    let refusal = file::from_bytes(&latin(model)).unwrap_err().to_string();
    assert!(refusal.starts_with("line 15 is not valid UTF-8"), "{refusal}");
}

#[test]
fn whatever_cannot_be_run_is_named_and_blocks_activation_even_after_editing() {
    let weigh = r#"<b:task id="weigh" name="Weigh you"/>"#;
    let beside = |element: &str| format!("{weigh}{element}");
    let holding = |tag, inner| format!(r#"<b:{tag} id="weigh" name="Weigh you">{inner}</b:{tag}>"#);
    for (old, new, name) in [
        (
            weigh,
            beside(r#"<b:boundaryEvent id="x" name="Too late" attachedToRef="weigh"/>"#),
            "Too late",
        ),
        (
            weigh,
            beside(r#"<b:sequenceFlow id="loose" sourceRef="weigh" targetRef="gone"/>"#),
            "loose",
        ),
        (weigh, beside(r#"<b:task id="x" name="Forgotten"/>"#), "Forgotten"),
        (weigh, beside(r#"<b:choreographyTask id="x" name="Dance"/>"#), "Dance"),
        (weigh, holding("task", "<b:multiInstanceLoopCharacteristics/>"), "Weigh you"),
        (weigh, holding("scriptTask", "<b:script>weigh()</b:script>"), "Weigh you"),
        (weigh, holding("intermediateCatchEvent", "<b:timerEventDefinition/>"), "Weigh you"),
        (weigh, holding("callActivity", ""), "Weigh you"),
        ("exclusiveGateway", "inclusiveGateway".to_owned(), "Are they clear?"),
        (r#"parallelGateway id="split""#, r#"exclusiveGateway id="split""#.to_owned(), "both"),
    ] {
        let pathway = import(referral().replace(old, &new));
        assert_eq!(pathway.unsupported.iter().map(|part| &part.name).collect_vec(), [name]);
        let edited = file::from_yaml(&file::to_yaml(&pathway).unwrap()).unwrap();
        assert!(matches!(Runnable::new(edited).unwrap_err().0[0], Fault::Unsupported(_)));
    }
}

#[test]
fn dtds_and_files_past_the_limits_are_refused() {
    let model = referral();
    let nested = |depth| {
        let inner = format!("{}{}", "<x>".repeat(depth), "</x>".repeat(depth));
        model.replace("</b:definitions>", &format!("{inner}</b:definitions>"))
    };
    let holding =
        |more: String| model.replace("</b:definitions>", &format!("{more}</b:definitions>"));
    let attributes = |count| String::from_iter((0..count).map(|n| format!(" a{n}='>\"'")));
    let link = r#"<b:sequenceFlow id="f5" sourceRef="weigh" targetRef="both"/>"#;
    assert_eq!(import(nested(63)), import(&model));
    assert_eq!(import(holding(format!("<x{}/>", attributes(500)))), import(&model));
    for (bad, cause) in [
        (model.replacen("?>", "?><!DOCTYPE d [<!ENTITY e 'e'>]>", 1), "has a DTD"),
        (nested(64), "more than 64 deep"),
        (nested(100_000), "more than 64 deep"),
        (format!("{model}{}", " ".repeat(LARGEST_FILE as usize)), "larger than the limit of 5 MB"),
        (
            holding(format!("<x{}/>", attributes(501))),
            "attributes on one element, and the limit is 500",
        ),
        (holding("<x xmlns:a='a'/>".repeat(10_000)), "declarations, and the limit is 10000"),
        (holding("<b:text/>".repeat(50_000)), "elements, and the limit is 50000"),
        (
            holding(format!("<b:lane name='{}'/>", "x".repeat(1_001))),
            "characters, and the limit is 1000",
        ),
        (model.replace(link, &link.repeat(15_000)), "links between steps"),
        (model.replace("</b:process>", ""), "not well-formed"),
        (model.replace("20100524", "1999"), "not BPMN 2.0"),
        (model.replace("UTF-8", "runic"), "`runic`"),
        (model.replace(r#"id="weigh""#, r#"id="blood""#), "line 20: the id `blood` is used twice"),
    ] {
        let refusal = file::from_bytes(bad.as_bytes()).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

/// Counts by scanning the text for opening tags with the root's prefix, with no XML parser.
fn count_task_tags(bytes: &[u8]) -> usize {
    let text = String::from_utf8_lossy(bytes);
    let tags =
        text.split('<').filter_map(|tag| tag.split([' ', '\r', '\n', '\t', '>', '/']).next());
    let prefix = tags.clone().find_map(|tag| tag.strip_suffix("definitions")).unwrap();
    let names = tags.filter_map(|tag| tag.strip_prefix(prefix)).filter(|name| !name.contains(':'));
    names
        .filter(|name| *name == "task" || name.ends_with("Task") && !name.starts_with("global"))
        .count()
}

#[tokio::test]
async fn every_interchange_reference_model_is_read_in_full() {
    let Some(folder) = public_data("bpmn-miwg/Reference") else { return };
    let world = World::new().await;
    let paths =
        folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).sorted().collect_vec();
    assert_eq!(paths.len(), 21);
    for path in paths {
        let bytes = std::fs::read(&path).unwrap();
        let ran = world.run(["pathway", "show", path.to_str().unwrap(), "--json"]);
        assert_eq!(ran.status, 0, "{ran:?}");
        assert_eq!(
            ran.json()["tasks"].as_array().unwrap().len(),
            count_task_tags(&bytes),
            "{path:?}"
        );

        let pathway = import(&bytes);
        let boundaries = pathway.unsupported.iter().filter(|part| part.element == "boundaryEvent");
        let attached = String::from_utf8_lossy(&bytes).matches("attachedToRef=").count();
        assert_eq!(boundaries.count(), attached, "{path:?}");
        assert_eq!(file::from_yaml(&file::to_yaml(&pathway).unwrap()).unwrap(), pathway);
        assert_legible(&pathway);
    }
}
