//! What each Cedar rule targets, read from its syntax tree.
//!
//! A rule targets the roles and kinds that it singles out. One that says nothing of kinds targets
//! none, just like a rule in a pathway file that has no `resource`.

use std::collections::BTreeSet;

use cedar_policy::{
    PolicySet,
    pst::{ActionConstraint, BinaryOp, Clause, Expr, Literal, PatternElem, Template, UnaryOp, Var},
};
use indexmap::IndexMap;

use crate::{
    decision::Policy,
    domain::{Kind, Operation, Role, Set},
    pathways::model::Rule,
};

#[derive(Debug, thiserror::Error)]
#[error("the hospital policy cannot be analysed: {0}")]
pub struct UnreadablePolicy(String);

/// The policy's rules under their identifiers, in the order written. `roles` are all that
/// the hospital has.
pub fn rules_of(
    policy: &Policy,
    roles: &Set<Role>,
) -> Result<IndexMap<String, Rule>, UnreadablePolicy> {
    let unreadable = |cause: &dyn ToString| UnreadablePolicy(cause.to_string());
    let set: PolicySet = policy.text().parse().map_err(|error| unreadable(&error))?;
    let mut rules = IndexMap::<String, Rule>::new();
    for cedar in set.policies() {
        let tree = cedar.to_pst().map_err(|error| unreadable(&error))?;
        let id = cedar.annotation("id").map_or_else(|| cedar.id().to_string(), str::to_owned);
        // Nothing stops two statements from sharing an `@id`, and decisions name them as one.
        let rule = rules.entry(id).or_default();
        for (aspect, names) in [
            (Aspect::Role(roles), &mut rule.subject),
            (Aspect::Kind, &mut rule.resource),
            (Aspect::Action, &mut rule.action),
        ] {
            let mut all = aspect.of_rule(tree.body());
            all.extend(names.iter().map(String::as_str));
            *names = all.into_iter().map(str::to_owned).collect();
        }
    }
    Ok(rules)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Aspect<'r> {
    Role(&'r Set<Role>),
    Kind,
    Action,
}

type Codes<'r> = BTreeSet<&'r str>;

/// The values for which a condition holds, or `None` if it does not speak of that aspect.
type Singled<'r> = Option<Codes<'r>>;

impl<'r> Aspect<'r> {
    fn is_role(self) -> bool {
        matches!(self, Self::Role(_))
    }

    fn codes(self) -> Codes<'r> {
        match self {
            Self::Role(roles) => roles.iter().map(Role::code).collect(),
            Self::Kind => Kind::ALL.iter().map(|kind| kind.code()).collect(),
            Self::Action => Operation::ALL.iter().map(|operation| operation.code()).collect(),
        }
    }

    fn of_rule(self, rule: &Template) -> Codes<'r> {
        let in_scope = (self == Self::Action).then(|| {
            let is_in_scope = |code: &&str| match &rule.action {
                ActionConstraint::Any => true,
                ActionConstraint::Eq(action) => action.eid == *code,
                ActionConstraint::In(actions) => actions.iter().any(|action| action.eid == *code),
            };
            self.codes().into_iter().filter(is_in_scope).collect()
        });
        let clauses = rule.clauses().iter().map(|clause| match clause {
            Clause::When(condition) => self.singled(condition, true),
            Clause::Unless(condition) => self.singled(condition, false),
        });
        clauses.fold(in_scope, |so_far, clause| self.both(so_far, clause)).unwrap_or_default()
    }

    /// The values that `condition` singles out when it comes out as `wanted`.
    fn singled(self, condition: &Expr, wanted: bool) -> Singled<'r> {
        match condition {
            Expr::Literal(Literal::Bool(value)) => (*value != wanted).then(Codes::new),
            Expr::UnaryOp { op: UnaryOp::Not, expr } => self.singled(expr, !wanted),
            Expr::BinaryOp { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } => {
                let (left, right) = (self.singled(left, wanted), self.singled(right, wanted));
                let needs_both = (*op == BinaryOp::And) == wanted;
                if needs_both { self.both(left, right) } else { either(left, right) }
            }
            Expr::IfThenElse { cond, then_expr, else_expr } => either(
                self.both(self.singled(cond, true), self.singled(then_expr, wanted)),
                self.both(self.singled(cond, false), self.singled(else_expr, wanted)),
            ),
            test => {
                let mut singled = Codes::new();
                for code in self.codes() {
                    if self.evaluate(test, code)? == Value::Bool(wanted) {
                        singled.insert(code);
                    }
                }
                Some(singled)
            }
        }
    }

    fn both(self, left: Singled<'r>, right: Singled<'r>) -> Singled<'r> {
        match (left, right) {
            // One person can hold two roles, so a rule that asks for both targets both.
            (Some(left), Some(right))
                if self.is_role()
                    && left.is_disjoint(&right)
                    && !(left.is_empty() || right.is_empty()) =>
            {
                Some(&left | &right)
            }
            (Some(left), Some(right)) => Some(&left & &right),
            (left, right) => left.or(right),
        }
    }

    /// The value of `expr` when this aspect is `code`, unless it depends on anything else.
    fn evaluate<'a>(self, expr: &'a Expr, code: &'a str) -> Option<Value<'a>> {
        let value = |expr: &'a Expr| self.evaluate(expr, code);
        Some(match expr {
            Expr::Literal(Literal::Bool(value)) => Value::Bool(*value),
            Expr::Literal(Literal::String(text)) => Value::Text(text),
            Expr::Literal(Literal::EntityUID(entity)) => Value::Text(&entity.eid),
            Expr::Set(members) => {
                Value::Set(members.iter().map(|member| value(member)).collect::<Option<_>>()?)
            }
            Expr::Var(Var::Action) if self == Self::Action => Value::Text(code),
            Expr::GetAttr { expr, attr } => match (self, &**expr, attr.as_str()) {
                (Self::Role(_), Expr::Var(Var::Principal), "roles") => {
                    Value::Set([Value::Text(code)].into())
                }
                (Self::Kind, Expr::Var(Var::Resource), "kind") => Value::Text(code),
                (Self::Kind, Expr::Var(Var::Resource), "clinical") => {
                    Value::Bool(code.parse().is_ok_and(Kind::is_clinical))
                }
                (Self::Kind, Expr::Var(Var::Resource), "private") => {
                    Value::Bool(!code.parse().is_ok_and(Kind::is_protected))
                }
                _ => return None,
            },
            Expr::Like { expr, pattern } => match value(expr)? {
                Value::Text(text) => Value::Bool(is_like(text, pattern)),
                _ => return None,
            },
            Expr::BinaryOp { op, left, right } => {
                Value::Bool(self.compare(op, value(left)?, value(right)?)?)
            }
            _ => return None,
        })
    }

    fn compare(self, op: &BinaryOp, left: Value<'_>, right: Value<'_>) -> Option<bool> {
        Some(match (op, left, right) {
            (BinaryOp::Contains, Value::Set(set), member)
            | (BinaryOp::In, member, Value::Set(set)) => set.contains(&member),
            (BinaryOp::Eq | BinaryOp::In, left, right) => left == right,
            (BinaryOp::NotEq, left, right) => left != right,
            // Roles are tried one at a time, so "all of these" targets each of them.
            (
                BinaryOp::ContainsAny | BinaryOp::ContainsAll,
                Value::Set(left),
                Value::Set(right),
            ) => {
                let needs_all = *op == BinaryOp::ContainsAll && !self.is_role();
                if needs_all { left.is_superset(&right) } else { !left.is_disjoint(&right) }
            }
            _ => return None,
        })
    }
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Value<'a> {
    Bool(bool),
    Text(&'a str),
    Set(BTreeSet<Value<'a>>),
}

fn either<'r>(left: Singled<'r>, right: Singled<'r>) -> Singled<'r> {
    match (left, right) {
        (Some(left), Some(right)) => Some(&left | &right),
        // An alternative that can never hold leaves just the other, which is silent.
        (left, right) => left.or(right).filter(|codes| !codes.is_empty()),
    }
}

fn is_like(text: &str, pattern: &[PatternElem]) -> bool {
    // Follows every way of matching at once, by keeping the rests of the text still to match.
    let mut rests = BTreeSet::from([text]);
    for element in pattern {
        rests = match element {
            PatternElem::Char(next) => rests.iter().filter_map(|r| r.strip_prefix(*next)).collect(),
            PatternElem::Wildcard => {
                rests.iter().flat_map(|r| (0..=r.len()).filter_map(|at| r.get(at..))).collect()
            }
        };
    }
    rests.contains("")
}
