//! Rostering shifts by the clocks on the wall, and extending one.

use carecircle::{
    access::{Error, Result},
    decision::Reason::*,
    domain::{Moment, Problems, StaffId},
    emergency::shifts::{self, Hours, NewShift},
};
use jiff::tz::TimeZone;

use super::crew::*;

fn in_london(days: [&str; 2], from: &str, to: &str) -> Result<Vec<String>, Problems> {
    let hours = Hours { from: from.parse().unwrap(), to: to.parse().unwrap() };
    let (days, zone) = (days.map(|day| day.parse().unwrap()), TimeZone::get("Europe/London"));
    let shifts = hours.daily(StaffId::random(), days, &zone.unwrap())?;
    let span = |shift: &NewShift| format!("{} {:#}", shift.starts, shift.ends.since(shift.starts));
    Ok(shifts.iter().map(span).collect())
}

#[test]
fn night_shifts_follow_the_clocks_when_they_change() {
    assert_eq!(
        in_london(["2026-03-27", "2026-03-29"], "22:00", "06:00").unwrap(),
        ["2026-03-27T22:00:00Z 8h", "2026-03-28T22:00:00Z 7h", "2026-03-29T21:00:00Z 8h"]
    );
    assert_eq!(
        in_london(["2026-10-24"; 2], "08:00", "08:00").unwrap(),
        ["2026-10-24T07:00:00Z 25h"]
    );
}

#[test]
fn a_time_that_comes_twice_makes_the_shift_longer() {
    let [ends, starts] = [("2026-10-24", "20:00", "01:30"), ("2026-10-25", "01:30", "08:00")]
        .map(|(day, from, to)| in_london([day; 2], from, to).unwrap().remove(0));
    assert_eq!(ends, "2026-10-24T19:00:00Z 6h 30m");
    assert_eq!(starts, "2026-10-25T00:30:00Z 7h 30m");
}

#[test]
fn a_skipped_time_and_too_many_days_are_errors() {
    let skipped = in_london(["2026-03-27", "2026-03-30"], "20:00", "01:30").unwrap_err();
    assert!(skipped.to_string().starts_with("There is no 01:30 on 29 March 2026"), "{skipped}");
    assert_eq!(in_london(["2026-01-01", "2026-04-02"], "08:00", "16:00").unwrap().len(), 92);
    for last_day in ["2026-04-03", "2025-12-31"] {
        assert!(in_london(["2026-01-01", last_day], "08:00", "16:00").is_err());
    }
}

#[tokio::test]
async fn shifts_are_added_all_or_none_and_never_twice() {
    let ward = Ward::new().await;
    let shift = |who, to| NewShift { who, starts: ward.after("1h"), ends: ward.after(to) };
    let add = async |all: &[NewShift]| shifts::add(&ward.hospital, &by(ward.ruth), all).await;
    let (bobs, caras) = (shift(ward.bob, "9h"), shift(ward.cara, "9h"));
    assert!(matches!(add(&[bobs, shift(ward.cara, "1h")]).await, Err(Error::Invalid(_))));
    assert_refused(add(&[bobs, shift(ward.ruth, "9h")]).await, Oneself);
    assert_refused(add(&[bobs, shift(StaffId::random(), "9h")]).await, Unavailable);
    assert_eq!(add(&[bobs]).await.unwrap(), 1);
    assert_eq!(add(&[bobs, caras, caras]).await.unwrap(), 1);
    assert_eq!(shifts::coming(&ward.hospital, &by(ward.ruth), "", 1).await.unwrap().total, 2);
}

/// A member of the treating stroke unit, whose shift ends in an hour.
async fn tiring() -> (Crew, Member) {
    let crew = Crew::admitted().await;
    let tired = crew.hire("Nia Stone", crew.nurse.team).await;
    crew.roster(tired.id, "-7h", "1h").await;
    (crew, tired)
}

async fn extend(crew: &Crew, who: Member, until: Moment) -> Result<()> {
    let during = crew.episode(who).await;
    shifts::extend(&crew.hospital, &by(who.id), during, until, "Mid-procedure").await
}

#[tokio::test]
async fn a_shift_is_extended_mid_treatment_by_up_to_four_hours_in_all() {
    let (crew, tired) = tiring().await;
    extend(&crew, tired, crew.after("3h")).await.unwrap();
    for wrong in ["5h 1us", "3h"] {
        assert!(matches!(extend(&crew, tired, crew.after(wrong)).await, Err(Error::Invalid(_))));
    }
    extend(&crew, tired, crew.after("5h")).await.unwrap();
    assert_refused(extend(&crew, tired, crew.after("6h")).await, CannotExtend);
    crew.wait("5h");
    assert_eq!(crew.access(tired).await, (true, true));
    crew.wait(TICK);
    assert_refused(crew.reading(tired).await, OffShift);
    assert_eq!(crew.queue().await.iter().filter(|item| item.extension().is_some()).count(), 2);
}

#[tokio::test]
async fn a_shift_that_ran_out_during_the_episode_can_still_be_extended() {
    let (crew, tired) = tiring().await;
    crew.wait("90m");
    let board = crew.board(tired).await;
    assert!(board.cards.is_empty() && board.extend_during.is_some());
    extend(&crew, tired, crew.after("30m")).await.unwrap();
    assert_eq!(crew.access(tired).await, (true, true));
}

#[tokio::test]
async fn only_a_shift_that_ends_during_an_open_episode_of_ones_own_team_is_extended() {
    let (crew, tired) = tiring().await;
    let soon = crew.after("2h");
    let gone_home = crew.hire("Gus Early", tired.team).await;
    crew.roster(gone_home.id, "-8h", "-20m 1us").await;
    assert_refused(extend(&crew, gone_home, soon).await, CannotExtend);
    crew.roster(gone_home.id, "-8h", "-20m").await;
    extend(&crew, gone_home, soon).await.unwrap();

    assert_refused(extend(&crew, crew.nurse, crew.after("201h")).await, CannotExtend);
    assert_refused(
        extend(&crew, Member { id: crew.surgeon.id, ..tired }, soon).await,
        NotInAcuteTeam,
    );
    crew.end(crew.nurse).await.unwrap();
    crew.wait(TICK);
    assert_refused(extend(&crew, tired, soon).await, WindowClosed);
}

#[tokio::test]
async fn a_withdrawn_shift_opens_nothing_and_cannot_be_extended() {
    let (crew, tired) = tiring().await;
    shifts::withdraw(&crew.hospital, &by(crew.ruth), crew.shift(tired).await.id).await.unwrap();
    assert_refused(crew.reading(tired).await, OffShift);
    assert_refused(extend(&crew, tired, crew.after("2h")).await, CannotExtend);
}
