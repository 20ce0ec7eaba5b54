//! A rule as the form gives it, written out as Cedar and as a sentence.

use ipnet::IpNet;
use jiff::civil::Time;

use crate::{
    decision::Obligation,
    domain::{Kind, Operation, Problems, Role, Set, Settings, TeamRole, coded_enum, limit, listed},
};

const MOST_NETWORKS: usize = 30;

coded_enum! {
    pub enum Effect {
        Permit,
        Forbid,
        /// Opens and closes nothing, and attaches obligations to access on other grounds.
        Oblige,
    }
}

/// An empty set or text stands for "any".
#[derive(Debug, Clone)]
pub struct RuleForm {
    pub effect: Effect,
    pub operations: Set<Operation>,
    pub roles: Set<Role>,
    pub department: String,
    pub organisation: String,
    pub team_roles: Set<TeamRole>,
    pub kinds: Set<Kind>,
    pub networks: Vec<IpNet>,
    /// Whether the rule holds everywhere but in `networks`. An unknown address is outside them.
    pub outside: bool,
    /// From the first up to the second, over midnight if that is earlier.
    pub hours: Option<(Time, Time)>,
    /// Whether an emergency window must be open, or must not.
    pub emergency: Option<bool>,
    pub obligations: Set<Obligation>,
}

impl RuleForm {
    /// For all staff, always.
    pub fn new(effect: Effect, operations: impl IntoIterator<Item = Operation>) -> Self {
        Self {
            effect,
            operations: operations.into_iter().collect(),
            roles: Set::default(),
            department: String::new(),
            organisation: String::new(),
            team_roles: Set::default(),
            kinds: Set::default(),
            networks: Vec::new(),
            outside: false,
            hours: None,
            emergency: None,
            obligations: Set::default(),
        }
    }

    pub fn checked(&self, settings: &Settings) -> Result<Self, Problems> {
        let mut problems = Problems::default();
        let department =
            problems.optional_line("department", "the department", &self.department, limit::NAME);
        let organisation = problems.optional_line(
            "organisation",
            "the organisation",
            &self.organisation,
            limit::NAME,
        );
        let for_anyone = self.roles.is_empty()
            && self.team_roles.is_empty()
            && department.is_empty()
            && organisation.is_empty();
        let faults = [
            (self.operations.is_empty(), "operations", "Choose reading, writing or both"),
            (!self.roles.is_subset(&settings.roles.all()), "roles", "Choose roles that exist"),
            (
                self.effect == Effect::Permit && for_anyone,
                "roles",
                "Say whom this is for. As it stands it would open every record to all staff",
            ),
            (self.networks.len() > MOST_NETWORKS, "networks", "Give up to 30 networks"),
            (
                self.hours.is_some_and(|(from, to)| minute(from) == minute(to)),
                "to",
                "The hours must end at a different time than they begin",
            ),
            (
                self.effect == Effect::Oblige && self.obligations.is_empty(),
                "obligations",
                "Choose what must happen",
            ),
            (
                self.effect == Effect::Forbid
                    && self.obligations.contains(&Obligation::RequirePurpose),
                "obligations",
                "A reason cannot lift a prohibition, so do not ask for one",
            ),
        ];
        faults
            .into_iter()
            .filter(|(holds, ..)| *holds)
            .for_each(|(_, field, message)| problems.add(field, message));
        problems.into_result().map(|()| Self { department, organisation, ..self.clone() })
    }

    pub(super) fn cedar(&self, id: &str) -> String {
        let mut lines = vec![format!("@id({})", quoted(id))];
        lines.extend((self.effect == Effect::Oblige).then(|| "@ground(\"none\")".to_owned()));
        lines.extend(
            (!self.obligations.is_empty())
                .then(|| format!("@obligations({})", quoted(&self.obligations))),
        );
        lines.push(format!("@says({})", quoted(self.sentence())));
        let action = match Vec::from_iter(self.operations.iter())[..] {
            [only] => format!("action == Action::{}", quoted(only)),
            _ => "action".to_owned(),
        };
        let effect = if self.effect == Effect::Forbid { "forbid" } else { "permit" };
        lines.push(format!("{effect} (principal is Staff, {action}, resource)"));
        let conditions = self.conditions();
        lines.extend(
            (!conditions.is_empty())
                .then(|| format!("when {{\n  {}\n}}", conditions.join(" &&\n  "))),
        );
        format!("{};", lines.join("\n"))
    }

