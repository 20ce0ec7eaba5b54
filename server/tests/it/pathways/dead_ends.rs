//! Finding out in advance that a team cannot finish.

use carecircle::{
    consent::rules,
    jobs,
    notify::Topic,
    registry::{
        people::Person,
        staff::{self, StaffDetails},
    },
    tasks::{
        planning::{self, Prospect},
        warnings,
    },
};

use super::*;

#[track_caller]
fn dead_end(outlook: Outlook) -> (String, Vec<StaffId>) {
    match outlook {
        Outlook::DeadEnd { why, helpers } => (why, helpers.iter().map(|who| who.id).collect()),
        other => unreachable!("no dead end: {other:?}"),
    }
}

#[tokio::test]
async fn a_denial_names_the_constraint_and_suggests_only_those_not_denied() {
    let case = Following::with_both_nurses(&side_by_side(SEPARATE)).await;
    let olga = case.staff("Olga Berg", Role::Nurse).await;
    case.enlist(case.sue, TeamRole::TaskOnly).await;
    case.assign("a", case.nina).await.unwrap();
    assert!(matches!(case.outlook().await, Outlook::CanFinish));
    case.forget_news().await;

    case.rule(denial(case.nina)).await;
    for told in [case.dean, case.sue] {
        assert_eq!(case.told_staff(told).await, [Topic::ReplacementNeeded, Topic::DeadEnd]);
    }
    assert_eq!(case.page().await.tasks[&case.task("a").await].stage, TaskStage::WentBack);
    let (why, helpers) = dead_end(case.outlook().await);
    assert!(why.contains(r#"whoever does "Draw up" must not do "Check""#), "{why}");
    assert_eq!(helpers, [olga]);
}

#[tokio::test]
async fn nobody_is_warned_while_the_team_can_still_finish() {
    let case = Following::with_both_nurses(&side_by_side("")).await;
    case.rule(denial(case.nina)).await;
    assert_eq!(case.told_staff(case.dean).await, [Topic::ReplacementNeeded]);
}

#[tokio::test]
async fn a_delegation_that_runs_out_can_leave_a_dead_end() {
    let case = Following::new(&side_by_side(SEPARATE)).await;
    case.delegate(case.bob, case.nina, "8h").await.unwrap();
    assert!(matches!(case.outlook().await, Outlook::CanFinish));
    jobs::housekeeping(&case.hospital).await.unwrap();
    assert_eq!(case.told_staff(case.dean).await, []);
    case.wait("8h");
    assert_eq!(dead_end(case.outlook().await).1, [case.nina]);
    for _ in 0..2 {
        let (one, other) = tokio::join!(
            warnings::warn_of_lapsed_delegations(&case.hospital),
            jobs::housekeeping(&case.hospital)
        );
        one.and(other).unwrap();
        assert_eq!(case.told_staff(case.dean).await, [Topic::DeadEnd]);
    }
}

#[tokio::test]
async fn a_member_who_comes_to_advise_can_leave_a_dead_end() {
    for (constraint, is_waiting, told) in
        [(SEPARATE, false, true), (SEPARATE, true, true), ("", false, false)]
    {
        let case = Following::new(&side_by_side(constraint)).await;
        case.enlist(case.cara, TeamRole::Main).await;
        if is_waiting {
            let mode = ConsentMode::AskFirst;
            rules::set_mode(&case.hospital, &case.as_alice(), case.alice, mode).await.unwrap();
        }
        case.add(case.nina, TeamRole::Action).await;
        case.forget_news().await;
        case.set_role(case.nina, TeamRole::Thought).await.unwrap();
        let expected = Vec::from_iter(told.then_some(Topic::DeadEnd));
        assert_eq!(case.told_staff(case.cara).await, expected, "{constraint:?}, {is_waiting}");
    }
}

#[tokio::test]
async fn so_can_a_new_role_that_ends_a_delegation() {
    let case = Following::new(&side_by_side(SEPARATE)).await;
    case.enlist(case.cara, TeamRole::Main).await;
    case.delegate(case.bob, case.nina, "8h").await.unwrap();
    case.forget_news().await;
    case.set_role(case.bob, TeamRole::Action).await.unwrap();
    assert_eq!(case.told_staff(case.cara).await, [Topic::DeadEnd]);
}

#[tokio::test]
async fn so_can_the_loss_of_a_staff_role() {
    let case = Following::with_both_nurses(&side_by_side(SEPARATE)).await;
    case.forget_news().await;
    let details = StaffDetails {
        person: Person::new("Nina Rossi", Some("nina@example.org".parse().unwrap())),
        roles: [Role::Pharmacist].into(),
        job_title: "Pharmacist".to_owned(),
        ..StaffDetails::default()
    };
    staff::change(&case.hospital, &by(case.ruth), case.nina, &details).await.unwrap();
    assert_eq!(case.told_staff(case.dean).await, [Topic::DeadEnd]);
}

#[tokio::test]
async fn only_the_person_who_left_can_clear_a_binding() {
    let case = Following::new(&side_by_side(BOUND)).await;
    case.carry_out("a", case.bob).await;
    case.remove(case.bob).await.unwrap();
    assert_eq!(dead_end(case.outlook().await).1, [case.bob]);
    case.rule(denial(case.bob)).await;
    assert_eq!(dead_end(case.outlook().await).1, []);
}

#[tokio::test]
async fn a_lead_is_told_beforehand_which_assignment_leads_to_a_dead_end() {
    // With two nurses, whoever does `a` has to do `c` too.
    let chain = "
name: Chain
tasks: {a: {role: nurse}, b: {role: nurse}, c: {role: nurse}}
separate: [{between: [[a, c], [b]]}]";
    let case = Following::with_both_nurses(chain).await;
    let (hospital, dean) = (&case.hospital, by(case.dean));
    case.assign("a", case.bob).await.unwrap();
    let prospect = async |step, who| {
        let people =
            planning::candidates(hospital, &dean, case.task(step).await).await.unwrap().people;
        people.into_iter().find(|(person, _)| person.id == who).unwrap().1
    };
    assert!(matches!(prospect("b", case.bob).await, Prospect::Barred(_)));
    assert!(matches!(prospect("c", case.bob).await, Prospect::Leads(Outlook::CanFinish)));
    assert!(matches!(prospect("c", case.nina).await, Prospect::Leads(Outlook::Misassigned { .. })));

    case.assign("c", case.nina).await.unwrap();
    assert!(matches!(case.outlook().await, Outlook::Misassigned { .. }));
    let plan =
        planning::open(hospital, &dean, case.run).await.unwrap().suggest().await.unwrap().unwrap();
    assert_eq!(plan.values().flatten().count(), 3);
    runs::assign(hospital, &dean, case.run, &plan).await.unwrap();
    assert!(matches!(case.outlook().await, Outlook::CanFinish));
}

#[tokio::test]
async fn a_whole_plan_is_one_mail_and_no_plan_is_suggested_at_a_dead_end() {
    let case = Following::new(&side_by_side(SEPARATE)).await;
    let (hospital, dean) = (&case.hospital, by(case.dean));
    let suggest =
        async || planning::open(hospital, &dean, case.run).await.unwrap().suggest().await.unwrap();
    assert!(matches!(suggest().await, Err(Outlook::DeadEnd { .. })));

    case.enlist(case.nina, TeamRole::TaskOnly).await;
    case.forget_news().await;
    runs::assign(hospital, &dean, case.run, &suggest().await.unwrap()).await.unwrap();
    assert_eq!(case.told(case.alice.person()).await, [Topic::TaskAssigned; 2]);
    assert_eq!(case.mailed().await, ["alice", "tom"]);
}
