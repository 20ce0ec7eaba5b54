//! What a `Consent` says, as clauses that our rules can express exactly, or the cause why not.
//!
//! Different elements of a provision are ANDed, repeats of one are ORed, and a nested provision
//! is an exception to its parent.

use jiff::{civil::Date, tz::TimeZone};
use serde_json::Value;

use super::{
    element::Element,
    labels,
    report::{Fault, Result},
};
use crate::{
    domain::{Kind, Label, Moment, Part, Set},
    fhir::{span::Span, systems::*},
};

/// The elements that narrow a provision, each of which is a list.
const CONDITIONS: [&str; 6] = ["actor", "action", "purpose", "securityLabel", "class", "data"];
/// Together, everything that a hospital does with a record. Treatment includes emergencies.
const HOSPITAL_PURPOSES: [&str; 3] = ["TREAT", "HPAYMT", "HOPERAT"];
const EMERGENCY_PURPOSES: [&str; 2] = ["ETREAT", "BTG"];

pub enum Clause<'a> {
    Restriction(Restriction<'a>),
    Permission(Permission<'a>),
}

pub struct Restriction<'a> {
    /// References. With none, it is about all staff.
    pub actors: Vec<&'a Value>,
    /// With no parts and no entries, it is about the whole record.
    pub parts: Vec<Part>,
    /// References.
    pub entries: Vec<&'a Value>,
    pub writing_only: bool,
    pub first_day: Option<Date>,
    pub last_day: Option<Date>,
    pub in_emergency: bool,
}

pub struct Permission<'a> {
    /// References.
    pub actors: Vec<&'a Value>,
    pub reads: Set<Kind>,
    pub writes: Set<Kind>,
    pub from: Option<Moment>,
    /// Exclusive.
    pub until: Moment,
}

pub fn clauses<'a>(consent: &'a Value, zone: &TimeZone) -> Result<Vec<Clause<'a>>> {
    let policy = |codes: [&str; 2]| {
        consent
            .all("policyRule.coding")
            .into_iter()
            .any(|coding| is_one_of(coding, ACT_CODE, &codes))
    };
    let (opts_in, opts_out) = (policy(["OPTIN", "OPTINR"]), policy(["OPTOUT", "OPTOUTE"]));
    let root = Provision::new(&consent["provision"], Period::default(), zone)?;
    let is_narrowed = root.is_narrowed();
    let exceptions = root.exceptions(zone)?;
    let denies = root.effect == Some(Effect::Deny);
    if opts_out && (!denies || is_narrowed || root.has("period")) {
        return refuse("it opts out, and we cannot close a record to all but its exceptions");
    }
    if denies {
        return Ok(vec![root.restriction(zone)?]);
    }
    if root.effect.is_none() {
        // HL7's own examples use such a root both for what is allowed and for what is not.
        // It surely permits only where nothing but denials are excepted from it.
        let only_restricts = exceptions.iter().all(|one| one.effect == Some(Effect::Deny));
        if is_narrowed || !only_restricts || (root.has("period") && exceptions.is_empty()) {
            return refuse("its provision has no `type`, so it could either permit or deny");
        }
        if !opts_in {
            return refuse("it has neither a provision `type` nor the `policyRule` OPTIN");
        }
    }
    if is_narrowed {
        return refuse(
            "its root provision permits only some access, and we cannot forbid all the rest. \
             Nest the provision if it is meant as a grant",
        );
    }
    let clauses = exceptions.iter().map(|exception| match exception.effect {
        Some(Effect::Deny) => exception.restriction(zone),
        Some(Effect::Permit) => exception.permission(),
        None => refuse("a nested provision has no `type`"),
    });
    clauses.collect()
}

pub fn refuse<T>(cause: impl ToString) -> Result<T> {
    Err(Fault::unusable(cause))
}

pub fn is_one_of(coding: &Value, system: &str, codes: &[&str]) -> bool {
    code_in(coding, system).is_some_and(|code| codes.contains(&code))
}

fn code_in<'a>(coding: &'a Value, system: &str) -> Option<&'a str> {
    coding["code"].as_str().filter(|_| coding["system"] == system)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Effect {
    Permit,
    Deny,
}

#[derive(Debug, Clone, Copy, Default)]
struct Period {
    start: Option<Moment>,
    /// Exclusive.
    end: Option<Moment>,
}

