//! The office's pages.

use carecircle::{
    consent::{
        answers::{self, Spoken},
        receipts::Channel,
    },
    domain::TeamRole,
    registry::leavers::{self, Standing},
};

use super::entry::*;
use crate::web::{
    clinic::Clinic,
    who::{Who, Who::*},
};

const CLERKS: &[Who] = &[Secretary, FrontDesk, Administrator];

pub async fn entries(clinic: &Clinic) -> Vec<Entry> {
    let mut entries = register(clinic).await;
    entries.extend(without_the_portal(clinic).await);
    entries.extend(administration(clinic));
    entries
}

async fn register(clinic: &Clinic) -> Vec<Entry> {
    let doctor = clinic.person(Doctor);
    let gone = clinic.patient("Hugo Gone", "1950-01-01", doctor.as_staff()).await;
    let account = Standing::Account(gone.person());
    leavers::deactivate(&clinic.hospital, &clinic.by(Administrator), account).await.unwrap();

    let doctor = doctor.to_string();
    let patient = [
        ("name", "Ida New"),
        ("email", "ida@example.org"),
        ("born_day", "27"),
        ("born_month", "3"),
        ("born_year", "1942"),
        ("doctor", &doctor),
    ];
    let proxy = [("name", "Ivo New"), ("username", ""), ("kind", "representative")];
    let for_administrators = [
        get("/register/{patient}/change"),
        post("/register/{patient}/change", &patient),
        get("/register/{patient}/proxies/new"),
        post("/register/{patient}/proxies/new", &proxy),
        get("/register/{patient}/proxies/{person}/remove"),
        post("/register/{patient}/proxies/{person}/remove", &[]),
        get("/register/{patient}/close"),
        post("/register/{patient}/close", &[]),
        post("/register/{patient}/reopen", &[]).with("patient", gone),
        // Either would let a clerk take over an account that is in use.
        post("/people/{person}/invite", &[]).with("person", clinic.alice()),
        post("/people/{person}/letter", &[]).with("person", clinic.alice()),
    ];
    let mut entries = vec![
        get("/register").admits(CLERKS).admits(&[Billing]),
        get("/register/new").admits(CLERKS),
        post("/register/new", &patient).admits(CLERKS),
        get("/register/{patient}").admits(CLERKS),
        get("/register/{patient}/requests").advises(&[Secretary]),
        post("/register/{patient}/requests/{request}", &[("answer", "true"), ("channel", "phone")])
            .advises(&[Secretary]),
    ];
    entries.extend(for_administrators.map(|entry| entry.admits(&[Administrator])));
    entries
}

/// Grace has no password. One of her two requests has been answered by phone.
async fn without_the_portal(clinic: &Clinic) -> Vec<Entry> {
    let (hospital, secretary) = (&clinic.hospital, clinic.by(Secretary));
    let grace =
        clinic.patient("Grace Mensah", "1935-02-11", clinic.person(Doctor).as_staff()).await;
    let case = clinic.open_case(grace).await;
    for who in [Nurse, Adviser] {
        clinic.put_forward(case, clinic.person(who).as_staff(), TeamRole::Thought).await;
    }
    let (_, questions) = answers::questions(hospital, &secretary, grace).await.unwrap();
    let spoken = Spoken { request: questions[0].request, approves: true, channel: Channel::Phone };
    let receipt = answers::record(hospital, &secretary, grace, spoken).await.unwrap();

    let answering = [
        get("/register/{patient}/requests"),
        get("/register/{patient}/requests/{request}"),
        post("/register/{patient}/requests/{request}", &[("answer", "true"), ("channel", "phone")]),
        get("/register/{patient}/confirmations/{receipt}").with("receipt", receipt),
    ];
    let answering = answering.into_iter().map(|entry| {
        entry.with("patient", grace).with("request", questions[1].request).admits(&[Secretary])
    });
    let inviting = ["/people/{person}/invite", "/people/{person}/letter"]
        .map(|route| post(route, &[("back", "/register")]).with("person", grace).admits(CLERKS));
    answering.chain(inviting).collect()
}

fn administration(clinic: &Clinic) -> Vec<Entry> {
    let staff = [
        ("name", "Noor New"),
        ("email", "noor@example.org"),
        ("job_title", "Porter"),
        ("organisation", "Annexe"),
        ("roles", "administrator"),
    ];
    let settings = [
        ("hospital_name", "Saint Elsewhere"),
        ("time_zone", "Europe/Oslo"),
        ("consent_mode", "quiet"),
        ("age_of_consent", "18"),
        ("max_members", "10"),
        ("max_main_members", "3"),
        ("task_hours", "12"),
    ];
    let entries = [
        get("/admin/staff"),
        get("/admin/staff/new"),
        post("/admin/staff/new", &staff),
        get("/admin/staff/{staff}"),
        get("/admin/staff/{staff}/change"),
        post("/admin/staff/{staff}/change", &staff),
        get("/admin/staff/{staff}/deactivate"),
        post("/admin/staff/{staff}/deactivate", &[]),
        post("/admin/staff/{staff}/reactivate", &[]).with("staff", clinic.person(Leaver)),
        get("/admin/audit"),
        get("/admin/review"),
        get("/admin/review/{concern}"),
        post("/admin/review/{concern}", &[("finding", "justified"), ("reply", "They advise you")]),
        get("/admin/settings"),
        post("/admin/settings", &settings),
    ];
    entries.into_iter().map(|entry| entry.admits(&[Administrator])).collect()
}
