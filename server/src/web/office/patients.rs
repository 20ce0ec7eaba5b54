//! The register of patients.

use super::{invitations, read_identity, read_person, text};
use crate::{
    registry::{
        patients::{self, PatientDetails, Registration, Search},
        people::Person,
        settings,
    },
    web::kit::prelude::*,
};

pub async fn directory(v: Visit) -> Reply {
    let search = Search {
        query: v.form.text("q").to_owned(),
        needing_doctor: v.form.has("only"),
        page: v.form.page(),
    };
    let (found, words) = (patients::search(&v.hospital, &v.staff(), &search).await?, v.words());
    let registers = v.account.as_ref().is_some_and(|account| account.registers_patients);
    let people = v.listing(&found, |patient| {
        Row::person(&patient.name)
            .href(format!("{}/{}", if registers { "/register" } else { "/patients" }, patient.id))
            .tags(deceased_tag(patient.deceased))
            .tags(
                (registers && patient.doctor.is_none() && !patient.deceased)
                    .then(|| Tag::new("Needs a doctor", Tone::Warn)),
            )
            .note(words.born(patient.born))
    });
    let actions = registers
        .then(|| Action::link("Register a patient", "/register/new").primary())
        .into_iter()
        .collect();
    v.show(pages::office::Directory {
        title: "Patient register",
        actions,
        people,
        empty: "No patients found.",
        of_patients: registers,
    })
    .await
}

pub async fn file(v: Visit, Path(id): Path<PatientId>) -> Reply {
    let (file, words, path) =
        (patients::registration(&v.hospital, &v.staff(), id).await?, v.words(), &v.path);
    let offer = |shown: bool, label: &str, href: String| shown.then(|| Action::link(label, href));
    let waiting = file.answers_to_take.unwrap_or_default();
    let actions = [
        offer(
            waiting > 0,
            &format!("Take an answer ({waiting} waiting)"),
            format!("{path}/requests"),
        )
        .map(Action::primary),
        offer(file.may_open_record, "Open record", format!("/patients/{id}")),
        offer(file.may_change, "Change", format!("{path}/change")),
    ];
    let proxies = file.proxies.iter().map(|(proxy, login, acts)| {
        let row = Row::person(&proxy.name)
            .note(dotted([humanised(proxy.kind.code()), invitations::status(login)]));
        let may_change = file.may_change && Some(proxy.person) != v.person();
        row.tags((!acts).then(|| Tag::new("Has ended", Tone::Plain)))
            .actions(if may_change && *acts { invitations::offers(&v, login) } else { Vec::new() })
            .actions(
                offer(may_change, "Remove", format!("{path}/proxies/{}/remove", proxy.person))
                    .map(|remove| remove.about(&proxy.name)),
            )
    });
    let doctor = file.doctor.as_ref().filter(|_| !file.needs_doctor);
    let page = pages::office::File {
        name: file.patient.name.clone(),
        kind: "Patient",
        back: Action::link("Register", "/register"),
        tags: deceased_tag(file.patient.deceased).into_iter().collect(),
        warnings: file
            .needs_doctor
            .then(|| {
                "This patient needs a primary doctor. An administrator can name one.".to_owned()
            })
            .into_iter()
            .collect(),
        actions: actions.into_iter().flatten().collect(),
        facts: vec![
            Fact(
                "Date of birth",
                file.patient
                    .born
                    .map_or("Unknown".to_owned(), |_| words.partial(file.patient.born)),
            ),
            Fact(
                "Email address",
                file.login.email.as_ref().map_or("None".to_owned(), Email::to_string),
            ),
            Fact("Primary doctor", text(doctor.map(|doctor| &doctor.name))),
            Fact(
                "Contact person",
                dotted([file.contact.name.clone(), text(file.contact.email.as_ref())]),
            ),
        ],
        sign_in: sign_in_row(&v, &file),
        proxies: Some((
            proxies.collect(),
            offer(file.may_change, "Add someone", format!("{path}/proxies/new"))
                .into_iter()
                .collect(),
        )),
    };
    v.show(page).await
}

