//! A pathway's drawing, marked with how far a run has come, and its flow and rules in words.

use carecircle_app::pages::tasks::{Diagram, Figure, Outline, Standing};
use itertools::Itertools;

use crate::{
    pathways::{
        drawing::{Drawing, FONT_SIZE, LINE_HEIGHT, Node, Shape},
        engine::TaskState,
        model::{Flow, Pathway, Step, StepId},
    },
    tasks::course::Course,
    web::words::{and_list, counted},
};

pub fn of_template(pathway: &Pathway) -> Diagram {
    diagram(pathway, |_| Standing::Ahead)
}

/// Nothing is marked as current in a run that is not `live`.
pub fn of_run(course: &Course, live: bool) -> Diagram {
    let run = course.run();
    let (progress, questions) = (run.progress(), run.questions());
    let is_asked = |choice: &StepId| questions.iter().any(|question| question.choice == choice);
    let now = if live { Standing::Now } else { Standing::Ahead };
    diagram(course.pathway(), |shape| match shape {
        Shape::Start => Standing::Done,
        Shape::End if run.is_complete() => Standing::Done,
        Shape::Task(step) => match progress.get(step).map(|progress| progress.state) {
            Some(TaskState::Enabled) => now,
            Some(TaskState::Done) => Standing::Done,
            Some(TaskState::Skipped) => Standing::Skipped,
            Some(TaskState::Upcoming) | None => Standing::Ahead,
        },
        Shape::Question(choice) if is_asked(choice) => now,
        Shape::Question(choice) if course.answer_to(choice).is_some() => Standing::Done,
        Shape::Answer { choice, answer }
            if !is_asked(choice) && course.answer_to(choice) == Some(answer) =>
        {
            Standing::Done
        }
        _ => Standing::Ahead,
    })
}

fn diagram(pathway: &Pathway, standing: impl Fn(&Shape) -> Standing) -> Diagram {
    let Drawing { width, height, nodes, edges } = Drawing::of(pathway);
    let figure = |node: Node| Figure {
        outline: match node.shape {
            Shape::Task(_) => Outline::Task,
            Shape::Question(_) => Outline::Question,
            _ => Outline::Pill,
        },
        standing: standing(&node.shape),
        centre: (node.centre.x, node.centre.y),
        width: node.width,
        height: node.height,
        lines: node.lines,
    };
    Diagram {
        summary: format!(
            "A flow chart of {}. The list of steps says the same in words.",
            counted(pathway.tasks.len(), "task", "tasks")
        ),
        width,
        height,
        font_size: FONT_SIZE,
        line_height: LINE_HEIGHT,
        figures: nodes.into_iter().map(figure).collect(),
        arrows: edges
            .iter()
            .map(|edge| edge.points.iter().map(|point| (point.x, point.y)).collect())
            .collect(),
    }
}

/// What follows a task. It is empty where the tasks simply follow one another.
pub fn sequel(pathway: &Pathway, task: &StepId) -> String {
    let Some((flow, step)) = pathway.flow.as_ref().and_then(|flow| Some((flow, flow.get(task)?)))
    else {
        return String::new();
    };
    let next = step.targets().cloned().collect_vec();
    let onward = |id: &StepId| match flow.get(id) {
        Some(Step::Choice { ask, answers }) => {
            let mut ways = answers
                .iter()
                .map(|(answer, next)| format!("{answer}: {}", named(pathway, flow, next)));
            format!("{ask} ({})", ways.join("; "))
        }
        _ => named(pathway, flow, std::slice::from_ref(id)),
    };
    format!("Then: {}", and_list(next.iter().map(onward)))
}

/// The tasks and choices that `steps` come to, past the steps at which nobody acts.
fn named(pathway: &Pathway, flow: &Flow, steps: &[StepId]) -> String {
    let (mut reached, mut names) = (steps.iter().collect_vec(), Vec::new());
    let mut position = 0;
    while let Some(&id) = reached.get(position) {
        position += 1;
        match flow.get(id) {
            _ if pathway.tasks.contains_key(id) => names.push(format!("“{}”", pathway.title(id))),
            Some(Step::Choice { ask, .. }) => names.push(format!("“{ask}”")),
            Some(silent) => {
                let onward = silent.targets().filter(|next| !reached.contains(next)).collect_vec();
                reached.extend(onward);
            }
            None => names.push("the end".to_owned()),
        }
    }
    and_list(names)
}

pub fn rules(pathway: &Pathway) -> Vec<String> {
    let duties = pathway.duties();
    let sentences = duties.iter().map(|duty| {
        let clause = duty.describe(pathway);
        let (first, rest) = clause.split_at_checked(1).unwrap_or_default();
        let release = duty.release().map(|event| {
            format!(" This starts afresh after “{}”.", event.as_str().replace('_', " "))
        });
        format!("{}{rest}.{}", first.to_uppercase(), release.unwrap_or_default())
    });
    sentences.collect()
}
