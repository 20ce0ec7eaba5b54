//! Tasks and pathways, in the patient's words.

use carecircle_app::{models, pages::tasks::Journey};

use super::Side;
use crate::{
    pathways::{
        engine::{Progress, TaskState},
        model::StepId,
    },
    tasks::{course::Course, view::TaskView},
    web::{kit::prelude::*, tasks::progress_line},
};

impl Side {
    /// With `only`, just that person's.
    pub(super) fn task_rows(&self, case: &Case, only: Option<StaffId>) -> Vec<Row> {
        let row = |TaskView { task, stage, assignee, .. }: TaskView| {
            let (when, tone) = match stage {
                TaskStage::InProgress { .. } => (self.words.say("task-in-progress"), Tone::Info),
                TaskStage::WaitsForPatient => (self.words.say("task-waits"), Tone::Warn),
                TaskStage::AwaitsTurn => (self.words.say("task-later"), Tone::Plain),
                _ => (self.words.say("task-not-started"), Tone::Plain),
            };
            let row = Row::new(task.title)
                .icon(Icon::List, tone)
                .line(self.words.opens(&task.reads, &task.writes));
            match assignee.filter(|_| only.is_none()) {
                Some(who) => row.tag(when, tone).note(who.name),
                None => row,
            }
        };
        let tasks = self.overview.tasks(case).into_iter();
        tasks.filter(|view| only.is_none() || view.task.assignee == only).map(row).collect()
    }
}

pub(super) fn journey(words: &Words, case: &Case, course: &Course) -> Journey {
    let pathway = course.pathway();
    let step = |(step, progress): (&StepId, Progress)| {
        let (when, tone) = match progress.state {
            TaskState::Done => (words.say("task-done"), Tone::Good),
            TaskState::Skipped => return None,
            _ if !case.is_open() => (words.say("task-not-done"), Tone::Plain),
            TaskState::Enabled => (words.say("task-here"), Tone::Info),
            TaskState::Upcoming if pathway.flow.is_some() => {
                (words.say("task-if-needed"), Tone::Plain)
            }
            TaskState::Upcoming => (words.say("task-later"), Tone::Plain),
        };
        Some(models::Moment { what: pathway.title(step).to_owned(), when: when.to_owned(), tone })
    };
    Journey {
        name: pathway.name.clone(),
        about: format!(
            "{}. {}",
            progress_line(words, course),
            pathway.description.as_deref().unwrap_or_default()
        ),
        steps: course.run().progress().into_iter().filter_map(step).collect(),
    }
}
