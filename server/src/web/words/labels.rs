//! Names for kinds, labels, roles and modes, and the rows that are made of them.

use carecircle_app::models::{self, Choice, Icon, Passage, Row, Tag, Tone};

use super::{Words, dotted, humanised};
use crate::{
    cases::timeline::{Happening, Line},
    domain::*,
    records::{Heading, Text},
    registry::staff::Colleague,
};

/// A kind as a part of the record, and as one entry.
pub fn kind_names(kind: Kind) -> (&'static str, &'static str) {
    let one = match kind {
        Kind::LabReport => "Test result",
        Kind::Prescription => "Medicine",
        Kind::PatientNote => "Care note",
        Kind::PsychotherapyNote => "Therapy note",
        Kind::Payment => "Payment",
        uncounted => uncounted.words(),
    };
    (kind.words(), one)
}

pub fn part_name(kind: Kind) -> &'static str {
    kind_names(kind).0
}

/// Kinds within a sentence: "test results and medicines".
pub fn parts<'a>(kinds: impl IntoIterator<Item = &'a Kind>) -> String {
    super::and_list(kinds.into_iter().map(|&kind| part_name(kind).to_lowercase()))
}

pub fn kind_choices<'a>(kinds: impl IntoIterator<Item = &'a Kind>) -> Vec<Choice> {
    kinds.into_iter().map(|&kind| Choice::new(kind, part_name(kind))).collect()
}

pub fn label_name(label: &Label) -> &'static str {
    match label.code() {
        "PSY" | "MH" | "BH" => "Mental health",
        "HIV" => "HIV",
        "STD" | "SEX" => "Sexual health",
        "ETH" | "SUD" | "ETHUD" | "OPIOIDUD" => "Alcohol or drugs",
        "SDV" => "Abuse or violence",
        "GDIS" => "Genetics",
        "R" => "Restricted",
        "V" => "Very restricted",
        _ => "Sensitive",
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

pub fn mode_choices() -> Vec<Choice> {
    let choice = |&mode: &ConsentMode| {
        let (name, meaning) = mode_words(mode);
        Choice::new(mode, name).hint(meaning)
    };
    ConsentMode::ALL.iter().map(choice).collect()
}

pub fn mode_words(mode: ConsentMode) -> (&'static str, &'static str) {
    match mode {
        ConsentMode::AskFirst => ("Ask me first", "Nobody new sees anything until I say yes."),
        ConsentMode::TellMe => {
            ("Tell me", "They can start at once. I get an email, and I can stop them.")
        }
        ConsentMode::Quiet => (
            "Just list them",
            "They can start at once. I get no email, but I can see and stop them here.",
        ),
    }
}

pub fn job_line(who: &Colleague) -> String {
    dotted([who.job_title.as_str(), who.organisation.as_deref().unwrap_or_default()])
}

pub fn colleague_row(who: impl Into<Colleague>) -> Row {
    let who = who.into();
    Row::person(&who.name).note(job_line(&who))
}

pub fn entry_tags(entry: &EntryFacts) -> Vec<Tag> {
    let private =
        (entry.is_private() && entry.kind.is_clinical()).then(|| Tag::new("Private", Tone::Plain));
    private
        .into_iter()
        .chain(entry.labels.iter().map(|label| Tag::new(label_name(label), Tone::Warn)))
        .collect()
}

pub fn deceased_tag(deceased: bool) -> Option<Tag> {
    deceased.then(|| Tag::new("Has died", Tone::Plain))
}

impl Words {
    /// What someone in this role does, for a patient.
    pub fn duty(&self, role: TeamRole) -> String {
        let (you, your) = (&self.you, &self.your);
        match role {
            TeamRole::Main => format!("Leads {your} care"),
            TeamRole::Action => format!("Treats {you}"),
            TeamRole::Thought => format!("Advises on {your} case"),
            TeamRole::Management => format!("Organises {your} care team"),
            TeamRole::TaskOnly => "Helps with set tasks".to_owned(),
        }
    }

    /// What a role opens, for a patient.
    pub fn reach(&self, role: TeamRole) -> String {
        match role {
            TeamRole::Main => {
                "Can see and add to everything shared with the team, and can bring in colleagues."
                    .to_owned()
            }
            TeamRole::Action => {
                "Can see everything shared with the team, but cannot change it.".to_owned()
            }
            TeamRole::Thought | TeamRole::Management => format!(
                "Can see what is shared with the team, unless it is private. Is not told {} name, though a note may mention it.",
                self.your
            ),
            TeamRole::TaskOnly => {
                "Sees only what a task needs, and only while doing it.".to_owned()
            }
        }
    }

    pub fn about_entry(&self, entry: &Heading) -> String {
        dotted([kind_names(entry.facts.kind).1, &self.partial(entry.dated)])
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
            .tags(entry_tags(&entry.facts))
            .note(self.about_entry(entry))
    }

    pub fn passages(&self, texts: &[Text]) -> Vec<Passage> {
        let passage = |(index, text): (usize, &Text)| Passage {
            heading: if index == 0 { "Entry".to_owned() } else { format!("Amendment {index}") },
            byline: dotted([
                text.author.as_deref().unwrap_or("From another system"),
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
            let name = line.name.as_deref().unwrap_or("The hospital");
            let role = line.role.map(&role_name).unwrap_or_default();
            let (what, tone) = match line.happening {
                Happening::Opened => (format!("{name} opened the case"), Tone::Info),
                Happening::Asked => (format!("{name} was put forward ({role})"), Tone::Warn),
                Happening::Joined => (format!("{name} joined ({role})"), Tone::Good),
                Happening::RoleChanged => (format!("{name} has a new role ({role})"), Tone::Good),
                Happening::Left => (format!("{name} left"), Tone::Plain),
                Happening::NeverJoined => (format!("{name} did not join"), Tone::Plain),
                Happening::Closed => (format!("{name} closed the case"), Tone::Info),
            };
            models::Moment { when: self.moment(line.at), what, tone }
        };
        lines.iter().map(moment).collect()
    }
}
