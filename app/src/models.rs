//! The pieces that pages' view models are made of.

use std::sync::Arc;

use crate::Wording;
pub use crate::components::icons::Icon;

/// What surrounds every page.
#[derive(Debug, Clone, Default)]
pub struct Frame {
    pub hospital: String,
    pub stylesheet: String,
    /// The name of whoever is signed in.
    pub user: Option<String>,
    pub nav: Vec<NavItem>,
    /// The patient for whom a proxy is acting.
    pub acting_for: Option<String>,
    /// Whether the user can act in another capacity, or for someone else.
    pub can_switch: bool,
    pub demo: bool,
    /// What the last action came to.
    pub flash: Option<String>,
    /// Sent with every form, so that the server can tell a double submit.
    pub once: String,
    pub path: String,
    /// The tag of the page's language, such as `es`.
    pub language: &'static str,
    pub wording: Option<Arc<dyn Wording>>,
    /// `None` on pages that are in one language only.
    pub language_switch: Option<LanguageSwitch>,
    /// `None` on a page that has no script.
    pub live: Option<Live>,
    pub tour: Option<TourStep>,
}

/// What a page's islands need.
#[derive(Debug, Clone)]
pub struct Live {
    pub script: String,
    /// The address of its server-sent events.
    pub stream: String,
    /// On the emergency board, its mark from before it was read.
    pub board: String,
    /// Whether its form holds what was typed on an earlier page.
    pub came_filled: bool,
}

/// Where a visitor is in the demo's tour.
#[derive(Debug, Clone)]
pub struct TourStep {
    pub heading: String,
    pub text: &'static str,
    pub actions: Vec<Action>,
}

#[derive(Debug, Clone)]
pub struct LanguageSwitch {
    /// The tag of each other language, and its name in itself.
    pub others: Vec<(&'static str, &'static str)>,
    /// The page to come back to.
    pub back: String,
}

#[derive(Debug, Clone)]
pub struct NavItem {
    pub label: &'static str,
    pub href: String,
    pub icon: Icon,
    pub current: bool,
    /// How many things wait there.
    pub count: i64,
}

impl NavItem {
    pub(crate) fn is_inbox(&self) -> bool {
        self.icon == Icon::Bell
    }
}

pub type Fields = Vec<(String, String)>;

/// What was typed into the page's form, and what is wrong with it.
#[derive(Debug, Clone, Default)]
pub struct FormState {
    pub values: Fields,
    /// By field. An empty field name stands for the form as a whole.
    pub errors: Fields,
}

impl FormState {
    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.values.iter().filter(move |(field, _)| field == name).map(|(_, value)| value.as_str())
    }

    pub fn value(&self, name: &str) -> &str {
        self.values.iter().find(|(field, _)| field == name).map_or("", |(_, value)| value)
    }

    pub fn error(&self, name: &str) -> Option<&str> {
        self.errors.iter().find(|(field, _)| field == name).map(|(_, message)| message.as_str())
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Info,
    Good,
    Warn,
    Bad,
}

impl Tone {
    pub(crate) fn class(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Info => "info",
            Self::Good => "good",
            Self::Warn => "warn",
            Self::Bad => "bad",
        }
    }
}

#[derive(Debug, Clone)]
pub struct Tag {
    pub text: String,
    pub tone: Tone,
}

impl Tag {
    pub fn new(text: impl Into<String>, tone: Tone) -> Self {
        Self { text: text.into(), tone }
    }
}

/// A link, or with `fields` a button that posts them.
#[derive(Debug, Clone, Default)]
pub struct Action {
    pub label: String,
    /// Completes the label for a screen reader, where a list repeats it.
    pub context: String,
    pub href: String,
    pub fields: Option<Fields>,
    pub primary: bool,
}

impl Action {
    pub fn link(label: impl Into<String>, href: impl Into<String>) -> Self {
        Self { label: label.into(), href: href.into(), ..Self::default() }
    }

