//! Turns, roles, choices, loops and versions.

use carecircle::{decision::Reason, notify::Topic};

use super::*;

const LOOP: &str = "
name: Dose
tasks:
  draw: {role: nurse, reads: [lab_report], due: 4h}
  give: {role: nurse, due: 1h}
  note: {role: doctor}
flow:
  start: draw
  draw: right
  right: {ask: Is it right?, answers: {Right: give, Again: afresh, Abandon: note}}
  afresh: {release: redrawn, then: draw}
  give: end
  note: end
separate: [{between: [[draw], [give]], release: redrawn}]";

#[tokio::test]
async fn a_task_needs_its_role_and_its_turn_and_falls_due_from_then() {
    let case = Following::with_both_nurses(LOOP).await;
    assert_refused(case.assign("draw", case.dean).await, Reason::LacksRole);
    case.assign("give", case.nina).await.unwrap();
    assert_refused(case.start("give", case.nina).await, Reason::OutOfTurn);

    case.carry_out("draw", case.bob).await;
    assert!(case.told_staff(case.dean).await.contains(&Topic::ChoiceWaiting));
    assert_refused(case.start("give", case.nina).await, Reason::OutOfTurn);
    case.wait("3h");
    case.answer(case.dean, "right", "Right").await.unwrap();
    assert!(case.told_staff(case.nina).await.contains(&Topic::TaskReady));
    let tasks: Vec<_> = case
        .page()
        .await
        .tasks
        .into_values()
        .map(|view| (view.task.title, view.task.due_at))
        .collect();
    assert_eq!(tasks, [("give".to_owned(), Some(case.after("1h")))]);

    case.carry_out("give", case.nina).await;
    assert!(case.page().await.run.course.run().is_complete());
}

#[tokio::test]
async fn losing_the_staff_role_bars_the_start() {
    let case = Following::new(LOOP).await;
    case.assign("draw", case.bob).await.unwrap();
    case.tamper("UPDATE staff_roles SET role = 'paramedic' WHERE role = 'nurse'").await;
    assert_refused(case.start("draw", case.bob).await, Reason::LacksRole);
}

#[tokio::test]
async fn only_a_lead_answers_and_only_what_is_being_asked() {
    let case = Following::new(LOOP).await;
    assert_refused(case.answer(case.dean, "right", "Right").await, Reason::OutOfTurn);
    case.carry_out("draw", case.bob).await;
    assert_refused(case.answer(case.bob, "right", "Right").await, Reason::NotALead);
    assert_refused(case.answer(case.dean, "right", "Maybe").await, Reason::OutOfTurn);
    case.answer(case.dean, "right", "Abandon").await.unwrap();
    assert_refused(case.answer(case.dean, "right", "Right").await, Reason::OutOfTurn);
}

#[tokio::test]
async fn a_loop_brings_a_task_round_again_and_its_release_frees_people() {
    let case = Following::with_both_nurses(LOOP).await;
    case.carry_out("draw", case.bob).await;
    assert_refused(case.assign("give", case.bob).await, Reason::SeparationOfDuty);
    case.answer(case.dean, "right", "Again").await.unwrap();
    assert!(!case.reads(case.bob, case.labs).await);

    case.carry_out("draw", case.nina).await;
    case.answer(case.dean, "right", "Right").await.unwrap();
    assert_refused(case.assign("give", case.nina).await, Reason::SeparationOfDuty);
    case.carry_out("give", case.bob).await;
}

#[tokio::test]
async fn a_run_keeps_the_version_that_it_began_with() {
    let case = Following::new(&side_by_side("")).await;
    let (hospital, ruth) = (&case.hospital, by(case.ruth));
    let second =
        kept::write(hospital, &ruth, Some(case.template), &side_by_side(SEPARATE)).await.unwrap();
    kept::activate(hospital, &ruth, second).await.unwrap();
    let later = runs::start(hospital, &by(case.dean), case.case, case.template).await.unwrap();
    kept::retire(hospital, &ruth, second).await.unwrap();

    case.carry_out("a", case.bob).await;
    case.carry_out("b", case.bob).await;
    let later = view::run(hospital, &by(case.dean), later).await.unwrap().run.course;
    assert_eq!((later.version, later.pathway().separate.len()), (2, 1));
    let retired = runs::start(hospital, &by(case.dean), case.case, case.template).await;
    assert_eq!(retired.unwrap_err().to_string(), "Choose a pathway that is in use");
}

#[tokio::test]
async fn stopping_a_run_ends_the_access_of_a_task_in_progress() {
    let case = Following::new(LOOP).await;
    case.assign("draw", case.bob).await.unwrap();
    case.start("draw", case.bob).await.unwrap();
    assert!(case.reads(case.bob, case.labs).await);
    runs::stop(&case.hospital, &by(case.dean), case.run).await.unwrap();
    assert!(!case.reads(case.bob, case.labs).await);
    assert_refused(
        runs::stop(&case.hospital, &by(case.dean), case.run).await,
        Reason::PathwayEnded,
    );
}