    fn conditions(&self) -> Vec<String> {
        let equals = |attribute: &str, value: &str| {
            (!value.is_empty()).then(|| format!("principal.{attribute} == {}", quoted(value)))
        };
        let ranges: Vec<String> = self
            .networks
            .iter()
            .map(|range| format!("context.address.isInRange(ip({}))", quoted(range.trunc())))
            .collect();
        let negation = if self.outside { "!" } else { "" };
        let conditions = [
            list(&self.roles).map(|roles| format!("principal.roles.containsAny({roles})")),
            equals("department", &self.department),
            equals("organisation", &self.organisation),
            list(&self.team_roles).map(|roles| format!("context.teamRoles.containsAny({roles})")),
            list(&self.kinds).map(|kinds| format!("{kinds}.contains(resource.kind)")),
            (!ranges.is_empty())
                .then(|| format!("{negation}(context has address && ({}))", ranges.join(" || "))),
            self.hours.map(|(from, to)| {
                let joint = if from < to { "&&" } else { "||" };
                format!(
                    "(context.minuteOfDay >= {} {joint} context.minuteOfDay < {})",
                    minute(from),
                    minute(to)
                )
            }),
            self.emergency.map(|open| format!("{}context.emergency", if open { "" } else { "!" })),
        ];
        conditions.into_iter().flatten().collect()
    }

    /// Patients read it too.
    pub fn sentence(&self) -> String {
        let part = |lead: &str, text: String| {
            if text.is_empty() { text } else { format!(" {lead} {text}") }
        };
        let who = [
            "Staff".to_owned(),
            part("with the role", or_list(self.roles.iter().map(Role::name))),
            part("in the department", self.department.clone()),
            part("at", self.organisation.clone()),
            part(
                "who are on the team",
                or_list(self.team_roles.iter().map(|&role| team_role_words(role).to_owned())),
            ),
        ]
        .concat();
        let verbs = or_list(self.operations.iter().map(|&operation| {
            if operation == Operation::Read { "read" } else { "add to" }.to_owned()
        }));
        let kinds = if self.kinds.is_empty() {
            "any part of a record".to_owned()
        } else {
            or_list(self.kinds.iter().map(|kind| kind.words().to_lowercase()))
        };
        let clock = |time: Time| time.strftime("%H:%M").to_string();
        let when = [
            part(
                if self.outside { "from outside" } else { "from" },
                or_list(self.networks.iter().map(|range| range.trunc().to_string())),
            ),
            part(
                "between",
                self.hours
                    .map(|(from, to)| format!("{} and {}", clock(from), clock(to)))
                    .unwrap_or_default(),
            ),
            self.emergency
                .map_or(
                    "",
                    |open| if open { " in an emergency" } else { ", unless it is an emergency" },
                )
                .to_owned(),
        ]
        .concat();
        let mut sentence = match self.effect {
            Effect::Permit => format!("{who} can {verbs} {kinds}{when}."),
            Effect::Forbid => format!("{who} cannot {verbs} {kinds}{when}."),
            Effect::Oblige => format!("{who} have extra checks when they {verbs} {kinds}{when}."),
        };
        if self.obligations.contains(&Obligation::RequirePurpose) {
            sentence.push_str(" They must give a reason.");
        }
        if self.obligations.contains(&Obligation::TellSupervisor) {
            sentence.push_str(if self.effect == Effect::Forbid {
                " If they try, their manager is told."
            } else {
                " Their manager is told."
            });
        }
        sentence
    }
}

fn team_role_words(role: TeamRole) -> &'static str {
    match role {
        TeamRole::Main => "to lead it",
        TeamRole::Action => "to give treatment",
        TeamRole::Thought => "to advise",
        TeamRole::Management => "to organise it",
        TeamRole::TaskOnly => "for set tasks",
    }
}

fn minute(time: Time) -> i32 {
    i32::from(time.hour()) * 60 + i32::from(time.minute())
}

/// A Cedar string, in which whatever was typed stays text.
fn quoted(text: impl ToString) -> String {
    format!("\"{}\"", text.to_string().replace('\\', "\\\\").replace('"', "\\\""))
}

fn list<T: Ord + ToString>(members: &Set<T>) -> Option<String> {
    let members: Vec<String> = members.iter().map(|member| quoted(member.to_string())).collect();
    (!members.is_empty()).then(|| format!("[{}]", members.join(", ")))
}

fn or_list(items: impl Iterator<Item = String>) -> String {
    listed(items, "or")
}
