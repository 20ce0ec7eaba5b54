//! A pathway in a case: starting it, its page, its choices, and stopping it.

use carecircle_app::pages::tasks::Forecast;

use super::{lists::team_row, picture};
use crate::{
    pathways::{
        engine::{Progress, TaskState},
        model::StepId,
    },
    tasks::{
        course::Course,
        outlook::Outlook,
        planning, runs,
        view::{self, RunPage, RunView},
    },
    web::{kit::prelude::*, staff::cases::caption},
};

pub async fn start(mut v: Visit, Path(case): Path<CaseId>) -> Reply {
    if v.form.submitted()
        && let Some(pathway) = v.form.required("pathway", "Choose a pathway")
        && let Some(run) =
            v.form.attempt(runs::start(&v.hospital, &v.staff(), case, pathway).await)?
    {
        return v
            .done("The pathway has started. Now assign its tasks.", &format!("/runs/{run}"))
            .await;
    }
    let offer = planning::offer(&v.hospital, &v.staff(), case).await?;
    let pathways = offer.pathways.iter().map(|version| {
        let description = version.pathway().ok().and_then(|pathway| pathway.description);
        Choice::new(version.id, &version.name).hint(description.unwrap_or_default())
    });
    let page = pages::tasks::StartPathway {
        caption: caption(&offer.case),
        cancel: format!("/cases/{case}"),
        pathways: pathways.collect(),
    };
    v.show(page).await
}

pub(super) fn forecast(outlook: &Outlook) -> Forecast {
    let (tone, headline, detail) = match outlook {
        Outlook::CanFinish => (Tone::Good, "The team can finish this pathway.", String::new()),
        Outlook::Misassigned { why } => (
            Tone::Warn,
            "Dead end, as the tasks are assigned.",
            format!("{why} The team could finish if a lead assigned them differently."),
        ),
        Outlook::StuckAsAssigned { why } => (
            Tone::Warn,
            "Dead end, as the tasks are assigned.",
            format!("{why} It is unknown whether assigning them differently would help."),
        ),
        Outlook::DeadEnd { why, .. } => {
            (Tone::Bad, "Dead end: this team cannot finish.", why.clone())
        }
        Outlook::Unknown => (
            Tone::Warn,
            "It is unknown whether the team can finish.",
            "There are too many possibilities to check.".to_owned(),
        ),
    };
    Forecast { tone, headline, detail }
}

pub(super) fn standing_tag(run: &RunView) -> Tag {
    match run.course.run() {
        state if state.is_complete() => Tag::new("Complete", Tone::Good),
        _ if !run.is_live => Tag::new("Stopped", Tone::Plain),
        state if !state.questions().is_empty() => Tag::new("A lead has to decide", Tone::Warn),
        _ => Tag::new("Under way", Tone::Info),
    }
}

pub fn progress_line(reader: &Reader, course: &Course) -> String {
    let progress = course.run().progress();
    let count = |state: TaskState| progress.values().filter(|task| task.state == state).count();
    let steps = progress.len() - count(TaskState::Skipped);
    fill!(reader, "task-progress", done = count(TaskState::Done), steps)
}

pub async fn run(v: Visit, Path(id): Path<RunId>) -> Reply {
    let (page, words) = (view::run(&v.hospital, &v.staff(), id).await?, v.words());
    let RunPage { case, run, .. } = &page;
    let (course, state, steers) = (&run.course, run.course.run(), run.is_live && case.may.lead);

    let asked = if run.is_live { state.questions() } else { Vec::new() };
    let questions = asked.iter().map(|question| {
        let answers = question.answers.iter().filter(|_| steers).map(|&answer| {
            let fields = [("choice", question.choice.as_str()), ("answer", answer)];
            Action::post(answer, format!("/runs/{id}/answer"), &fields).about(question.ask)
        });
        Row::new(question.ask)
            .icon(Icon::Route, Tone::Warn)
            .note("A lead answers this. It cannot be undone.")
            .actions(answers)
    });
    let helpers = match &run.outlook {
        Some(Outlook::DeadEnd { helpers, .. }) => &helpers[..],
        _ => &[],
    };
    let helpers = helpers.iter().map(|who| {
        let add = format!("/cases/{}/add?who={}&role={}", case.id, who.id, TeamRole::TaskOnly);
        colleague_row(who.clone()).actions([Action::link("Add to team", add).about(&who.name)])
    });
    let actions = [
        Action::link("Assign tasks", format!("/runs/{id}/plan")).primary(),
        Action::link("Stop pathway", format!("/runs/{id}/stop")),
    ];
    let screen = pages::tasks::Run {
        name: course.pathway().name.clone(),
        caption: caption(case),
        about: dotted([
            progress_line(&words, course),
            format!("Started {}", words.day(words.date_of(course.started_at))),
            format!("Version {}", course.version),
        ]),
        back: Action::link("Case", format!("/cases/{}", case.id)),
        tags: vec![standing_tag(run)],
        actions: if steers { actions.into() } else { Vec::new() },
        forecast: run.outlook.as_ref().map(forecast),
        helpers: helpers.collect(),
        questions: questions.collect(),
        steps: state
            .progress()
            .into_iter()
            .map(|(step, progress)| step_row(&words, &page, step, progress))
            .collect(),
        rules: picture::rules(course.pathway()),
        diagram: picture::of_run(course, run.is_live),
    };
    v.show(screen).await
}

fn step_row(words: &Words, page: &RunPage, step: &StepId, progress: Progress) -> Row {
    let (course, title) = (&page.run.course, page.run.course.pathway().title(step));
    let task = course.task_for(step).and_then(|task| page.tasks.get(&task));
    let row = match (progress.state, task) {
        (TaskState::Done, _) => {
            Row::new(title).icon(Icon::Check, Tone::Good).tag("Done", Tone::Good)
        }
        (_, Some(task)) => team_row(words, task),
        (TaskState::Skipped, None) => {
            Row::new(title).icon(Icon::Cross, Tone::Plain).tag("Not needed", Tone::Plain)
        }
        (_, None) => Row::new(title).icon(Icon::Cross, Tone::Plain).tag("Not done", Tone::Plain),
    };
    let finishers = course
        .finished()
        .filter(|(done, _)| *done == step)
        .filter_map(|(_, by)| page.names.get(&by));
    let history = match progress.times_done {
        0 => String::new(),
        _ => format!("Done by {}", itertools::join(finishers, ", then ")),
    };
    row.note(history).note(picture::sequel(course.pathway(), step))
}

pub async fn answer(v: Visit, Path(id): Path<RunId>) -> Reply {
    runs::answer(&v.hospital, &v.staff(), id, v.form.text("choice"), v.form.text("answer")).await?;
    v.done("Your answer is recorded.", &format!("/runs/{id}")).await
}

pub async fn stop(v: Visit, Path(id): Path<RunId>) -> Reply {
    let cancel = format!("/runs/{id}");
    if v.form.submitted() {
        runs::stop(&v.hospital, &v.staff(), id).await?;
        return v.done("The pathway is stopped.", &cancel).await;
    }
    let planning = planning::open(&v.hospital, &v.staff(), id).await?;
    let consequences = [
        "Its unfinished tasks are dropped, and any access that they give ends at once.",
        "It cannot be resumed. You can start it again from the beginning.",
    ];
    let page = pages::common::Confirm {
        question: format!("Stop “{}”?", planning.course().pathway().name),
        verb: "Stop pathway",
        caption: caption(&planning.case),
        consequences: consequences.map(String::from).into(),
        cancel,
    };
    v.show(page).await
}
