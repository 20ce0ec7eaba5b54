//! An episode as its team sees it: what they may do now, and for how long.

use jiff::SignedDuration;
use pages::emergency::{self as page, Window};

use super::BOARD;
use crate::{
    decision::emergency::Act,
    emergency::board::{self, Card, Who},
    web::kit::prelude::*,
};

const RUNNING_OUT: SignedDuration = SignedDuration::from_secs(page::RUNNING_OUT_SECONDS as i64);

pub(super) fn path(episode: EpisodeId) -> String {
    format!("{BOARD}/{episode}")
}

pub(super) fn about(words: &Words, who: &Who) -> String {
    if who.is_temporary { "Temporary identity".to_owned() } else { words.born(who.born) }
}

/// For the line above a form's heading.
pub(super) fn caption(words: &Words, card: &Card) -> String {
    dotted([card.patient.name.clone(), about(words, &card.patient)])
}

/// `on_board` adds the way in to the record.
pub(super) fn show(v: &Visit, card: &Card, on_board: bool) -> page::Card {
    let (words, episode) = (v.words(), &card.episode);
    let told = card.session.iter().filter(|e| e.origin == Origin::Started || e.id == episode.id);
    page::Card {
        id: episode.id.to_string(),
        name: card.patient.name.clone(),
        about: dotted([&about(&words, &card.patient), &episode.team.name]),
        state: words.episode_state(episode),
        tags: deceased_tag(card.patient.deceased).into_iter().collect(),
        background: told.map(|episode| words.origin(episode)).collect(),
        windows: windows(v, card),
        actions: actions(card, on_board),
        chart: words.chart(&card.session),
    }
}

fn windows(v: &Visit, card: &Card) -> [Window; 2] {
    let (words, now, episode) = (v.words(), v.hospital.now(), &card.episode);
    let window = |what, act, ends: Moment, [closed, why]: [&str; 2]| {
        if !card.may(act) {
            return Window {
                what,
                tone: Tone::Plain,
                left: closed.into(),
                seconds_left: None,
                until: why.into(),
            };
        }
        let shift_ends = card.shift().map(|shift| shift.ends).filter(|&shift| shift < ends);
        let (ends, cause) = shift_ends.map_or((ends, ""), |ends| (ends, ", when your shift ends"));
        let left = ends.since(now);
        Window {
            what,
            tone: if left < RUNNING_OUT { Tone::Warn } else { Tone::Good },
            left: format!("{} left", duration(left)),
            seconds_left: Some(left.as_secs()),
            until: format!("until {}{cause}", words.clock(ends)),
        }
    };
    let unwritten = if card.may(Act::BeginTreatment) {
        ["Not yet", "Begin treatment first"]
    } else {
        ["Closed", ""]
    };
    [
        window("Read the record", Act::Read, episode.revoked, ["Closed", ""]),
        window("Add notes", Act::Write, episode.notes_until, unwritten),
    ]
}

/// The first is the likeliest next step.
fn actions(card: &Card, on_board: bool) -> Vec<Action> {
    let base = path(card.episode.id);
    let link = |label: &str, page: &str| Action::link(label, format!("{base}{page}"));
    let offers = [
        (Act::BeginTreatment, Action::post("Begin treatment", format!("{base}/treat"), &[])),
        (Act::Read, link("Open record", "")),
        (Act::Write, link("Add a note", "/note")),
        (Act::Invite, link("Invite a team", "/invite")),
        (Act::Leave, link("Leave", "/leave")),
        (Act::End, link("Discharge", "/discharge")),
    ];
    let offered =
        offers.into_iter().filter(|&(act, _)| card.may(act) && (on_board || act != Act::Read));
    let action = |(index, (_, action)): (usize, (Act, Action))| Action {
        primary: index == 0,
        ..action.about(&card.patient.name)
    };
    offered.enumerate().map(action).collect()
}

pub(super) fn shift(v: &Visit, shift: Option<Shift>, extend: Option<EpisodeId>) -> page::Shift {
    let (words, now) = (v.words(), v.hospital.now());
    let (tone, text) = match shift.map(|shift| shift.ends) {
        Some(ends) if now <= ends => (
            if ends.since(now) < RUNNING_OUT { Tone::Warn } else { Tone::Info },
            format!("You are on shift until {}.", words.clock(ends)),
        ),
        Some(ends) if extend.is_some() => (
            Tone::Bad,
            format!(
                "Your shift ended at {}, and your team still has a patient.",
                words.clock(ends)
            ),
        ),
        _ => (
            Tone::Warn,
            "You are not on shift, so you cannot act in an emergency. If you should be, ask an \
             administrator."
                .to_owned(),
        ),
    };
    let extend = extend.map(|during| Action::link("Extend my shift", path(during) + "/extend"));
    page::Shift { tone, text, extend }
}

/// For the page of today's work. Empty for someone in no acute team.
pub async fn summary(v: &Visit) -> Result<Vec<Row>, Failure> {
    if !v.account.as_deref().is_some_and(|account| account.in_acute_team) {
        return Ok(Vec::new());
    }
    let (board, words) = (board::load(&v.hospital, &v.staff()).await?, v.words());
    let mut rows: Vec<Row> = board
        .cards
        .iter()
        .map(|card| {
            let state = words.episode_state(&card.episode);
            Row::new(&card.patient.name)
                .href(path(card.episode.id))
                .icon(Icon::Pulse, state.tone)
                .tags([state])
                .note(dotted([&about(&words, &card.patient), &card.episode.team.name]))
        })
        .collect();
    let on_duty = shift(v, board.duty.shift, board.extend_during).text;
    rows.push(Row::new("Emergency board").href(BOARD).icon(Icon::Grid, Tone::Info).note(on_duty));
    Ok(rows)
}
