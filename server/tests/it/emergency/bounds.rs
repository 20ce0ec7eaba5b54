//! Every bound is inclusive: it holds at the instant itself, and not one tick beyond.

use carecircle::{
    decision::Reason::*,
    domain::{EmergencySettings, Settings},
    registry::settings,
};

use super::crew::*;

const BACK: &str = "-1us";

#[tokio::test]
async fn a_shift_counts_from_its_first_instant_to_its_last() {
    let crew = Crew::on_scene().await;
    let late = crew.hire("Nia Stone", crew.medic.team).await;
    crew.roster(late.id, "1h", "2h").await;
    for (wait, on_shift) in [("59m 59s 999999us", false), (TICK, true), ("1h", true), (TICK, false)]
    {
        crew.wait(wait);
        assert_eq!(crew.access(late).await, (on_shift, on_shift), "{}", crew.clock.now());
        assert_eq!(crew.board(late).await.cards.len(), usize::from(on_shift));
    }
}

#[tokio::test]
async fn reading_begins_at_the_invitation() {
    let crew = Crew::called().await;
    assert_eq!(crew.access(crew.medic).await, (true, false));
    crew.wait(BACK);
    assert_refused(crew.reading(crew.medic).await, NotInSession);
}

#[tokio::test]
async fn writing_begins_with_treatment() {
    let crew = Crew::on_scene().await;
    assert_eq!(crew.access(crew.medic).await, (true, true));
    crew.wait(BACK);
    assert_refused(crew.writing(crew.medic).await, NotTreating);
}

#[tokio::test]
async fn a_hand_over_ends_reading_at_once_and_writing_after_the_extra_time() {
    let crew = Crew::admitted().await;
    for (wait, access) in [
        ("0s", (true, true)),
        (TICK, (false, true)),
        ("29m 59s 999999us", (false, true)),
        (TICK, (false, false)),
    ] {
        crew.wait(wait);
        assert_eq!(crew.access(crew.medic).await, access, "{}", crew.clock.now());
    }
}

#[tokio::test]
async fn a_call_centre_has_no_extra_time() {
    let crew = Crew::on_scene().await;
    assert_eq!(crew.access(crew.dispatcher).await, (true, true));
    crew.wait(TICK);
    assert_eq!(crew.access(crew.dispatcher).await, (false, false));
}

#[tokio::test]
async fn an_episode_that_nobody_closes_ends_at_its_time_out_by_the_clock_alone() {
    let crew = Crew::new().await;
    crew.start(crew.dispatcher).await.unwrap();
    for team in [crew.medic, crew.neurologist] {
        crew.consult(crew.dispatcher, team).await.unwrap();
    }
    let times = ["2h", "6h", "6h 30m", "72h", "72h 30m"].map(|wait| crew.after(wait));
    crew.wait("10m");
    for team in [crew.medic, crew.neurologist] {
        crew.treat(team).await.unwrap();
    }
    let (both, notes, none) = ((true, true), (false, true), (false, false));
    let bounds = [
        (crew.dispatcher, both, none),
        (crew.medic, both, notes),
        (crew.medic, notes, none),
        (crew.neurologist, both, notes),
        (crew.neurologist, notes, none),
    ];
    for (instant, (who, at, after)) in times.into_iter().zip(bounds) {
        crew.clock.set(instant);
        assert_eq!(crew.access(who).await, at, "at {instant}");
        crew.wait(TICK);
        assert_eq!(crew.access(who).await, after, "after {instant}");
    }
}

#[tokio::test]
async fn a_session_can_be_run_until_the_time_out_and_not_after() {
    let crew = Crew::new().await;
    crew.start(crew.dispatcher).await.unwrap();
    crew.consult(crew.dispatcher, crew.neurologist).await.unwrap();
    let team = crew.neurologist;
    crew.wait("72h 1us");
    assert_refused(crew.invite(team, crew.surgeon).await, WindowClosed);
    assert_refused(crew.treat(team).await, WindowClosed);
    assert_refused(crew.leave(team).await, WindowClosed);
    assert_refused(crew.end(team).await, WindowClosed);
    crew.wait(BACK);
    crew.invite(team, crew.surgeon).await.unwrap();
    crew.treat(team).await.unwrap();
    crew.leave(team).await.unwrap();
    crew.end(team).await.unwrap();
}

#[tokio::test]
async fn a_start_joins_the_session_until_its_last_episode_has_closed() {
    for (wait, sessions) in [("2h", 1), ("2h 1us", 2)] {
        let crew = Crew::new().await;
        crew.start(crew.dispatcher).await.unwrap();
        crew.wait(wait);
        crew.start(crew.neurologist).await.unwrap();
        assert_eq!(crew.queue().await.len(), sessions);
        assert_eq!(permitted(crew.start(crew.dispatcher).await), sessions == 2);
    }
}

#[tokio::test]
async fn an_episode_keeps_the_limits_that_it_began_with() {
    let crew = Crew::new().await;
    crew.start(crew.dispatcher).await.unwrap();
    crew.wait("3h");
    let emergency = EmergencySettings {
        call_centre_time_out: 600,
        call_centre_extra_time: 5,
        ..EmergencySettings::default()
    };
    let longer = Settings { emergency, ..Settings::default() };
    settings::change(&crew.hospital, &by(crew.ruth), &longer).await.unwrap();
    assert_eq!(crew.access(crew.dispatcher).await, (false, false));

    crew.start(crew.dispatcher).await.unwrap();
    settings::change(&crew.hospital, &by(crew.ruth), &Settings::default()).await.unwrap();
    crew.wait("10h");
    assert_eq!(crew.access(crew.dispatcher).await, (true, true));
    crew.wait("5m");
    assert_eq!(crew.access(crew.dispatcher).await, (false, true));
}
