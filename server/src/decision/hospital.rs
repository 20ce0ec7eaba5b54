//! The hospital's policy, which is Cedar text: team-role permissions, permits and prohibitions.

use std::{
    collections::HashMap,
    error::Error,
    sync::{Mutex, PoisonError},
};

use cedar_policy::{
    Authorizer, Context, Effect, Entities, Entity, EntityUid, PolicyId, PolicySet, Request,
    RestrictedExpression as Value, Schema, ValidationMode, Validator,
};

use super::{Asker, Decision, Environment, Obligation, Outcome, Reason};
use crate::domain::{EntryFacts, Kind, Label, Operation, Set, TeamRole};

const SCHEMA: &str = include_str!("policy/schema.cedarschema");
const SHIPPED: &str = include_str!("policy/shipped.cedar");

#[derive(Debug, thiserror::Error)]
#[error("the hospital policy cannot be used: {0}")]
pub struct PolicyError(String);

fn unusable(cause: impl ToString) -> PolicyError {
    PolicyError(cause.to_string())
}

/// One rule, as its annotations describe it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HospitalRule {
    pub id: String,
    /// The rule in plain words, for patients.
    pub says: String,
    /// `hospital_forbids`, or the ground that the rule gives.
    pub reason: Reason,
    pub obligations: Set<Obligation>,
}

/// Cedar text that has been checked against the schema.
#[derive(Debug)]
pub struct Policy {
    text: String,
    set: PolicySet,
    rules: Vec<(PolicyId, HospitalRule)>,
}

impl Policy {
    pub fn shipped() -> Result<Self, PolicyError> {
        Self::parse(SHIPPED)
    }

    pub fn parse(text: &str) -> Result<Self, PolicyError> {
        let (schema, _warnings) = Schema::from_cedarschema_str(SCHEMA).map_err(unusable)?;
        let set: PolicySet = text.parse().map_err(unusable)?;
        let validation = Validator::new(schema).validate(&set, ValidationMode::Strict);
        if let Some(fault) = validation.validation_errors().next() {
            return Err(unusable(fault));
        }
        if set.templates().next().is_some() {
            return Err(unusable("a template would never apply; write it out as a rule"));
        }
        let rules = set.policies().map(|rule| Ok((rule.id().clone(), describe(rule)?)));
        let rules = rules.collect::<Result<_, PolicyError>>()?;
        Ok(Self { text: text.to_owned(), set, rules })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn rules(&self) -> impl Iterator<Item = &HospitalRule> {
        self.rules.iter().map(|(_, rule)| rule)
    }

    /// Whether a rule opens some kind of entry to the asker for every patient.
    pub fn permits_by_role(&self, asker: &Asker, env: &Environment) -> bool {
        let consultation = Consultation::new(self, asker, env);
        Kind::ALL.iter().any(|&kind| {
            let entry = EntryFacts::of_kind(kind);
            let ruling = consultation.ask(Operation::Read, &entry, Set::default());
            matches!(ruling, Ruling::Allows(grounds) if !grounds.reasons.is_empty())
        })
    }
}

fn describe(rule: &cedar_policy::Policy) -> Result<HospitalRule, PolicyError> {
    let id = rule.annotation("id").map_or_else(|| rule.id().to_string(), str::to_owned);
    let reason = match (rule.effect(), rule.annotation("ground")) {
        (Effect::Forbid, _) => Reason::HospitalForbids,
        (Effect::Permit, Some("team_role")) => Reason::TeamRole,
        (Effect::Permit, None) => Reason::HospitalPermits,
        (Effect::Permit, Some(other)) => {
            return Err(unusable(format!("rule {id} names the unknown ground `{other}`")));
        }
    };
    let obligations = rule.annotation("obligations").unwrap_or_default().parse();
    let obligations =
        obligations.map_err(|_| unusable(format!("rule {id} names an unknown obligation")))?;
    let says = rule.annotation("says").unwrap_or(&id).to_owned();
    Ok(HospitalRule { id, says, reason, obligations })
}

#[derive(Debug, Clone)]
pub(super) enum Ruling {
    Prohibits(Decision),
    /// With the grounds that the policy gives, which may be none.
    Allows(Decision),
}

/// All that the policy can tell apart in one asker's questions at one instant.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Question {
    operation: Operation,
    kind: Kind,
    private: bool,
    labels: Set<Label>,
    team_roles: Set<TeamRole>,
}

/// Puts one asker's questions to the policy. A record of a thousand entries comes to a dozen
/// different questions, so each is evaluated once. Nothing here outlives the request.
pub(super) struct Consultation<'a> {
    policy: &'a Policy,
    asker: &'a Asker,
    env: &'a Environment,
    /// The operations for which an emergency window is open.
    windows: Set<Operation>,
    answered: Mutex<HashMap<Question, Ruling>>,
}

impl<'a> Consultation<'a> {
    pub(super) fn new(policy: &'a Policy, asker: &'a Asker, env: &'a Environment) -> Self {
        Self { policy, asker, env, windows: Set::default(), answered: Mutex::default() }
    }

