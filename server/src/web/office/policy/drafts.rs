//! The active policy, and editing drafts of it.

use pages::office::policy::{self as page, CodeLine};

use super::{DESK, draft_path, rule_row};
use crate::{
    decision::{Policy, SCHEMA},
    policy::drafts::{self, Edit},
    web::kit::prelude::*,
};

pub async fn desk(mut v: Visit) -> Reply {
    if v.form.submitted()
        && let Some(id) = v
            .form
            .attempt(drafts::start(&v.hospital, &v.staff(), v.form.text("name"), None).await)?
    {
        return v.go(&draft_path(id));
    }
    let (desk, words) = (drafts::desk(&v.hospital, &v.staff()).await?, v.words());
    let drafts = desk.drafts.iter().map(|draft| {
        Row::new(&draft.name)
            .href(draft_path(draft.id))
            .icon(Icon::Pen, Tone::Warn)
            .note(format!("Last changed {}", words.moment(draft.updated_at)))
    });
    let rules = desk.active.rules().map(rule_row).collect();
    v.show(page::Policy {
        version: format!("Version {}", desk.version),
        usable: desk.active.is_usable(),
        rules,
        drafts: drafts.collect(),
    })
    .await
}

pub async fn draft(mut v: Visit, Path(id): Path<DraftId>) -> Reply {
    if v.form.submitted()
        && v.form
            .attempt(
                drafts::edit(&v.hospital, &v.staff(), id, Edit::Remove(v.form.text("rule"))).await,
            )?
            .is_some()
    {
        return v.done("The rule is out of the draft.", &v.path).await;
    }
    let desk = drafts::desk(&v.hospital, &v.staff()).await?;
    let draft = desk.draft(id)?;
    let policy = Policy::stored(&draft.cedar);
    let rules = policy.rules().map(|rule| {
        let is_new = desk.active.rules().all(|active| active.cedar != rule.cedar);
        let remove = Action::post("Remove", &v.path, &[("rule", &rule.id)]).about(&rule.id);
        rule_row(rule).tags(is_new.then(|| Tag::new("New", Tone::Info))).actions([remove])
    });
    v.show(page::Draft { name: draft.name.clone(), rules: rules.collect() }).await
}

pub async fn cedar(mut v: Visit, Path(id): Path<DraftId>) -> Reply {
    if v.form.submitted() {
        let edit = Edit::Replace {
            cedar: v.form.text("cedar"),
            revision: v.form.get("revision").unwrap_or_default(),
        };
        if v.form.attempt(drafts::edit(&v.hospital, &v.staff(), id, edit).await)?.is_some() {
            return v.done("The draft is saved.", &draft_path(id)).await;
        }
    }
    let desk = drafts::desk(&v.hospital, &v.staff()).await?;
    let draft = desk.draft(id)?;
    v.form.start_with([("cedar", draft.cedar.clone()), ("revision", draft.revision.to_string())]);
    let faulty =
        if v.form.is_sound() { Vec::new() } else { faulty_lines(&tidy(v.form.text("cedar"))) };
    v.show(page::Cedar {
        draft: draft.name.clone(),
        cancel: draft_path(id),
        schema: SCHEMA,
        faulty,
    })
    .await
}

/// A text area has no line numbers, so the lines that the errors name are shown beside it.
fn faulty_lines(cedar: &str) -> Vec<CodeLine> {
    let faults = Policy::parse(cedar).err().map(|error| error.0).unwrap_or_default();
    let named = (1..)
        .zip(cedar.lines())
        .filter(|(number, _)| faults.iter().any(|fault| fault.line == Some(*number)));
    named
        .map(|(number, line)| CodeLine {
            margin: number.to_string(),
            text: line.to_owned(),
            tone: Some(Tone::Bad),
        })
        .collect()
}

pub async fn discard(v: Visit, Path(id): Path<DraftId>) -> Reply {
    if v.form.submitted() {
        drafts::discard(&v.hospital, &v.staff(), id).await?;
        return v.done("The draft is discarded.", DESK).await;
    }
    let page = pages::common::Confirm {
        question: "Discard this draft?".to_owned(),
        verb: "Discard draft",
        caption: drafts::desk(&v.hospital, &v.staff()).await?.draft(id)?.name.clone(),
        consequences: vec!["Its changes are lost. The active policy stays as it is.".to_owned()],
        cancel: draft_path(id),
    };
    v.show(page).await
}
