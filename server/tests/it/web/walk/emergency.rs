//! Emergency care. Alice's doctor is also in the stroke unit, which is treating her, and in an
//! ambulance that it has invited. The stranger is on shift in a team outside the session.

use carecircle::{
    access::Caller,
    domain::{AcuteTeamId, EpisodeId, Role, StaffId, TeamType},
    emergency::{
        record, review,
        sessions::{self, Acting},
        shifts::{self, NewShift},
        teams::{self, Naming},
        unidentified,
    },
};
use jiff::SignedDuration;

use super::entry::*;
use crate::web::{clinic::Clinic, who::Who::*};

async fn team(
    clinic: &Clinic,
    name: &str,
    team_type: TeamType,
    members: &[StaffId],
) -> AcuteTeamId {
    let (hospital, administrator) = (&clinic.hospital, clinic.by(Administrator));
    let naming = Naming { name: name.to_owned(), ..Naming::default() };
    let team = teams::create(hospital, &administrator, team_type, &naming).await.unwrap();
    let starts = clinic.clock.now();
    for &who in members {
        teams::add_member(hospital, &administrator, team, who).await.unwrap();
        let shift = NewShift { who, starts, ends: starts.plus(SignedDuration::from_hours(1)) };
        shifts::add(hospital, &administrator, &[shift]).await.unwrap();
    }
    team
}

pub async fn entries(clinic: &Clinic) -> Vec<Entry> {
    let hospital = &clinic.hospital;
    let [doctor, stranger] = [Doctor, Stranger].map(|who| clinic.person(who).as_staff());
    let colleague = clinic.staff("Ken Osei", Role::Nurse).await;
    let unit = team(clinic, "Stroke unit", TeamType::Hospital, &[doctor, colleague]).await;
    let ambulance = team(clinic, "Ambulance", TeamType::Ambulance, &[doctor]).await;
    let outside = team(clinic, "Call centre", TeamType::CallCentre, &[stranger]).await;

    // A call centre has no extra time, so this one is ready for review a moment after it ends.
    let over = unidentified::start(hospital, &clinic.by(Stranger), outside, "Fall").await.unwrap();
    sessions::leave(hospital, &clinic.by(Stranger), Acting::Episode(over)).await.unwrap();
    clinic.wait("1s");

    let starter = Caller::staff(colleague);
    let treating =
        sessions::start(hospital, &starter, clinic.alice(), unit, "Stroke").await.unwrap();
    let from = Acting::Episode(treating);
    let invited = sessions::invite(hospital, &starter, from, ambulance, true).await.unwrap();

    // A first look notes that he took part, which the walk would take for a change.
    record::open(hospital, &clinic.by(Doctor), treating).await.unwrap();

    let (alice, team) = (clinic.alice().to_string(), outside.to_string());
    let mut entries = vec![
        get("/emergencies").admits(&[Doctor, Stranger]),
        post("/emergencies", &[("find", "patient"), ("name", "Jones"), ("born", "1981-09-14")])
            .may_change_nothing()
            .admits(&[Doctor, Stranger]),
        post("/emergencies", &[("patient", &alice), ("team", &team), ("reason", "Second call")])
            .admits(&[Stranger]),
        post("/emergencies/{episode}/treat", &[]).with("episode", invited).admits(&[Doctor]),
        get("/my/{patient}/emergencies").admits(&[Patient, Proxy]),
        get("/my/{patient}/emergencies/{episode}")
            .with("episode", treating)
            .admits(&[Patient, Proxy]),
    ];
    entries.extend(in_an_episode(clinic, treating, outside));
    entries.extend(administration(clinic, unit).await);
    entries
}

fn in_an_episode(clinic: &Clinic, episode: EpisodeId, outside: AcuteTeamId) -> Vec<Entry> {
    let later = clinic.clock.now().plus(SignedDuration::from_hours(2)).to_string();
    let note = [("kind", "treatment_summary"), ("title", "Scan"), ("body", "No bleeding")];
    let entries = [
        get("/emergencies/{episode}"),
        get("/emergencies/{episode}/invite"),
        post("/emergencies/{episode}/invite", &[("team", &outside.to_string())]),
        get("/emergencies/{episode}/leave"),
        post("/emergencies/{episode}/leave", &[]),
        get("/emergencies/{episode}/discharge"),
        post("/emergencies/{episode}/discharge", &[]),
        get("/emergencies/{episode}/note"),
        post("/emergencies/{episode}/note", &note),
        get("/emergencies/{episode}/entries/{entry}"),
        post("/emergencies/{episode}/entries/{entry}", &[("body", "Repeated")]),
        get("/emergencies/{episode}/extend"),
        post("/emergencies/{episode}/extend", &[("until", &later), ("reason", "Mid-scan")]),
    ];
    entries.map(|entry| entry.with("episode", episode).admits(&[Doctor])).into()
}

async fn administration(clinic: &Clinic, team: AcuteTeamId) -> Vec<Entry> {
    let (hospital, administrator) = (&clinic.hospital, clinic.by(Administrator));
    let shift = shifts::coming(hospital, &administrator, "", 1).await.unwrap().items[0].id;
    let temporary = unidentified::waiting(hospital, &administrator, 1).await.unwrap().items[0].id;
    let review = review::queue(hospital, &administrator, 1).await.unwrap().items[0].id;

    let nurse = clinic.person(Nurse).to_string();
    let naming = [("name", "Heart unit"), ("organisation", "Annexe"), ("type", "hospital")];
    let nights = [
        ("who", nurse.as_str()),
        ("first_day", "2026-03-03"),
        ("last_day", "2026-03-05"),
        ("from", "22:00"),
        ("to", "06:00"),
    ];
    let mut settings = hospital.settings().await.unwrap();
    let limits = settings.emergency.fields().map(|(field, _)| (field, "45"));
    let entries = [
        get("/admin/acute"),
        get("/admin/acute/teams/new"),
        post("/admin/acute/teams/new", &naming),
        get("/admin/acute/teams/{team}"),
        post("/admin/acute/teams/{team}", &[("who", &nurse)]),
        get("/admin/acute/teams/{team}/change"),
        post("/admin/acute/teams/{team}/change", &naming),
        get("/admin/acute/teams/{team}/members/{staff}/remove"),
        post("/admin/acute/teams/{team}/members/{staff}/remove", &[]),
        get("/admin/acute/shifts"),
        get("/admin/acute/shifts/new"),
        post("/admin/acute/shifts/new", &nights),
        get("/admin/acute/shifts/{shift}/withdraw"),
        post("/admin/acute/shifts/{shift}/withdraw", &[]),
        get("/admin/acute/unidentified"),
        get("/admin/acute/unidentified/{temporary}"),
        get("/admin/acute/unidentified/{temporary}/attach/{patient}"),
        post("/admin/acute/unidentified/{temporary}/attach/{patient}", &[]),
        get("/admin/acute/settings"),
        post("/admin/acute/settings", &limits),
        get("/admin/emergencies"),
        get("/admin/emergencies/{review}"),
        post("/admin/emergencies/{review}", &[("finding", "justified"), ("note", "A real fall")]),
    ];
    let complete = |entry: Entry| {
        let entry = entry.with("team", team).with("staff", clinic.person(Doctor));
        let entry = entry.with("shift", shift).with("temporary", temporary).with("review", review);
        entry.admits(&[Administrator])
    };
    entries.map(complete).into()
}
