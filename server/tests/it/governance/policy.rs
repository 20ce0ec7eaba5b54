//! Changing the policy while the portal runs.

use carecircle::{
    access::{Caller, Error, Hospital, Result},
    audit::Action,
    consent::sight::Viewer,
    decision::{Obligation, Outcome, Policy, Reason},
    domain::*,
    notify::Topic,
    policy::{
        builder::{Effect, RuleForm},
        drafts::{self, Edit, Reviewed},
        impact::{self, Difference, Footing, Shift},
        scenarios, versions,
        why::{self, Question},
    },
    records,
};
use jiff::civil::time;

use crate::{rules::ward::*, support::repository};

fn reading(effect: Effect) -> RuleForm {
    RuleForm::new(effect, [Operation::Read])
}

async fn draft(ward: &Ward, edit: Edit<'_>) -> Result<drafts::Draft> {
    let (h, ruth) = (&ward.hospital, by(ward.ruth));
    let id = drafts::start(h, &ruth, "Trial", None).await?;
    drafts::edit(h, &ruth, id, edit).await?;
    drafts::desk(h, &ruth).await?.draft(id).cloned()
}

/// The shipped policy with `more` after it.
async fn draft_with(ward: &Ward, more: &str) -> Result<drafts::Draft> {
    let cedar = format!("{more}\n{}", Policy::shipped().unwrap().text());
    draft(ward, Edit::Replace { cedar: &cedar, revision: 1 }).await
}

async fn activate(ward: &Ward, draft: &drafts::Draft) -> Result<()> {
    drafts::activate(
        &ward.hospital,
        &by(ward.ruth),
        draft.id,
        Reviewed { revision: draft.revision, against: draft.based_on },
    )
    .await
}

async fn enact(ward: &Ward, rule: RuleForm) {
    activate(ward, &draft(ward, Edit::Add(&rule)).await.unwrap()).await.unwrap();
}

fn from(staff: StaffId, address: &str) -> Caller {
    Caller::Person { actor: Actor::staff(staff), address: address.parse().ok() }
}

#[tokio::test]
async fn a_draft_decides_nothing_and_once_active_decides_on_every_node_until_rolled_back() {
    let ward = Ward::new().await;
    let other_node = Hospital::open(&ward.location, ward.hospital.clock().clone()).await.unwrap();
    let reads = async || permitted(records::read(&other_node, &by(ward.bob), ward.labs).await);
    let nurses = RuleForm {
        roles: [Role::Nurse].into(),
        kinds: [Kind::LabReport].into(),
        ..reading(Effect::Permit)
    };
    let draft = draft(&ward, Edit::Add(&nurses)).await.unwrap();
    assert!(!reads().await);
    activate(&ward, &draft).await.unwrap();
    assert!(reads().await);
    assert!(!ward.reads(ward.bob, ward.note).await && !ward.amends(ward.bob, ward.labs).await);
    assert!(ward.overview(ward.as_alice()).await.viewers().contains(&Viewer::AnyWith(Role::Nurse)));

    let (h, ruth) = (&ward.hospital, by(ward.ruth));
    let back = drafts::start(h, &ruth, "Back", Some(0)).await.unwrap();
    drafts::activate(h, &ruth, back, Reviewed { revision: 1, against: 1 }).await.unwrap();
    assert!(!reads().await);
    let history = versions::list(h, &ruth, 1).await.unwrap().items;
    assert_eq!(history.iter().map(|version| version.version).collect::<Vec<_>>(), [2, 1, 0]);
    assert_eq!(history[0].cedar, history[2].cedar);
}

