//! The hospital's and the team roles' rules as an XACML 3.0 policy set.

use super::{
    Element,
    condition::{self, Translated, apply},
    names,
};
use crate::decision::{HospitalRule, Policy, Reason};

const SCOPE: &str = "CareCircle's hospital and team-role rules. Primary doctors, tasks, patients' \
    own rules, risk and emergency windows are not in it: only CareCircle's decision point has them.";

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error("the active policy no longer passes validation")]
    Unusable,
    /// Each rule's identifier, and the part of it that is in the way.
    #[error("XACML cannot express {}", describe(.0))]
    Inexpressible(Vec<(String, String)>),
}

fn describe(rules: &[(String, String)]) -> String {
    let rules = rules.iter().map(|(id, part)| format!("the rule `{id}`, because of {part}"));
    rules.collect::<Vec<_>>().join("; ")
}

/// All of the policy or none of it, since a set that lacked a prohibition would permit too much.
pub fn export(policy: &Policy) -> Result<String, ExportError> {
    let (mut rules, mut refused) = (Vec::new(), Vec::new());
    for (rule, syntax) in policy.syntax().ok_or(ExportError::Unusable)? {
        let condition: Translated =
            syntax.map_err(|error| error.to_string()).and_then(|s| condition::of_rule(s.body()));
        match condition {
            Ok(condition) => rules.push((rule, condition)),
            Err(part) => refused.push((rule.id.clone(), part)),
        }
    }
    if !refused.is_empty() {
        return Err(ExportError::Inexpressible(refused));
    }

    // XACML has no rule that only carries obligations, so one permits where another does anyway.
    let grounds = rules.iter().filter(|(rule, _)| rule.reason.is_some() && !forbids(rule));
    let has_ground = apply("or", grounds.map(|(_, condition)| condition.clone()));
    let definition = rules.iter().any(|(rule, _)| rule.reason.is_none()).then(|| {
        Element::new("VariableDefinition").set("VariableId", "has-ground").with([has_ground])
    });
    let rules = rules.into_iter().map(|(rule, condition)| {
        let reference = Element::new("VariableReference").set("VariableId", "has-ground");
        let condition =
            if rule.reason.is_some() { condition } else { apply("and", [condition, reference]) };
        xacml_rule(rule, condition)
    });

    let policy = Element::new("Policy")
        .set("PolicyId", "urn:carecircle:policy:rules")
        .set("Version", "1.0")
        .set(
            "RuleCombiningAlgId",
            "urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:deny-overrides",
        )
        .with([Element::new("Target")])
        .with(definition)
        .with(rules);
    // The set turns "no rule applies" and "a rule failed" into a refusal.
    let set = Element::new("PolicySet")
        .set("xmlns", names::CORE_3)
        .set("PolicySetId", "urn:carecircle:policy")
        .set("Version", "1.0")
        .set(
            "PolicyCombiningAlgId",
            "urn:oasis:names:tc:xacml:3.0:policy-combining-algorithm:deny-unless-permit",
        )
        .with([Element::new("Description").text(SCOPE), Element::new("Target"), policy]);
    Ok(set.document())
}

fn forbids(rule: &HospitalRule) -> bool {
    rule.reason == Some(Reason::HospitalForbids)
}

fn xacml_rule(rule: &HospitalRule, condition: Element) -> Element {
    let effect = if forbids(rule) { "Deny" } else { "Permit" };
    let obligations = rule.obligations.iter().map(|&obligation| {
        let id = names::obligation(obligation);
        Element::new("ObligationExpression").set("ObligationId", id).set("FulfillOn", effect)
    });
    Element::new("Rule")
        .set("RuleId", &rule.id)
        .set("Effect", effect)
        .with([Element::new("Description").text(&rule.says)])
        .with([Element::new("Condition").with([condition])])
        .with(Element::new("ObligationExpressions").with(obligations).unless_empty())
}