impl Period {
    /// The part of this period that is also in `json`.
    fn narrowed(self, json: &Value, zone: &TimeZone) -> Result<Self> {
        only_elements(json, "a period", |name| ["start", "end"].contains(&name))?;
        let bound = |name| match &json[name] {
            Value::Null => Ok(None),
            Value::String(text) => Span::parse(text, zone).map(Some).map_err(Fault::unusable),
            _ => refuse(format!("a period's `{name}` is not a date")),
        };
        let start = self.start.max(bound("start")?.map(|span| span.start));
        let end = self.end.into_iter().chain(bound("end")?.map(|span| span.end)).min();
        if start.zip(end).is_some_and(|(start, end)| end <= start) {
            return refuse("a period ends before it starts, or lies outside its parent's");
        }
        Ok(Self { start, end })
    }

    fn days(self, zone: &TimeZone) -> Result<(Option<Date>, Option<Date>)> {
        let is_midnight = |at: Moment| Moment::start_of(at.date(zone), zone) == at;
        if !self.start.into_iter().chain(self.end).all(is_midnight) {
            return refuse("a restriction lasts whole days in the hospital's time zone");
        }
        Ok((self.start.map(|at| at.date(zone)), self.end.map(|at| at.last_day(zone))))
    }
}

/// Refuses what it does not know, since any element could change the meaning.
pub fn only_elements(json: &Value, what: &str, known: impl Fn(&str) -> bool) -> Result<()> {
    let names = match json {
        Value::Null => return Ok(()),
        Value::Object(fields) => fields.keys(),
        _ => return refuse(format!("{what} is not a JSON object")),
    };
    let mut names = names.filter(|name| *name != "id" && *name != "extension");
    match names.find(|name| !known(name)) {
        Some(name) => refuse(format!("{what} has `{name:.40}`, which our rules cannot express")),
        None => Ok(()),
    }
}

struct Provision<'a> {
    json: &'a Value,
    effect: Option<Effect>,
    period: Period,
}

impl<'a> Provision<'a> {
    fn new(json: &'a Value, parents: Period, zone: &TimeZone) -> Result<Self> {
        let is_list = |name: &str| name == "provision" || CONDITIONS.contains(&name);
        only_elements(json, "a provision", |name| {
            is_list(name) || ["type", "period"].contains(&name)
        })?;
        for (name, value) in json.as_object().into_iter().flatten() {
            // An empty list could mean nothing or everything.
            let is_filled =
                |items: &Vec<Value>| !items.is_empty() && items.iter().all(Value::is_object);
            if is_list(name) && !value.as_array().is_some_and(is_filled) {
                return refuse(format!(
                    "a provision's `{name}` is not a list of one or more objects"
                ));
            }
        }
        let effect = match &json["type"] {
            Value::Null => None,
            code if code == "permit" => Some(Effect::Permit),
            code if code == "deny" => Some(Effect::Deny),
            _ => return refuse("a provision's `type` is neither `permit` nor `deny`"),
        };
        Ok(Self { json, effect, period: parents.narrowed(&json["period"], zone)? })
    }

    fn has(&self, element: &str) -> bool {
        self.json.get(element).is_some()
    }

    fn exceptions(&self, zone: &TimeZone) -> Result<Vec<Self>> {
        let nested = self.json.all("provision").into_iter();
        nested.map(|json| Self::new(json, self.period, zone)).collect()
    }

    /// Whether it is about less than everyone, everything and every purpose.
    fn is_narrowed(&self) -> bool {
        let narrows = |&name: &&str| name != "purpose" && self.has(name);
        CONDITIONS.iter().any(narrows) || !self.has_every_purpose()
    }

    fn has_every_purpose(&self) -> bool {
        let purposes = self.json.all("purpose");
        let is_named = |code: &&str| purposes.iter().any(|one| is_one_of(one, ACT_REASON, &[code]));
        purposes.is_empty() || HOSPITAL_PURPOSES.iter().all(is_named)
    }

    fn check_purposes(&self) -> Result<()> {
        if self.has_every_purpose() {
            return Ok(());
        }
        refuse("our rules hold for every purpose: give none, or all of TREAT, HPAYMT and HOPERAT")
    }

