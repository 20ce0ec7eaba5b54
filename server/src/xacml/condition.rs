//! Translating a Cedar rule's scope and conditions into one XACML expression. The rule has passed
//! strict validation, so its types agree. What has no exact counterpart is refused.

use std::sync::Arc;

use cedar_policy::pst::{
    ActionConstraint, BinaryOp, Clause, EntityOrSlot, EntityUID, Expr, Literal,
    PrincipalConstraint, ResourceConstraint, Template, UnaryOp, Var,
};

use super::{
    Element,
    names::{self, Name},
    xml,
};

/// The part of the rule that XACML cannot express.
pub type Translated<T = Element> = Result<T, String>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
enum Type {
    Boolean,
    Integer,
    String,
}

pub fn of_rule(rule: &Template) -> Translated {
    let mut parts = Vec::new();
    match &rule.principal {
        PrincipalConstraint::Any => {}
        PrincipalConstraint::Is(sort) => parts.push(is(names::SUBJECT_TYPE, &sort.to_string())?),
        // Nobody is in a group, so `in` is equality.
        PrincipalConstraint::Eq(EntityOrSlot::Entity(who))
        | PrincipalConstraint::In(EntityOrSlot::Entity(who)) => parts.push(is_person(who)?),
        _ => return Err("its principal".to_owned()),
    }
    match &rule.action {
        ActionConstraint::Any => {}
        ActionConstraint::Eq(action) => parts.push(is(names::ACTION_ID, &action.eid)?),
        ActionConstraint::In(actions) => {
            let each = actions.iter().map(|action| is(names::ACTION_ID, &action.eid));
            parts.push(apply("or", each.collect::<Translated<Vec<_>>>()?));
        }
    }
    // Validation leaves `Entry` as the only type that a resource can have.
    match &rule.resource {
        ResourceConstraint::Any => {}
        ResourceConstraint::Is(sort) if sort.to_string() == "Entry" => {}
        _ => return Err("its resource".to_owned()),
    }
    for clause in rule.clauses() {
        parts.push(match clause {
            Clause::When(holds) => truth(holds)?,
            Clause::Unless(holds) => apply("not", [truth(holds)?]),
        });
    }
    Ok(apply("and", parts))
}

pub fn apply(function: &str, arguments: impl IntoIterator<Item = Element>) -> Element {
    let id = format!("urn:oasis:names:tc:xacml:1.0:function:{function}");
    Element::new("Apply").set("FunctionId", id).with(arguments)
}

fn truth(expr: &Expr) -> Translated {
    use BinaryOp::*;
    Ok(match expr {
        Expr::UnaryOp { op: UnaryOp::Not, expr } => apply("not", [truth(expr)?]),
        Expr::UnaryOp { op: UnaryOp::IsEmpty, expr } => {
            let size = apply("string-bag-size", [bag(expr)?]);
            apply("integer-equal", [size, constant(Type::Integer, 0)])
        }
        Expr::BinaryOp { op, left, right } => {
            let compare =
                |function| Translated::Ok(apply(function, [value(left)?.1, value(right)?.1]));
            match op {
                And => apply("and", operands(expr, &And)?),
                Or => apply("or", operands(expr, &Or)?),
                Eq => equal(left, right)?,
                NotEq => apply("not", [equal(left, right)?]),
                Less => compare("integer-less-than")?,
                LessEq => compare("integer-less-than-or-equal")?,
                Greater => compare("integer-greater-than")?,
                GreaterEq => compare("integer-greater-than-or-equal")?,
                Contains => match &**left {
                    Expr::Set(members) => equal_to_any(right, members)?,
                    _ => apply("string-is-in", [value(right)?.1, bag(left)?]),
                },
                ContainsAny => apply("string-at-least-one-member-of", [bag(right)?, bag(left)?]),
                ContainsAll => apply("string-subset", [bag(right)?, bag(left)?]),
                In => match &**right {
                    Expr::Set(members) => equal_to_any(left, members)?,
                    _ => equal(left, right)?,
                },
                _ => return Err(refusal(expr)),
            }
        }
        Expr::Is { expr, entity_type, in_expr: None }
            if matches!(**expr, Expr::Var(Var::Principal)) =>
        {
            is(names::SUBJECT_TYPE, &entity_type.to_string())?
        }
        Expr::IfThenElse { cond, then_expr, else_expr } => {
            let cond = truth(cond)?;
            let then = apply("and", [cond.clone(), truth(then_expr)?]);
            apply("or", [then, apply("and", [apply("not", [cond]), truth(else_expr)?])])
        }
        Expr::Literal(_) | Expr::GetAttr { .. } => value(expr)?.1,
        _ => return Err(refusal(expr)),
    })
}

