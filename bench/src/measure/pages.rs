//! The portal's pages, the export of the log, and signing in.

use std::time::Duration;

use anyhow::Result;
use carecircle::domain::Moment;
use fastrand::Rng;
use futures_util::future::try_join_all;
use jiff::{ToSpan, tz::TimeZone};

use super::{CONNECTIONS, Site};
use crate::{
    hospital::{EVENTS_EACH, Patient, Staff, post},
    http::{Call, Client},
    report::{Figures, Target},
};

const CLIENTS: usize = 16;
/// How many different pages of each sort are asked for.
const VARIETY: usize = 500;
const WARM_UP: Duration = Duration::from_secs(1);
const MOST_EXPORTED: usize = 400_000;

pub(super) async fn measure(site: &Site<'_>, figures: &mut Figures) -> Result<()> {
    let (size, rng) = (site.store.size, &mut Rng::new());
    let [mut homes, mut records, mut cases, mut by_patient, mut by_staff, mut by_day] =
        <[Vec<Call>; 6]>::default();
    for patient in size.long_records() {
        let cookie = site.session(patient.doctor().id()).await?;
        let record = Call::get(&format!("/patients/{}", patient.id()), &cookie);
        records.push(record.expecting("Finding "));
    }
    let mut administrators = Vec::new();
    for administrator in size.administrators() {
        administrators.push(site.session(administrator.id()).await?);
    }
    let first = site.store.number("SELECT at FROM audit_events ORDER BY id LIMIT 1").await?;
    let logged_from = Moment::from_micros(first).date(&TimeZone::UTC);
    let mut nurses = std::collections::HashMap::new();
    for turn in 0..VARIETY {
        let patient = size.pick(rng, Patient::has_open_case);
        let cookie = site.session(patient.id()).await?;
        let home = Call::get(&format!("/my/{}", patient.id()), &cookie);
        homes.push(home.expecting(patient.nurse().name()));

        if let std::collections::hash_map::Entry::Vacant(nurse) = nurses.entry(patient.nurse()) {
            nurse.insert(site.session(patient.nurse().id()).await?);
        }
        let case = Call::get(&format!("/cases/{}", patient.open_case()), &nurses[&patient.nurse()]);
        cases.push(case.expecting("Finding 3"));

        let log = |field: &str, name: String, more: &str| {
            let path = format!("/admin/audit?{field}={}{more}", name.replace(' ', "+"));
            Call::get(&path, &administrators[turn % administrators.len()]).expecting("No. ")
        };
        by_patient.push(log("patient", patient.name(), ""));
        let stranger = Staff::of(patient.unit(), post::STRANGER);
        by_staff.push(log("person", stranger.name(), "&outcome=deny"));
        let day = (logged_from + rng.i32(1..360).days()).to_string();
        by_day.push(log("first_day", day.clone(), &format!("&last_day={day}")));
    }
    let pages = [
        ("Patient home", homes),
        ("Record of 1,000 entries", records),
        ("Case", cases),
        ("Audit page, by patient", by_patient),
        ("Audit page, one person's refusals", by_staff),
        ("Audit page, one day", by_day),
    ];
    for (page, calls) in pages {
        let next = |rng: &mut Rng| calls[rng.usize(..calls.len())].clone();
        site.load(CLIENTS, WARM_UP, next).await?;
        let mut load = site.load(CLIENTS, site.duration, next).await?;
        let slowest = load.timings.percentile(0.99);
        figures.time(format!("{page}, 99% within, ms"), slowest, Target::AtMost(50.0));
        figures.note(format!("{page}, a second"), load.per_second, Target::None);
    }
    Ok(())
}

pub(super) async fn export(site: &Site<'_>, figures: &mut Figures) -> Result<()> {
    let size = site.store.size;
    let many = MOST_EXPORTED.min((size.patients() * EVENTS_EACH) as usize);
    let cookie = site.session(Staff::of(0, post::OFFICE).id()).await?;
    let (call, marks) = (Call::get("/admin/audit/events.jsonl", &cookie), [many / 10, many]);
    let times = Client::connect(site.server.address).await?.download(&call, &marks).await?;
    let [short, long] = [0, 1].map(|it| times[it].as_secs_f64() * 1e6 / marks[it] as f64);
    figures.time("Audit export, µs an event", long, Target::None);
    figures.note("The same ÷ that of its first tenth", long / short, Target::AtMost(1.3));
    Ok(())
}

/// With wrong passwords, which cost as much as right ones.
pub(super) async fn sign_in_burst(site: &Site<'_>) -> Result<()> {
    let attempt = async |who| {
        let fields = format!("login={}&password=not+the+right+one", Staff(who).email());
        let call = Call::form("/sign-in", "", &fields).answered(422);
        Client::connect(site.server.address).await?.time(&call).await
    };
    try_join_all((0..CONNECTIONS as u32).map(attempt)).await.map(drop)
}