    fn restriction(&self, zone: &TimeZone) -> Result<Clause<'a>> {
        self.check_purposes()?;
        if ["securityLabel", "class", "data"].iter().filter(|name| self.has(name)).count() > 1 {
            return refuse("a restriction takes only one of `securityLabel`, `class` and `data`");
        }
        let writing_only = match self.actions()? {
            Actions { reads: true, writes: true, .. } => false,
            Actions { reads: false, writes: true, others: false } => true,
            _ => return refuse("we can deny `access` and `correct` together, or `correct` alone"),
        };
        let exceptions = self.exceptions(zone)?;
        if !exceptions.iter().all(|exception| exception.excepts_emergencies_from(self)) {
            return refuse("the only exception to a restriction is a permit for ETREAT or BTG");
        }
        let (first_day, last_day) = self.period.days(zone)?;
        let mut parts: Vec<Part> = self.kinds()?.iter().copied().map(Part::Kind).collect();
        for coding in self.json.all("securityLabel") {
            parts.extend(labelled_parts(coding)?);
        }
        Ok(Clause::Restriction(Restriction {
            actors: self.actors()?,
            parts,
            entries: self.entries()?,
            writing_only,
            first_day,
            last_day,
            in_emergency: exceptions.is_empty(),
        }))
    }

    /// Whether it permits in an emergency all that `parent` denies, and nothing else.
    fn excepts_emergencies_from(&self, parent: &Self) -> bool {
        let purposes = self.json.all("purpose");
        let repeats = |name: &str| !self.has(name) || self.json[name] == parent.json[name];
        self.effect == Some(Effect::Permit)
            && !self.has("provision")
            && !purposes.is_empty()
            && purposes.iter().all(|purpose| is_one_of(purpose, ACT_REASON, &EMERGENCY_PURPOSES))
            && repeats("period")
            && CONDITIONS.iter().all(|&name| name == "purpose" || repeats(name))
    }

    fn permission(&self) -> Result<Clause<'a>> {
        self.check_purposes()?;
        if let Some(name) = ["securityLabel", "data", "provision"].iter().find(|n| self.has(n)) {
            return refuse(format!("a grant goes by kind of entry, and cannot have `{name}`"));
        }
        let (actors, actions) = (self.actors()?, self.actions()?);
        let Some(until) = self.period.end.filter(|_| !actors.is_empty()) else {
            return refuse("a grant needs an `actor` and the `end` of a period");
        };
        if actions.others {
            return refuse("we can grant only `access` and `correct`");
        }
        let mut kinds = self.kinds()?;
        if kinds.is_empty() {
            kinds.extend(Kind::ALL.iter().copied().filter(|kind| kind.is_grantable()));
        }
        let granted = |is_named: bool| if is_named { kinds.clone() } else { Set::default() };
        let (reads, writes) = (granted(actions.reads), granted(actions.writes));
        Ok(Clause::Permission(Permission { actors, reads, writes, from: self.period.start, until }))
    }

    fn actions(&self) -> Result<Actions> {
        let mut actions =
            Actions { reads: !self.has("action"), writes: !self.has("action"), others: false };
        for action in self.json.all("action") {
            match action.all("coding").into_iter().find_map(|one| code_in(one, CONSENT_ACTION)) {
                Some("access") => actions.reads = true,
                Some("correct") => actions.writes = true,
                Some("collect" | "use" | "disclose") => actions.others = true,
                _ => return refuse("an `action` is not one of FHIR's consent actions"),
            }
        }
        Ok(actions)
    }

    fn actors(&self) -> Result<Vec<&'a Value>> {
        let recipient = |actor: &'a Value| {
            only_elements(actor, "an actor", |name| ["role", "reference"].contains(&name))?;
            let roles = actor.all("role.coding");
            if !roles.iter().any(|role| is_one_of(role, PARTICIPATION, &["IRCP", "PRCP"])) {
                return refuse(
                    "our rules are about recipients, so an actor's role is IRCP or PRCP",
                );
            }
            Ok(&actor["reference"])
        };
        self.json.all("actor").into_iter().map(recipient).collect()
    }

    fn entries(&self) -> Result<Vec<&'a Value>> {
        let instance = |data: &'a Value| {
            only_elements(data, "`data`", |name| ["meaning", "reference"].contains(&name))?;
            if data["meaning"] != "instance" {
                return refuse("we can withhold `data` only with the meaning `instance`");
            }
            Ok(&data["reference"])
        };
        self.json.all("data").into_iter().map(instance).collect()
    }

    /// A resource type will not do: several become one kind, and some become several.
    fn kinds(&self) -> Result<Set<Kind>> {
        let kind = |class| match code_in(class, KIND).map(str::parse) {
            Some(Ok(kind)) => Ok(kind),
            _ => refuse(format!("a `class` must be a kind of entry, in the system {KIND}")),
        };
        self.json.all("class").into_iter().map(kind).collect()
    }
}

struct Actions {
    reads: bool,
    writes: bool,
    others: bool,
}

fn labelled_parts(coding: &Value) -> Result<Vec<Part>> {
    if let Some(code) = code_in(coding, LABEL) {
        return Ok(vec![Part::Label(code.parse::<Label>().map_err(Fault::unusable)?)]);
    }
    let Some(label) = labels::sensitive(coding)? else {
        return refuse("entries keep only sensitive labels, so no other can be withheld");
    };
    // Notes written in the portal have the kind without the label.
    let kind = (label.code() == labels::PSYCHOTHERAPY_NOTE).then_some(Kind::PsychotherapyNote);
    Ok(kind.map(Part::Kind).into_iter().chain([Part::Label(label)]).collect())
}
