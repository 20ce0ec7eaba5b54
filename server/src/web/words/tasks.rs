//! Tasks in words.

use carecircle_app::models::{Icon, Row, Tag, Tone};

use super::{Reader, Words, duration};
use crate::{
    domain::{Kind, Moment, Set, TaskStage},
    language::fill,
};

impl Reader {
    /// What a task opens, in a sentence or two.
    pub fn opens(&self, reads: &Set<Kind>, writes: &Set<Kind>) -> String {
        let id = match (reads.is_empty(), writes.is_empty()) {
            (true, true) => "task-opens-nothing",
            (false, true) => "task-opens-reading",
            (true, false) => "task-opens-writing",
            (false, false) => "task-opens-both",
        };
        fill!(self, id, reads = self.parts(reads.iter()), writes = self.parts(writes.iter()))
    }
}

impl Words {
    pub fn stage_tag(&self, stage: TaskStage) -> Tag {
        match stage {
            TaskStage::InProgress { until } => Tag::new(
                format!("In progress, {} left", duration(until.since(self.now))),
                Tone::Info,
            ),
            TaskStage::WentBack => Tag::new("Went back: needs someone", Tone::Bad),
            TaskStage::Ready => Tag::new("Ready to start", Tone::Info),
            TaskStage::Unassigned => Tag::new("Needs someone", Tone::Warn),
            TaskStage::WaitsForPatient => Tag::new("Waiting for the patient", Tone::Warn),
            TaskStage::AwaitsTurn => Tag::new("Later", Tone::Plain),
        }
    }

    /// Empty where there is no date.
    pub fn due(&self, due_at: Option<Moment>) -> String {
        due_at.map(|due| format!("Due by {}", self.end(due))).unwrap_or_default()
    }

    pub fn task_row(&self, title: &str, stage: TaskStage, due_at: Option<Moment>) -> Row {
        let tag = self.stage_tag(stage);
        let overdue = due_at.is_some_and(|due| due <= self.now);
        Row::new(title)
            .icon(Icon::List, tag.tone)
            .tags([tag])
            .tags(overdue.then(|| Tag::new("Overdue", Tone::Bad)))
    }
}
