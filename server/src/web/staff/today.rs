//! Today's work.

use crate::{
    cases::worklist::{self, MyCase},
    reports::signing,
    web::{emergency, kit::prelude::*},
};

pub async fn today(v: Visit) -> Reply {
    let work = worklist::cases(&v.hospital, &v.staff(), v.form.text("q"), v.form.page()).await?;
    let (account, words) = (v.account.as_deref().ok_or_else(Failure::not_found)?, v.words());

    let to_sign = signing::awaiting(&v.hospital, account.login.id.as_staff()).await?;
    let to_sign = to_sign.into_iter().map(|(case, code)| {
        Row::new(format!("Final report of case {code}"))
            .href(format!("/cases/{case}/report"))
            .icon(Icon::Pen, Tone::Warn)
    });
    let waiting = work.waiting.iter().map(|waiting| {
        let reminded = if waiting.reminded { "reminded once" } else { "" };
        Row::new(&waiting.who)
            .tag(team_role(waiting.role).0, Tone::Plain)
            .href(format!("/cases/{}", waiting.case_id))
            .icon(Icon::Clock, Tone::Warn)
            .note(dotted([
                &waiting.patient,
                &format!("waiting for {}", words.since(waiting.since)),
                reminded,
            ]))
    });
    let shortcuts = [
        (
            account.finds_patients,
            "Find a patient",
            "/register",
            Icon::Search,
            "Look someone up in the register.",
        ),
        (
            account.registers_patients,
            "Register a patient",
            "/register/new",
            Icon::Person,
            "Invite them by email or by letter.",
        ),
        (
            account.administers,
            "Register staff",
            "/admin/staff/new",
            Icon::People,
            "Give a colleague their roles.",
        ),
    ];
    let shortcuts = shortcuts.into_iter().filter(|(shown, ..)| *shown);
    let page = pages::staff::Today {
        date: words.weekday(words.today()),
        emergencies: emergency::cards::summary(&v).await?,
        to_sign: to_sign.collect(),
        waiting: waiting.collect(),
        cases: v.listing(&work.cases, |case| case_row(&words, case, account.login.id)),
        shortcuts: shortcuts
            .map(|(_, title, href, icon, note)| {
                Row::new(title).href(href).icon(icon, Tone::Info).note(note)
            })
            .collect(),
    };
    v.show(page).await
}

fn case_row(words: &Words, case: &MyCase, me: PersonId) -> Row {
    let code = format!("Case {}", case.code);
    let Some(title) = &case.title else {
        let leave = Action::link("Withdraw", format!("/cases/{}/members/{me}/remove", case.id))
            .about(&code);
        return Row::new(code)
            .icon(Icon::Clock, Tone::Warn)
            .tag("Waiting for the patient", Tone::Warn)
            .actions([leave]);
    };
    let until = case.until.map(|until| format!("standing in until {}", words.end(until)));
    Row::new(title)
        .href(format!("/cases/{}", case.id))
        .icon(Icon::Folder, Tone::Info)
        .tag(case.role.map_or("Primary doctor", |role| team_role(role).0), Tone::Info)
        .note(dotted([case.patient.clone().unwrap_or_default(), code, until.unwrap_or_default()]))
}
