//! One-click sign-in and the mailbox. Only `demo` gives them routes.

use super::kit::prelude::*;
use crate::{
    access::{self, record_facts},
    accounts::{proof::Method, sign_in},
    demo::Demo,
    tokens,
};

fn demo(v: &Visit) -> Result<&Demo, Failure> {
    v.config.demo.as_ref().ok_or_else(Failure::not_found)
}

pub async fn welcome(mut v: Visit) -> Reply {
    let demo = demo(&v)?;
    if v.form.submitted() {
        let chosen = demo.cast.iter().find(|persona| persona.key == v.form.text("as"));
        let person = chosen.ok_or_else(Failure::not_found)?.person;
        sign_in::vouch_for(&v.hospital, v.address, person, "demo").await?;
        v.begin_session(person, Method::Demo).await?;
        return v.go("/");
    }
    let groups = demo.cast.chunk_by(|a, b| a.group == b.group).map(|group| {
        let rows = group.iter().map(|persona| {
            let sign_in = Action::post(
                format!("Sign in as {}", humanised(persona.key)),
                "/demo",
                &[("as", persona.key)],
            );
            Row::person(persona.name).note(persona.part).actions([sign_in.primary()])
        });
        (group[0].group, rows.collect())
    });
    let (groups, password) = (groups.collect(), demo.password.to_owned());
    v.show(pages::demo::Welcome { groups, password, variables: variables(&v, demo).await? }).await
}

/// The patient is Alice, and the entry is a test result that her team can see.
async fn variables(v: &Visit, demo: &Demo) -> access::Result<String> {
    let alice = demo.cast.iter().find(|persona| persona.key == "alice");
    let alice = alice.ok_or_else(access::Error::not_found)?.person.as_patient();
    let mut entries = record_facts(&mut *v.hospital.db().read().await?, alice).await?;
    entries.retain(|e| e.kind == Kind::LabReport && !e.is_private() && !e.shared_with.is_empty());
    let entry = entries.iter().filter_map(|entry| entry.id).min().map(|id| id.to_string());
    let (url, token, entry) =
        (&v.config.public_url, tokens::DEMO_SECRET, entry.unwrap_or_default());
    Ok(format!("URL={url}\nTOKEN={token}\nPATIENT={alice}\nENTRY={entry}"))
}

pub async fn mailbox(v: Visit) -> Reply {
    let mails = demo(&v)?.mailbox(&v.hospital, v.form.page()).await?;
    let (words, pager) = (v.words(), v.pager(&mails));
    let mails = mails.items.into_iter().map(|mail| pages::demo::Mail {
        link: mail
            .body
            .lines()
            .find_map(|line| line.trim().strip_prefix(&v.config.public_url))
            .map(str::to_owned),
        when: words.moment(mail.at),
        to: mail.to,
        subject: mail.subject,
        body: mail.body,
    });
    v.show(pages::demo::Mailbox { mails: mails.collect(), pager }).await
}
