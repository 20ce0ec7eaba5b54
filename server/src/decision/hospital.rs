//! Putting questions to the hospital's policy: team-role permissions, permits and prohibitions.

use std::{
    collections::HashMap,
    error::Error,
    sync::{LazyLock, Mutex, PoisonError},
};

use cedar_policy::{
    Authorizer, Context, Entities, Entity, EntityTypeName, EntityUid, PolicyId, Request,
    RestrictedExpression as Value,
};

use super::{Asker, Decision, Environment, Obligation, Outcome, Policy, Reason};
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
        let from = |address| Environment { address, ..env.clone() };
        self.vocabulary
            .addresses()
            .into_iter()
            .any(|address| self.permits_by_role(asker, &from(address)))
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
        let action = uid(&ACTION, question.operation.code())?;
        let context = self.context(question)?;
        let request = Request::new(principal.uid(), action, resource.uid(), context, None)?;
        let entities = Entities::from_entities([principal, resource], None)?;
        let response = Authorizer::new().is_authorized(
            &request,
            self.policy.set.as_ref().ok_or("unusable")?,
            &entities,
        );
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
            answer.reasons.extend(rule.reason);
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
                let attributes = [
                    ("roles", texts(&staff.roles)),
                    ("organisation", text(organisation)),
                    ("department", text(&staff.department)),
                ];
                entity(uid(&STAFF, &staff.id.to_string())?, attributes)
            }
            Asker::Patient { person, .. } => entity(uid(&PATIENT, &person.to_string())?, []),
            Asker::Proxy(person) => entity(uid(&PROXY, &person.to_string())?, []),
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
    entity(uid(&ENTRY, "")?, attributes)
}

fn entity<const N: usize>(
    uid: EntityUid,
    attributes: [(&str, Value); N],
) -> Result<Entity, Box<dyn Error>> {
    let attributes = attributes.map(|(name, value)| (name.to_owned(), value));
    Ok(Entity::new(uid, attributes.into(), [].into())?)
}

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

fn text(text: &str) -> Value {
    Value::new_string(text.to_owned())
}

fn texts<T: Ord + ToString>(members: &Set<T>) -> Value {
    Value::new_set(members.iter().map(|member| Value::new_string(member.to_string())))
}
