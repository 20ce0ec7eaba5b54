//! Administrators' pages for pathway templates.

use carecircle_app::pages::tasks::Covered;

use super::picture;
use crate::{
    pathways::coverage::{Extent, TaskCoverage},
    tasks::templates::{self, Address, Template, Version},
    web::kit::prelude::*,
};

fn path((id, number): Address) -> String {
    format!("/admin/pathways/{id}/{number}")
}

fn caption(version: &Version) -> String {
    dotted([version.name.clone(), format!("Version {}", version.number)])
}

fn origin(words: &Words, version: &Version) -> String {
    match version.saved_at {
        Some(at) => dotted([version.saved_by.clone().unwrap_or_default(), words.moment(at)]),
        None => "Came with CareCircle".to_owned(),
    }
}

pub async fn all(mut v: Visit) -> Reply {
    if v.form.submitted() {
        let saved = match (v.form.upload.take(), v.form.has("yaml")) {
            (Some(file), false) => {
                templates::upload(&v.hospital, &v.staff(), file.bytes.into()).await
            }
            (None, true) => {
                templates::write(&v.hospital, &v.staff(), None, v.form.text("yaml")).await
            }
            _ => Err(Problems::one("file", "Either choose a file or type the pathway").into()),
        };
        if let Some(address) = v.form.attempt(saved)? {
            return v.done("The pathway is saved. It is not active yet.", &path(address)).await;
        }
    }
    let (list, words) = (
        templates::list(&v.hospital, &v.staff(), v.form.text("q"), v.form.page()).await?,
        v.words(),
    );
    let templates = v.listing(&list, |(newest, active)| {
        let (standing, tone) = match *active {
            Some(number) if number == newest.number => ("Active".to_owned(), Tone::Good),
            Some(number) => (format!("Version {number} is active"), Tone::Warn),
            None => ("Not active".to_owned(), Tone::Plain),
        };
        Row::new(&newest.name)
            .href(path((newest.id, newest.number)))
            .icon(Icon::Route, tone)
            .tag(standing, tone)
            .note(dotted([format!("Version {}", newest.number), origin(&words, newest)]))
    });
    v.show(pages::tasks::Templates { templates }).await
}

pub async fn one(mut v: Visit, Path(address): Path<Address>) -> Reply {
    if v.form.submitted()
        && v.form.attempt(templates::activate(&v.hospital, &v.staff(), address).await)?.is_some()
    {
        return v.done("This version is active. Leads can start it now.", &v.path).await;
    }
    let Template { version, pathway, faults, versions } =
        templates::open(&v.hospital, &v.staff(), address).await?;
    let (words, link) = (v.words(), |label: &str, page: &str| {
        Action::link(label, format!("{}/{page}", path(address)))
    });
    let actions = [
        (!version.active && faults.is_empty())
            .then(|| Action::post("Activate", &v.path, &[]).primary()),
        Some(link("Edit", "edit")),
        Some(link("Coverage", "coverage")),
        version.active.then(|| link("Retire", "retire")),
    ];
    let steps = pathway.tasks.iter().map(|(step, task)| {
        let due = task
            .due
            .map(|due| format!("due within {}", duration(due.duration())))
            .unwrap_or_default();
        Row::new(pathway.title(step))
            .note(dotted([humanised(task.role.as_deref().unwrap_or("no role")), due]))
            .note(opens(&task.reads, &task.writes))
            .note(picture::sequel(&pathway, step))
    });
    let versions = versions.iter().map(|other| {
        Row::new(format!("Version {}", other.number))
            .href(path((other.id, other.number)))
            .tags(other.active.then(|| Tag::new("Active", Tone::Good)))
            .note(origin(&words, other))
    });
    let page = pages::tasks::Template {
        name: version.name.clone(),
        caption: format!("Version {}", version.number),
        description: pathway.description.clone().unwrap_or_default(),
        standing: if version.active {
            Tag::new("Active", Tone::Good)
        } else {
            Tag::new("Not active", Tone::Plain)
        },
        actions: actions.into_iter().flatten().collect(),
        faults: faults.iter().map(ToString::to_string).collect(),
        ignored: pathway.ignored.iter().map(ToString::to_string).collect(),
        steps: steps.collect(),
        rules: picture::rules(&pathway),
        diagram: picture::of_template(&pathway),
        versions: versions.collect(),
    };
    v.show(page).await
}

pub async fn edit(mut v: Visit, Path(address): Path<Address>) -> Reply {
    if v.form.submitted()
        && let Some(saved) = v.form.attempt(
            templates::write(&v.hospital, &v.staff(), Some(address.0), v.form.text("yaml")).await,
        )?
    {
        return v.done("The new version is saved. It is not active yet.", &path(saved)).await;
    }
    let version = templates::open(&v.hospital, &v.staff(), address).await?.version;
    v.form.start_with([("yaml", version.yaml.clone())]);
    v.show(pages::tasks::EditTemplate { caption: caption(&version), cancel: path(address) }).await
}

pub async fn retire(v: Visit, Path(address): Path<Address>) -> Reply {
    if v.form.submitted() {
        templates::retire(&v.hospital, &v.staff(), address).await?;
        return v.done("The pathway is retired.", &path(address)).await;
    }
    let consequences = [
        "Leads can no longer start it. Cases that follow it now carry on.",
        "You can activate it again later.",
    ];
    let page = pages::common::Confirm {
        question: "Retire this pathway?".to_owned(),
        verb: "Retire pathway",
        caption: caption(&templates::open(&v.hospital, &v.staff(), address).await?.version),
        consequences: consequences.map(String::from).into(),
        cancel: path(address),
    };
    v.show(page).await
}

pub async fn coverage(v: Visit, Path(address): Path<Address>) -> Reply {
    let (template, coverage) = templates::coverage(&v.hospital, &v.staff(), address).await?;
    let page = pages::tasks::Coverage {
        caption: caption(&template.version),
        back: Action::link("Pathway", path(address)),
        tasks: coverage
            .tasks
            .iter()
            .map(|(step, task)| covered(template.pathway.title(step), task))
            .collect(),
        unused: coverage.unused_rules,
    };
    v.show(page).await
}

fn covered(title: &str, task: &TaskCoverage) -> Covered {
    let spelled = |names: &[String]| names.join(", ").replace('_', " ");
    let aspects = [task.subject.as_slice(), &task.action, &task.resource, &task.environment];
    Covered {
        task: title.to_owned(),
        aspects: aspects.map(|names| {
            if names.is_empty() { "None".to_owned() } else { humanised(&spelled(names)) }
        }),
        extent: match task.coverage {
            Extent::Full => Tag::new("Fully", Tone::Good),
            Extent::Partial => Tag::new("Partly", Tone::Warn),
            Extent::None => Tag::new("Not at all", Tone::Plain),
        },
        rules: task.rules.join(", "),
        gaps: if task.uncovered.is_empty() {
            String::new()
        } else {
            format!("No rule for: {}", spelled(&task.uncovered))
        },
    }
}
