//! Putting questions to the hospital's policy: team-role permissions, permits and prohibitions.

use std::{
    cell::LazyCell,
    collections::{BTreeMap, HashMap},
    error::Error,
    sync::{LazyLock, Mutex, PoisonError},
};

use cedar_policy::{
    Authorizer, Context, Entities, Entity, EntityTypeName, EntityUid, PolicyId, Request,
    RestrictedExpression as Value,
};

use super::{Asker, Decision, Environment, Obligation, Policy, Reason, policy::Slice};
use crate::domain::{EntryFacts, Kind, Label, Operation, Set, TeamRole};

/// What the policy alone says to one asker of one entry.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Stance {
    pub prohibits: bool,
    pub gives_ground: bool,
    pub obligations: Set<Obligation>,
}

impl Policy {
    /// Whether a rule opens some kind of entry to the asker for every patient.
    pub fn permits_by_role(&self, asker: &Asker, env: &Environment) -> bool {
        let roles = asker.staff().ok().map(|staff| &staff.roles);
        if !self.slices.iter().any(|slice| slice.bears_on(roles, &Set::default())) {
            return false;
        }
        let opens = |&kind: &Kind| {
            self.stance(
                asker,
                env,
                Operation::Read,
                &EntryFacts::of_kind(kind),
                &Set::default(),
                false,
            )
            .gives_ground
        };
        Kind::ALL.iter().any(opens)
    }

    /// As [`Policy::permits_by_role`], from any of the networks that the rules name.
    pub fn permits_by_role_somewhere(&self, asker: &Asker, env: &Environment) -> bool {
        self.places(env).iter().any(|env| self.permits_by_role(asker, env))
    }

    /// The same circumstances, from each network that the rules tell apart.
    pub(crate) fn places(&self, env: &Environment) -> Vec<Environment> {
        let addresses = self.vocabulary.addresses().into_iter();
        addresses.map(|address| Environment { address, ..env.clone() }).collect()
    }

