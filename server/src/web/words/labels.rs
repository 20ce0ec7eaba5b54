//! Names for kinds, labels, roles and modes, and the rows that are made of them.

use carecircle_app::models::{self, Choice, Icon, Passage, Row, Tag, Tone};

use super::{Reader, Words, dotted, humanised};
use crate::{
    cases::timeline::{Happening, Line},
    domain::*,
    language::fill,
    records::{Heading, Text},
    registry::staff::Colleague,
};

impl Reader {
    /// A kind as a part of the record.
    pub fn part_name(&self, kind: Kind) -> &'static str {
        self.say(kind.messages()[0])
    }

    /// A kind as one entry.
    pub fn entry_name(&self, kind: Kind) -> &'static str {
        self.say(kind.messages()[1])
    }

    /// Kinds within a sentence: "test results and medicines".
    pub fn parts<'a>(&self, kinds: impl IntoIterator<Item = &'a Kind>) -> String {
        self.list(kinds.into_iter().map(|kind| self.say(kind.messages()[2])))
    }

    pub fn kind_choices<'a>(&self, kinds: impl IntoIterator<Item = &'a Kind>) -> Vec<Choice> {
        kinds.into_iter().map(|&kind| Choice::new(kind, self.part_name(kind))).collect()
    }

    pub fn label_name(&self, label: &Label) -> &'static str {
        self.say(match label.code() {
            "PSY" | "MH" | "BH" => "label-mental-health",
            "HIV" => "label-hiv",
            "STD" | "SEX" => "label-sexual-health",
            "ETH" | "SUD" | "ETHUD" | "OPIOIDUD" => "label-substances",
            "SDV" => "label-violence",
            "GDIS" => "label-genetics",
            "R" => "label-restricted",
            "V" => "label-very-restricted",
            _ => "label-sensitive",
        })
    }

    pub fn entry_tags(&self, entry: &EntryFacts) -> Vec<Tag> {
        let private = (entry.is_private() && entry.kind.is_clinical())
            .then(|| Tag::new(self.say("entry-private"), Tone::Plain));
        let labels = entry.labels.iter().map(|label| Tag::new(self.label_name(label), Tone::Warn));
        private.into_iter().chain(labels).collect()
    }

    pub fn mode_choices(&self) -> Vec<Choice> {
        let choice = |&mode: &ConsentMode| {
            let [name, meaning] = self.mode_words(mode);
            Choice::new(mode, name).hint(meaning)
        };
        ConsentMode::ALL.iter().map(choice).collect()
    }

    /// Its name, and what it means.
    pub fn mode_words(&self, mode: ConsentMode) -> [&'static str; 2] {
        let messages = match mode {
            ConsentMode::AskFirst => ["mode-ask-first", "mode-ask-first-meaning"],
            ConsentMode::TellMe => ["mode-tell-me", "mode-tell-me-meaning"],
            ConsentMode::Quiet => ["mode-quiet", "mode-quiet-meaning"],
        };
        messages.map(|id| self.say(id))
    }
}

/// A team role's name for staff, and what it allows.
pub fn team_role(role: TeamRole) -> (&'static str, &'static str) {
    match role {
        TeamRole::Main => ("Lead", "Reads and writes shared entries, and runs the team."),
        TeamRole::Action => ("Treating", "Reads all shared entries. Knows who the patient is."),
        TeamRole::Thought => {
            ("Adviser", "Reads shared entries that are not private, under a case code.")
        }
        TeamRole::Management => {
            ("Coordinator", "As an adviser, and sees the members’ work details.")
        }
        TeamRole::TaskOnly => {
            ("Tasks only", "Sees entries only while doing a task that opens them.")
        }
    }
}

pub fn role_choices(settings: &Settings) -> Vec<Choice> {
    settings.roles.all().iter().map(|role| Choice::new(role, humanised(role.code()))).collect()
}

pub fn operation_choices() -> Vec<Choice> {
    vec![Choice::new(Operation::Read, "Read"), Choice::new(Operation::Write, "Write")]
}

pub fn finding_choices() -> Vec<Choice> {
    vec![
        Choice::new(Finding::Justified, "Justified")
            .hint("There was a good reason. Their trust rises."),
        Choice::new(Finding::Misuse, "Misuse")
            .hint("It should not have happened. Their trust falls."),
    ]
}