fn sign_in_row(v: &Visit, file: &Registration) -> Row {
    let mut row = Row::new(invitations::status(&file.login)).icon(Icon::Lock, Tone::Plain);
    if !file.of_age {
        row = row.note(format!(
            "They can see their record once they are known to be {}.",
            v.settings.age_of_consent
        ));
    }
    if file.may_invite {
        row = row.actions(invitations::offers(v, &file.login));
    }
    let standing = match file.account_open {
        true => Action::link("Close account", format!("{}/close", v.path)),
        false => Action::post("Reopen account", format!("{}/reopen", v.path), &[]),
    };
    row.actions((file.may_change && !file.patient.deceased).then_some(standing))
}

/// The file, for an administrator. A clerk who may only look at it is logged as refused.
pub(super) async fn changeable(v: &Visit, id: PatientId) -> Result<Registration, Failure> {
    let file = patients::registration(&v.hospital, &v.staff(), id).await?;
    settings::view(&v.hospital, &v.staff()).await?;
    Ok(file)
}

/// The details, if the form was sent and nothing is wrong with it.
fn read(form: &mut Form, born_before: Option<PartialDate>) -> Option<PatientDetails> {
    if !form.submitted() {
        return None;
    }
    let person = read_person(form);
    let mut problems = Problems::default();
    PatientDetails { person: person.clone(), ..PatientDetails::default() }.checked(&mut problems);
    form.absorb(&problems);
    let details = PatientDetails {
        person,
        born: form.remembered_date("born", born_before),
        deceased: form.has("deceased"),
        primary_doctor: form
            .required("doctor", "Find their primary doctor by name, and choose them"),
        contact: Person {
            email: form.email("contact_email"),
            name: form.text("contact_name").to_owned(),
        },
    };
    form.is_sound().then_some(details)
}

pub async fn register(mut v: Visit) -> Reply {
    if let Some(details) = read(&mut v.form, None)
        && let Some(id) = v.form.attempt(
            patients::register(&v.hospital, &v.staff(), read_identity(&v.form), &details).await,
        )?
    {
        let next = match details.person.email {
            Some(_) => "If they are new and old enough, an invitation is on its way.",
            None => "They have no email address, so print them a letter.",
        };
        return v
            .done(format!("The patient is registered. {next}"), &format!("/register/{id}"))
            .await;
    }
    patients::may_register(&v.hospital, &v.staff()).await?;
    let doctor = v.finder(&v.staff(), "doctor", Some(Role::Doctor), Vec::new()).await?;
    v.show(pages::office::PatientForm {
        title: "Register a patient",
        button: "Register",
        cancel: "/register".to_owned(),
        doctor,
        existing: false,
    })
    .await
}

pub async fn change(mut v: Visit, Path(id): Path<PatientId>) -> Reply {
    let (file, cancel) =
        (patients::registration(&v.hospital, &v.staff(), id).await?, format!("/register/{id}"));
    if let Some(details) = read(&mut v.form, file.patient.born)
        && v.form.attempt(patients::change(&v.hospital, &v.staff(), id, &details).await)?.is_some()
    {
        return v.done("The details are saved.", &cancel).await;
    }
    settings::view(&v.hospital, &v.staff()).await?;
    let born = text(file.patient.born);
    let born =
        ["born_year", "born_month", "born_day"].into_iter().zip(born.split('-').map(str::to_owned));
    let present = [
        ("name", file.patient.name),
        ("email", text(file.login.email)),
        ("doctor", text(file.patient.primary_doctor.filter(|_| !file.needs_doctor))),
        ("contact_name", file.contact.name),
        ("contact_email", text(file.contact.email)),
        ("deceased", text(file.patient.deceased.then_some("yes"))),
    ];
    v.form.start_with(present.into_iter().chain(born));
    let doctor = v.finder(&v.staff(), "doctor", Some(Role::Doctor), Vec::new()).await?;
    v.show(pages::office::PatientForm {
        title: "Change patient details",
        button: "Save",
        cancel,
        doctor,
        existing: true,
    })
    .await
}