    pub fn post(
        label: impl Into<String>,
        href: impl Into<String>,
        fields: &[(&str, &str)],
    ) -> Self {
        let fields = fields.iter().map(|&(name, value)| (name.to_owned(), value.to_owned()));
        Self { fields: Some(fields.collect()), ..Self::link(label, href) }
    }

    pub fn about(self, context: impl Into<String>) -> Self {
        Self { context: context.into(), ..self }
    }

    pub fn primary(self) -> Self {
        Self { primary: true, ..self }
    }
}

/// What stands at the start of a row.
#[derive(Debug, Clone, Default)]
pub enum Mark {
    #[default]
    None,
    /// The initials of this name.
    Person(String),
    Icon(Icon, Tone),
}

/// One thing in a list.
#[derive(Debug, Clone, Default)]
pub struct Row {
    pub mark: Mark,
    pub title: String,
    pub href: Option<String>,
    pub tags: Vec<Tag>,
    /// Small print under the title.
    pub notes: Vec<String>,
    /// Sentences at full size.
    pub lines: Vec<String>,
    pub actions: Vec<Action>,
}

impl Row {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub fn person(name: &str) -> Self {
        Self { mark: Mark::Person(name.to_owned()), ..Self::new(name) }
    }

    pub fn icon(self, icon: Icon, tone: Tone) -> Self {
        Self { mark: Mark::Icon(icon, tone), ..self }
    }

    pub fn href(self, href: impl Into<String>) -> Self {
        Self { href: Some(href.into()), ..self }
    }

    pub fn tags(mut self, tags: impl IntoIterator<Item = Tag>) -> Self {
        self.tags.extend(tags);
        self
    }

    pub fn tag(self, text: impl Into<String>, tone: Tone) -> Self {
        self.tags([Tag::new(text, tone)])
    }

    /// An empty note is left out.
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.extend(Some(note.into()).filter(|note| !note.is_empty()));
        self
    }

    /// An empty line is left out.
    pub fn line(mut self, line: impl Into<String>) -> Self {
        self.lines.extend(Some(line.into()).filter(|line| !line.is_empty()));
        self
    }

    pub fn actions(mut self, actions: impl IntoIterator<Item = Action>) -> Self {
        self.actions.extend(actions);
        self
    }
}

/// One page of a longer list.
#[derive(Debug, Clone, Default)]
pub struct Listing {
    pub rows: Vec<Row>,
    pub pager: Pager,
}

#[derive(Debug, Clone, Default)]
pub struct Pager {
    /// Such as "26 to 50 of 112".
    pub position: String,
    pub previous: Option<Action>,
    pub next: Option<Action>,
}

/// A term and its value.
#[derive(Debug, Clone)]
pub struct Fact(pub &'static str, pub String);

/// One option of a radio group, a set of checkboxes or a drop-down.
#[derive(Debug, Clone)]
pub struct Choice {
    pub value: String,
    pub label: String,
    pub hint: String,
}

impl Choice {
    pub fn new(value: impl ToString, label: impl Into<String>) -> Self {
        Self { value: value.to_string(), label: label.into(), hint: String::new() }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: hint.into(), ..self }
    }
}

/// Finding someone by typing their name.
#[derive(Debug, Clone, Default)]
pub struct Picker {
    pub options: Vec<Choice>,
    /// Says that nobody matched, or that too many did.
    pub remark: Option<String>,
}

/// A line on a timeline.
#[derive(Debug, Clone)]
pub struct Moment {
    pub when: String,
    pub what: String,
    pub tone: Tone,
}

/// A piece of writing, with who wrote it and when.
#[derive(Debug, Clone)]
pub struct Passage {
    pub heading: String,
    pub byline: String,
    pub text: String,
    pub tags: Vec<Tag>,
}

/// Entries of one kind, by title.
#[derive(Debug, Clone)]
pub struct Bundle {
    pub label: String,
    pub titles: Vec<String>,
}
