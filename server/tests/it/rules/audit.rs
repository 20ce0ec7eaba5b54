//! Nothing is decided or changed without a row in the audit log.

use std::sync::Arc;

use carecircle::{
    access::{Caller, Error, Gate, Result, Target, entry_facts},
    audit::{Action, Filter},
    cases::{lifecycle, sharing, team, view},
    consent::{overview, rules},
    decision::{Outcome, Policy, Reason},
    domain::*,
    records::{self, Query},
    registry::leavers::{self, Standing},
};
use sqlx::{AssertSqlSafe, Row, any::AnyRow};

use super::ward::*;

/// Every row that an action on a record, a team or an account could change.
async fn state(ward: &Ward) -> Vec<String> {
    const TABLES: &str = "people staff patients proxies entries entry_texts cases shares
        memberships case_events rules choices notices outbox";
    let cell = |row: &AnyRow, column| {
        let number = || row.get::<Option<i64>, _>(column).map(|number| number.to_string());
        row.try_get::<Option<String>, _>(column).unwrap_or_else(|_| number())
    };
    let mut lines = Vec::new();
    for table in TABLES.split_whitespace() {
        let all = sqlx::query(AssertSqlSafe(format!("SELECT * FROM {table}")));
        for row in all.fetch_all(ward.hospital.db().writer()).await.unwrap() {
            let cells: Vec<_> = (0..row.len()).map(|column| cell(&row, column)).collect();
            lines.push(format!("{table} {cells:?}"));
        }
    }
    lines.sort();
    lines
}

/// Bob is in force, and Cara's request waits.
async fn busy_ward() -> (Ward, RequestId) {
    let ward = Ward::new().await;
    ward.enlist(ward.bob, TeamRole::Action).await;
    ward.add(ward.cara, TeamRole::Thought).await;
    let request = ward.request(ward.cara).await;
    (ward, request)
}

/// Tries one of everything: as those who may, or all as `intruder`.
async fn everything(
    ward: &Ward,
    request: RequestId,
    intruder: Option<Caller>,
) -> Vec<(Action, Result<()>)> {
    use Action::*;
    let [dean, bob, ruth, alice] = [by(ward.dean), by(ward.bob), by(ward.ruth), ward.as_alice()]
        .map(|entitled| intruder.unwrap_or(entitled));
    let (h, case, patient, all) = (&ward.hospital, ward.case, ward.alice, Query::default());
    let (sue, later, task_only) = (ward.member(ward.sue), ward.after("1h"), TeamRole::TaskOnly);
    let withheld = withholding(Part::Entry(ward.labs), Audience::AllStaff);
    vec![
        (Read, records::read(h, &bob, ward.labs).await.map(drop)),
        (Write, records::amend(h, &dean, ward.labs, "Corrected").await),
        (ListEntries, records::record(h, &dean, patient, &all).await.map(drop)),
        (ViewCase, view::page(h, &bob, case, &all).await.map(drop)),
        (ViewCircle, overview::load(h, &alice, patient).await.map(drop)),
        (SetPrivate, records::set_private(h, &alice, ward.labs, true).await),
        (OpenCase, lifecycle::open(h, &dean, patient, "Knee").await.map(drop)),
        (Share, sharing::share(h, &dean, case, ward.note).await),
        (Unshare, sharing::unshare(h, &dean, case, ward.labs).await),
        (Approve, ward.approve(alice, request).await.map(drop)),
        (Delegate, team::delegate(h, &bob, sue, later).await.map(drop)),
        (SetRole, team::set_role(h, &dean, ward.member(ward.bob), task_only).await.map(drop)),
        (AddMember, team::add(h, &dean, ward.member(ward.ruth), task_only).await.map(drop)),
        (RemoveMember, team::remove(h, &dean, case, ward.cara).await),
        (Withhold, rules::make(h, &alice, patient, &withheld).await.map(drop)),
        (Restore, rules::remove(h, &alice, patient, &withheld).await.map(drop)),
        (Deny, rules::make(h, &alice, patient, &denial(ward.bob)).await.map(drop)),
        (Lift, rules::remove(h, &alice, patient, &denial(ward.bob)).await.map(drop)),
        (SetMode, rules::set_mode(h, &alice, patient, ConsentMode::Quiet).await),
        (CloseCase, lifecycle::close(h, &dean, case).await),
        (Deactivate, leavers::deactivate(h, &ruth, Standing::Job(ward.cara)).await),
    ]
}

async fn assert_logged(ward: &Ward, tried: Vec<(Action, Result<()>)>, outcome: Outcome) {
    let log = ward.log(Filter::default()).await;
    for ((action, result), row) in tried.into_iter().rev().zip(log) {
        assert_eq!(permitted(result), outcome == Outcome::Permit, "{action}");
        assert_eq!((row.action, row.outcome), (action, outcome));
        assert_eq!(row.patient_id, (action != Action::Deactivate).then_some(ward.alice));
    }
}

