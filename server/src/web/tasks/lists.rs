//! Tasks as rows: one's own, and those of a case.

use super::runs::{forecast, progress_line, standing_tag};
use crate::{
    cases::view::CaseView,
    tasks::{
        mine::{self, MyTask},
        view::{Board, RunView, TaskView},
    },
    web::kit::prelude::*,
};

const SHOWN_TODAY: usize = 6;

pub async fn mine(v: Visit) -> Reply {
    let (tasks, words) =
        (mine::list(&v.hospital, &v.staff(), v.form.text("q"), v.form.page()).await?, v.words());
    v.show(pages::tasks::MyTasks { tasks: v.listing(&tasks, |task| own_row(&words, task)) }).await
}

/// The most pressing ones, and the way to the rest.
pub async fn today(v: &Visit) -> Result<(Vec<Row>, Vec<Action>), Failure> {
    let (tasks, words) = (mine::list(&v.hospital, &v.staff(), "", 1).await?, v.words());
    let pressing = tasks.items.iter().filter(|task| task.stage != TaskStage::AwaitsTurn);
    let rows: Vec<Row> = pressing.take(SHOWN_TODAY).map(|task| own_row(&words, task)).collect();
    let all = (tasks.total > rows.len())
        .then(|| Action::link(format!("All my tasks ({})", tasks.total), "/tasks"));
    Ok((rows, all.into_iter().collect()))
}

fn own_row(words: &Words, task: &MyTask) -> Row {
    let row = words.task_row(task.title.as_deref().unwrap_or("A task"), task.stage, task.due_at);
    let about = [
        task.patient.clone().unwrap_or_default(),
        format!("Case {}", task.code),
        words.due(task.due_at),
    ];
    Row {
        href: task.title.as_ref().map(|_| format!("/tasks/{}", task.id)),
        ..row.note(dotted(about))
    }
}

pub(super) fn team_row(words: &Words, view: &TaskView) -> Row {
    let TaskView { task, stage, assignee, .. } = view;
    let verb = if assignee.is_some() { "Reassign" } else { "Assign" };
    let assign = Action::link(verb, format!("/tasks/{}/assign", task.id)).about(&task.title);
    let who = match (assignee, task.role) {
        (Some(who), _) => who.name.clone(),
        (None, role) => {
            role.map(|role| format!("Role needed: {}", role.name())).unwrap_or_default()
        }
    };
    words
        .task_row(&task.title, *stage, task.due_at)
        .href(format!("/tasks/{}", task.id))
        .note(dotted([who, words.due(task.due_at)]))
        .actions(view.may_assign.then_some(assign))
}

pub fn board(words: &Words, case: &CaseView, board: &Board) -> pages::tasks::Board {
    let offers = [("Add a task", "tasks"), ("Start a pathway", "pathways")];
    let offers =
        offers.map(|(label, what)| Action::link(label, format!("/cases/{}/{what}/new", case.id)));
    let finished = board.finished.iter().map(|task| {
        Row::new(&task.title)
            .icon(Icon::Check, Tone::Good)
            .note(dotted([&task.name, &words.moment(task.finished_at)]))
    });
    pages::tasks::Board {
        actions: if case.may.lead { offers.into() } else { Vec::new() },
        runs: board.runs.iter().map(run_row).collect(),
        tasks: board.tasks.iter().map(|task| team_row(words, task)).collect(),
        finished: finished.collect(),
    }
}

fn run_row(run: &RunView) -> Row {
    let trouble = run.outlook.as_ref().map(forecast).filter(|forecast| forecast.tone != Tone::Good);
    Row::new(&run.course.pathway().name)
        .href(format!("/runs/{}", run.course.id))
        .icon(Icon::Route, trouble.as_ref().map_or(Tone::Info, |trouble| trouble.tone))
        .tags([standing_tag(run)])
        .note(progress_line(&Reader::of(Language::English), &run.course))
        .line(
            trouble
                .map(|trouble| format!("{} {}", trouble.headline, trouble.detail))
                .unwrap_or_default(),
        )
}
