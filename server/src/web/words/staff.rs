//! What staff's pages, which are in English, share with patients'. A patient's page asks its
//! [`Reader`] instead.

use carecircle_app::models::{Choice, Tag};

use super::Reader;
use crate::{decision::Outcome, domain::*, language::Language};

static STAFF: Reader = Reader::of(Language::English);

pub fn and_list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    STAFF.list(items)
}

pub fn entry_name(kind: Kind) -> &'static str {
    STAFF.entry_name(kind)
}

pub fn parts<'a>(kinds: impl IntoIterator<Item = &'a Kind>) -> String {
    STAFF.parts(kinds)
}

pub fn kind_choices<'a>(kinds: impl IntoIterator<Item = &'a Kind>) -> Vec<Choice> {
    STAFF.kind_choices(kinds)
}

pub fn label_name(label: &Label) -> &'static str {
    STAFF.label_name(label)
}

pub fn entry_tags(entry: &EntryFacts) -> Vec<Tag> {
    STAFF.entry_tags(entry)
}

pub fn mode_choices() -> Vec<Choice> {
    STAFF.mode_choices()
}

pub fn outcome_tag(outcome: Outcome) -> Tag {
    STAFF.outcome_tag(outcome)
}

pub fn outcome_choices() -> Vec<Choice> {
    STAFF.outcome_choices()
}

pub fn team_type_name(team_type: TeamType) -> &'static str {
    STAFF.team_type_name(team_type)
}

pub fn about_team(team: &AcuteTeam) -> String {
    STAFF.about_team(team)
}

pub fn opens(reads: &Set<Kind>, writes: &Set<Kind>) -> String {
    STAFF.opens(reads, writes)
}