    pub fn stance(
        &self,
        asker: &Asker,
        env: &Environment,
        operation: Operation,
        entry: &EntryFacts,
        team_roles: &Set<TeamRole>,
        emergency: bool,
    ) -> Stance {
        let (prohibits, answer) = match Consultation::new(self, asker, env)
            .with_windows(emergency.then_some(operation).into_iter().collect())
            .ask(operation, entry, team_roles.clone())
        {
            Ruling::Prohibits(refusal) => (true, refusal),
            Ruling::Allows(grounds) => (false, grounds),
        };
        Stance {
            prohibits,
            gives_ground: !prohibits && !answer.reasons.is_empty(),
            obligations: answer.obligations,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Ruling {
    Prohibits(Decision),
    /// With the grounds that the policy gives, which may be none.
    Allows(Decision),
}

/// All that the policy can tell apart in one asker's questions at one instant.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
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
    answered: Mutex<BTreeMap<Question, Ruling>>,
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
        if !self.policy.is_usable() || matches!(self.asker, Asker::Inactive | Asker::Operator) {
            return Err("there is no policy, or no principal".into());
        }
        let roles = self.asker.staff().ok().map(|staff| &staff.roles);
        let slices = self.policy.slices.iter();
        let slices: Vec<&Slice> =
            slices.filter(|slice| slice.bears_on(roles, &question.team_roles)).collect();
        let (mut permits, mut forbids) = (Decision::permit([]), Decision::deny_for(Set::default()));
        if slices.is_empty() {
            return Ok(Ruling::Allows(permits));
        }

        let (request, entities) = self.in_cedars_terms(question, &slices)?;
        let rule = |id: &PolicyId| self.policy.rules.iter().find(|(known, _)| known == id);
        let mut broken = Set::default();
        for slice in slices {
            let response = Authorizer::new().is_authorized(&request, &slice.rules, &entities);
            broken.extend(response.diagnostics().errors().map(|error| {
                let cedar_policy::AuthorizationError::PolicyEvaluationError(error) = error;
                rule(error.policy_id()).map_or_else(String::new, |(_, rule)| rule.id.clone())
            }));
            for (_, rule) in response.diagnostics().reason().filter_map(rule) {
                let is_forbid = rule.reason == Some(Reason::HospitalForbids);
                let answer = if is_forbid { &mut forbids } else { &mut permits };
                answer.reasons.extend(rule.reason);
                answer.rules.insert(rule.id.clone());
                answer.obligations.extend(rule.obligations.iter().copied());
            }
        }
        // Cedar skips a rule that it cannot evaluate, and that rule may be a prohibition.
        Ok(if !broken.is_empty() {
            Ruling::Prohibits(Decision { rules: broken, ..Decision::deny(Reason::PolicyError) })
        } else if !forbids.rules.is_empty() {
            Ruling::Prohibits(forbids)
        } else {
            Ruling::Allows(permits)
        })
    }

    /// With only the attributes that `slices` may read, since making them costs more than the rules.
    fn in_cedars_terms(
        &self,
        question: &Question,
        slices: &[&Slice],
    ) -> Result<(Request, Entities), Box<dyn Error>> {
        let read = |attributes: &[Attribute<'_>]| -> HashMap<String, Value> {
            let is_read = |(name, _): &&Attribute<'_>| slices.iter().any(|it| it.may_read(name));
            let given = attributes.iter().filter(is_read);
            given.filter_map(|&(name, value)| Some((name.to_owned(), value()?))).collect()
        };
        let (principal, of_principal) = match self.asker {
            Asker::Staff(staff) => {
                let organisation = staff.organisation.as_ref().map_or("", |o| o.name.as_str());
                let attributes = read(&[
                    ("roles", &|| texts(&staff.roles)),
                    ("organisation", &|| text(organisation)),
                    ("department", &|| text(&staff.department)),
                ]);
                (uid(&STAFF, &staff.id.to_string())?, attributes)
            }
            Asker::Patient { person, .. } => (uid(&PATIENT, &person.to_string())?, read(&[])),
            Asker::Proxy(person) => (uid(&PROXY, &person.to_string())?, read(&[])),
            Asker::Inactive | Asker::Operator => return Err("not a principal".into()),
        };
        let (resource, action) = (uid(&ENTRY, "")?, uid(&ACTION, question.operation.code())?);
        let of_resource = read(&[
            ("kind", &|| text(question.kind.code())),
            ("clinical", &|| flag(question.kind.is_clinical())),
            ("private", &|| flag(question.private)),
            ("labels", &|| texts(&question.labels)),
        ]);
        let local = LazyCell::new(|| self.env.now.local(&self.env.settings.time_zone));
        let context = Context::from_pairs(read(&[
            ("teamRoles", &|| texts(&question.team_roles)),
            ("emergency", &|| flag(self.windows.contains(&question.operation))),
            ("minuteOfDay", &|| number(i64::from(local.hour()) * 60 + i64::from(local.minute()))),
            ("weekday", &|| number(local.weekday().to_monday_one_offset().into())),
            // Cedar rejects an IPv4 address written in IPv6 form.
            ("address", &|| Some(Value::new_ip(self.env.address?.to_canonical().to_string()))),
        ]))?;

        // An entity counts only for its attributes, since none has a parent.
        let entities = [(&principal, of_principal), (&resource, of_resource)].into_iter();
        let entities = entities.filter(|(_, attributes)| !attributes.is_empty());
        let entities = entities.map(|(uid, attributes)| -> Result<_, Box<dyn Error>> {
            Ok(Entity::new(uid.clone(), attributes, [].into())?)
        });
        let entities = Entities::from_entities(entities.collect::<Result<Vec<_>, _>>()?, None)?;
        Ok((Request::new(principal, action, resource, context, None)?, entities))
    }
}

/// A name, and how to make its value if it has one.
type Attribute<'a> = (&'static str, &'a dyn Fn() -> Option<Value>);

/// Parsed once, because parsing a name takes longer than evaluating the policy.
type TypeName = LazyLock<Option<EntityTypeName>>;
static ACTION: TypeName = LazyLock::new(|| "Action".parse().ok());
static STAFF: TypeName = LazyLock::new(|| "Staff".parse().ok());
static PATIENT: TypeName = LazyLock::new(|| "Patient".parse().ok());
static PROXY: TypeName = LazyLock::new(|| "Proxy".parse().ok());
static ENTRY: TypeName = LazyLock::new(|| "Entry".parse().ok());

fn uid(name: &TypeName, id: &str) -> Result<EntityUid, Box<dyn Error>> {
    let name = Option::clone(name).ok_or("not the name of a type")?;
    Ok(EntityUid::from_type_name_and_id(name, cedar_policy::EntityId::new(id)))
}

fn flag(flag: bool) -> Option<Value> {
    Some(Value::new_bool(flag))
}

fn number(number: i64) -> Option<Value> {
    Some(Value::new_long(number))
}

fn text(text: &str) -> Option<Value> {
    Some(Value::new_string(text.to_owned()))
}

fn texts<T: Ord + ToString>(members: &Set<T>) -> Option<Value> {
    Some(Value::new_set(members.iter().map(|member| Value::new_string(member.to_string()))))
}
