//! Tasks in words.

use carecircle_app::models::{Icon, Row, Tag, Tone};

use super::{Words, duration, parts};
use crate::domain::{Kind, Moment, Set, TaskStage};

/// Completes "they can …", or `None` for a task that opens nothing.
fn abilities(reads: &Set<Kind>, writes: &Set<Kind>) -> Option<String> {
    let can = |verb: &str, kinds: &Set<Kind>| {
        (!kinds.is_empty()).then(|| format!("{verb} {}", parts(kinds.iter())))
    };
    match (can("read", reads), can("add to", writes)) {
        (Some(read), Some(write)) => Some(format!("{read}. They can also {write}")),
        (read, write) => read.or(write),
    }
}

/// What a task opens, in a sentence or two.
pub fn opens(reads: &Set<Kind>, writes: &Set<Kind>) -> String {
    abilities(reads, writes).map_or("It opens nothing in the record.".to_owned(), |can| {
        format!("While doing it they can {can}.")
    })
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