#[tokio::test]
async fn every_permitted_action_is_one_row() {
    let (ward, request) = busy_ward().await;
    assert_logged(&ward, everything(&ward, request, None).await, Outcome::Permit).await;
}

#[tokio::test]
async fn every_refusal_is_one_row_and_changes_nothing_else() {
    let (ward, request) = busy_ward().await;
    let stranger = ward.staff("Erin Walsh", Role::Doctor).await;
    let before = state(&ward).await;
    let false_proxy = Caller::for_patient(stranger.person(), ward.alice);
    for intruder in [by(stranger), by(StaffId::random()), false_proxy] {
        assert_logged(&ward, everything(&ward, request, Some(intruder)).await, Outcome::Deny).await;
    }
    assert_eq!(state(&ward).await, before);
}

#[tokio::test]
async fn while_the_log_cannot_be_written_nothing_is_read_or_changed() {
    let (ward, request) = busy_ward().await;
    let before = state(&ward).await;
    ward.tamper("ALTER TABLE audit_events RENAME TO out_of_reach").await;
    for (action, result) in everything(&ward, request, None).await {
        assert!(matches!(result, Err(Error::Database(_))), "{action}: {result:?}");
    }
    assert_eq!(state(&ward).await, before);

    ward.tamper("ALTER TABLE out_of_reach RENAME TO audit_events").await;
    assert!(ward.reads(ward.bob, ward.labs).await);
}

#[tokio::test]
async fn a_member_is_not_added_if_the_patient_cannot_be_told() {
    let ward = Ward::in_mode(ConsentMode::TellMe).await;
    ward.tamper("ALTER TABLE outbox RENAME TO out_of_reach").await;
    let (dean, bob) = (by(ward.dean), ward.member(ward.bob));
    assert!(team::add(&ward.hospital, &dean, bob, TeamRole::Action).await.is_err());
    assert!(!ward.reads(ward.bob, ward.labs).await);
}

#[tokio::test]
async fn a_row_says_who_for_whom_what_when_where_and_why() {
    let ward = Ward::new().await;
    ward.wait("5m");
    let actor = Actor::for_patient(ward.tom, ward.alice);
    let tom = Caller::Person { actor, address: Some("::ffff:192.0.2.7".parse().unwrap()) };
    records::read(&ward.hospital, &tom, ward.labs).await.unwrap();

    let row = ward.last_logged(Action::Read).await;
    assert_eq!((row.actor_id, row.capacity), (Some(ward.tom), Some(Capacity::Proxy)));
    assert_eq!((row.patient_id, row.entry_id), (Some(ward.alice), Some(ward.labs)));
    assert_eq!((row.at, row.origin.as_str()), (ward.clock.now(), "192.0.2.7"));
    assert_eq!((row.outcome, row.reasons), (Outcome::Permit, [Reason::Proxy].into()));
}

#[tokio::test]
async fn a_refusal_names_the_rules_that_decided() {
    let ward = Ward::new().await;
    assert!(!ward.reads(ward.fay, ward.labs).await);
    assert_eq!(ward.last_logged(Action::Read).await.rules, "front-desk-no-clinical");

    ward.rule(denial(ward.bob)).await;
    let rule = ward.overview(ward.as_alice()).await.rules().next().unwrap().id;
    assert!(!ward.reads(ward.bob, ward.labs).await);
    let row = ward.last_logged(Action::Read).await;
    let reasons =
        [Reason::NoGround, Reason::PatientDenied, Reason::OffShift, Reason::NotInAcuteTeam];
    assert_eq!(row.reasons, reasons.into());
    assert_eq!(row.rules, rule.to_string());
}

#[tokio::test]
async fn a_hospital_rule_that_cannot_be_evaluated_refuses_even_the_primary_doctor() {
    let ward = Ward::new().await;
    let overflows = r#"@id("broken") forbid (principal, action, resource)
        when { context.minuteOfDay + 9223372036854775807 < 0 };"#;
    let (dean, labs) = (by(ward.dean), Target::Entry(ward.labs));
    let (mut gate, mut scene) = Gate::on(&ward.hospital, &dean, labs, Action::Read).await.unwrap();
    scene.policy = Arc::new(Policy::parse(&format!("{}{overflows}", scene.policy.text())).unwrap());
    let entry = entry_facts(gate.db(), ward.alice, ward.labs).await.unwrap();

    assert_refused(gate.permit_read(&scene, entry).await, Reason::PolicyError);
    assert_eq!(ward.last_logged(Action::Read).await.rules, "broken");
}
