//! The hospital's saved scenarios.

use crate::{files, scenario::saved, web::kit::prelude::*};

const SCENARIOS: &str = "/admin/policy/scenarios";

pub async fn all(mut v: Visit) -> Reply {
    if v.form.submitted() {
        // A file's text goes into the box, where any fault in it can be mended.
        match v.form.upload.take().map(|upload| files::decode(upload.bytes.into())) {
            Some(Ok(yaml)) => v.form.set("yaml", yaml),
            Some(Err(unreadable)) => v.form.fail("file", &format!("The file’s {unreadable}")),
            None => {}
        }
        if v.form.is_sound()
            && v.form
                .attempt(saved::save(&v.hospital, &v.staff(), v.form.text("yaml")).await)?
                .is_some()
        {
            return v.done("The scenario is saved.", SCENARIOS).await;
        }
    }
    let saved = saved::list(&v.hospital, &v.staff()).await?;
    if let Some(editing) = saved.iter().find(|saved| Some(saved.id) == v.form.get("edit")) {
        v.form.set("yaml", &editing.yaml);
    }
    let rows = saved.iter().map(|saved| {
        let edit = Action::link("Edit", format!("{SCENARIOS}?edit={}#yaml", saved.id));
        let remove = Action::link("Remove", format!("{SCENARIOS}/{}/remove", saved.id));
        Row::new(&saved.name).actions([edit.about(&saved.name), remove.about(&saved.name)])
    });
    v.show(pages::office::policy::Scenarios { saved: rows.collect() }).await
}

pub async fn remove(v: Visit, Path(id): Path<ScenarioId>) -> Reply {
    if v.form.submitted() {
        saved::remove(&v.hospital, &v.staff(), id).await?;
        return v.done("The scenario is removed.", SCENARIOS).await;
    }
    let saved =
        saved::list(&v.hospital, &v.staff()).await?.into_iter().find(|saved| saved.id == id);
    let page = pages::common::Confirm {
        question: "Remove this scenario?".to_owned(),
        verb: "Remove scenario",
        caption: saved.ok_or_else(Failure::not_found)?.name,
        consequences: vec!["Drafts are no longer run against it.".to_owned()],
        cancel: SCENARIOS.to_owned(),
    };
    v.show(page).await
}
