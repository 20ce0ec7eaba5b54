//! `pathway`: reading and analysing pathway files. Only `coverage` may need the database.

use std::{
    fmt::Write,
    path::{Path, PathBuf},
};

use anyhow::Context as _;
use itertools::Itertools;
use serde_json::json;

use super::{Context, Status};
use crate::pathways::{
    coverage::{self, Coverage},
    engine::{Fault, Faults, Runnable},
    file,
    model::{Obstruction, ObstructionKind, Pathway, Trace},
    solver::{self, Staffing, StepLimit, Team},
};

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Find the obstructions in one run
    Check {
        file: PathBuf,
        /// The run's events in order, like "t1.Alice, o1, t2.Bob"
        #[arg(long)]
        trace: String,
    },
    /// Find a person for every task, among the file's `people`
    Staff {
        file: PathBuf,
        /// Give up, with no answer, after this many steps of search
        #[arg(long, value_name = "N", default_value_t = StepLimit::STANDARD.0)]
        max_steps: usize,
    },
    /// Read a pathway in YAML or BPMN 2.0, and say whether it can be run
    Show {
        file: PathBuf,
        /// Print it as YAML, ready to edit
        #[arg(long, conflicts_with = "json")]
        yaml: bool,
    },
    /// Show which access rules cover which tasks
    Coverage { file: PathBuf },
}

impl Command {
    fn file(&self) -> &Path {
        let (Self::Check { file, .. }
        | Self::Staff { file, .. }
        | Self::Show { file, .. }
        | Self::Coverage { file }) = self;
        file
    }
}

pub async fn run(command: Command, context: &Context) -> anyhow::Result<Status> {
    let name = || command.file().display().to_string();
    let pathway = file::from_path(command.file()).with_context(name)?;
    match &command {
        Command::Check { trace, .. } => {
            let trace = Trace::parse(&pathway, trace).context("--trace").with_context(name)?;
            check(&pathway, &trace, context)
        }
        Command::Staff { max_steps, .. } => {
            let team = listed_team(&pathway).with_context(name)?;
            staff(&pathway, &team, StepLimit(*max_steps), context)
        }
        Command::Show { yaml: true, .. } if !context.json => {
            context.print(&pathway, &file::to_yaml(&pathway)?).map(|()| Status::Done)
        }
        Command::Show { .. } => show(&pathway, context),
        Command::Coverage { .. } => cover(&pathway, context).await,
    }
}

fn check(pathway: &Pathway, trace: &Trace<'_>, context: &Context) -> anyhow::Result<Status> {
    let obstructions = trace.obstructions();
    let is_free = obstructions.is_empty();
    let mut text = String::from(if is_free { "No obstructions.\n" } else { "" });
    for Obstruction { event, kind, task, person, constraints } in &obstructions {
        let cause = match kind {
            ObstructionKind::Static => format!("`people` does not give {person} this task"),
            _ => constraints.iter().join("; "),
        };
        writeln!(text, "Event {event}, {task}.{person}: {kind}: {cause}")?;
    }
    if pathway.people.is_none() {
        text.push_str("The file has no `people`, so anyone may do any task.");
    }
    context.print(&json!({ "obstruction_free": is_free, "obstructions": obstructions }), &text)?;
    Ok(if is_free { Status::Done } else { Status::FaultFound })
}

fn listed_team(pathway: &Pathway) -> anyhow::Result<Team<&str>> {
    let people = pathway.people.as_ref().context("add `people`, to say who may do which task")?;
    let pairs = people
        .iter()
        .flat_map(|(person, tasks)| tasks.iter().map(move |task| (task.clone(), person.as_str())));
    Ok(pairs.collect())
}

fn staff(
    pathway: &Pathway,
    team: &Team<&str>,
    limit: StepLimit,
    context: &Context,
) -> anyhow::Result<Status> {
    let (status, document, text) = match solver::staff(pathway, team, limit) {
        Staffing::Possible(assignment) => (
            Status::Done,
            json!({ "satisfiable": true, "assignment": assignment }),
            assignment.iter().map(|(task, person)| format!("{task}: {person}")).join("\n"),
        ),
        Staffing::Impossible(dead_end) => (
            Status::FaultFound,
            json!({ "satisfiable": false, "assignment": {}, "dead_end": dead_end }),
            format!("Impossible. {}", dead_end.describe(pathway)),
        ),
        Staffing::Unknown => (
            Status::Unusable,
            json!({ "satisfiable": null, "assignment": {} }),
            format!("Unknown: no answer within {} steps. Raise --max-steps.", limit.0),
        ),
    };
    context.print(&document, &text)?;
    Ok(status)
}

fn show(pathway: &Pathway, context: &Context) -> anyhow::Result<Status> {
    let faults = Runnable::new(pathway.clone()).map_or_else(|Faults(all)| all, |_| Vec::new());
    let mut text = format!("{}\n\nTasks:\n", pathway.name);
    let mut tasks = Vec::new();
    for (id, task) in &pathway.tasks {
        let (name, role) = (pathway.title(id), task.role.as_deref());
        writeln!(text, "  {id}: {name} ({})", role.unwrap_or("no role"))?;
        tasks.push(json!({
            "id": id, "name": name, "role": role,
            "reads": task.reads, "writes": task.writes, "due": task.due,
        }));
    }
    let others = faults.iter().filter(|fault| !matches!(fault, Fault::Unsupported(_)));
    let others = others.map(ToString::to_string).collect_vec();
    for (heading, lines) in [
        ("Cannot be run", &pathway.unsupported.iter().map(ToString::to_string).collect_vec()),
        ("Left out", &pathway.ignored.iter().map(ToString::to_string).collect_vec()),
        ("To put right before it is activated", &others),
    ] {
        if !lines.is_empty() {
            writeln!(text, "\n{heading}:\n  {}", lines.join("\n  "))?;
        }
    }
    writeln!(text, "\nIt {} be activated.", if faults.is_empty() { "can" } else { "cannot" })?;
    let document = json!({
        "name": pathway.name, "tasks": tasks, "runnable": faults.is_empty(),
        "unsupported": pathway.unsupported, "ignored": pathway.ignored, "faults": others,
    });
    context.print(&document, text.trim_start())?;
    Ok(Status::Done)
}

async fn cover(pathway: &Pathway, context: &Context) -> anyhow::Result<Status> {
    let coverage = match &pathway.rules {
        Some(rules) => Coverage::of(pathway, rules),
        None => {
            let hospital = context.store.open().await?;
            let roles = hospital.settings().await?.roles.all();
            let rules = coverage::rules_of(&*hospital.policy().await?, &roles);
            hospital.db().close().await;
            Coverage::of(pathway, &rules?)
        }
    };
    let mut text = String::new();
    for (id, task) in &coverage.tasks {
        writeln!(text, "{id}: {}", task.coverage)?;
        let rows = [
            ("subject", task.subject.as_slice()),
            ("action", &task.action),
            ("resource", &task.resource),
            ("environment", &task.environment),
            ("rules", &task.rules),
            ("uncovered", &task.uncovered),
        ];
        for (heading, names) in rows.iter().filter(|(_, names)| !names.is_empty()) {
            writeln!(text, "  {heading:<12} {}", names.join(", "))?;
        }
    }
    let unused = coverage.unused_rules.join(", ");
    writeln!(text, "Unused rules: {}", if unused.is_empty() { "none" } else { &unused })?;
    context.print(&coverage, &text)?;
    Ok(Status::Done)
}