pub fn finding_tag(finding: Option<Finding>) -> Tag {
    match finding {
        None => Tag::new("To review", Tone::Warn),
        Some(Finding::Justified) => Tag::new("Justified", Tone::Good),
        Some(Finding::Misuse) => Tag::new("Misuse", Tone::Bad),
    }
}

pub fn team_role_choices(roles: &[TeamRole]) -> Vec<Choice> {
    roles.iter().map(|&role| Choice::new(role, team_role(role).0).hint(team_role(role).1)).collect()
}

pub fn job_line(who: &Colleague) -> String {
    dotted([who.job_title.as_str(), who.organisation.as_deref().unwrap_or_default()])
}

pub fn colleague_row(who: impl Into<Colleague>) -> Row {
    let who = who.into();
    Row::person(&who.name).note(job_line(&who))
}

pub fn deceased_tag(deceased: bool) -> Option<Tag> {
    deceased.then(|| Tag::new("Has died", Tone::Plain))
}

impl Words {
    /// What someone in this role does, for a patient.
    pub fn duty(&self, role: TeamRole) -> String {
        let id = match role {
            TeamRole::Main => "duty-main",
            TeamRole::Action => "duty-action",
            TeamRole::Thought => "duty-thought",
            TeamRole::Management => "duty-management",
            TeamRole::TaskOnly => "duty-task-only",
        };
        fill!(self, id)
    }

    /// What someone in this role does and what it opens, in sentences for a patient.
    pub fn role(&self, role: TeamRole) -> String {
        let reach = match role {
            TeamRole::Main => "reach-main",
            TeamRole::Action => "reach-action",
            TeamRole::Thought | TeamRole::Management => "reach-advisory",
            TeamRole::TaskOnly => "reach-task-only",
        };
        format!("{}. {}", self.duty(role), fill!(self, reach))
    }

    pub fn about_entry(&self, entry: &Heading) -> String {
        dotted([self.entry_name(entry.facts.kind), &self.partial(entry.dated)])
    }

    pub fn entry_row(&self, entry: &Heading, href: String) -> Row {
        let icon = if entry.facts.is_private() && entry.facts.kind.is_clinical() {
            Icon::Lock
        } else {
            Icon::File
        };
        Row::new(&entry.title)
            .href(href)
            .icon(icon, Tone::Plain)
            .tags(self.entry_tags(&entry.facts))
            .note(self.about_entry(entry))
    }

    pub fn passages(&self, texts: &[Text]) -> Vec<Passage> {
        let passage = |(index, text): (usize, &Text)| Passage {
            heading: if index == 0 {
                self.say("entry-heading").to_owned()
            } else {
                fill!(self, "entry-amendment", number = index)
            },
            byline: dotted([
                text.author.as_deref().unwrap_or(self.say("entry-imported")),
                &self.moment(text.written_at),
            ]),
            text: text.body.clone(),
            tags: Vec::new(),
        };
        texts.iter().enumerate().map(passage).collect()
    }

    /// `role_name` gives a role in the reader's words.
    pub fn timeline(
        &self,
        lines: &[Line],
        role_name: impl Fn(TeamRole) -> String,
    ) -> Vec<models::Moment> {
        let moment = |line: &Line| {
            let name = line.name.as_deref().unwrap_or(self.say("fact-hospital"));
            let role = line.role.map(&role_name).unwrap_or_default();
            let (id, tone) = match line.happening {
                Happening::Opened => ("timeline-opened", Tone::Info),
                Happening::Asked => ("timeline-asked", Tone::Warn),
                Happening::Joined => ("timeline-joined", Tone::Good),
                Happening::RoleChanged => ("timeline-role-changed", Tone::Good),
                Happening::Left => ("timeline-left", Tone::Plain),
                Happening::NeverJoined => ("timeline-never-joined", Tone::Plain),
                Happening::Closed => ("timeline-closed", Tone::Info),
            };
            models::Moment { when: self.moment(line.at), what: fill!(self, id, name, role), tone }
        };
        lines.iter().map(moment).collect()
    }
}