/// Cedar nests `a && b && c` to the left, and XACML takes it as one list.
fn operands(mut chain: &Expr, joint: &BinaryOp) -> Translated<Vec<Element>> {
    let mut operands = Vec::new();
    while let Expr::BinaryOp { op, left, right } = chain
        && op == joint
    {
        operands.push(&**right);
        chain = left;
    }
    operands.push(chain);
    operands.into_iter().rev().map(truth).collect()
}

fn equal(left: &Expr, right: &Expr) -> Translated {
    match (left, right) {
        (Expr::Var(variable), Expr::Literal(Literal::EntityUID(entity)))
        | (Expr::Literal(Literal::EntityUID(entity)), Expr::Var(variable)) => match variable {
            Var::Principal => is_person(entity),
            Var::Action if entity.ty.to_string() == "Action" => is(names::ACTION_ID, &entity.eid),
            _ => Err(format!("`{left} == {right}`")),
        },
        _ => match (value(left)?, value(right)?) {
            ((sort, a), (same, b)) if sort == same => Ok(apply(&format!("{sort}-equal"), [a, b])),
            _ => Err(format!("`{left} == {right}`")),
        },
    }
}

fn equal_to_any(one: &Expr, members: &[Arc<Expr>]) -> Translated {
    let each = members.iter().map(|member| equal(one, member));
    Ok(apply("or", each.collect::<Translated<Vec<_>>>()?))
}

fn is_person(who: &EntityUID) -> Translated {
    let sort = is(names::SUBJECT_TYPE, &who.ty.to_string())?;
    Ok(apply("and", [sort, is(names::SUBJECT_ID, &who.eid)?]))
}

fn is(name: Name, text: &str) -> Translated {
    Ok(apply("string-equal", [single(name, Type::String), string(text)?]))
}

fn value(expr: &Expr) -> Translated<(Type, Element)> {
    let (name, sort) = match (expr, attribute(expr)) {
        (Expr::Literal(Literal::Bool(b)), _) => {
            return Ok((Type::Boolean, constant(Type::Boolean, b)));
        }
        (Expr::Literal(Literal::Long(n)), _) => {
            return Ok((Type::Integer, constant(Type::Integer, n)));
        }
        (Expr::Literal(Literal::String(text)), _) => return Ok((Type::String, string(text)?)),
        (_, Some((Var::Principal, "organisation"))) => (names::ORGANISATION, Type::String),
        (_, Some((Var::Principal, "department"))) => (names::DEPARTMENT, Type::String),
        (_, Some((Var::Resource, "kind"))) => (names::KIND, Type::String),
        (_, Some((Var::Resource, "clinical"))) => (names::CLINICAL, Type::Boolean),
        (_, Some((Var::Resource, "private"))) => (names::PRIVATE, Type::Boolean),
        (_, Some((Var::Context, "emergency"))) => (names::EMERGENCY, Type::Boolean),
        (_, Some((Var::Context, "minuteOfDay"))) => (names::MINUTE_OF_DAY, Type::Integer),
        (_, Some((Var::Context, "weekday"))) => (names::WEEKDAY, Type::Integer),
        _ => return Err(refusal(expr)),
    };
    Ok((sort, single(name, sort)))
}

fn bag(expr: &Expr) -> Translated {
    let name = match (expr, attribute(expr)) {
        (Expr::Set(members), _) => {
            let strings = members.iter().map(|member| match value(member)? {
                (Type::String, string) => Ok(string),
                _ => Err(refusal(expr)),
            });
            return Ok(apply("string-bag", strings.collect::<Translated<Vec<_>>>()?));
        }
        (_, Some((Var::Principal, "roles"))) => names::ROLE,
        (_, Some((Var::Resource, "labels"))) => names::LABEL,
        (_, Some((Var::Context, "teamRoles"))) => names::TEAM_ROLE,
        _ => return Err(refusal(expr)),
    };
    Ok(designator(name, Type::String, false))
}

fn attribute(expr: &Expr) -> Option<(&Var, &str)> {
    let Expr::GetAttr { expr: owner, attr } = expr else { return None };
    let Expr::Var(variable) = &**owner else { return None };
    Some((variable, attr.as_str()))
}

fn single(name: Name, sort: Type) -> Element {
    apply(&format!("{sort}-one-and-only"), [designator(name, sort, true)])
}

fn designator((category, id): Name, sort: Type, must_be_present: bool) -> Element {
    Element::new("AttributeDesignator")
        .set("Category", category)
        .set("AttributeId", id)
        .set("DataType", names::data_type(sort))
        .set("MustBePresent", must_be_present)
}

fn string(text: &str) -> Translated {
    let fits = text.chars().all(xml::can_hold);
    fits.then(|| constant(Type::String, text)).ok_or_else(|| format!("the text {text:?}"))
}

fn constant(sort: Type, value: impl ToString) -> Element {
    Element::new("AttributeValue").set("DataType", names::data_type(sort)).text(value)
}

fn refusal(expr: &Expr) -> String {
    format!("`{expr}`")
}
