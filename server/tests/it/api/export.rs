//! The policy as XACML. A small interpreter of XACML checks it against the policy itself.

use std::collections::BTreeSet;

use carecircle::{
    access::directory,
    decision::{Asker, Environment, Policy},
    domain::*,
    xacml::{export, names},
};
use itertools::iproduct;
use roxmltree::{Document, Node};

use super::caller::enact;
use crate::{rules::ward::Ward, support::World};

const MORE: &str = r#"
    @id("<odd>&\"") @says("Less <than> & \u{1}more") @obligations("tell_supervisor")
    forbid (principal is Staff, action in [Action::"write"], resource is Entry)
    when { context.minuteOfDay >= 1320 || context.minuteOfDay < 360 || [6, 7].contains(context.weekday) }
    unless { context.emergency || principal.department == "A&E <1>" };

    @id("watch") @ground("none") @obligations("require_purpose")
    permit (principal, action, resource) when { !resource.labels.isEmpty() };

    @id("nurses") permit (principal, action, resource)
    when { principal is Staff && principal.roles.containsAll(["nurse"]) && principal.organisation != "" }
    when { if action == Action::"read" then resource.kind == "payment" else resource.labels.contains("HIV") };
"#;

/// Every value is a bag of texts.
struct Interpreter<'a>(&'a [(names::Name, Vec<String>)]);

fn named<'a>(node: Node<'a, 'a>, name: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.descendants().filter(move |node| node.has_tag_name((names::CORE_3, name)))
}

impl Interpreter<'_> {
    fn value(&self, node: Node) -> Vec<String> {
        let arguments =
            || node.children().filter(Node::is_element).map(|argument| self.value(argument));
        let function = match node.tag_name().name() {
            "AttributeValue" => return vec![node.text().unwrap_or_default().to_owned()],
            "AttributeDesignator" => {
                let name =
                    (node.attribute("Category").unwrap(), node.attribute("AttributeId").unwrap());
                return self.0.iter().find(|(known, _)| *known == name).unwrap().1.clone();
            }
            "VariableReference" => {
                return self
                    .value(named(node.document().root(), "VariableDefinition").next().unwrap());
            }
            "Condition" | "VariableDefinition" => return arguments().next().unwrap(),
            _ => node.attribute("FunctionId").unwrap().rsplit(':').next().unwrap(),
        };
        let bags: Vec<Vec<String>> = arguments().collect();
        let number = |index: usize| bags[index][0].parse::<i64>().unwrap();
        let holds = match function {
            "string-bag-size" => return vec![bags[0].len().to_string()],
            _ if function.ends_with("-bag") || function.ends_with("-one-and-only") => {
                return bags.concat();
            }
            "and" => bags.iter().all(|bag| bag == &["true"]),
            "or" => bags.iter().any(|bag| bag == &["true"]),
            "not" => bags[0] == ["false"],
            "string-equal" | "integer-equal" => bags[0] == bags[1],
            "integer-less-than" => number(0) < number(1),
            "integer-greater-than-or-equal" => number(0) >= number(1),
            "string-is-in" | "string-subset" => bags[0].iter().all(|one| bags[1].contains(one)),
            "string-at-least-one-member-of" => bags[0].iter().any(|one| bags[1].contains(one)),
            other => panic!("{other} is not interpreted"),
        };
        vec![holds.to_string()]
    }

    /// Deny overrides, and whatever is not permitted is denied.
    fn decide(&self, policy: &Document) -> (bool, BTreeSet<String>) {
        let applies =
            |rule: &Node| self.value(named(*rule, "Condition").next().unwrap()) == ["true"];
        let (denying, permitting): (Vec<Node>, Vec<Node>) = named(policy.root(), "Rule")
            .filter(applies)
            .partition(|rule| rule.attribute("Effect") == Some("Deny"));
        let permits = denying.is_empty() && !permitting.is_empty();
        let deciding = if permits { permitting } else { denying };
        let obligations = deciding.into_iter().flat_map(|rule| named(rule, "ObligationExpression"));
        (
            permits,
            obligations.map(|one| one.attribute("ObligationId").unwrap().to_owned()).collect(),
        )
    }
}

