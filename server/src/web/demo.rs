//! One-click sign-in, the tour and the mailbox. Only `demo` gives them routes.

use super::kit::{
    prelude::*,
    tour::{TOUR, go_to_step},
};
use crate::{
    accounts::{proof::Method, sign_in},
    demo::{Demo, tour::STEPS},
    tokens,
};

fn demo(v: &Visit) -> Result<&Demo, Failure> {
    v.config.demo.as_ref().ok_or_else(Failure::not_found)
}

pub async fn welcome(v: Visit) -> Reply {
    let demo = demo(&v)?;
    if v.form.submitted() {
        return if v.form.has("step") { take_step(v).await } else { sign_in(v).await };
    }
    let groups = demo.cast.chunk_by(|a, b| a.group == b.group).map(|group| {
        let rows = group.iter().map(|persona| {
            let sign_in = Action::post(
                format!("Sign in as {}", persona.first_name()),
                "/demo",
                &[("as", persona.key)],
            );
            Row::person(persona.name).note(persona.part).actions([sign_in.primary()])
        });
        (group[0].group, rows.collect())
    });
    let (groups, password) = (groups.collect(), demo.password.to_owned());
    let variables = variables(&v, demo).await?;
    let steps = STEPS.iter().enumerate().map(|(place, step)| go_to_step(step.title, place));
    let (start, steps) = (go_to_step("Start the tour", 0).primary(), steps.collect());
    v.show(pages::demo::Welcome { start, steps, groups, password, variables }).await
}

async fn become_persona(v: &mut Visit, key: &str) -> Result<PersonId, Failure> {
    let chosen = demo(v)?.cast.iter().find(|persona| persona.key == key);
    let person = chosen.ok_or_else(Failure::not_found)?.person;
    sign_in::vouch_for(&v.hospital, v.address, person, "demo").await?;
    v.begin_session(person, Method::Demo).await?;
    Ok(person)
}

async fn sign_in(mut v: Visit) -> Reply {
    let key = v.form.text("as").to_owned();
    become_persona(&mut v, &key).await?;
    v.go("/")
}

async fn take_step(mut v: Visit) -> Reply {
    let place: usize = v.form.get("step").ok_or_else(Failure::not_found)?;
    let Some(step) = STEPS.get(place) else {
        v.take::<usize>(TOUR).await?;
        return v.done("The tour is over. Sign in as anyone below to look around.", "/demo").await;
    };
    let person = become_persona(&mut v, step.persona).await?;
    v.remember(TOUR, &place).await?;
    v.go(&step.page.replace("{me}", &person.to_string()))
}

async fn variables(v: &Visit, demo: &Demo) -> Result<String, Failure> {
    let (patient, entry) = demo.sample(&v.hospital).await?;
    let (url, token) = (&v.config.public_url, tokens::DEMO_SECRET);
    let entry = entry.map(|entry| entry.to_string()).unwrap_or_default();
    Ok(format!("URL={url}\nTOKEN={token}\nPATIENT={patient}\nENTRY={entry}"))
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
