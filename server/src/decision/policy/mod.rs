//! A hospital's policy: Cedar text that has been checked against the schema.

mod limits;
mod slices;
mod vocabulary;

use std::{collections::BTreeSet, fmt};

use cedar_policy::{Effect, PolicyId, PolicySet, Schema, ValidationMode, Validator, pst};
use miette::Diagnostic;
pub(super) use slices::Slice;
pub use vocabulary::Vocabulary;

use super::{Obligation, Reason};
use crate::domain::{PersonId, Set};

pub const SCHEMA: &str = include_str!("schema.cedarschema");
const SHIPPED: &str = include_str!("shipped.cedar");
const DEEP_STACK: usize = 64 << 20;

/// Cedar parses and converts rules by recursion, without looking at the stack.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(DEEP_STACK)
            .spawn_scoped(scope, work)
            .ok()?
            .join()
            .ok()
    })
}

/// One thing that is wrong with a policy's text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fault {
    pub line: Option<usize>,
    pub message: String,
}

impl Fault {
    fn at(text: &str, offset: Option<usize>, message: impl ToString) -> Self {
        let line = offset
            .map(|offset| 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count());
        Self { line, message: message.to_string() }
    }

    fn of(text: &str, error: &dyn Diagnostic) -> Self {
        let label = error.labels().and_then(|mut labels| labels.next());
        let hint = error
            .help()
            .map(|help| help.to_string())
            .or_else(|| label.as_ref()?.label().map(str::to_owned));
        let message = error.to_string();
        // Cedar numbers the rules its own way, which the line makes needless.
        let message = message
            .strip_prefix("for policy `")
            .and_then(|rest| rest.split_once("`, "))
            .map_or(&*message, |(_, rest)| rest);
        let hint = hint.map(|hint| format!(" ({hint})")).unwrap_or_default();
        Self::at(text, label.map(|label| label.offset()), format!("{message}{hint}"))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{}", .0.iter().map(Fault::to_string).collect::<Vec<_>>().join("; "))]
pub struct PolicyError(pub Vec<Fault>);

impl From<Fault> for PolicyError {
    fn from(fault: Fault) -> Self {
        Self(vec![fault])
    }
}

/// One rule, as its annotations describe it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HospitalRule {
    pub id: String,
    /// The rule in plain words, for patients.
    pub says: String,
    /// `hospital_forbids`, or the ground that the rule gives. `None` for a rule that opens
    /// nothing and only carries obligations.
    pub reason: Option<Reason>,
    pub obligations: Set<Obligation>,
    /// As it stands in the text.
    pub cedar: String,
}

#[derive(Debug)]
pub struct Policy {
    text: String,
    /// `None` where stored text no longer passes, so that every question is refused.
    set: Option<PolicySet>,
    pub(super) slices: Vec<Slice>,
    pub(super) rules: Vec<(PolicyId, HospitalRule)>,
    pub vocabulary: Vocabulary,
}

impl Policy {
    pub fn shipped() -> Result<Self, PolicyError> {
        Self::parse(SHIPPED)
    }

    pub fn parse(text: &str) -> Result<Self, PolicyError> {
        limits::check(text)?;
        on_deep_stack(|| Self::compile(text))
            .unwrap_or_else(|| Err(Fault::at(text, None, "the parser could not run").into()))
    }

    /// Text from the database. If it cannot be used, administrators can still see and mend it.
    pub fn stored(text: &str) -> Self {
        Self::parse(text).unwrap_or_else(|_| Self {
            text: text.to_owned(),
            set: None,
            slices: Vec::new(),
            rules: Vec::new(),
            vocabulary: Vocabulary::default(),
        })
    }