fn bag(values: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}

#[tokio::test]
async fn the_export_decides_as_the_policy_does() {
    let ward = Ward::new().await;
    let policy = Policy::parse(&format!("{}{MORE}", Policy::shipped().unwrap().text())).unwrap();
    let exported = export(&policy).unwrap();
    let exported = Document::parse(&exported).unwrap();
    assert!(
        named(exported.root(), "Rule").any(|rule| rule.attribute("RuleId") == Some("<odd>&\""))
    );

    let conn = &mut ward.hospital.db().read().await.unwrap();
    let mut staff = directory::several(conn, [ward.bob, ward.fay]).await.unwrap();
    staff.push(Staff { department: "A&E <1>".to_owned(), ..staff[0].clone() });
    let labelled =
        EntryFacts { labels: "HIV".parse().unwrap(), ..EntryFacts::of_kind(Kind::LabReport) };
    let entries =
        [EntryFacts::of_kind(Kind::LabReport), EntryFacts::of_kind(Kind::Payment), labelled];
    let times = [
        ("02T09:00", 540, 1, false),
        ("02T22:00", 1320, 1, false),
        ("07T09:00", 540, 6, false),
        ("07T09:00", 540, 6, true),
    ];
    let mut answers = BTreeSet::new();
    for (who, &role, entry, &operation, (time, minute, weekday, emergency)) in
        iproduct!(&staff, TeamRole::ALL, &entries, Operation::ALL, times)
    {
        let attributes = [
            (names::SUBJECT_TYPE, bag(["Staff"])),
            (names::ROLE, bag(who.roles.iter())),
            (names::TEAM_ROLE, bag([role])),
            (names::ORGANISATION, bag(["General Hospital"])),
            (names::DEPARTMENT, bag([&who.department])),
            (names::ACTION_ID, bag([operation])),
            (names::KIND, bag([entry.kind])),
            (names::LABEL, bag(entry.labels.iter())),
            (names::CLINICAL, bag([entry.kind.is_clinical()])),
            (names::PRIVATE, bag([entry.is_private()])),
            (names::EMERGENCY, bag([emergency])),
            (names::MINUTE_OF_DAY, bag([minute])),
            (names::WEEKDAY, bag([weekday])),
        ];
        let now = format!("2026-03-{time}:00Z").parse().unwrap();
        let env = Environment { now, settings: Settings::default(), address: None };
        let ours = policy.stance(
            &Asker::Staff(who.clone()),
            &env,
            operation,
            entry,
            &[role].into(),
            emergency,
        );
        let binding = ours.obligations.iter().filter(|_| ours.gives_ground || ours.prohibits);
        let expected = (ours.gives_ground, binding.copied().map(names::obligation).collect());
        assert_eq!(Interpreter(&attributes).decide(&exported), expected, "{attributes:?}");
        answers.insert(expected);
    }
    assert_eq!(answers.len(), 4, "each answer, with and without an obligation");
}

#[tokio::test]
async fn the_command_prints_the_active_policy_or_names_every_rule_in_the_way() {
    let world = World::new().await;
    let command = ["policy", "export", "--format", "xacml"];
    let longest = vec!["true"; 600].join("&&");
    enact(
        &world,
        &format!(r#"@id("long") forbid (principal, action, resource) when {{ {longest} }};"#),
    )
    .await;
    let ran = world.run(command);
    assert_eq!(ran.status, 0, "{}", ran.stderr);
    assert_eq!(named(Document::parse(&ran.stdout).unwrap().root(), "Rule").count(), 7);

    let rules = r#"@id("on-site") forbid (principal, action, resource) unless { context has address };
        @id("notes") forbid (principal, action, resource) when { resource.kind like "*_note" };"#;
    enact(&world, rules).await;
    let ran = world.run(command);
    assert_eq!((ran.status, &*ran.stdout), (2, ""));
    assert!(
        ["`on-site`", "`notes`"].iter().all(|rule| ran.stderr.contains(rule)),
        "{}",
        ran.stderr
    );
}
