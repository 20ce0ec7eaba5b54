//! One client at a time. The things that are compared take turns, so that drift hits them alike.

use anyhow::Result;
use fastrand::Rng;
use uuid::Uuid;

use super::Site;
use crate::{
    hospital::{Patient, Staff, entry, id, post},
    http::{Call, Client, Timings},
    log_only,
    process::Server,
    questions,
    report::{Figures, Target},
};

const ROUNDS: usize = 300;
/// Each start puts a card on its team's board, so many teams share them.
const TEAMS: u32 = 50;
const STARTS_EACH: usize = 2;
/// S5 to S11.
const REFUSED: std::ops::Range<usize> = 4..11;

pub(super) async fn measure(
    site: &Site<'_>,
    baseline: &Server,
    figures: &mut Figures,
) -> Result<()> {
    let (client, rng) = (&mut Client::connect(site.server.address).await?, &mut Rng::new());
    let mut asked: [Timings; 11] = Default::default();
    let (mut appender, mut appended) =
        (Client::connect(baseline.address).await?, Timings::default());
    for _ in 0..ROUNDS {
        // Several, so that the baseline too is measured while it is busy.
        for _ in 0..asked.len() {
            appended
                .0
                .push(appender.time(&log_only::call(questions::any(site.store.size, rng))).await?);
        }
        let mut round: Vec<_> =
            questions::scenarios(site.store.size, rng).into_iter().enumerate().collect();
        rng.shuffle(&mut round);
        for (place, question) in round {
            asked[place].0.push(client.time(&question.call(&site.token)).await?);
        }
    }
    let baseline = appended.median();
    figures.note("Log-only route, one client, ms", baseline, Target::None);
    let asked = asked.map(|mut timings| timings.median());
    let acted = actions(site, client, rng).await?.map(|mut timings| timings.median());
    for (number, &median) in (1..).zip(asked.iter().chain(&acted)) {
        figures.time(format!("S{number}, ms"), median, Target::None);
    }
    for (which, medians) in [("S1 to S11", &asked[..]), ("S12 to S15", &acted[..])] {
        let ratio = extremes(medians).1 / baseline;
        figures.note(format!("Slowest of {which} ÷ log-only"), ratio, Target::AtMost(3.0));
    }
    let not_found = not_found(site, client, rng).await?.map(|mut timings| timings.median());
    for (why, median) in NOT_FOUND.iter().zip(not_found) {
        figures.note(format!("“Not found” page: {why}, ms"), median, Target::None);
    }
    for (which, medians) in [("S5 to S11", &asked[REFUSED]), ("“not found”", &not_found[..])] {
        let (least, most) = extremes(medians);
        figures.note(format!("Refusals, slowest ÷ quickest: {which}"), most / least, Target::None);
    }
    Ok(())
}

fn extremes(medians: &[f64]) -> (f64, f64) {
    medians.iter().fold((f64::MAX, 0.0), |(least, most), &it| (it.min(least), it.max(most)))
}

/// S12 to S15, by the portal's forms, as a browser sends them.
async fn actions(site: &Site<'_>, client: &mut Client, rng: &mut Rng) -> Result<[Timings; 4]> {
    let [mut started, mut not_started, mut ended, mut not_ended] = <[Timings; 4]>::default();
    let form = |path: &str, cookie: &str, fields: &str| {
        Call::form(path, cookie, &format!("once={}{fields}", Uuid::new_v4()))
    };
    for unit in 0..site.store.size.units.min(TEAMS) {
        let session = async |post| site.session(Staff::of(unit, post).id()).await;
        let (medic, doctor) = (session(post::MEDIC).await?, session(post::ACUTE_DOCTOR).await?);
        let nurse = session(post::ACUTE_NURSE).await?;
        for _ in 0..STARTS_EACH {
            let patient = site.store.size.pick(rng, |_| true).id();
            let start = |cookie: &str, team| {
                let fields = format!("&patient={patient}&team={}&reason=Stroke", id(team, unit, 0));
                form("/emergencies", cookie, &fields)
            };
            not_started.0.push(client.time(&start(&medic, "ambulance").answered(422)).await?);
            started.0.push(client.time(&start(&doctor, "hospital").answered(303)).await?);
            let episode: String = sqlx::query_scalar(
                "SELECT e.id FROM episodes e JOIN emergencies g ON g.id = e.emergency_id
                 WHERE g.patient_id = $1 ORDER BY e.invited_at DESC LIMIT 1",
            )
            .bind(patient.to_string())
            .fetch_one(&mut *site.store.hospital.db().read().await?)
            .await?;
            let end = |cookie| form(&format!("/emergencies/{episode}/discharge"), cookie, "");
            not_ended.0.push(client.time(&end(&doctor).answered(403)).await?);
            ended.0.push(client.time(&end(&nurse).answered(303)).await?);
        }
    }
    Ok([started, not_started, ended, not_ended])
}

const NOT_FOUND: [&str; 4] = ["no such entry", "no ground", "denied", "withheld"];

/// The APIs state their reasons. It is the portal that must not tell these apart.
async fn not_found(site: &Site<'_>, client: &mut Client, rng: &mut Rng) -> Result<[Timings; 4]> {
    let cookie = site.session(Staff::of(0, post::CONSULTANT).id()).await?;
    let first_unit = crate::hospital::Size { units: 1 };
    let mut timings: [Timings; 4] = Default::default();
    for _ in 0..ROUNDS {
        let mut of = |fits: fn(Patient) -> bool| first_unit.pick(rng, fits).entry(entry::FIRST_LAB);
        let entries =
            [Uuid::new_v4(), of(Patient::has_proxy), of(Patient::denies), of(Patient::withholds)];
        let mut round: Vec<_> = entries.into_iter().enumerate().collect();
        rng.shuffle(&mut round);
        for (place, entry) in round {
            let call = Call::get(&format!("/entries/{entry}"), &cookie).answered(404);
            timings[place].0.push(client.time(&call).await?);
        }
    }
    Ok(timings)
}
