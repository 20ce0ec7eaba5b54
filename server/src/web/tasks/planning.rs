//! Assigning one task, or all those of a pathway, with a look at what would come of it.

use carecircle_app::pages::tasks::{Forecast, Slot};

use super::runs::forecast;
use crate::{
    tasks::{
        outlook::Outlook,
        planning::{self, Candidates, Planning, Prospect},
        runs::{self, Plan},
        work,
    },
    web::{kit::prelude::*, staff::cases::caption},
};

pub async fn assign(mut v: Visit, Path(id): Path<TaskId>) -> Reply {
    if v.form.submitted()
        && let Some(who) = v.form.required("who", "Choose who does it")
        && v.form.attempt(work::assign(&v.hospital, &v.staff(), id, who).await)?.is_some()
    {
        return v.done("The task is assigned.", &format!("/tasks/{id}")).await;
    }
    let Candidates { case, task, run, people } =
        planning::candidates(&v.hospital, &v.staff(), id).await?;
    v.form.start_with(task.assignee.map(|who| ("who", who.to_string())));
    let (mut choices, mut barred) = (Vec::new(), Vec::new());
    for (who, prospect) in people {
        let choice = Choice::new(who.id, &who.name);
        match prospect {
            Prospect::Free => choices.push(choice.hint(job_line(&who))),
            Prospect::Leads(outlook) => choices.push(choice.hint(consequence(&outlook))),
            Prospect::Barred(rule) => {
                barred.push(colleague_row(who).line(format!("The pathway says that {rule}.")))
            }
        }
    }
    let needs =
        task.role.map(|role| format!(" It needs the role {}.", role.name())).unwrap_or_default();
    let add = Action::link("Add a member", format!("/cases/{}/add", case.id));
    let together = run.map(|run| Action::link("Assign all the tasks", format!("/runs/{run}/plan")));
    let page = pages::tasks::Assign {
        title: format!("Assign “{}”", task.title),
        caption: caption(&case),
        opens: opens(&task.reads, &task.writes),
        back: Action::link("Task", format!("/tasks/{id}")),
        people: choices,
        barred,
        nobody: format!("Nobody on the team can take this task.{needs}"),
        other_ways: [add].into_iter().chain(together).collect(),
    };
    v.show(page).await
}

fn consequence(outlook: &Outlook) -> String {
    match outlook {
        Outlook::CanFinish => "The team can still finish.".to_owned(),
        Outlook::Misassigned { why } | Outlook::StuckAsAssigned { why } => {
            format!("Leads to a dead end. {why}")
        }
        Outlook::DeadEnd { why, .. } => {
            format!("The team cannot finish as it is. {why}")
        }
        Outlook::Unknown => "It is unknown whether the team could then finish.".to_owned(),
    }
}

pub async fn plan(mut v: Visit, Path(run): Path<RunId>) -> Reply {
    let (planning, cancel) =
        (planning::open(&v.hospital, &v.staff(), run).await?, format!("/runs/{run}"));
    let mut note = None;
    if v.form.submitted() {
        let plan = read_plan(&mut v.form, &planning).await?;
        if v.form.is_sound()
            && v.form.attempt(runs::assign(&v.hospital, &v.staff(), run, &plan).await)?.is_some()
        {
            return v.done("The assignments are saved.", &cancel).await;
        }
    } else {
        let (plan, forecast) = starting_plan(&planning, v.form.has("suggest")).await?;
        for (task, who) in plan {
            v.form.set(&field(task), who.map(|who| who.to_string()).unwrap_or_default());
        }
        note = Some(forecast);
    }
    let slots = planning.slots.iter().map(|(task, people)| Slot {
        field: field(task.id),
        task: task.title.clone(),
        hint: task.role.map(|role| humanised(role.code())).unwrap_or_default(),
        people: people.iter().map(|who| Choice::new(who.id, &who.name)).collect(),
    });
    let page = pages::tasks::Plan {
        caption: dotted([caption(&planning.case), planning.course().pathway().name.clone()]),
        cancel,
        suggest: Action::link("Suggest assignments", format!("{}?suggest=yes", v.path)),
        forecast: note,
        slots: slots.collect(),
    };
    v.show(page).await
}

fn field(task: TaskId) -> String {
    format!("task-{task}")
}

async fn starting_plan(planning: &Planning, suggest: bool) -> Result<(Plan, Forecast), Failure> {
    let present: Plan = planning.slots.iter().map(|(task, _)| (task.id, task.assignee)).collect();
    let outlook = if suggest {
        planning.suggest().await?
    } else {
        Err(planning.outlook_after(&present).await?)
    };
    Ok(match outlook {
        Ok(plan) => {
            let detail = "Nothing is saved until you save it. Any task left open depends on a later decision.".to_owned();
            (plan, Forecast { tone: Tone::Info, headline: "Here is a plan that works.", detail })
        }
        Err(outlook) => (present, forecast(&outlook)),
    })
}

/// A plan that itself makes a dead end has to be confirmed.
async fn read_plan(form: &mut Form, planning: &Planning) -> Result<Plan, Failure> {
    let mut plan = Plan::new();
    for (task, _) in &planning.slots {
        // A task that came up after the form was drawn stays as it is.
        if form.fields().iter().any(|(name, _)| *name == field(task.id)) {
            plan.insert(task.id, form.optional(&field(task.id), "Choose a member of the team"));
        }
    }
    for (task, rule) in planning.objections(&plan) {
        form.fail(&field(task), &format!("The pathway says that {rule}"));
    }
    if form.is_sound()
        && !form.has("anyway")
        && let Outlook::Misassigned { why } | Outlook::StuckAsAssigned { why } =
            planning.outlook_after(&plan).await?
    {
        form.fail("anyway", &format!("This plan leads to a dead end. {why}"));
    }
    Ok(plan)
}
