//! Adding a task, and doing it or handing it over.

use jiff::civil::DateTime;

use crate::{
    cases::team::Progress,
    tasks::{
        corrections, planning,
        view::{self, TaskPage, TaskView},
        work::{self, NewTask, StandIn},
    },
    web::{kit::prelude::*, staff::cases::caption},
};

fn typed(v: &mut Visit) -> NewTask {
    NewTask {
        title: v.form.text("title").to_owned(),
        reads: v.form.all("reads"),
        writes: v.form.all("writes"),
        due_at: v.form.day("due").map(|day| Moment::end_of(day, &v.settings.time_zone)),
        assignee: v.form.optional("who", "Choose a member of the team"),
    }
}

fn clinical_kinds() -> Vec<Choice> {
    kind_choices(Kind::ALL.iter().filter(|kind| kind.is_clinical()))
}

pub async fn add(mut v: Visit, Path(case): Path<CaseId>) -> Reply {
    let cancel = format!("/cases/{case}");
    if v.form.submitted() {
        let new = typed(&mut v);
        if v.form.is_sound()
            && v.form.attempt(work::add(&v.hospital, &v.staff(), case, &new).await)?.is_some()
        {
            return v.done("The task is added.", &cancel).await;
        }
    }
    let offer = planning::offer(&v.hospital, &v.staff(), case).await?;
    let page = pages::tasks::NewTask {
        caption: caption(&offer.case),
        cancel,
        kinds: clinical_kinds(),
        people: offer
            .workforce
            .iter()
            .map(|who| Choice::new(who.id, dotted([&who.name, &who.job_title])))
            .collect(),
    };
    v.show(page).await
}

pub async fn change(mut v: Visit, Path(id): Path<TaskId>) -> Reply {
    let cancel = format!("/tasks/{id}");
    if v.form.submitted() {
        let new = typed(&mut v);
        if v.form.is_sound()
            && v.form
                .attempt(corrections::correct(&v.hospital, &v.staff(), id, &new).await)?
                .is_some()
        {
            return v.done("The task is changed.", &cancel).await;
        }
    }
    let (case, task) = corrections::open(&v.hospital, &v.staff(), id).await?;
    let due = task.due_at.map(|due| ("due", due.last_day(&v.settings.time_zone).to_string()));
    let reads = task.reads.iter().map(|kind| ("reads", kind.to_string()));
    let writes = task.writes.iter().map(|kind| ("writes", kind.to_string()));
    v.form.start_with(reads.chain(writes).chain(due).chain([("title", task.title.clone())]));
    v.show(pages::tasks::ChangeTask { caption: caption(&case), cancel, kinds: clinical_kinds() })
        .await
}

pub async fn withdraw(v: Visit, Path(id): Path<TaskId>) -> Reply {
    if v.form.submitted() {
        let case = corrections::withdraw(&v.hospital, &v.staff(), id).await?;
        return v.done("The task is withdrawn.", &format!("/cases/{case}")).await;
    }
    let (case, task) = corrections::open(&v.hospital, &v.staff(), id).await?;
    let told = task.assignee.map(|_| "Its assignee is told, and stays on the team.");
    let gone = "It is removed from the case, and opens nothing from now on.";
    let page = pages::common::Confirm {
        question: format!("Withdraw “{}”?", task.title),
        verb: "Withdraw task",
        caption: caption(&case),
        consequences: [gone].into_iter().chain(told).map(String::from).collect(),
        cancel: format!("/tasks/{id}"),
    };
    v.show(page).await
}

