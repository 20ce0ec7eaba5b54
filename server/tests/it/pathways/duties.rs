//! Separation and binding of duty, on every way to come by a task.

use carecircle::{
    decision::Reason,
    tasks::{runs::Plan, work::StandIn},
};

use super::*;

impl Following {
    async fn plan(&self, a: Option<StaffId>, b: Option<StaffId>) -> Result<()> {
        let plan = Plan::from([(self.task("a").await, a), (self.task("b").await, b)]);
        runs::assign(&self.hospital, &by(self.dean), self.run, &plan).await
    }
}

#[tokio::test]
async fn bound_tasks_change_hands_only_together() {
    let case = Following::with_both_nurses(&side_by_side(BOUND)).await;
    let (bob, nina) = (Some(case.bob), Some(case.nina));
    case.plan(bob, bob).await.unwrap();
    assert_refused(case.assign("a", case.nina).await, Reason::BindingOfDuty);
    assert_refused(case.plan(nina, bob).await, Reason::BindingOfDuty);
    case.plan(nina, nina).await.unwrap();

    case.start("a", case.nina).await.unwrap();
    assert_refused(case.plan(bob, bob).await, Reason::TaskStarted);
    assert_refused(case.plan(None, None).await, Reason::TaskStarted);
}

#[tokio::test]
async fn a_refused_hand_over_makes_no_delegate() {
    let case = Following::new(&side_by_side(BOUND)).await;
    case.carry_out("a", case.bob).await;
    case.assign("b", case.bob).await.unwrap();
    let (task, bob) = (case.task("b").await, by(case.bob));
    for (who, reason) in [(case.nina, Reason::BindingOfDuty), (case.cara, Reason::LacksRole)] {
        let to = StandIn { who, until: Some(case.after("8h")), why: "" };
        assert_refused(work::hand_over(&case.hospital, &bob, task, to).await, reason);
        assert_eq!(case.membership(who).await, None);
    }
}

#[tokio::test]
async fn of_two_assignments_at_once_only_one_gets_a_separated_person() {
    let case = Following::new(&side_by_side(SEPARATE)).await;
    let (a, b, dean) = (case.task("a").await, case.task("b").await, by(case.dean));
    let assign = |task| work::assign(&case.hospital, &dean, task, case.bob);
    for _ in 0..10 {
        let (first, second) = tokio::join!(assign(a), assign(b));
        assert_ne!(permitted(first), permitted(second));
        case.plan(None, None).await.unwrap();
    }
}

#[tokio::test]
async fn starting_is_checked_again_even_when_two_start_at_once() {
    let case = Following::new(&side_by_side(SEPARATE)).await;
    case.assign("a", case.bob).await.unwrap();
    case.tamper("UPDATE tasks SET membership_id = (SELECT MAX(membership_id) FROM tasks)").await;
    let (a, b, bob) = (case.task("a").await, case.task("b").await, by(case.bob));
    let start = |task| work::start(&case.hospital, &bob, task);
    for _ in 0..10 {
        let (first, second) = tokio::join!(start(a), start(b));
        assert_ne!(first.is_ok(), second.is_ok());
        assert_refused(first.and(second), Reason::SeparationOfDuty);
        case.wait("24h");
    }
}

#[tokio::test]
async fn two_tasks_that_finish_at_once_both_count() {
    let case = Following::with_both_nurses(&side_by_side(SEPARATE)).await;
    case.plan(Some(case.bob), Some(case.nina)).await.unwrap();
    case.start("a", case.bob).await.unwrap();
    case.start("b", case.nina).await.unwrap();
    let (a, b, bob, nina) =
        (case.task("a").await, case.task("b").await, by(case.bob), by(case.nina));
    tokio::try_join!(work::finish(&case.hospital, &bob, a), work::finish(&case.hospital, &nina, b))
        .unwrap();
    assert!(case.page().await.run.course.run().is_complete());
}