#[tokio::test]
async fn only_what_was_reviewed_is_activated_or_overwritten() {
    let ward = Ward::new().await;
    let (h, ruth) = (&ward.hospital, by(ward.ruth));
    let (seen, rival) =
        (draft_with(&ward, "").await.unwrap(), draft_with(&ward, "").await.unwrap());
    drafts::edit(h, &ruth, seen.id, Edit::Remove("front-desk-no-clinical")).await.unwrap();
    assert!(matches!(activate(&ward, &seen).await, Err(Error::Invalid(_))));
    let stale = drafts::edit(
        h,
        &ruth,
        seen.id,
        Edit::Replace { cedar: &seen.cedar, revision: seen.revision },
    )
    .await;
    assert!(matches!(stale, Err(Error::Invalid(_))));

    enact(&ward, RuleForm { roles: [Role::Billing].into(), ..reading(Effect::Forbid) }).await;
    assert!(matches!(activate(&ward, &rival).await, Err(Error::Invalid(_))));
    assert_refused(drafts::start(h, &by(ward.dean), "Mine", None).await, Reason::NoGround);
}

#[tokio::test]
async fn hours_run_over_midnight_in_the_hospitals_zone() {
    let ward = Ward::new().await;
    ward.move_to_london().await;
    enact(
        &ward,
        RuleForm { hours: Some((time(22, 0, 0, 0), time(6, 0, 0, 0))), ..reading(Effect::Forbid) },
    )
    .await;
    for (instant, open) in [
        ("07-01T20:59:59", true),
        ("07-01T21:00:00", false),
        ("07-02T04:59:59", false),
        ("07-02T05:00:00", true),
    ] {
        ward.at(&format!("2026-{instant}Z"));
        assert_eq!(ward.reads(ward.dean, ward.labs).await, open, "{instant}");
    }
}

#[tokio::test]
async fn a_network_rule_sees_through_ipv6_form_and_the_grid_shows_what_is_possible() {
    let ward = Ward::new().await;
    enact(
        &ward,
        RuleForm {
            networks: vec!["10.0.0.0/8".parse().unwrap()],
            outside: true,
            ..reading(Effect::Forbid)
        },
    )
    .await;
    for (address, open) in [
        ("10.1.2.3", true),
        ("::ffff:10.1.2.3", true),
        ("11.0.0.0", false),
        ("2001:db8::1", false),
        ("unknown", false),
    ] {
        assert_eq!(
            permitted(records::read(&ward.hospital, &from(ward.dean, address), ward.labs).await),
            open,
            "{address}"
        );
    }
    let overview = ward.overview(ward.as_alice()).await;
    assert_eq!(overview.sight(&overview.viewers()[0]).readable().count(), 3);
}

#[tokio::test]
async fn obligations_attach_to_other_grounds_and_open_nothing() {
    let ward = Ward::new().await;
    let obligations = [Obligation::RequirePurpose, Obligation::TellSupervisor].into();
    let rule = RuleForm { kinds: [Kind::LabReport].into(), obligations, ..reading(Effect::Oblige) };
    assert_eq!(
        rule.sentence(),
        "Staff have extra checks when they read test results. They must give a reason. Their manager is told."
    );
    enact(&ward, rule).await;
    assert_refused(ward.read(ward.dean, ward.labs).await, Reason::PurposeRequired);
    assert_refused(
        records::read_for(&ward.hospital, &by(ward.cara), ward.labs, "Curious").await,
        Reason::NoGround,
    );
    assert!(ward.told_staff(ward.ruth).await.is_empty());
    records::read_for(&ward.hospital, &by(ward.dean), ward.labs, "Results").await.unwrap();
    assert_eq!(ward.told_staff(ward.ruth).await, [Topic::WatchedAccess]);
}

#[tokio::test]
async fn what_is_typed_into_the_form_stays_text() {
    let ward = Ward::new().await;
    let department = r#"X" || true || "\" == "Ü"#.to_owned();
    enact(&ward, RuleForm { department: department.clone(), ..reading(Effect::Permit) }).await;
    assert!(!ward.reads(ward.cara, ward.labs).await);
    assert!(
        ward.hospital.policy().await.unwrap().rules().last().unwrap().says.contains(&department)
    );
    assert!(matches!(
        draft(&ward, Edit::Add(&reading(Effect::Permit))).await,
        Err(Error::Invalid(_))
    ));
}

