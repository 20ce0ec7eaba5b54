//! A case: its page, opening and closing it, and what is shared with it.

use crate::{
    cases::{
        lifecycle, sharing,
        view::{self, CasePage, CaseView, Intent, MemberView},
    },
    reports::signing,
    web::{kit::prelude::*, reports::draft, tasks},
};

/// The patient, if the viewer may know them, and the code.
pub fn caption(case: &CaseView) -> String {
    let patient = case.patient.as_ref().map(|patient| patient.name.clone());
    dotted([patient.unwrap_or_default(), format!("Case {}", case.code)])
}

pub async fn case(v: Visit, Path(id): Path<CaseId>) -> Reply {
    let CasePage { case, entries, timeline, board } =
        view::page(&v.hospital, &v.staff(), id, &v.form.query()).await?;
    let (words, may, open) = (v.words(), &case.may, case.closed_at.is_none());
    let has_report = !open && !signing::written(&v.hospital, vec![id], false).await?.is_empty();
    let offers = |offers: &[(bool, &str, &str)]| -> Vec<Action> {
        let shown = offers.iter().filter(|(shown, ..)| *shown);
        shown.map(|(_, label, page)| Action::link(*label, format!("/cases/{id}/{page}"))).collect()
    };
    let entries = v.listing(&entries, |entry| {
        let unshare = Action::post(
            "Unshare",
            format!("/cases/{id}/unshare"),
            &[("entry", &entry.id.to_string())],
        );
        words
            .entry_row(entry, format!("/entries/{}?case={id}", entry.id))
            .actions(may.lead.then(|| unshare.about(&entry.title)))
    });
    let dates = match case.closed_at {
        Some(closed) => format!("Closed {}", words.moment(closed)),
        None => format!("Opened {}", words.day(words.date_of(case.opened_at))),
    };
    let page = pages::staff::Case {
        title: case.title.clone().unwrap_or_default(),
        caption: caption(&case),
        about: dotted([
            case.patient.as_ref().map(|patient| words.born(patient.born)).unwrap_or_default(),
            dates,
        ]),
        back: case.patient.as_ref().map_or(Action::link("Today", "/today"), |p| {
            Action::link("Record", format!("/patients/{}", p.id))
        }),
        tags: (!open).then(|| Tag::new("Closed", Tone::Plain)).into_iter().collect(),
        actions: offers(&[
            (may.read_opinions_and_report, "Opinions", "opinions"),
            (may.read_opinions_and_report && has_report, "Final report", "report"),
            (may.lead, "Close case", "close"),
        ]),
        coded: case.patient.is_none(),
        board: tasks::lists::board(&words, &case, &board),
        open,
        entries,
        entry_actions: offers(&[
            (may.share, "Share entries", "share"),
            (!may.write.is_empty(), "Add an entry", "write"),
        ]),
        members: case.members.iter().map(|member| member_row(&words, id, member)).collect(),
        team_actions: offers(&[
            (!may.add_as.is_empty(), "Add a member", "add"),
            (may.delegate_as.is_some(), "Delegate", "delegate"),
        ]),
        timeline: words.timeline(&timeline, |role| team_role(role).0.to_lowercase()),
    };
    v.show(page).await
}

