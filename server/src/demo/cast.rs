//! The demo's people. Alice, Dean, Bob, Cara and Alex are the team of the WBAC paper.

use jiff::ToSpan;

use super::{
    PASSWORD, Persona,
    emergencies::AMBULANCES,
    stage::{HOSPITAL, Stage},
};
use crate::{
    access::{Caller, Error, Hospital, Result},
    accounts::{
        account::Login,
        invitations::{self, Secret},
        languages,
    },
    domain::{Email, PartialDate, ProxyKind, Role, Role::*},
    language::Language,
    registry::{
        patients::{self, PatientDetails},
        people::{Identity, Person},
        proxies::{self, NewProxy},
        staff::{self, StaffDetails},
    },
};

const SURGERY: &str = "Mill Lane Surgery";
pub(super) const UNIVERSITY: &str = "Northgate University Hospital";

/// Key, name, role, job title, organisation and supervisor.
type Employee<'a> = (&'a str, &'a str, Role, &'a str, &'a str, Option<&'a str>);

const STAFF: &[Employee] = &[
    ("ada", "Ada Whitfield", Administrator, "Privacy officer", HOSPITAL, None),
    ("imran", "Imran Qureshi", Administrator, "Systems manager", HOSPITAL, Some("ada")),
    ("dean", "Dr Dean Okafor", Doctor, "Family doctor", SURGERY, None),
    ("cara", "Dr Cara Lindqvist", Doctor, "Stomach specialist", UNIVERSITY, None),
    ("erin", "Dr Erin Walsh", Doctor, "Cancer specialist", HOSPITAL, None),
    ("bob", "Dr Bob Tanaka", Doctor, "Ward doctor", HOSPITAL, Some("erin")),
    ("lena", "Dr Léna Moreau", Doctor, "Heart specialist", UNIVERSITY, None),
    ("alex", "Alex Romero", Coordinator, "Care coordinator", HOSPITAL, Some("erin")),
    ("nils", "Nils Berg", Nurse, "Nurse", HOSPITAL, Some("erin")),
    ("priya", "Priya Nair", Nurse, "Specialist nurse", HOSPITAL, Some("erin")),
    ("siobhan", "Siobhán O’Hara", Nurse, "Community nurse", SURGERY, Some("dean")),
    ("sam", "Sam Adeyemi", Secretary, "Medical secretary", HOSPITAL, Some("ada")),
    ("fay", "Fay Collins", FrontDesk, "Receptionist", HOSPITAL, Some("ada")),
    ("bill", "Bill Hartley", Billing, "Accounts clerk", HOSPITAL, Some("ada")),
    ("pia", "Pia Kowalska", Pharmacist, "Pharmacist", HOSPITAL, None),
    ("dina", "Dina Petrova", Dispatcher, "Call handler", AMBULANCES, None),
    ("max", "Max Brennan", Paramedic, "Paramedic", AMBULANCES, None),
    ("noor", "Dr Noor Rahman", Doctor, "Stroke specialist", HOSPITAL, None),
    ("ken", "Ken Osei", Nurse, "Stroke nurse", HOSPITAL, Some("noor")),
    ("ivo", "Dr Ivo Marchetti", Doctor, "Brain surgeon", UNIVERSITY, None),
];

/// Key, name, age, primary doctor, and whether they have email.
const PATIENTS: &[(&str, &str, i16, &str, bool)] = &[
    ("alice", "Alice Morgan", 56, "dean", true),
    ("adam", "Adam Novak", 84, "dean", true),
    ("mia", "Mia Novak", 9, "dean", false),
    ("grace", "Grace Mensah", 91, "dean", false),
    ("omar", "Omar Haddad", 44, "dean", true),
    ("jose", "José Núñez", 67, "erin", true),
];

const PATIENTS_SIDE: &str = "Patients and family";
const TEAM: &str = "Alice’s care team";
const ACUTE: &str = "Emergency care";
const OFFICE: &str = "Around the hospital";

