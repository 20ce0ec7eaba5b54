//! Mutation fuzzing of the parsers that we wrote. See `docs/testing.md`.

mod campaign;
mod mutations;
mod samples;

use carecircle::{
    access::Caller,
    db::Dialect,
    fhir::import::{self, Options},
    lists::{self, File, Mode},
    pathways::{drawing::Drawing, engine::Runnable, file, model::Trace},
};

use self::{campaign::Campaign, mutations::Shape};
use crate::{
    api::{caller::*, xacml::*},
    lists::xlsx,
    rules::ward::Ward,
};

async fn ward() -> Ward {
    let ward = Ward::new().await;
    if ward.hospital.db().dialect() == Dialect::Sqlite {
        ward.tamper("PRAGMA synchronous = OFF").await;
    }
    ward
}

/// Whatever is read must be written as YAML that reads back the same.
fn read_pathway(bytes: &[u8]) -> bool {
    let Ok(pathway) = file::from_bytes(bytes) else { return false };
    let yaml = file::to_yaml(&pathway).unwrap();
    if yaml.len() as u64 <= file::LARGEST_FILE {
        assert_eq!(file::from_yaml(&yaml).unwrap(), pathway);
    }
    Drawing::of(&pathway);
    _ = Runnable::new(pathway);
    true
}

#[tokio::test]
async fn bpmn() {
    let campaign = Campaign::new("bpmn", Shape::Xml, [samples::fixture("pathways/referral.bpmn")]);
    campaign.run(async |input| read_pathway(input)).await;
}

#[tokio::test]
async fn pathway_yaml() {
    let campaign = Campaign::new("pathway_yaml", Shape::Text, samples::pathways());
    campaign.run(async |input| read_pathway(input)).await;
}

#[tokio::test]
async fn traces() {
    let pathway = file::from_yaml(&samples::fixture("pathways/collateral.yaml")).unwrap();
    let check = async |input: &[u8]| {
        let text = String::from_utf8_lossy(input);
        Trace::parse(&pathway, &text).map(|trace| trace.obstructions()).is_ok()
    };
    Campaign::new("traces", Shape::Text, samples::traces()).run(check).await;
}

/// Every answer must be a decision or a refusal of the input, and readable in its own format.
async fn ask(campaign: Campaign, ward: &Ward, path: &str, media_type: &str) {
    let radiology = Radiology::new(ward).await;
    let check = async |input: &[u8]| {
        let answer = radiology.send(path, media_type, input).await;
        assert!([200, 400, 413].contains(&answer.status.as_u16()), "{}", answer.summary());
        match answer.header("content-type") {
            "application/xacml+xml" => assert!(read_xml(&answer.body).len() >= 2),
            "application/xacml+json" | "application/json" => {
                assert!(
                    serde_json::from_str::<serde_json::Value>(&answer.body).unwrap().is_object()
                );
            }
            _ => assert_ne!(answer.status, 200),
        }
        answer.status == 200
    };
    campaign.run(check).await;
}

#[tokio::test]
async fn xacml_xml() {
    let ward = ward().await;
    let asked = samples::attributes(&ward);
    let echoed = xml_3(&asked).replace("IncludeInResult='false'", "IncludeInResult='true'");
    ask(Campaign::new("xacml_xml", Shape::Xml, [xml_2(&asked), echoed]), &ward, PDP, XML).await;
}

#[tokio::test]
async fn xacml_json() {
    let ward = ward().await;
    let plain = json_profile(&samples::attributes(&ward)).to_string();
    let echoed = plain.replace(r#""Value""#, r#""IncludeInResult":true,"Value""#);
    let campaign = Campaign::new("xacml_json", Shape::Json, [plain, echoed]);
    ask(campaign, &ward, PDP, "application/xacml+json").await;
}

#[tokio::test]
async fn authzen() {
    let ward = ward().await;
    let campaign = Campaign::new("authzen", Shape::Json, [samples::batch(&ward)]);
    ask(campaign, &ward, EVALUATIONS, "application/json").await;
}

/// A file may be refused for what it says, but never because the database objects to it.
async fn import_fhir(campaign: Campaign, ward: &Ward) {
    let (files, mut number) = ([ward.folder.path().join("fuzz.json")], 0);
    let check = async |input: &[u8]| {
        std::fs::write(&files[0], input).unwrap();
        // Within a source, a file meets what earlier ones brought.
        number += 1;
        let options = Options { source: format!("system {}", number / 8), ..Options::default() };
        let report = import::run(&ward.hospital, &files, &options, &|_| ()).await.unwrap();
        assert!(
            !report.failed.iter().any(|file| file.error.contains("database failed")),
            "{report:?}"
        );
        report.failed.is_empty()
    };
    campaign.run(check).await;
}

#[tokio::test]
async fn fhir_records() {
    let campaign =
        Campaign::new("fhir_records", Shape::Json, [samples::fixture("fhir/clinic.json")]);
    import_fhir(campaign, &ward().await).await;
}

#[tokio::test]
async fn fhir_consents() {
    let ward = ward().await;
    import_fhir(Campaign::new("fhir_consents", Shape::Json, samples::consents(&ward)), &ward).await;
}

async fn preview_staff(ward: &Ward, bytes: Vec<u8>) -> bool {
    let list = File { bytes, encoding: None };
    match lists::staff::import(&ward.hospital, &Caller::Operator, list, Mode::Preview).await {
        Ok(_) => true,
        Err(lists::Error::Faulty(faults)) => {
            // This is how a parser's panic is reported.
            assert!(!faults.iter().any(|fault| fault.message.contains("it is damaged")));
            false
        }
        Err(other) => unreachable!("{other:?}"),
    }
}

#[tokio::test]
async fn staff_csv() {
    let ward = ward().await;
    let campaign = Campaign::new("staff_csv", Shape::Text, samples::staff_lists());
    campaign.run(async |input| preview_staff(&ward, input.to_vec()).await).await;
}

/// It is the sheet that is mutated, since a damaged archive would never reach our code.
#[tokio::test]
async fn staff_xlsx() {
    let ward = ward().await;
    let check = async |input: &[u8]| {
        let sheet = String::from_utf8_lossy(input).replace("<rows>", "").replace("</rows>", "");
        preview_staff(&ward, xlsx(&[&sheet])).await
    };
    Campaign::new("staff_xlsx", Shape::Xml, [samples::staff_sheet()]).run(check).await;
}
