//! What came with a request, and what is wrong with it.

use std::str::FromStr;

use carecircle_app::models::{Fields, FormState};
use jiff::civil::Date;

use super::{Failure, carried::TICKET, upload::Upload};
use crate::{
    access::{self, Error},
    domain::{Email, PartialDate, Problems},
    language::Language,
    records::Query,
    web::words,
};

#[derive(Debug, Clone, Default)]
pub struct Form {
    state: FormState,
    posted: bool,
    /// Of its errors.
    pub(super) language: Language,
    /// The file that came with the form, if one was chosen.
    pub upload: Option<Upload>,
}

impl Form {
    pub(super) fn posted(values: Fields) -> Self {
        Self { state: FormState { values, errors: Vec::new() }, posted: true, ..Self::default() }
    }

    /// From the query string, or carried over from the page before.
    pub(super) fn given(values: Fields) -> Self {
        Self { posted: false, ..Self::posted(values) }
    }

    pub(super) fn state(&self) -> &FormState {
        &self.state
    }

    pub fn fields(&self) -> &Fields {
        &self.state.values
    }

    /// Whether the form was sent to be carried out. Opening a link never counts, and nor does
    /// pressing "Find" beside a name.
    pub fn submitted(&self) -> bool {
        self.posted && !self.has("find")
    }

    /// Whether it was sent, or carried over from a form that was.
    pub(super) fn was_typed(&self) -> bool {
        self.posted || self.has(TICKET)
    }

    pub fn is_sound(&self) -> bool {
        self.state.errors.is_empty()
    }

    pub fn text(&self, name: &str) -> &str {
        self.state.value(name)
    }

    pub fn has(&self, name: &str) -> bool {
        !self.text(name).trim().is_empty()
    }

    /// A value that, if it is unusable, is as good as absent.
    pub fn get<T: FromStr>(&self, name: &str) -> Option<T> {
        self.text(name).trim().parse().ok()
    }

    pub fn all<T: FromStr, C: FromIterator<T>>(&self, name: &str) -> C {
        self.state.all(name).filter_map(|value| value.parse().ok()).collect()
    }

    pub fn say(&self, id: &'static str) -> &'static str {
        self.language.say(id)
    }

    pub fn required<T: FromStr>(&mut self, name: &str, otherwise: &str) -> Option<T> {
        let value = self.get(name);
        if value.is_none() {
            self.fail(name, otherwise);
        }
        value
    }

    pub fn optional<T: FromStr>(&mut self, name: &str, otherwise: &str) -> Option<T> {
        if self.has(name) { self.required(name, otherwise) } else { None }
    }

    pub fn email(&mut self, name: &str) -> Option<Email> {
        self.optional(name, self.say("form-enter-email"))
    }

    pub fn day(&mut self, name: &str) -> Option<Date> {
        self.optional(name, self.say("form-enter-date"))
    }

    /// A date typed as day, month and year. It may stay as incomplete as it was `before`.
    pub fn remembered_date(
        &mut self,
        name: &str,
        before: Option<PartialDate>,
    ) -> Option<PartialDate> {
        let parts = ["year", "month", "day"]
            .map(|part| self.text(&format!("{name}_{part}")).trim().to_owned());
        let given: Vec<String> = parts
            .iter()
            .filter(|part| !part.is_empty())
            .map(|part| format!("{part:0>2}"))
            .collect();
        let date = given.join("-").parse().ok();
        let date = date.filter(|date| matches!(date, PartialDate::Day(_)) || Some(*date) == before);
        if date.is_none() {
            self.fail(name, "Enter a real date, with a day, a month and a year of 4 digits");
        }
        date
    }

    /// A path in the portal, and never a way out of it.
    pub fn local_path(&self, name: &str) -> &str {
        let path = self.text(name);
        let plain = path.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\');
        if plain && path.starts_with('/') && !path.starts_with("//") { path } else { "/" }
    }

    pub fn page(&self) -> usize {
        self.get("page").unwrap_or(1)
    }

    /// The search box above a list of entries.
    pub fn query(&self) -> Query {
        Query { words: self.text("q").to_owned(), kind: self.get("kind"), page: self.page() }
    }

    /// Starts a form with present values, unless something has been typed into it.
    pub fn start_with<'a>(&mut self, values: impl IntoIterator<Item = (&'a str, String)>) {
        if !self.was_typed() {
            self.state
                .values
                .extend(values.into_iter().map(|(name, value)| (name.to_owned(), value)));
        }
    }

    pub fn set(&mut self, name: &str, value: impl ToString) {
        self.state.values.retain(|(field, _)| field != name);
        self.state.values.push((name.to_owned(), value.to_string()));
    }

    /// Only a field's first error is kept. An empty name stands for the whole form.
    pub fn fail(&mut self, name: &str, message: &str) {
        if self.state.error(name).is_none() {
            self.state.errors.push((name.to_owned(), message.to_owned()));
        }
    }

    pub fn absorb(&mut self, problems: &Problems) {
        problems
            .iter()
            .for_each(|problem| self.fail(problem.field, &problem.message_in(self.language)));
    }

    /// The result of a use case, or `None` where the form should be shown again with its errors.
    pub fn attempt<T>(&mut self, result: access::Result<T>) -> Result<Option<T>, Failure> {
        match result {
            Ok(value) => return Ok(Some(value)),
            Err(Error::Invalid(problems)) => self.absorb(&problems),
            Err(Error::Refused(decision)) => {
                let refusal = words::refusal(&decision).ok_or_else(Failure::not_found)?;
                let field = refusal
                    .fields
                    .iter()
                    .find(|field| self.state.values.iter().any(|(name, _)| name == *field));
                self.fail(field.unwrap_or(&""), self.say(refusal.advice));
            }
            Err(other) => return Err(other.into()),
        }
        Ok(None)
    }
}
