//! The twelve `Consent` examples of the R4 specification.

use super::*;
use crate::support::public_data;

const UNTYPED: &str = "its provision has no `type`, so it could either permit or deny";
const OPTS_OUT: &str = "it opts out, and we cannot close a record to all but its exceptions";

/// Imports one example, after the people and the organisation that the examples name.
async fn import_example(name: &str) -> Option<(World, Report)> {
    let (folder, world) = (public_data("hl7-r4/examples")?, World::new().await);
    let file = |name: &str| folder.join(format!("{name}.json"));
    let cast = [
        "Organization-f001",
        "Patient-f001",
        "Patient-example",
        "Patient-xcda",
        "Practitioner-f204",
    ];
    assert!(world.import_files(&cast.map(file)).await.failed.is_empty());
    let report = world.import_files(&[file(&format!("Consent-consent-example-{name}"))]).await;
    Some((world, report))
}

macro_rules! refused {
    ($($test:ident: $name:literal, $cause:expr;)*) => {$(
        #[tokio::test]
        async fn $test() {
            let Some((_, report)) = import_example($name).await else { return };
            let errors: Vec<String> = report.failed.into_iter().map(|file| file.error).collect();
            assert_eq!(errors, [format!("line 1 (Consent/consent-example-{}): {}", $name, $cause)]);
            assert_eq!(report.rules, 0);
        }
    )*};
}

refused! {
    // These two differ only in their dates, yet one is meant to permit and the other to deny.
    basic: "basic", UNTYPED;
    not_time: "notTime", UNTYPED;
    not_author: "notAuthor", UNTYPED;
    not_them: "notThem", UNTYPED;
    not_this: "notThis", UNTYPED;
    emergency: "Emergency", OPTS_OUT;
    grantor: "grantor", OPTS_OUT;
    out: "Out", OPTS_OUT;
    pkb: "pkb", OPTS_OUT;
    signature: "signature", "a provision has `code`, which our rules cannot express";
    smart_on_fhir: "smartonfhir", UNTYPED;
}

#[tokio::test]
async fn not_org() {
    let Some((world, report)) = import_example("notOrg").await else { return };
    assert_eq!((report.rules, report.failed.len()), (Kind::ALL.len(), 0));
    let conn = &mut world.hospital.db().read().await.unwrap();
    let patient = import::find_patient(conn, "Patient/f001").await.unwrap().unwrap();
    let burgers = sqlx::query_scalar("SELECT id FROM organisations WHERE name LIKE 'Burgers%'");
    let from = Audience::Organisation(burgers.fetch_one(&mut **conn).await.unwrap());
    let expected = Kind::ALL.iter().map(|&kind| {
        Terms::Withholding(Withholding {
            in_emergency: true,
            ..Withholding::of(Part::Kind(kind), from)
        })
    });
    assert_eq!(world.terms_of(patient).await, sorted(expected));
}
