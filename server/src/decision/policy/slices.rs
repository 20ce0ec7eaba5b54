//! Dividing a policy, so that a question is put only to the rules that could bear on it.
//!
//! Most rules begin by testing a role. Cedar stops at the first condition that is false, so for
//! someone without that role such a rule can neither apply nor fail, and leaving it out changes
//! nothing. Any rule that begins in another way is always evaluated.

use std::collections::BTreeMap;

use cedar_policy::{PolicySet, PrincipalConstraint};
use serde_json::{Value, json};

use crate::domain::{Role, Set, TeamRole};

/// Rules that begin with the same test.
#[derive(Debug)]
pub struct Slice {
    guard: Guard,
    pub rules: PolicySet,
    /// The rules' conditions, in Cedar's JSON form. `None` where Cedar cannot give that.
    conditions: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Guard {
    only_staff: bool,
    test: Test,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Test {
    Other,
    AnyRole(Vec<String>),
    AnyTeamRole(Vec<String>),
}

impl Slice {
    pub fn all_of(policy: &PolicySet) -> Result<Vec<Self>, String> {
        let mut slices = BTreeMap::new();
        for rule in policy.policies() {
            let conditions = rule.to_json().ok().map(|mut tree| tree["conditions"].take());
            let guard = Guard {
                only_staff: matches!(rule.principal_constraint(),
                    PrincipalConstraint::Is(name) if name.to_string() == "Staff"),
                test: conditions.as_ref().and_then(first_test).unwrap_or(Test::Other),
            };
            let slice = slices.entry(guard.clone()).or_insert_with(|| Self {
                guard,
                rules: PolicySet::new(),
                conditions: Some(String::new()),
            });
            slice.rules.add(rule.clone()).map_err(|error| error.to_string())?;
            let both = slice.conditions.take().zip(conditions);
            slice.conditions = both.map(|(earlier, these)| format!("{earlier}{these}"));
        }
        Ok(slices.into_values().collect())
    }

    /// `roles` is `None` for someone who does not ask as staff.
    pub fn bears_on(&self, roles: Option<&Set<Role>>, team_roles: &Set<TeamRole>) -> bool {
        let among = |names: &[String], role: &str| names.iter().any(|name| name == role);
        match (&self.guard.test, roles) {
            (_, None) if self.guard.only_staff => false,
            (Test::AnyRole(names), Some(roles)) => {
                roles.iter().any(|role| among(names, &role.to_string()))
            }
            (Test::AnyTeamRole(names), _) => {
                team_roles.iter().any(|role| among(names, role.code()))
            }
            (Test::AnyRole(_), None) | (Test::Other, _) => true,
        }
    }

    /// False only if no rule can depend on that attribute, so that Cedar need not be given it. Even
    /// a comparison of whole records has to name every attribute, to pass validation.
    pub fn may_read(&self, attribute: &str) -> bool {
        self.conditions.as_ref().is_none_or(|conditions| conditions.contains(attribute))
    }
}

fn first_test(conditions: &Value) -> Option<Test> {
    let mut first = &conditions.get(0).filter(|clause| clause["kind"] == "when")?["body"];
    while let Some(both) = first.get("&&") {
        first = &both["left"];
    }
    let (set, members) = match (first.get("contains"), first.get("containsAny")) {
        (Some(test), _) => (&test["left"], std::slice::from_ref(&test["right"])),
        (_, Some(test)) => (&test["left"], &test["right"]["Set"].as_array()?[..]),
        _ => return None,
    };
    let names = members.iter().map(|member| member["Value"].as_str().map(str::to_owned));
    let names = names.collect::<Option<_>>()?;
    let is = |variable: &str, attribute: &str| {
        *set == json!({ ".": { "left": { "Var": variable }, "attr": attribute } })
    };
    if is("principal", "roles") {
        Some(Test::AnyRole(names))
    } else {
        is("context", "teamRoles").then_some(Test::AnyTeamRole(names))
    }
}

#[cfg(test)]
impl Slice {
    /// The whole policy as one slice, which is given every attribute.
    pub fn undivided(rules: PolicySet) -> Self {
        Self { guard: Guard { only_staff: false, test: Test::Other }, rules, conditions: None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        decision::{Asker, Environment, Policy, hospital::Consultation},
        domain::*,
    };

    const SCOPES: [&str; 4] = [
        "principal is Staff, action, resource",
        r#"principal is Staff, action == Action::"read", resource"#,
        "principal, action, resource",
        "principal is Proxy, action, resource",
    ];
    /// Those that speak of roles are valid only for staff.
    const CONDITIONS: [&str; 16] = [
        r#"principal.roles.contains("nurse")"#,
        r#"principal.roles.containsAny(["doctor", "billing"])"#,
        r#"principal.roles.containsAny(["doctor", principal.department])"#,
        r#"principal.roles.contains(resource.kind)"#,
        r#"!principal.roles.contains("nurse")"#,
        r#"context.teamRoles.contains("main")"#,
        r#"context.teamRoles.containsAny(["action", "thought"])"#,
        r#"(context.teamRoles.contains("main") || resource.private)"#,
        r#"principal.organisation == """#,
        r#"resource.labels.contains("HIV")"#,
        r#"resource.clinical"#,
        r#"context["\u{65}mergency"]"#,
        r#"context has address"#,
        r#"context.weekday < 4"#,
        r#"context.minuteOfDay * 9223372036854775807 > 0"#,
        r#"(if resource.private then principal else principal) has department"#,
    ];

    fn some<T: Clone + Ord>(rng: &mut fastrand::Rng, all: &[T]) -> Set<T> {
        all.iter().filter(|_| rng.u8(..3) == 0).cloned().collect()
    }

    fn random_rule(rng: &mut fastrand::Rng, number: usize) -> String {
        let mut pick = |all: &[&'static str]| all[rng.usize(..all.len())];
        let (effect, scope) = (pick(&["permit", "permit", "forbid"]), pick(&SCOPES));
        let (clause, joint) =
            (pick(&["when", "when", "unless"]), pick(&["&&", "&&", "||", "} when {"]));
        let [a, b] = [(); 2].map(|()| pick(&CONDITIONS));
        let scope =
            if format!("{a}{b}").contains("principal.") { SCOPES[number % 2] } else { scope };
        format!("@id(\"r{number}\") {effect} ({scope}) {clause} {{ {a} {joint} {b} }};")
    }

    #[test]
    fn slices_answer_just_as_the_whole_policy_does() {
        let (rng, mut left_out) = (&mut fastrand::Rng::with_seed(9), 0);
        for _ in 0..120 {
            let text: String = (0..4).map(|number| random_rule(rng, number)).collect();
            let (sliced, mut whole) =
                (Policy::parse(&text).unwrap(), Policy::parse(&text).unwrap());
            whole.slices = vec![Slice::undivided(whole.set.clone().unwrap())];
            for _ in 0..30 {
                let roles = some(rng, &[Role::Doctor, Role::Nurse, Role::Billing]);
                let asker = match rng.u8(..4) {
                    0 => Asker::Proxy(PersonId::random()),
                    _ => Asker::Staff(Staff {
                        roles: roles.clone(),
                        ..Staff::with_role(Role::Nurse)
                    }),
                };
                let env = Environment {
                    now: Moment::from_micros(
                        rng.i64(0..7) * 86_400_000_000 + rng.i64(0..3) * 60_000_000,
                    ),
                    settings: Settings::default(),
                    address: rng.bool().then(|| [10, 0, 0, 1].into()),
                };
                let labels = some(rng, &["HIV".parse().unwrap()]);
                let entry =
                    EntryFacts { labels, ..EntryFacts::of_kind(*rng.choice(Kind::ALL).unwrap()) };
                let (team, windows) = (some(rng, TeamRole::ALL), some(rng, Operation::ALL));
                let operation = *rng.choice(Operation::ALL).unwrap();
                let [ours, theirs] = [&sliced, &whole].map(|policy| {
                    let hospital =
                        Consultation::new(policy, &asker, &env).with_windows(windows.clone());
                    hospital.ask(operation, &entry, team.clone())
                });
                assert_eq!(ours, theirs, "{text}\n{asker:?} {operation} {entry:?} {team}");
                left_out +=
                    sliced.slices.iter().filter(|it| !it.bears_on(Some(&roles), &team)).count();
            }
        }
        assert!(left_out > 500, "{left_out}");
    }
}
