//! A patient's proof of one access.

use carecircle::{
    access::Result,
    audit::{
        EventId, Filter,
        seal::{Receipt, Unproven},
    },
    decision::Reason,
    domain::*,
    history::log,
    records,
};
use serde_json::{Value, json};

use super::*;

struct Visit {
    log: Log,
    alice: PatientId,
    tom: PersonId,
    /// Dean read a lab report, and then an HIV test.
    reads: [EventId; 2],
}

impl Visit {
    async fn new() -> Self {
        let log = Log::of(1).await;
        let dean = log.staff("Dean Okafor", Role::Doctor).await;
        let alice = log.patient("Alice Quayle", "1970-05-01", dean).await;
        let tom = log.proxy("Tom Varga", alice, ProxyKind::Representative).await;
        let from_home =
            Caller::Person { actor: Actor::staff(dean), address: "10.9.8.7".parse().ok() };
        for labels in ["", "HIV"] {
            let entry = log.labelled_entry(alice, Kind::LabReport, "Test", labels).await;
            records::read(&log.hospital, &from_home, entry).await.unwrap();
        }
        let reads = log.log(Filter { actions: vec![Action::Read], ..Filter::default() }).await;
        Self { log, alice, tom, reads: [reads[1].id, reads[0].id] }
    }

    async fn receipt(&self, asker: PersonId, event: EventId) -> Result<Receipt> {
        let caller = Caller::for_patient(asker, self.alice);
        log::receipt(&self.log.hospital, &caller, self.alice, event).await
    }
}

/// Pointers to every value that is not a list or an object.
fn values(value: &Value, at: &str) -> Vec<String> {
    match value {
        Value::Object(map) => {
            map.iter().flat_map(|(k, v)| values(v, &format!("{at}/{k}"))).collect()
        }
        Value::Array(list) => (0..list.len()).map(|index| format!("{at}/{index}")).collect(),
        _ => vec![at.to_owned()],
    }
}

#[tokio::test]
async fn a_receipt_is_checked_offline_and_no_part_of_it_can_be_changed() {
    let visit = Visit::new().await;
    let receipt = json!(visit.receipt(visit.alice.person(), visit.reads[0]).await.unwrap());
    let elsewhere = Log::of(1).await;
    let check = |receipt: &Value, options: &[&str]| {
        let file = elsewhere.path("receipt.json");
        std::fs::write(&file, receipt.to_string()).unwrap();
        elsewhere.run(["audit", "receipt", file.to_str().unwrap()].iter().chain(options))
    };
    let [key, other_key] = [&visit.log, &elsewhere].map(|log| log.sealer().public_key().unwrap());
    let ran = check(&receipt, &["--key", &key.to_string()]);
    assert!(ran.status == 0 && ran.stdout.contains("Who: Dean Okafor"), "{ran:?}");
    assert_eq!(check(&receipt, &["--key", &other_key.to_string()]).status, 1);
    assert_eq!(check(&json!({}), &[]).status, 2);

    let pointers = values(&receipt, "");
    assert!(pointers.len() > 16);
    for pointer in pointers {
        let mut altered = receipt.clone();
        let value = altered.pointer_mut(&pointer).unwrap();
        *value = match &*value {
            Value::Number(number) => json!(number.as_i64().unwrap() + 1),
            Value::String(text) if text.starts_with('A') => json!(format!("B{}", &text[1..])),
            Value::String(text) => json!(format!("A{}", &text[1..])),
            _ => json!(""),
        };
        let altered: Receipt = serde_json::from_value(altered).unwrap();
        let why = altered.check(None).expect_err(&pointer);
        assert!(!pointer.starts_with("/leaf") || why == Unproven::Inclusion, "{pointer}");
    }
}

#[tokio::test]
async fn a_receipt_gives_no_more_than_the_history_does() {
    let visit = Visit::new().await;
    let ([open, labelled], alice) = (visit.reads, visit.alice.person());
    let receipt = json!(visit.receipt(visit.tom, open).await.unwrap()).to_string();
    assert!(!receipt.contains("10.9.8.7") && !receipt.contains("primary_doctor"), "{receipt}");
    visit.receipt(alice, labelled).await.unwrap();
    for (asker, event) in [(visit.tom, labelled), (alice, 1), (alice, i64::MAX)] {
        assert!(visit.receipt(asker, event).await.unwrap_err().is_refusal(Reason::NoGround));
    }
}

#[tokio::test]
async fn an_altered_event_gets_no_receipt() {
    let visit = Visit::new().await;
    visit.log.seal().await;
    visit.log.sql("UPDATE audit_events SET origin = 'server'").await;
    let error = visit.receipt(visit.alice.person(), visit.reads[0]).await.unwrap_err();
    assert!(error.to_string().contains("audit verify"), "{error}");
}
