//! The emergency board, and starting a session from it.

use pages::emergency::Start;

use super::{BOARD, cards};
use crate::{
    emergency::{
        board::{self, Board},
        sessions, unidentified,
    },
    web::kit::prelude::*,
};

const MOST_FOUND: usize = 8;

pub async fn board(mut v: Visit) -> Reply {
    v.follow_board().await?;
    let Board { duty, starting, cards, extend_during } =
        board::load(&v.hospital, &v.staff()).await?;
    // Where the shift has ended since the form was shown, the refusal says so.
    let usual = starting.first().or(duty.teams.first()).ok_or_else(Failure::not_found)?;
    let team = v.form.get("team").unwrap_or(usual.id);
    if v.form.submitted() && start(&mut v, team).await? {
        return v.done("The emergency has started.", BOARD).await;
    }
    v.form.start_with([("team", team.to_string())]);
    let start = if starting.is_empty() { None } else { Some(start_form(&mut v, &starting).await?) };

    let (invitations, patients): (Vec<_>, _) =
        cards.iter().partition(|card| card.episode.treating.is_none());
    let show = |cards: Vec<_>| cards.into_iter().map(|card| cards::show(&v, card, true)).collect();
    let now = v.hospital.now();
    let page = pages::emergency::Board {
        teams: and_list(duty.teams.iter().map(|team| &team.name)),
        as_of: v.words().time(now),
        shift: cards::shift(&v, duty.shift, extend_during),
        invitations: show(invitations),
        patients: show(patients),
        empty: if duty.is_on_shift(now) {
            "Your team has no patient now. Invitations from other teams will be shown here."
        } else {
            "Patients are shown only while you are on shift."
        },
        start,
    };
    v.show(page).await
}

async fn start(v: &mut Visit, team: AcuteTeamId) -> Result<bool, Failure> {
    let (hospital, caller) = (&v.hospital, v.staff());
    let started = if v.form.has("unidentified") {
        unidentified::start(hospital, &caller, team, v.form.text("reason")).await
    } else if let Some(patient) = v.form.required("patient", "Find the patient, then press Start") {
        sessions::start(hospital, &caller, patient, team, v.form.text("reason")).await
    } else {
        return Ok(false);
    };
    Ok(v.form.attempt(started)?.is_some())
}

/// The search is repeated after a failed start, so that the patient is still there to choose.
async fn start_form(v: &mut Visit, teams: &[AcuteTeam]) -> Result<Start, Failure> {
    let (mut found, mut remark) = (Vec::new(), None);
    if v.form.has("find") || v.form.has("patient") {
        let (born, caller) = (v.form.day("born"), v.staff());
        let search =
            board::find_patients(&v.hospital, &caller, v.form.text("name"), born, MOST_FOUND + 1);
        let search = search.await;
        if let Some(patients) = v.form.attempt(search)? {
            remark = Some(match patients.len() {
                0 => "Nobody matches. Try fewer letters, or only the date of birth.",
                1..=MOST_FOUND => "Check the date of birth before you start.",
                _ => "There are more than these. Add more of the name, or the date of birth.",
            });
            found = patients;
        }
    }
    let words = v.words();
    let found = found.iter().take(MOST_FOUND).map(|who| {
        let died = deceased_tag(who.deceased).map(|tag| tag.text).unwrap_or_default();
        Choice::new(who.id, &who.name).hint(dotted([cards::about(&words, who), died]))
    });
    Ok(Start {
        teams: teams.iter().map(|team| Choice::new(team.id, &team.name)).collect(),
        found: found.collect(),
        remark,
    })
}
