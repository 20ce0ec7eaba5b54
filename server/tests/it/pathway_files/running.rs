//! Following a pathway: whose turn it is, who may take it, and whether the team can finish.

use std::collections::BTreeMap;

use carecircle::pathways::{
    engine::{Event, OutOfTurn, Run, Runnable, TaskState},
    model::StepId,
    solver::{self, Plan, Staffing, StepLimit, Team},
};
use itertools::Itertools;

use super::{nursing, shipped};

/// `task.Person` finishes a task, and `choice=Answer` answers a question.
fn event(text: &str) -> Event<&str> {
    match (text.split_once('.'), text.split_once('=')) {
        (Some((task, by)), _) => Event::Finished { task: task.into(), by },
        (_, chosen) => {
            let (choice, answer) = chosen.unwrap();
            Event::Chose { choice: choice.into(), answer: answer.to_owned() }
        }
    }
}

fn after<'a>(runnable: &'a Runnable, history: &'a str) -> Run<'a, &'a str> {
    Run::replay(runnable, &history.split_terminator(", ").map(event).collect_vec()).unwrap()
}

fn pairs(text: &str) -> impl Iterator<Item = (StepId, &str)> {
    let pairs = text.split_whitespace().map(|pair| pair.split_once('.').unwrap());
    pairs.map(|(task, person)| (task.into(), person))
}

fn finish<'a>(run: &Run<'_, &'a str>, able: &'a str) -> Staffing<Plan<&'a str>> {
    solver::finish(run, &pairs(able).collect::<Team<_>>(), StepLimit::STANDARD)
}

#[test]
fn branches_run_side_by_side_loop_and_join() {
    let pathway = shipped("diagnosis-and-deductible");
    let enabled = |run: &Run<'_, &str>| run.enabled().iter().sorted().join(" ");
    assert_eq!(enabled(&after(&pathway, "")), "check_insurance plan_tests");

    let mut run = after(&pathway, "plan_tests.Mary, second_check.Tom");
    assert_eq!(run.questions()[0].answers, ["Yes", "No"]);
    assert_eq!(run.apply(&event("send_quote.Jo")), Err(OutOfTurn::Task("send_quote".into())));
    assert!(matches!(run.apply(&event("agreed=Maybe")), Err(OutOfTurn::Answer { .. })));
    assert_eq!(run.apply(&event("insured=Yes")), Err(OutOfTurn::Choice("insured".into())));
    for (next, expected) in [
        ("agreed=No", "check_insurance plan_tests"),
        ("plan_tests.Tom", "check_insurance second_check"),
        ("second_check.Mary", "check_insurance"),
        ("agreed=Yes", "check_insurance"),
        ("check_insurance.Dennis", ""),
        ("insured=Yes", "work_out_share"),
        ("work_out_share.Dennis", "send_quote"),
        ("send_quote.Jo", ""),
    ] {
        assert!(!run.is_complete());
        run.apply(&event(next)).unwrap();
        assert_eq!(enabled(&run), expected, "after {next}");
    }
    assert!(run.is_complete());
    assert_eq!(run.released(), [&"new_plan".into()]);
    assert_eq!(run.progress()[0].times_done, 2);
}

#[test]
fn a_task_is_skipped_only_once_no_loop_can_bring_it_back() {
    let pathway = shipped("prescription-review");
    let correct = StepId::from("correct");
    let mut run =
        after(&pathway, "draft.Ann, review.Dean, approved=Yes, send.Ann, check_medicines.Pat");
    assert_eq!(run.progress()[&correct].state, TaskState::Upcoming);
    run.apply(&event("safe=Yes")).unwrap();
    let states = run.progress().values().map(|progress| progress.state).collect_vec();
    use TaskState::{Done, Enabled, Skipped};
    assert_eq!(states, [Done, Done, Skipped, Done, Done, Enabled]);
}

#[test]
fn constraints_weigh_history_and_who_holds_other_tasks_up_to_a_release() {
    let pathway = shipped("diagnosis-and-deductible");
    let round = "plan_tests.Mary, second_check.Tom";
    for (history, held, wanted, is_allowed) in [
        ("", "plan_tests.Mary", "second_check.Mary", false),
        ("", "second_check.Mary", "plan_tests.Mary", false),
        ("", "plan_tests.Mary", "second_check.Tom", true),
        ("", "check_insurance.Dennis", "work_out_share.Jones", false),
        ("", "check_insurance.Dennis", "check_insurance.Jones", true),
        ("plan_tests.Mary", "", "second_check.Mary", false),
        ("plan_tests.Mary", "second_check.Tom", "plan_tests.Tom", true),
        (round, "", "plan_tests.Tom", true),
        ("check_insurance.Dennis", "", "work_out_share.Jones", false),
        ("check_insurance.Dennis, insured=Try another policy", "", "work_out_share.Jones", true),
    ] {
        let (task, person) = pairs(wanted).next().unwrap();
        let objections =
            after(&pathway, history).objections(&task, &person, &pairs(held).collect());
        assert_eq!(objections.is_empty(), is_allowed, "{history}; {held}; {wanted}");
    }
}

#[test]
fn one_person_will_do_for_separated_tasks_that_never_meet() {
    let exclusive = "separate: [{between: [[a], [b]]}]
flow: {start: q, q: {ask: Which?, answers: {x: a, y: b}}, a: end, b: end}";
    let released = "separate: [{between: [[a], [b]], release: o}]
flow: {start: a, a: r, r: {release: o, then: b}, b: end}";
    for rest in [exclusive, released] {
        let pathway = Runnable::new(nursing("a b", rest)).unwrap();
        let run = after(&pathway, "");
        assert!(matches!(finish(&run, "a.Ann b.Ann"), Staffing::Possible(_)));
        assert!(
            run.objections(&"b".into(), &"Ann", &BTreeMap::from([("a".into(), "Ann")])).is_empty()
        );
    }
}

#[test]
fn when_a_bound_person_leaves_a_loop_with_a_release_is_the_only_way_out() {
    let pathway = shipped("diagnosis-and-deductible");
    let history = "plan_tests.Mary, second_check.Tom, agreed=Yes, check_insurance.Dennis";
    let without_dennis = "check_insurance.Jones work_out_share.Jones send_quote.Jo";
    let mut run = after(&pathway, history);
    let events = "insured=Try another policy, check_insurance.Jones, insured=Yes, \
                  work_out_share.Jones, send_quote.Jo";
    let events = events.split(", ").map(event).collect();
    let plan = Plan { events, assignment: pairs(without_dennis).collect() };
    assert_eq!(finish(&run, without_dennis), Staffing::Possible(plan));

    run.apply(&event("insured=Yes")).unwrap();
    let Staffing::Impossible(dead_end) = finish(&run, without_dennis) else { unreachable!() };
    assert_eq!(
        dead_end.describe(pathway.pathway()),
        "There are not the right people for \"Work out your share of the cost\", because the \
         same person must do \"Check your insurance\" and \"Work out your share of the cost\"."
    );
}

#[test]
fn going_round_a_loop_for_ever_does_not_hide_a_dead_end() {
    let pathway = shipped("diagnosis-and-deductible");
    let able = "plan_tests.Mary second_check.Tom check_insurance.Dennis work_out_share.Jones send_quote.Jo";
    let Staffing::Impossible(dead_end) = finish(&after(&pathway, ""), able) else { unreachable!() };
    assert_eq!(dead_end.tasks, ["check_insurance".into(), "work_out_share".into()]);
    assert_eq!(dead_end.constraints, pathway.duties()[1..]);
}