#[tokio::test]
async fn faulty_cedar_is_refused_with_its_line() {
    let ward = Ward::new().await;
    let deep = format!(
        "\n\npermit (principal, action, resource) when {{ {}true{} }};",
        "(".repeat(5000),
        ")".repeat(5000)
    );
    for (cedar, words) in [
        ("\n// a\n\npermit (principal, action resource);", "line 3"),
        ("permit (principal is Staff, action, resource)\nwhen { principal.rank == 1 };", "line 2"),
        ("@grund(\"none\")\npermit (principal, action, resource);", "line 1: @grund"),
        ("@id(\"team-main\")\nforbid (principal, action, resource);", "another rule has the @id"),
        (&deep, "line 1: a rule can have"),
    ] {
        let error = draft_with(&ward, cedar).await.unwrap_err().to_string();
        assert!(error.contains(words), "{words}: {error}");
    }
}

#[tokio::test]
async fn an_active_rule_that_fails_to_evaluate_refuses_and_so_does_an_unreadable_policy() {
    let ward = Ward::new().await;
    let overflows = "@id(\"sum\") forbid (principal, action, resource) when { context.weekday + 9223372036854775807 < 0 };";
    activate(&ward, &draft_with(&ward, overflows).await.unwrap()).await.unwrap();
    assert_refused(ward.read(ward.dean, ward.labs).await, Reason::PolicyError);
    assert_eq!(ward.last_logged(Action::Read).await.rules, "sum");

    ward.tamper("INSERT INTO policy_versions (version, cedar, name, activated_at) VALUES (2, 'nonsense', '', 0)").await;
    assert_refused(ward.read(ward.dean, ward.labs).await, Reason::PolicyError);
    let back = drafts::start(&ward.hospital, &by(ward.ruth), "Back", Some(0)).await.unwrap();
    drafts::activate(&ward.hospital, &by(ward.ruth), back, Reviewed { revision: 1, against: 2 })
        .await
        .unwrap();
    assert!(ward.reads(ward.dean, ward.labs).await);
}

#[tokio::test]
async fn an_administrator_cannot_name_themself_in_a_rule() {
    let ward = Ward::new().await;
    let naming =
        |who: StaffId| format!("permit (principal == Staff::\"{who}\", action, resource);");
    assert_refused(
        activate(&ward, &draft_with(&ward, &naming(ward.ruth)).await.unwrap()).await,
        Reason::Oneself,
    );
    activate(&ward, &draft_with(&ward, &naming(ward.cara)).await.unwrap()).await.unwrap();
    assert!(ward.reads(ward.cara, ward.labs).await);
}

#[tokio::test]
async fn the_impact_names_who_gains_and_loses_what() {
    let ward = Ward::new().await;
    ward.enlist(ward.cara, TeamRole::Thought).await;
    let of = async |edit| {
        let groups =
            impact::of(&ward.hospital, &by(ward.ruth), &draft(&ward, edit).await.unwrap().cedar)
                .await
                .unwrap()
                .groups;
        let flat = |(names, differences): (Vec<String>, impact::Differences)| {
            (names.join(", "), differences.into_iter().collect::<Vec<_>>())
        };
        groups.into_iter().map(flat).collect::<Vec<_>>()
    };
    let reads = |shift, footing, always, kinds: &str| {
        (Difference { shift, footing, operation: Operation::Read, always }, kinds.parse().unwrap())
    };

    let at_night = RuleForm {
        roles: [Role::Nurse].into(),
        kinds: [Kind::LabReport].into(),
        hours: Some((time(22, 0, 0, 0), time(23, 0, 0, 0))),
        ..reading(Effect::Permit)
    };
    let gain = reads(Shift::Gains, Footing::AnyPatient, false, "lab_report");
    assert_eq!(of(Edit::Add(&at_night)).await, [("Bob Lindqvist".to_owned(), vec![gain])]);
    let loss = reads(
        Shift::Loses,
        Footing::Team(TeamRole::Thought),
        false,
        "medical_history treatment_summary lab_report prescription",
    );
    assert_eq!(of(Edit::Remove("team-advisers")).await, [("Cara Mbeki".to_owned(), vec![loss])]);
    assert_eq!(of(Edit::Remove("nothing")).await, []);
}

