//! Administrators' pages for staff.

use super::{invitations, read_identity, read_person, text};
use crate::{
    registry::{
        organisations, settings,
        staff::{self, StaffDetails, StaffFile},
    },
    web::kit::prelude::*,
};

const ORGANISATIONS_SUGGESTED: usize = 200;
const NOBODY: &str = "nobody";

fn roles(staff: &Staff) -> String {
    and_list(staff.roles.iter().map(|role| humanised(role.code())))
}

fn leaver_tag(staff: &Staff) -> Option<Tag> {
    (!staff.active).then(|| Tag::new("Deactivated", Tone::Bad))
}

pub async fn directory(v: Visit) -> Reply {
    let found = staff::list(&v.hospital, &v.staff(), v.form.text("q"), v.form.page()).await?;
    let people = v.listing(&found, |staff| {
        let roles = staff.roles.iter().map(|role| Tag::new(humanised(role.code()), Tone::Plain));
        colleague_row(staff)
            .href(format!("/admin/staff/{}", staff.id))
            .tags(leaver_tag(staff))
            .tags(roles)
    });
    let actions = vec![
        Action::link("Upload a list", "/admin/staff/import"),
        Action::link("Register staff", "/admin/staff/new").primary(),
    ];
    v.show(pages::office::Directory {
        title: "Staff",
        actions,
        people,
        empty: "Nobody has that name.",
        of_patients: false,
    })
    .await
}

pub async fn file(v: Visit, Path(id): Path<StaffId>) -> Reply {
    let StaffFile { staff, login, supervisor, patients } =
        staff::file(&v.hospital, &v.staff(), id).await?;
    let (own, path) = (v.person() == Some(id.person()), &v.path);
    let standing = if staff.active {
        Action::link("Deactivate", format!("{path}/deactivate"))
    } else {
        Action::post("Reactivate", format!("{path}/reactivate"), &[])
    };
    let trust = Action::link("Trust", format!("{path}/trust"));
    let sign_in = Row::new(invitations::status(&login)).icon(Icon::Lock, Tone::Plain);
    let page = pages::office::File {
        kind: "Staff",
        back: Action::link("Staff", "/admin/staff"),
        tags: leaver_tag(&staff).into_iter().collect(),
        warnings: own
            .then(|| "This is you. Only another administrator can change your details.".to_owned())
            .into_iter()
            .collect(),
        actions: if own {
            vec![trust]
        } else {
            vec![Action::link("Change", format!("{path}/change")), trust, standing]
        },
        facts: vec![
            Fact("Job title", staff.job_title.clone()),
            Fact(
                "Organisation",
                text(staff.organisation.as_ref().map(|organisation| &organisation.name)),
            ),
            Fact("Department", staff.department.clone()),
            Fact("Roles", roles(&staff)),
            Fact("Email address", text(staff.email.as_ref())),
            Fact("Supervisor", text(supervisor.map(|supervisor| supervisor.name))),
            Fact(
                "Primary doctor of",
                text((patients > 0).then(|| counted(patients as usize, "patient", "patients"))),
            ),
        ],
        sign_in: if own || !staff.active {
            sign_in
        } else {
            sign_in.actions(invitations::offers(&v, &login))
        },
        proxies: None,
        name: staff.name,
    };
    v.show(page).await
}

/// The details, if the form was sent and nothing is wrong with it.
fn read(form: &mut Form) -> Option<StaffDetails> {
    if !form.submitted() {
        return None;
    }
    let details = StaffDetails {
        person: read_person(form),
        roles: form.all("roles"),
        job_title: form.text("job_title").to_owned(),
        organisation: form.text("organisation").to_owned(),
        department: form.text("department").to_owned(),
        supervisor: form.get("supervisor"),
    };
    let mut problems = Problems::default();
    details.checked(&mut problems);
    form.absorb(&problems);
    if form.has("supervisor_query") && !form.has("supervisor") {
        form.fail("supervisor", "Choose the supervisor from the list, or clear the name");
    }
    form.is_sound().then_some(details)
}

pub async fn register(mut v: Visit) -> Reply {
    if let Some(details) = read(&mut v.form)
        && let Some(id) = v.form.attempt(
            staff::register(&v.hospital, &v.staff(), read_identity(&v.form), &details).await,
        )?
    {
        let next = if details.person.email.is_some() {
            "If they are new, an invitation is on its way."
        } else {
            "Now print them a sign-in letter."
        };
        return v.done(format!("They are registered. {next}"), &format!("/admin/staff/{id}")).await;
    }
    settings::view(&v.hospital, &v.staff()).await?;
    show_form(&v, "Register staff", "Register", "/admin/staff".to_owned()).await
}

pub async fn change(mut v: Visit, Path(id): Path<StaffId>) -> Reply {
    let file = format!("/admin/staff/{id}");
    if let Some(details) = read(&mut v.form)
        && v.form.attempt(staff::change(&v.hospital, &v.staff(), id, &details).await)?.is_some()
    {
        return v.done("The details are saved.", &file).await;
    }
    let staff = staff::file(&v.hospital, &v.staff(), id).await?.staff;
    let present = [
        ("name", staff.name),
        ("email", text(staff.email)),
        ("job_title", staff.job_title),
        ("department", staff.department),
        ("organisation", text(staff.organisation.map(|organisation| organisation.name))),
        ("supervisor", text(staff.supervisor)),
    ];
    v.form.start_with(
        present.into_iter().chain(staff.roles.iter().map(|role| ("roles", role.to_string()))),
    );
    show_form(&v, "Change staff details", "Save", file).await
}

async fn show_form(v: &Visit, title: &'static str, button: &'static str, cancel: String) -> Reply {
    let known = organisations::find(&v.hospital, &v.staff(), "", ORGANISATIONS_SUGGESTED).await?;
    let mut supervisor = v.finder(&v.staff(), "supervisor", None, Vec::new()).await?;
    if !supervisor.options.is_empty() {
        supervisor.options.push(Choice::new(NOBODY, "No supervisor"));
    }
    let roles = role_choices(&v.settings);
    let organisations = known.into_iter().map(|organisation| organisation.name).collect();
    v.show(pages::office::StaffForm { title, button, cancel, roles, organisations, supervisor })
        .await
}
