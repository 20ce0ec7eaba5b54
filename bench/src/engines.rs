//! The decision alone, on Table I of the WBAC paper: four team roles, private and protected
//! objects, reading and writing. Each engine must give the table's sixteen answers.

use std::{
    collections::HashMap,
    hint::black_box,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use carecircle::{
    decision::{self, Asker, Circle, Environment, Facts, Policy},
    domain::{TeamRole::*, *},
};
use casbin::{CoreApi, MgmtApi};
use cedar_policy::{self as cedar, RestrictedExpression};

use crate::report::{Figures, Target};

const TEAM: [(&str, TeamRole); 4] =
    [("dean", Main), ("bob", Action), ("cara", Thought), ("alex", Management)];
const ROUNDS: usize = 15;
const ROUND: Duration = Duration::from_millis(40);

#[derive(Debug, Clone, Copy)]
struct Question {
    /// A place in [`TEAM`].
    member: usize,
    private: bool,
    operation: Operation,
}

impl Question {
    fn all() -> impl Iterator<Item = Self> {
        (0..16).map(|n| Self {
            member: n / 4,
            private: n & 2 != 0,
            operation: Operation::ALL[n & 1],
        })
    }

    fn is_permitted(self) -> bool {
        match TEAM[self.member].1 {
            Main => true,
            role => self.operation == Operation::Read && (role == Action || !self.private),
        }
    }
}

type Engine = Box<dyn Fn(Question) -> Result<bool>>;

/// The engines take turns, and each one's median round counts.
pub async fn compare() -> Result<Figures> {
    let engines = [
        ("CareCircle, all five models", carecircle()?),
        ("Cedar, given the facts with each question", cedar(false)?),
        ("Cedar, with entities loaded beforehand", cedar(true)?),
        ("regorus", regorus()?),
        ("casbin", casbin().await?),
    ];
    let mut rounds = engines.each_ref().map(|_| Vec::new());
    for _ in 0..ROUNDS {
        for ((name, engine), rounds) in engines.iter().zip(&mut rounds) {
            let (began, mut asked) = (Instant::now(), 0);
            while began.elapsed() < ROUND {
                for question in Question::all() {
                    let is_right = engine(black_box(question))? == question.is_permitted();
                    ensure!(is_right, "{name} is wrong on {question:?}");
                    asked += 1;
                }
            }
            rounds.push(began.elapsed() / asked);
        }
    }
    let medians = rounds.map(|mut rounds| {
        rounds.sort();
        rounds[ROUNDS / 2].as_secs_f64() * 1e6
    });
    let mut figures = Figures::default();
    for ((name, _), median) in engines.iter().zip(medians) {
        figures.note(format!("{name}, µs"), median, Target::None);
    }
    let [ours, given, loaded, ..] = medians;
    figures.note("CareCircle ÷ Cedar given the facts", ours / given, Target::AtMost(1.5));
    figures.note("CareCircle ÷ Cedar with entities loaded", ours / loaded, Target::None);
    Ok(figures)
}

/// With the shipped policy, and nothing kept from one question to the next.
fn carecircle() -> Result<Engine> {
    let (now, case, policy) = (Clock::System.now(), CaseId::random(), Policy::shipped()?);
    let staff = TEAM.map(|_| Staff::with_role(Role::Doctor));
    let members = staff.iter().zip(TEAM).map(|(staff, (_, role))| Membership {
        id: MembershipId::random(),
        staff: staff.id,
        role: Some(role),
        request: None,
        delegation: None,
    });
    let circle = Circle {
        patient: Patient {
            id: PatientId::random(),
            name: "Alice".to_owned(),
            born: Some("1970-05-01".parse()?),
            deceased: false,
            primary_doctor: Some(staff[0].id),
            mode: ConsentMode::AskFirst,
            uses_portal: true,
            is_temporary: false,
        },
        cases: vec![Case {
            id: case,
            code: String::new(),
            title: String::new(),
            opened_at: now,
            closed_at: None,
            members: members.collect(),
            tasks: Vec::new(),
        }],
        proxies: Vec::new(),
        rules: Vec::new(),
        approvals: Vec::new(),
        staff: HashMap::new(),
        acute: None,
    };
    let env = Environment { now, settings: Settings::default(), address: None };
    let askers = staff.map(Asker::Staff);
    let entries =
        [Kind::LabReport, Kind::PatientNote].map(|kind| EntryFacts::written_in(kind, Some(case)));
    Ok(Box::new(move |Question { member, private, operation }| {
        let facts = Facts { asker: &askers[member], circle: &circle, env: &env };
        Ok(decision::decide(operation, &entries[usize::from(private)], facts, &policy).permits())
    }))
}

fn cedar(loads_beforehand: bool) -> Result<Engine> {
    let policies: cedar::PolicySet = r#"
        permit (principal, action, resource) when { principal.teamRole == "main" };
        permit (principal, action == Action::"read", resource)
        when { principal.teamRole == "action" };
        permit (principal, action == Action::"read", resource)
        when { ["thought", "management"].contains(principal.teamRole) && !resource.private };"#
        .parse()?;
    let uid =
        |kind: &str, id: &str| anyhow::Ok(format!("{kind}::\"{id}\"").parse::<cedar::EntityUid>()?);
    let people: Result<Vec<_>> = TEAM.iter().map(|(name, _)| uid("Staff", name)).collect();
    let objects = [uid("Entry", "protected")?, uid("Entry", "private")?];
    let (people, actions) = (people?, [uid("Action", "read")?, uid("Action", "write")?]);
    let parties = move |question: Question| {
        (people[question.member].clone(), objects[usize::from(question.private)].clone())
    };
    let entities = |question: Question, (person, object)| {
        let entity = |uid, name: &str, value| {
            anyhow::Ok(cedar::Entity::new(uid, [(name.to_owned(), value)].into(), [].into())?)
        };
        let role = RestrictedExpression::new_string(TEAM[question.member].1.to_string());
        let private = RestrictedExpression::new_bool(question.private);
        anyhow::Ok([entity(person, "teamRole", role)?, entity(object, "private", private)?])
    };
    let mut loaded = cedar::Entities::empty();
    for question in Question::all() {
        loaded = loaded.upsert_entities(entities(question, parties(question))?, None)?;
    }
    let authorizer = cedar::Authorizer::new();
    Ok(Box::new(move |question| {
        let known = match loads_beforehand {
            true => &loaded,
            false => &cedar::Entities::from_entities(entities(question, parties(question))?, None)?,
        };
        let (person, object) = parties(question);
        let action = actions[usize::from(question.operation == Operation::Write)].clone();
        let request = cedar::Request::new(person, action, object, cedar::Context::empty(), None)?;
        Ok(authorizer.is_authorized(&request, &policies, known).decision()
            == cedar::Decision::Allow)
    }))
}

fn regorus() -> Result<Engine> {
    let rego = r#"
        package wbac
        default allow := false
        allow if input.role == "main"
        allow if { input.role == "action"; input.operation == "read" }
        allow if {
            input.role in {"thought", "management"}
            input.operation == "read"
            not input.private
        }"#;
    let mut engine = regorus::Engine::new();
    engine.add_policy("wbac.rego".to_owned(), rego.to_owned())?;
    let policy = engine.compile_with_entrypoint(&"data.wbac.allow".into())?;
    Ok(Box::new(move |Question { member, private, operation }| {
        let mut input = regorus::Value::new_object();
        let fields = input.as_object_mut()?;
        fields.insert("role".into(), TEAM[member].1.code().into());
        fields.insert("operation".into(), operation.code().into());
        fields.insert("private".into(), private.into());
        Ok(policy.eval_with_input(input)? == true.into())
    }))
}

async fn casbin() -> Result<Engine> {
    let model = "[request_definition]\nr = sub, obj, act\n\
        [policy_definition]\np = sub, obj, act\n\
        [role_definition]\ng = _, _\n\
        [policy_effect]\ne = some(where (p.eft == allow))\n\
        [matchers]\nm = g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act";
    let model = casbin::DefaultModel::from_str(model).await?;
    let mut enforcer = casbin::Enforcer::new(model, casbin::MemoryAdapter::default()).await?;
    let object = |private| if private { "private" } else { "protected" };
    for (name, role) in TEAM {
        enforcer.add_grouping_policy(vec![name.to_owned(), role.to_string()]).await?;
    }
    for question in Question::all().filter(|question| question.is_permitted()) {
        let Question { member, private, operation } = question;
        let rule = [TEAM[member].1.code(), object(private), operation.code()];
        enforcer.add_policy(rule.map(str::to_owned).into()).await?;
    }
    Ok(Box::new(move |Question { member, private, operation }| {
        Ok(enforcer.enforce((TEAM[member].0, object(private), operation.code()))?)
    }))
}
