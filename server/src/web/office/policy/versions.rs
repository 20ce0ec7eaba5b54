//! Earlier policies, and rolling back to one.

use pages::office::policy as page;

use super::{diff, draft_path, rule_row};
use crate::{
    access::PolicyVersion,
    decision::Policy,
    policy::{
        drafts,
        versions::{self, InContext, Version},
    },
    web::{kit::prelude::*, office::text},
};

fn title(version: &Version) -> String {
    format!("Version {}: {}", version.version, version.name)
}

fn about(words: &Words, version: &Version) -> String {
    dotted([
        text(version.activated_by.as_ref()),
        text(version.activated_at.map(|at| words.moment(at))),
    ])
}

pub async fn all(v: Visit) -> Reply {
    let (versions, words) =
        (versions::list(&v.hospital, &v.staff(), v.form.page()).await?, v.words());
    let mut active = versions.page == 1;
    let versions = v.listing(&versions, |version| {
        let tag = std::mem::take(&mut active).then(|| Tag::new("Active", Tone::Good));
        Row::new(title(version))
            .href(format!("{}/{}", v.path, version.version))
            .tags(tag)
            .note(about(&words, version))
    });
    v.show(page::Versions { versions }).await
}

/// Rolling back is a draft like any other, so it gets the same review.
pub async fn one(v: Visit, Path(number): Path<PolicyVersion>) -> Reply {
    if v.form.submitted() {
        let draft = drafts::start(
            &v.hospital,
            &v.staff(),
            &format!("Back to version {number}"),
            Some(number),
        )
        .await?;
        return v.go(&format!("{}/activate", draft_path(draft)));
    }
    let InContext { version, before, is_active } =
        versions::open(&v.hospital, &v.staff(), number).await?;
    let page = page::Version {
        title: title(&version),
        about: about(&v.words(), &version),
        actions: (!is_active)
            .then(|| Action::post("Roll back to this version", &v.path, &[]))
            .into_iter()
            .collect(),
        diff: before.map(|before| diff(&before.cedar, &version.cedar)),
        rules: Policy::stored(&version.cedar).rules().map(rule_row).collect(),
        cedar: version.cedar,
    };
    v.show(page).await
}
