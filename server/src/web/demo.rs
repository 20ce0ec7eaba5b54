//! One-click sign-in and the mailbox. Only `demo` gives them routes.

use super::kit::prelude::*;
use crate::{accounts::sign_in, demo::Demo};

fn demo(v: &Visit) -> Result<&Demo, Failure> {
    v.config.demo.as_ref().ok_or_else(Failure::not_found)
}

pub async fn welcome(v: Visit) -> Reply {
    let demo = demo(&v)?;
    if v.form.submitted() {
        let chosen = demo.cast.iter().find(|persona| persona.key == v.form.text("as"));
        let person = chosen.ok_or_else(Failure::not_found)?.person;
        sign_in::vouch_for(&v.hospital, v.address, person, "demo").await?;
        v.begin_session(person).await?;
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
    v.show(pages::demo::Welcome { groups: groups.collect(), password: demo.password.to_owned() })
        .await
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