pub async fn task(v: Visit, Path(id): Path<TaskId>) -> Reply {
    let TaskPage { case, task: view, course, description, entries } =
        view::task(&v.hospital, &v.staff(), id, &v.form.query()).await?;
    let (words, task) = (v.words(), &view.task);
    let to = |page: &str| format!("/tasks/{id}/{page}");
    let may_correct = view.may_assign && course.is_none();
    let actions = [
        view.may_start.then(|| Action::post("Start task", to("start"), &[]).primary()),
        view.may_finish.then(|| Action::post("Finish task", to("finish"), &[]).primary()),
        view.may_hand_over.then(|| Action::link("Hand over", to("hand-over"))),
        view.may_assign.then(|| {
            Action::link(if view.assignee.is_some() { "Reassign" } else { "Assign" }, to("assign"))
        }),
        may_correct.then(|| Action::link("Change", to("change"))),
        may_correct.then(|| Action::link("Withdraw", to("withdraw"))),
    ];
    let may_write = case.may.write.iter().any(|kind| task.writes.contains(kind));
    let opened = (view.may_finish && (may_write || !task.reads.is_empty())).then(|| {
        let write = Action::link("Add an entry", format!("/cases/{}/write?task={id}", case.id));
        let entries = v.listing(&entries, |entry| {
            words.entry_row(entry, format!("/entries/{}?task={id}", entry.id))
        });
        (entries, may_write.then_some(write).into_iter().collect())
    });
    let kinds = |kinds: &Set<Kind>| {
        if kinds.is_empty() { "Nothing".to_owned() } else { humanised(&parts(kinds.iter())) }
    };
    let facts = vec![
        Fact(
            "Assigned to",
            view.assignee.as_ref().map_or("Nobody".to_owned(), |who| who.name.clone()),
        ),
        Fact("Due by", task.due_at.map(|due| humanised(&words.end(due))).unwrap_or_default()),
        Fact("May read", kinds(&task.reads)),
        Fact("May write", kinds(&task.writes)),
        Fact("Role needed", task.role.map(|role| humanised(role.code())).unwrap_or_default()),
        Fact(
            "Pathway",
            course.as_ref().map(|course| course.pathway().name.clone()).unwrap_or_default(),
        ),
    ];
    let page = pages::tasks::Task {
        title: task.title.clone(),
        caption: caption(&case),
        description: description.unwrap_or_default(),
        back: match &course {
            Some(course) => Action::link("Pathway", format!("/runs/{}", course.id)),
            None => Action::link("Case", format!("/cases/{}", case.id)),
        },
        stage: words.stage_tag(view.stage),
        advice: advice(&v, &view),
        actions: actions.into_iter().flatten().collect(),
        facts,
        opened,
    };
    v.show(page).await
}

fn advice(v: &Visit, view: &TaskView) -> String {
    match view.stage {
        TaskStage::InProgress { until } if view.may_finish => format!(
            "Your access through this task ends when you finish it, or else on {}.",
            v.words().moment(until)
        ),
        TaskStage::Ready if view.may_start => format!(
            "Once you start, you have {} to finish. After that you would have to start again.",
            counted(v.settings.task_hours.into(), "hour", "hours")
        ),
        TaskStage::InProgress { .. } => "Its assignee is working on it.".to_owned(),
        TaskStage::Ready => "Its assignee has not started it yet.".to_owned(),
        TaskStage::WentBack => {
            "The person who had it can no longer do it. A lead can assign it again.".to_owned()
        }
        TaskStage::Unassigned => "A lead has to assign it.".to_owned(),
        TaskStage::WaitsForPatient => {
            "It can start once the patient has approved its assignee.".to_owned()
        }
        TaskStage::AwaitsTurn => "Other steps of the pathway come first.".to_owned(),
    }
}

pub async fn start(v: Visit, Path(id): Path<TaskId>) -> Reply {
    work::start(&v.hospital, &v.staff(), id).await?;
    v.done("You have started the task.", &format!("/tasks/{id}")).await
}

pub async fn finish(v: Visit, Path(id): Path<TaskId>) -> Reply {
    let run = work::finish(&v.hospital, &v.staff(), id).await?;
    v.done("The task is finished.", &run.map_or("/today".to_owned(), |run| format!("/runs/{run}")))
        .await
}

pub async fn hand_over(mut v: Visit, Path(id): Path<TaskId>) -> Reply {
    if v.form.submitted()
        && let Some(who) = v.form.required("who", "Find a colleague by name, and choose them")
    {
        let until = v
            .form
            .get::<DateTime>("until")
            .map(|until| Moment::at_local(until, &v.settings.time_zone));
        let to = StandIn { who, until, why: v.form.text("why") };
        let handed = work::hand_over(&v.hospital, &v.staff(), id, to).await;
        if let Some(progress) = v.form.attempt(handed)? {
            let message = match progress {
                Progress::InForce => "The task is handed over.",
                Progress::WaitsForPatient => {
                    "The task is handed over. It can start once the patient has approved your colleague."
                }
            };
            return v.done(message, &format!("/tasks/{id}")).await;
        }
    }
    let (case, task, delegates) = view::before_handing_over(&v.hospital, &v.staff(), id).await?;
    let consent = match case.mode {
        ConsentMode::AskFirst => "The patient is asked first.",
        ConsentMode::TellMe | ConsentMode::Quiet => "The patient is told, and can stop it.",
    };
    let usual = delegates.iter().map(|who| {
        Choice::new(who.id, &who.name).hint("Stands in for you already, so needs no end time")
    });
    let page = pages::tasks::HandOver {
        title: format!("Hand over “{}”", task.title),
        caption: caption(&case),
        lead: format!(
            "Your colleague gets this task, and your role on the team for a time. {consent}"
        ),
        cancel: format!("/tasks/{id}"),
        who: v.finder(&v.staff(), "who", task.role, usual.collect()).await?,
        until_hint: format!(
            "If the task is not finished by then, it goes back to the leads. Hospital time ({}).",
            v.words().zone_name()
        ),
    };
    v.show(page).await
}