fn member_row(words: &Words, case: CaseId, member: &MemberView) -> Row {
    let (name, path) = (&member.who.name, format!("/cases/{case}/members/{}", member.who.id));
    let mut row = colleague_row(member.who.clone())
        .tags(member.role.map(|role| Tag::new(team_role(role).0, Tone::Info)));
    if let Some((role, since)) = member.waits_for {
        let asked =
            format!("Put forward for the role “{}”, {} ago", team_role(role).0, words.since(since));
        row = row.tag("Waiting for the patient", Tone::Warn).note(asked);
    }
    if let Some((delegator, until)) = &member.stands_in {
        row = row.note(format!("Stands in for {delegator} until {}", words.end(*until)));
    }
    if let Some(details) = &member.work_details {
        let supervisor = details.supervisor.as_ref().map(|name| format!("supervised by {name}"));
        let roles = and_list(details.roles.iter().map(|role| humanised(role.code())));
        row = row.note(dotted([
            roles,
            details.email.as_ref().map(Email::to_string).unwrap_or_default(),
            supervisor.unwrap_or_default(),
        ]));
    }
    let remove =
        Action::link(if member.is_self { "Leave" } else { "Remove" }, format!("{path}/remove"));
    row.actions(member.may_change.then(|| Action::link("Change role", path).about(name)))
        .actions(member.may_remove.then(|| remove.about(name)))
}

pub async fn open(mut v: Visit, Path(patient): Path<PatientId>) -> Reply {
    if v.form.submitted()
        && let Some(case) = v.form.attempt(
            lifecycle::open(&v.hospital, &v.staff(), patient, v.form.text("title")).await,
        )?
    {
        return v
            .done(
                "The case is open. Now share entries and add your team.",
                &format!("/cases/{case}"),
            )
            .await;
    }
    let name = lifecycle::before_opening(&v.hospital, &v.staff(), patient).await?;
    v.show(pages::staff::NewCase { patient: name, cancel: format!("/patients/{patient}") }).await
}

pub async fn share(mut v: Visit, Path(id): Path<CaseId>) -> Reply {
    let cancel = format!("/cases/{id}");
    if v.form.submitted() {
        let chosen: Vec<EntryId> = v.form.all("entries");
        for &entry in &chosen {
            v.form.attempt(sharing::share(&v.hospital, &v.staff(), id, entry).await)?;
        }
        if chosen.is_empty() {
            v.form.fail("entries", "Choose at least one entry");
        } else if v.form.is_sound() {
            return v
                .done(format!("You shared {}.", counted(chosen.len(), "entry", "entries")), &cancel)
                .await;
        }
    }
    let ((case, entries), words) =
        (view::shareable(&v.hospital, &v.staff(), id, &v.form.query()).await?, v.words());
    let choices = entries.items.iter().map(|entry| {
        let private = if entry.facts.is_private() { "private" } else { "" };
        Choice::new(entry.id, &entry.title).hint(dotted([&words.about_entry(entry), private]))
    });
    let kinds = kind_choices(Kind::ALL.iter().filter(|kind| kind.is_grantable()));
    v.show(pages::staff::Share {
        caption: caption(&case),
        cancel,
        entries: choices.collect(),
        kinds,
        pager: v.pager(&entries),
    })
    .await
}

pub async fn unshare(v: Visit, Path(id): Path<CaseId>) -> Reply {
    sharing::unshare(
        &v.hospital,
        &v.staff(),
        id,
        v.form.get("entry").ok_or_else(Failure::not_found)?,
    )
    .await?;
    v.done("The entry is no longer shared with this case.", &format!("/cases/{id}")).await
}

pub async fn close(mut v: Visit, Path(id): Path<CaseId>) -> Reply {
    if v.form.submitted() {
        let closed = if v.form.text("report") == "yes" {
            signing::close_with_report(
                &v.hospital,
                &v.staff(),
                id,
                draft(&v.form),
                v.form.text("password"),
            )
            .await
        } else if v.form.has("body") {
            Err(Problems::one(
                "body",
                "You have written a report. Sign it, or clear it to close without one",
            )
            .into())
        } else {
            lifecycle::close(&v.hospital, &v.staff(), id).await
        };
        if v.form.attempt(closed)?.is_some() {
            return v.done("The case is closed.", "/today").await;
        }
    }
    let case = view::before(&v.hospital, &v.staff(), id, Intent::Close).await?;
    v.show(pages::staff::Close {
        caption: caption(&case),
        cancel: format!("/cases/{id}"),
        demo_password: v.demo_password(),
    })
    .await
}