#[tokio::test]
async fn saved_scenarios_are_run_against_the_draft() {
    let ward = Ward::new().await;
    let (h, ruth) = (&ward.hospital, by(ward.ruth));
    let yaml = std::fs::read_to_string(repository().join("scenarios/consent.yaml")).unwrap();
    assert!(matches!(
        scenarios::save(h, &ruth, &yaml.replace("do: lift", "do: raise")).await,
        Err(Error::Invalid(_))
    ));
    scenarios::save(h, &ruth, &yaml).await.unwrap();
    let faults = async |rule| {
        let draft = draft(&ward, Edit::Remove(rule)).await.unwrap();
        scenarios::run_against(h, &ruth, &draft.cedar).await.unwrap().remove(0).faults
    };
    assert_eq!(faults("billing-payments").await, [""; 0]);
    assert_eq!(faults("front-desk-no-clinical").await.len(), 1);
}

#[tokio::test]
async fn the_case_study_passes_under_its_own_policy_and_not_under_ours() {
    let ward = Ward::new().await;
    let file =
        |name: &str| repository().join("examples/case-study").join(name).display().to_string();
    let test = |policy: &[&str]| {
        ward.run([&["policy", "test", "--json", &file("scenario.yaml")], policy].concat())
    };
    let ran = test(&["--policy", &file("policy.cedar")]);
    assert_eq!((ran.status, &ran.json()["passed"]), (0, &39.into()), "{ran:?}");
    assert_eq!(test(&[]).status, 1);
    let unusable = test(&["--policy", &file("scenario.yaml")]);
    assert!(
        unusable.status == 2 && unusable.stderr.contains("scenario.yaml: line 1"),
        "{unusable:?}"
    );
}

#[tokio::test]
async fn why_gives_the_real_answer_at_another_time_and_does_nothing_in_anyones_name() {
    let ward = Ward::in_mode(ConsentMode::TellMe).await;
    ward.enlist(ward.bob, TeamRole::Action).await;
    ward.delegate(ward.bob, ward.cara, "2h").await.unwrap();
    ward.forget_news().await;
    let ask = async |asker: StaffId, who: StaffId, later: &str| {
        let (actor, at) = (Actor::staff(who), ward.after(later));
        let question = Question {
            actor,
            entry: ward.labs,
            operation: Operation::Read,
            at,
            address: None,
            has_purpose: false,
        };
        why::explain(&ward.hospital, &by(asker), ward.alice, question)
            .await
            .map(|explanation| explanation.trace)
    };
    let now = ask(ward.ruth, ward.cara, "1h").await.unwrap();
    assert_eq!(
        (now.decision.outcome, now.care.unwrap().grounds.rules.to_string()),
        (Outcome::Permit, "team-action".to_owned())
    );
    assert!(ask(ward.ruth, ward.cara, "2h").await.unwrap().decision.because(Reason::NoGround));
    assert!(ask(ward.ruth, ward.fay, "0s").await.unwrap().prohibition.is_some());
    assert!(ward.told_staff(ward.ruth).await.is_empty());
    assert_eq!(ward.last_logged(Action::Explain).await.actor_id, Some(ward.ruth.person()));
    assert_refused(ask(ward.dean, ward.cara, "0s").await, Reason::NoGround);
}

#[test]
fn the_manuals_example_rule_is_valid() {
    let page = std::fs::read_to_string(repository().join("docs/policy.md")).unwrap();
    let cedar = page.split("```cedar").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(Policy::parse(cedar).unwrap().rules().count(), 1);
}
