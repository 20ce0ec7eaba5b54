//! Policy, roles, risk and review.

use carecircle::{
    domain::{EntryId, Finding, Kind},
    policy::{drafts, scenarios},
    records,
    review::{
        queue::{self, Matter},
        trust,
    },
};

use super::entry::*;
use crate::web::{clinic::Clinic, who::Who::*};

const SCENARIO: &str = "name: Smallest
start: 2026-03-02T08:00:00Z
staff: {ruth: {roles: [administrator]}, bob: {roles: [nurse]}}
steps: [{by: ruth, do: deactivate, who: bob}]";

pub async fn entries(clinic: &Clinic) -> Vec<Entry> {
    let for_administrators = policy(clinic).await.into_iter().chain(settings(clinic));
    let mut entries: Vec<Entry> =
        for_administrators.map(|entry| entry.admits(&[Administrator])).collect();
    entries.extend(review(clinic).await);
    entries
}

async fn policy(clinic: &Clinic) -> Vec<Entry> {
    let (hospital, administrator) = (&clinic.hospital, clinic.by(Administrator));
    let draft = drafts::start(hospital, &administrator, "Trial", None).await.unwrap();
    scenarios::save(hospital, &administrator, SCENARIO).await.unwrap();
    let scenario = scenarios::list(hospital, &administrator).await.unwrap()[0].id;
    let rule = [
        ("effect", "forbid"),
        ("operations", "read"),
        ("networks", "10.0.0.0/8"),
        ("from", "22:00"),
        ("to", "06:00"),
    ];
    let (nurse, entry) = (clinic.person(Nurse).to_string(), clinic.shared.to_string());
    let question =
        [("who", &*nurse), ("entry", &entry), ("operation", "read"), ("at", "2026-03-02T09:00")];
    let entries = [
        get("/admin/policy"),
        post("/admin/policy", &[("name", "Another")]),
        get("/admin/policy/drafts/{draft}"),
        post("/admin/policy/drafts/{draft}", &[("rule", "billing-payments")]),
        get("/admin/policy/drafts/{draft}/rule"),
        post("/admin/policy/drafts/{draft}/rule", &rule),
        get("/admin/policy/drafts/{draft}/cedar"),
        post("/admin/policy/drafts/{draft}/cedar", &[("cedar", "// Nothing"), ("revision", "1")]),
        get("/admin/policy/drafts/{draft}/discard"),
        post("/admin/policy/drafts/{draft}/discard", &[]),
        get("/admin/policy/drafts/{draft}/activate"),
        post("/admin/policy/drafts/{draft}/activate", &[("revision", "1"), ("against", "0")]),
        get("/admin/policy/versions"),
        get("/admin/policy/versions/{version}"),
        post("/admin/policy/versions/{version}", &[]),
        get("/admin/policy/scenarios"),
        post("/admin/policy/scenarios", &[("yaml", SCENARIO)]),
        get("/admin/policy/scenarios/{scenario}/remove"),
        post("/admin/policy/scenarios/{scenario}/remove", &[]),
        get("/admin/why"),
        get("/admin/why/{patient}"),
        post("/admin/why/{patient}", &question).may_change_nothing(),
    ];
    entries
        .map(|entry| entry.with("draft", draft).with("scenario", scenario).with("version", 0))
        .into()
}

fn settings(clinic: &Clinic) -> Vec<Entry> {
    let mut risk = vec![("appetite", "0.5"), ("approval_hours", "2"), ("refusals_to_review", "9")];
    risk.extend(
        ["threshold", "base_trust", "reward", "reward_decay", "penalty", "penalty_decay"]
            .map(|field| (field, "0.7")),
    );
    vec![
        get("/admin/settings/risk"),
        post("/admin/settings/risk", &risk),
        get("/admin/roles"),
        post("/admin/roles", &[("apart", "doctor pharmacist")]),
        get("/admin/roles/new"),
        post("/admin/roles/new", &[("name", "Midwife")]),
        get("/admin/roles/apart"),
        post("/admin/roles/apart", &[("roles", "billing"), ("roles", "nurse"), ("most", "1")]),
        get("/admin/roles/staff/{role}").with("role", "nurse"),
        post("/admin/roles/staff/{role}", &[("most", "40")]).with("role", "nurse"),
        get("/admin/roles/team/{role}").with("role", "thought"),
        post("/admin/roles/team/{role}", &[("most", "4")]).with("role", "thought"),
        get("/admin/staff/{staff}/trust").with("staff", clinic.person(Adviser)),
        post("/admin/staff/{staff}/trust", &[("finding", "misuse"), ("note", "Snooped")]),
    ]
}

/// The doctor has opened a therapy note with a reason, and is now refused a private entry.
async fn review(clinic: &Clinic) -> Vec<Entry> {
    let (hospital, doctor, administrator) =
        (&clinic.hospital, clinic.by(Doctor), clinic.by(Administrator));
    let read = async |kind: Kind| {
        let entry: EntryId = clinic.entry(clinic.alice(), kind, "For review").await;
        records::read_for(hospital, &doctor, entry, "Treatment").await
    };
    read(Kind::PsychotherapyNote).await.unwrap();
    trust::review(
        hospital,
        &administrator,
        clinic.person(Doctor).as_staff(),
        Finding::Misuse,
        "Snooped",
    )
    .await
    .unwrap();
    read(Kind::PatientNote).await.unwrap_err();
    let first = async |matter| {
        queue::list(hospital, &administrator, Some(matter), 1).await.unwrap().items.remove(0).id
    };
    let (flag, approval) = (first(Matter::Mitigated).await, first(Matter::Approval).await);

    let yes = [("answer", "true")];
    let entries = [
        get("/admin/flags/{flag}").admits(&[Administrator]),
        post("/admin/flags/{flag}", &[("finding", "justified"), ("note", "")])
            .admits(&[Administrator]),
        get("/admin/approvals/{approval}").admits(&[Administrator]),
        post("/admin/approvals/{approval}", &yes).admits(&[Administrator]),
        get("/my/{patient}/approvals/{approval}").admits(&[Patient, Proxy]),
        post("/my/{patient}/approvals/{approval}", &yes).admits(&[Patient, Proxy]),
    ];
    entries.map(|entry| entry.with("flag", &flag).with("approval", &approval)).into()
}