/// Key, name, group, and their part in the story.
const PERSONAS: &[(&str, &str, &str, &str)] = &[
    ("alice", "Alice Morgan", PATIENTS_SIDE, "Patient. Has a request to answer."),
    (
        "adam",
        "Adam Novak",
        PATIENTS_SIDE,
        "Patient, aged 84, partway through a clinic. His son helps him.",
    ),
    ("tom", "Tom Novak", PATIENTS_SIDE, "Acts for his father Adam and his daughter Mia."),
    ("dean", "Dr Dean Okafor", TEAM, "Her primary doctor. Leads the case."),
    ("bob", "Dr Bob Tanaka", TEAM, "Treats her on the ward."),
    ("cara", "Dr Cara Lindqvist", TEAM, "Advises, without being told her name."),
    ("alex", "Alex Romero", TEAM, "Coordinates the team."),
    ("priya", "Priya Nair", TEAM, "A nurse who is waiting for Alice’s answer."),
    ("erin", "Dr Erin Walsh", TEAM, "Not on the team yet. Add her as Dean."),
    ("dina", "Dina Petrova", ACUTE, "Takes emergency calls, and sends the ambulance."),
    ("max", "Max Brennan", ACUTE, "Paramedic. Is bringing José in with a stroke."),
    ("noor", "Dr Noor Rahman", ACUTE, "Stroke unit. Her team is called in for José."),
    ("ken", "Ken Osei", ACUTE, "Nurse on the stroke unit."),
    (
        "jose",
        "José Núñez",
        ACUTE,
        "Patient. Reads his pages in Spanish. Emergency teams can see his record now.",
    ),
    (
        "omar",
        "Omar Haddad",
        ACUTE,
        "Patient. An emergency set one of his rules aside, and a nurse needs his approval.",
    ),
    ("nils", "Nils Berg", OFFICE, "A nurse whose trust is low, after a review."),
    ("ada", "Ada Whitfield", OFFICE, "Administrator. Registers staff and reviews the log."),
    ("sam", "Sam Adeyemi", OFFICE, "Secretary. Takes Grace’s answers, and has a task for Adam."),
    ("fay", "Fay Collins", OFFICE, "Front desk. Sees paperwork, never medical notes."),
];

/// `.example` is reserved, so no real mailbox can ever be reached.
fn email(key: &str) -> Result<Email> {
    format!("{key}@riverside.example").parse().map_err(Error::internal)
}

pub(super) async fn register(stage: &Stage) -> Result<()> {
    let hospital = &stage.hospital;
    for &(key, name, role, job_title, organisation, supervisor) in STAFF {
        let details = StaffDetails {
            person: Person::new(name, Some(email(key)?)),
            roles: [role].into(),
            job_title: job_title.to_owned(),
            organisation: organisation.to_owned(),
            department: String::new(),
            supervisor: supervisor.map(|key| stage.staff(key)).transpose()?,
        };
        stage.introduce(
            key,
            staff::register(hospital, &Caller::Operator, Identity::New, &details).await?.person(),
        );
    }
    for (&(key, name, age, doctor, has_email), days) in PATIENTS.iter().zip((40..).step_by(47)) {
        let details = PatientDetails {
            person: Person::new(name, has_email.then(|| email(key)).transpose()?),
            born: Some(PartialDate::Day(stage.day(-days).saturating_sub(age.years()))),
            primary_doctor: Some(stage.staff(doctor)?),
            contact: if key == "grace" {
                Person::new("Kofi Mensah (son)", Some(email("kofi")?))
            } else {
                Person::default()
            },
            deceased: false,
        };
        stage.introduce(
            key,
            patients::register(hospital, &stage.by("fay")?, Identity::New, &details)
                .await?
                .person(),
        );
    }
    for (patient, kind) in [("adam", ProxyKind::Representative), ("mia", ProxyKind::Guardian)] {
        let tom = NewProxy {
            identity: Identity::SameAsEmail,
            person: Person::new("Tom Novak", Some(email("tom")?)),
            kind,
        };
        stage.introduce(
            "tom",
            proxies::add(hospital, &stage.by("ada")?, stage.patient(patient)?, &tom).await?,
        );
    }
    for (key, ..) in PERSONAS {
        let link = invitations::link(hospital, stage.person(key)?).await?;
        invitations::accept(
            hospital,
            None,
            Secret::Token(link.trim_start_matches("/invitation/")),
            PASSWORD,
        )
        .await?;
    }
    let jose = Caller::Visitor { person: Some(stage.person("jose")?), address: None };
    languages::choose(hospital, &jose, Language::Spanish).await
}

/// `None` where the database was not filled by [`register`].
pub(super) async fn personas(hospital: &Hospital) -> Result<Option<Vec<Persona>>> {
    let conn = &mut *hospital.db().read().await?;
    let mut personas = Vec::new();
    for &(key, name, group, part) in PERSONAS {
        let found = Login::named(conn, email(key)?.as_str()).await?;
        personas.extend(found.map(|login| Persona { key, name, group, part, person: login.id }));
    }
    Ok(Some(personas).filter(|personas| !personas.is_empty()))
}