    fn compile(text: &str) -> Result<Self, PolicyError> {
        let (schema, _warnings) =
            Schema::from_cedarschema_str(SCHEMA).map_err(|error| Fault::at(text, None, error))?;
        let set = text.parse::<PolicySet>().map_err(|errors| {
            PolicyError(errors.iter().map(|error| Fault::of(text, error)).collect())
        })?;
        let validation = Validator::new(schema).validate(&set, ValidationMode::Strict);
        let mut faults: Vec<Fault> =
            validation.validation_errors().map(|error| Fault::of(text, error)).collect();
        if set.templates().next().is_some() {
            faults.push(Fault::at(
                text,
                None,
                "a template would never apply; write it out as a rule",
            ));
        }

        let (mut rules, mut ids) = (Vec::new(), BTreeSet::new());
        for rule in set.policies() {
            let described =
                describe(rule).and_then(|described| match ids.insert(described.id.clone()) {
                    true => Ok(described),
                    false => Err(format!("another rule has the @id `{}`", described.id)),
                });
            match described {
                Ok(described) => rules.push((rule.id().clone(), described)),
                Err(message) => {
                    faults.push(Fault::at(text, text.rfind(&rule.to_string()), message))
                }
            }
        }
        faults.sort_by(|a, b| (a.line, &a.message).cmp(&(b.line, &b.message)));
        faults.dedup();
        if !faults.is_empty() {
            return Err(PolicyError(faults));
        }
        Ok(Self {
            text: text.to_owned(),
            vocabulary: Vocabulary::of(set.policies()),
            slices: Slice::all_of(&set).map_err(|error| Fault::at(text, None, error))?,
            set: Some(set),
            rules,
        })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_usable(&self) -> bool {
        self.set.is_some()
    }

    pub fn rules(&self) -> impl Iterator<Item = &HospitalRule> {
        self.rules.iter().map(|(_, rule)| rule)
    }

    /// Each rule with its syntax tree, unless the policy cannot be used. Go through them
    /// [`on_deep_stack`].
    pub fn syntax(
        &self,
    ) -> Option<impl Iterator<Item = (&HospitalRule, Result<pst::Policy, pst::PstConstructionError>)>>
    {
        let set = self.set.as_ref()?;
        Some(self.rules.iter().filter_map(|(id, rule)| Some((rule, set.policy(id)?.to_pst()))))
    }

    /// The text of the rules that single this person out.
    pub fn rules_naming(&self, person: PersonId) -> BTreeSet<String> {
        let id = person.to_string();
        let rules = self.set.iter().flat_map(PolicySet::policies);
        let naming = rules.filter(|rule| {
            rule.entity_literals().iter().any(|entity| entity.id().unescaped() == id)
        });
        naming.map(ToString::to_string).collect()
    }
}

fn describe(rule: &cedar_policy::Policy) -> Result<HospitalRule, String> {
    let id = rule.annotation("id").map_or_else(|| rule.id().to_string(), str::to_owned);
    if id.is_empty() || id.contains(char::is_whitespace) {
        return Err("an @id is one word, such as night-labs".to_owned());
    }
    let reason = match (rule.effect(), rule.annotation("ground")) {
        (Effect::Forbid, None) => Some(Reason::HospitalForbids),
        (Effect::Permit, None) => Some(Reason::HospitalPermits),
        (Effect::Permit, Some("team_role")) => Some(Reason::TeamRole),
        (Effect::Permit, Some("none")) => None,
        (_, Some(_)) => {
            return Err("@ground is `team_role` or `none`, and only on a permit".to_owned());
        }
    };
    let obligations =
        rule.annotation("obligations").unwrap_or_default().parse::<Set<Obligation>>().ok();
    let obligations = obligations.filter(|named| {
        named
            .iter()
            .all(|one| matches!(one, Obligation::TellSupervisor | Obligation::RequirePurpose))
    });
    let obligations =
        obligations.ok_or("@obligations can name `tell_supervisor` and `require_purpose`")?;
    // A misspelt @ground or @obligations would otherwise open more than was meant.
    if let Some((unknown, _)) =
        rule.annotations().find(|(name, _)| !["id", "says", "ground", "obligations"].contains(name))
    {
        return Err(format!("@{unknown} is not one of @id, @says, @ground and @obligations"));
    }
    let says = rule
        .annotation("says")
        .map_or_else(|| format!("A hospital rule named “{id}”."), str::to_owned);
    Ok(HospitalRule { id, says, reason, obligations, cedar: rule.to_string() })
}