    pub(super) fn with_windows(self, windows: Set<Operation>) -> Self {
        Self { windows, ..self }
    }

    pub(super) fn ask(
        &self,
        operation: Operation,
        entry: &EntryFacts,
        team_roles: Set<TeamRole>,
    ) -> Ruling {
        let question = Question {
            operation,
            kind: entry.kind,
            private: entry.is_private(),
            labels: entry.labels.clone(),
            team_roles,
        };
        let mut answered = self.answered.lock().unwrap_or_else(PoisonError::into_inner);
        let ruling = answered.entry(question).or_insert_with_key(|question| {
            self.evaluate(question)
                .unwrap_or_else(|_| Ruling::Prohibits(Decision::deny(Reason::PolicyError)))
        });
        ruling.clone()
    }

    fn evaluate(&self, question: &Question) -> Result<Ruling, Box<dyn Error>> {
        let (principal, resource) = (self.principal()?, resource(question)?);
        let action = uid("Action", question.operation.code())?;
        let context = self.context(question)?;
        let request = Request::new(principal.uid(), action, resource.uid(), context, None)?;
        let entities = Entities::from_entities([principal, resource], None)?;
        let response = Authorizer::new().is_authorized(&request, &self.policy.set, &entities);
        let rule = |id: &PolicyId| self.policy.rules.iter().find(|(known, _)| known == id);

        // Cedar skips a rule that it cannot evaluate, and that rule may be a prohibition.
        let broken = response.diagnostics().errors().map(|error| {
            let cedar_policy::AuthorizationError::PolicyEvaluationError(error) = error;
            rule(error.policy_id()).map_or_else(String::new, |(_, rule)| rule.id.clone())
        });
        let broken: Set<String> = broken.collect();
        if !broken.is_empty() {
            let refusal = Decision { rules: broken, ..Decision::deny(Reason::PolicyError) };
            return Ok(Ruling::Prohibits(refusal));
        }

        let mut answer = Decision::permit([]);
        for (_, rule) in response.diagnostics().reason().filter_map(rule) {
            answer.reasons.insert(rule.reason);
            answer.rules.insert(rule.id.clone());
            answer.obligations.extend(rule.obligations.iter().copied());
        }
        Ok(if answer.because(Reason::HospitalForbids) {
            Ruling::Prohibits(Decision { outcome: Outcome::Deny, ..answer })
        } else {
            Ruling::Allows(answer)
        })
    }

    fn principal(&self) -> Result<Entity, Box<dyn Error>> {
        match self.asker {
            Asker::Staff(staff) => {
                let organisation = staff.organisation.as_ref().map_or("", |o| o.name.as_str());
                let attributes =
                    [("roles", texts(&staff.roles)), ("organisation", text(organisation))];
                entity(uid("Staff", &staff.id.to_string())?, attributes)
            }
            Asker::Patient { person, .. } => entity(uid("Patient", &person.to_string())?, []),
            Asker::Proxy(person) => entity(uid("Proxy", &person.to_string())?, []),
            Asker::Inactive | Asker::Operator => Err("not a principal".into()),
        }
    }

    fn context(&self, question: &Question) -> Result<Context, Box<dyn Error>> {
        let local = self.env.now.local(&self.env.settings.time_zone);
        let minute = i64::from(local.hour()) * 60 + i64::from(local.minute());
        let mut pairs = vec![
            ("teamRoles", texts(&question.team_roles)),
            ("emergency", Value::new_bool(self.windows.contains(&question.operation))),
            ("minuteOfDay", Value::new_long(minute)),
            ("weekday", Value::new_long(local.weekday().to_monday_one_offset().into())),
        ];
        // Cedar rejects an IPv4 address written in IPv6 form.
        let address = self.env.address.map(|address| address.to_canonical().to_string());
        pairs.extend(address.map(|address| ("address", Value::new_ip(address))));
        Ok(Context::from_pairs(pairs.into_iter().map(|(name, value)| (name.to_owned(), value)))?)
    }
}

fn resource(question: &Question) -> Result<Entity, Box<dyn Error>> {
    let attributes = [
        ("kind", text(question.kind.code())),
        ("clinical", Value::new_bool(question.kind.is_clinical())),
        ("private", Value::new_bool(question.private)),
        ("labels", texts(&question.labels)),
    ];
    entity(uid("Entry", "")?, attributes)
}

fn entity<const N: usize>(
    uid: EntityUid,
    attributes: [(&str, Value); N],
) -> Result<Entity, Box<dyn Error>> {
    let attributes = attributes.map(|(name, value)| (name.to_owned(), value));
    Ok(Entity::new(uid, attributes.into(), [].into())?)
}

fn uid(kind: &str, id: &str) -> Result<EntityUid, Box<dyn Error>> {
    Ok(EntityUid::from_type_name_and_id(kind.parse()?, cedar_policy::EntityId::new(id)))
}

fn text(text: &str) -> Value {
    Value::new_string(text.to_owned())
}

fn texts<T: Ord + ToString>(members: &Set<T>) -> Value {
    Value::new_set(members.iter().map(|member| Value::new_string(member.to_string())))
}
