//! Administrators' pages for the hospital's policy.

pub mod activate;
pub mod drafts;
pub mod rule;
pub mod scenarios;
pub mod versions;

use pages::office::policy::CodeLine;
use similar::{ChangeTag, TextDiff};

use crate::{
    decision::{HospitalRule, Reason},
    web::kit::prelude::*,
};

const DESK: &str = "/admin/policy";
const LINES_OF_CONTEXT: usize = 2;

fn draft_path(id: DraftId) -> String {
    format!("{DESK}/drafts/{id}")
}

fn rule_row(rule: &HospitalRule) -> Row {
    let (icon, tone, effect) = match rule.reason {
        Some(Reason::HospitalForbids) => (Icon::Stop, Tone::Bad, "Forbids"),
        Some(Reason::TeamRole) => (Icon::People, Tone::Info, "Team role"),
        Some(_) => (Icon::Check, Tone::Good, "Permits"),
        None => (Icon::Eye, Tone::Warn, "Adds checks"),
    };
    Row::new(&rule.says).icon(icon, tone).note(dotted([effect, &rule.id]))
}

fn diff(old: &str, new: &str) -> Vec<CodeLine> {
    let diff = TextDiff::from_lines(old, new);
    let mut lines = Vec::new();
    for group in diff.grouped_ops(LINES_OF_CONTEXT) {
        lines.extend((!lines.is_empty()).then(|| CodeLine {
            margin: "⋯".to_owned(),
            text: String::new(),
            tone: None,
        }));
        lines.extend(group.iter().flat_map(|op| diff.iter_changes(op)).map(|change| {
            let (margin, tone) = match change.tag() {
                ChangeTag::Delete => ("−", Some(Tone::Bad)),
                ChangeTag::Insert => ("+", Some(Tone::Good)),
                ChangeTag::Equal => ("", None),
            };
            CodeLine { margin: margin.to_owned(), text: change.value().trim_end().to_owned(), tone }
        }));
    }
    lines
}
