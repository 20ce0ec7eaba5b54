//! One request of the walk, and how each kind of user is to be treated.

use std::collections::HashMap;

use axum::http::Method;
use carecircle::domain::PersonId;
use strum::VariantArray;

use crate::web::{
    browser::Fields,
    clinic::Clinic,
    who::{Who, Who::*},
};

pub const EVERYONE: &[Who] = Who::VARIANTS;

pub fn signed_in() -> Vec<Who> {
    EVERYONE.iter().copied().filter(|who| !matches!(who, Nobody | Leaver)).collect()
}

pub fn staff() -> Vec<Who> {
    let mut staff = signed_in();
    staff.retain(|who| !matches!(who, Patient | OtherPatient | Proxy | ExProxy));
    staff
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Treatment {
    Admitted,
    /// Refused, and told what to do instead.
    Advised,
    /// Let in to the record, which holds no such thing for them.
    FindsNothing,
    /// Refused as if there were no such thing.
    Hidden,
    AskedToSignIn,
}

/// Whoever is not named is refused, and learns nothing.
pub struct Entry {
    pub method: Method,
    /// As in the table of routes.
    pub route: &'static str,
    pub fields: Fields,
    /// Whether it has to leave a mark, for those who are let in.
    pub must_change: bool,
    identifiers: HashMap<&'static str, String>,
    /// The placeholder whose very existence is a secret.
    secret: Option<&'static str>,
    treatments: Vec<(Who, Treatment)>,
}

pub fn get(route: &'static str) -> Entry {
    Entry {
        method: Method::GET,
        route,
        fields: Fields::new(),
        must_change: false,
        identifiers: HashMap::new(),
        secret: route.split('/').find_map(placeholder),
        treatments: Vec::new(),
    }
}

/// The fields must be valid, so that nothing but the access rules can refuse them.
pub fn post(route: &'static str, fields: &[(&str, &str)]) -> Entry {
    Entry { method: Method::POST, must_change: true, ..get(route).sending(fields) }
}

fn placeholder(segment: &str) -> Option<&str> {
    segment.strip_prefix('{')?.strip_suffix('}')
}

/// What a placeholder stands for, unless the entry says otherwise.
fn usual(clinic: &Clinic, placeholder: &str) -> String {
    match placeholder {
        "patient" => clinic.alice().to_string(),
        "case" => clinic.case.to_string(),
        "entry" => clinic.shared.to_string(),
        "request" => clinic.request.to_string(),
        "receipt" => clinic.receipt.to_string(),
        "event" => clinic.access.to_string(),
        "concern" => clinic.concern.to_string(),
        "person" => clinic.person(Proxy).to_string(),
        "staff" | "viewer" => clinic.person(Nurse).to_string(),
        other => panic!("say what {{{other}}} stands for, by `with`"),
    }
}

impl Entry {
    pub fn sending(self, fields: &[(&str, &str)]) -> Self {
        let fields = fields.iter().map(|&(name, value)| (name.to_owned(), value.to_owned()));
        Self { fields: fields.collect(), ..self }
    }

    pub fn with(mut self, placeholder: &'static str, identifier: impl ToString) -> Self {
        self.identifiers.insert(placeholder, identifier.to_string());
        self
    }

    /// Where the secret is not the first placeholder.
    pub fn hiding(self, placeholder: &'static str) -> Self {
        Self { secret: Some(placeholder), ..self }
    }

    pub fn may_change_nothing(self) -> Self {
        Self { must_change: false, ..self }
    }

    pub fn admits(self, users: &[Who]) -> Self {
        self.treats(users, Treatment::Admitted)
    }

    pub fn advises(self, users: &[Who]) -> Self {
        self.treats(users, Treatment::Advised)
    }

    pub fn has_nothing_for(self, users: &[Who]) -> Self {
        self.treats(users, Treatment::FindsNothing)
    }

    fn treats(mut self, users: &[Who], treatment: Treatment) -> Self {
        self.treatments.extend(users.iter().map(|&who| (who, treatment)));
        self
    }

    pub fn treatment(&self, who: Who) -> Treatment {
        match self.treatments.iter().find(|(named, _)| *named == who) {
            Some(&(_, treatment)) => treatment,
            None if matches!(who, Nobody | Leaver) => Treatment::AskedToSignIn,
            None => Treatment::Hidden,
        }
    }

    pub fn path(&self, clinic: &Clinic) -> String {
        self.filled(clinic, None)
    }

    /// The path of a like thing that does not exist.
    pub fn path_of_nothing(&self, clinic: &Clinic) -> Option<String> {
        self.secret.map(|secret| self.filled(clinic, Some(secret)))
    }

    fn filled(&self, clinic: &Clinic, made_up: Option<&str>) -> String {
        let fill = |segment: &str| {
            let Some(name) = placeholder(segment) else { return segment.to_owned() };
            let real = self.identifiers.get(name).cloned().unwrap_or_else(|| usual(clinic, name));
            match (made_up == Some(name), real.parse::<i64>()) {
                (false, _) => real,
                (true, Ok(number)) => (number + 1_000_000).to_string(),
                (true, Err(_)) => PersonId::random().to_string(),
            }
        };
        self.route.split('/').map(fill).collect::<Vec<_>>().join("/")
    }
}
