//! The bundle that a patient or proxy downloads.

use carecircle::{access::Result, decision::Reason, fhir::export::download};

use super::*;

impl Ward {
    async fn download(&self, caller: Caller) -> Result<Value> {
        download::bundle(&self.hospital, &caller, self.alice, URL, None, |id| id.to_string()).await
    }
}

fn count(bundle: &Value, resource_type: &str) -> usize {
    contents(bundle).iter().filter(|resource| resource["resourceType"] == resource_type).count()
}

#[tokio::test]
async fn a_proxy_gets_no_trace_of_what_is_closed_to_proxies() {
    let ward = Ward::new().await;
    assert!(ward.reads(ward.dean, ward.hiv_test).await && ward.reads(ward.dean, ward.labs).await);
    ward.rule(denial(ward.bob)).await;
    ward.rule(withholding(Part::Entry(ward.hiv_test), Audience::Person(ward.cara))).await;
    ward.rule(withholding(Part::Label("HIV".parse().unwrap()), Audience::AllStaff)).await;
    ward.rule(withholding(Part::Kind(Kind::PsychotherapyNote), Audience::AllStaff)).await;

    let own = ward.download(ward.as_alice()).await.unwrap();
    let proxys = ward.download(ward.as_tom()).await.unwrap();
    assert_eq!([&own, &proxys].map(|bundle| count(bundle, "Consent")), [4, 1]);
    for secret in [&*ward.hiv_test.to_string(), "HIV", "psychotherapy", "Cara"] {
        assert!(own.to_string().contains(secret), "{secret}");
        assert!(!proxys.to_string().contains(secret), "{secret}");
    }
    assert!(proxys.to_string().contains(&ward.labs.to_string()));
    for content in ["Blood count", "Viral load", "Stomach pain"] {
        assert!(!own.to_string().contains(content), "{content}");
    }
}

#[tokio::test]
async fn a_download_is_logged_and_is_only_for_the_patients_side() {
    let ward = Ward::new().await;
    assert_refused(ward.download(by(ward.dean)).await, Reason::NoGround);
    ward.download(ward.as_tom()).await.unwrap();
    let latest = ward.history(ward.as_alice()).await.page.events.remove(0);
    assert_eq!((latest.action, latest.actor_id), (Action::Export, Some(ward.tom)));
}
