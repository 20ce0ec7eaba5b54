//! What a list of shifts does to the roster.

use carecircle::{
    decision::Reason,
    domain::{Role, Settings},
    emergency::shifts,
    registry::settings,
};
use jiff::tz::TimeZone;

use super::*;

/// In London, with Bob on the staff. Returns an administrator too.
async fn hospital() -> (World, Caller) {
    let world = World::new().await;
    world.staff("Bob Lindqvist", Role::Nurse).await;
    let ruth = Caller::staff(world.staff("Ruth Haddad", Role::Administrator).await);
    let london =
        Settings { time_zone: TimeZone::get("Europe/London").unwrap(), ..Settings::default() };
    settings::change(&world.hospital, &ruth, &london).await.unwrap();
    (world, ruth)
}

async fn import(
    world: &World,
    caller: Caller,
    list: impl AsRef<[u8]>,
) -> lists::Result<Option<usize>> {
    let report = lists::shifts::import(&world.hospital, &caller, file(list), None, Mode::Import);
    Ok(report.await?.added)
}

async fn roster(world: &World) -> Vec<String> {
    let coming = shifts::coming(&world.hospital, &Caller::Operator, "", 1).await.unwrap();
    coming.items.iter().map(|shift| format!("{} {}", shift.starts_at, shift.ends_at)).collect()
}

#[tokio::test]
async fn a_night_on_which_the_clocks_change_is_one_shift_however_it_is_written() {
    let (world, ruth) = hospital().await;
    let list = "Name;E-mail;Date;From;To\nBob;BOB@example.org;28/03/2026;8pm;08:00";
    assert_eq!(import(&world, ruth, list).await.unwrap(), Some(1));

    let whole = "email,start,end\nbob@example.org,2026-03-28T20:00,2026-03-29 08:00:00";
    let cells =
        sheet_row(2, &["bob@example.org", "@46109", "@0.8333333333333334", "@0.33333333333333"]);
    let workbook = xlsx(&[&(sheet_row(1, &["Email", "Date", "Start", "End"]) + &cells)]);
    for again in [list.as_bytes(), whole.as_bytes(), &workbook] {
        assert_eq!(import(&world, ruth, again).await.unwrap(), Some(0));
    }
    assert_eq!(roster(&world).await, ["2026-03-28T20:00:00Z 2026-03-29T07:00:00Z"]);
}

#[tokio::test]
async fn an_ambiguous_date_needs_the_order_to_be_stated() {
    let (world, _) = hospital().await;
    let path = world.folder.path().join("shifts.csv");
    std::fs::write(&path, "email,date,start,end\nbob@example.org,01/07/2036,16:00,24:00").unwrap();
    let run = |options: &[&str]| {
        world.run(["import", "shifts", path.to_str().unwrap()].iter().chain(options))
    };
    let ran = run(&[]);
    assert!(ran.status == 2 && ran.stderr.contains("row 2: “01/07/2036” could be"), "{ran:?}");
    assert!(run(&["--month-first", "--dry-run"]).stdout.contains("2036-01-07T16:00:00Z"));
    assert_eq!(run(&["--day-first"]).status, 0);
    assert_eq!(roster(&world).await, ["2036-07-01T15:00:00Z 2036-07-01T23:00:00Z"]);
}

#[tokio::test]
async fn every_faulty_row_is_named_and_no_shift_is_added() {
    let (world, ruth) = hospital().await;
    let list = "email,date,start,end
        bob@example.org,2026-03-09,08:00,16:00
        ghost@example.org,2026-03-09,8,16:00
        ruth@example.org,2026-03-09,08:00,16:00
        bob@example.org,2026-03-29,01:30,09:00
        bob@example.org,,08:00,16:00
        bob@example.org,2026-03-10,08:00,2026-03-12 16:00
        bob@example.org,2026-03-10,2026-03-11 08:00,16:00";
    let faults = [
        "row 3: Nobody on the staff has the address ghost@example.org. “8” is not a time",
        "row 4: This shift is your own",
        "row 5: There is no 01:30 on 29 March 2026",
        "row 6: Give the date",
        "row 7: A shift must end after it starts, and within a day",
        "row 8: It has two dates",
    ];
    assert_faults(import(&world, ruth, list).await, &faults);

    let dean = Caller::staff(world.staff("Dean Okafor", Role::Doctor).await);
    let refused = import(&world, dean, list).await;
    assert!(matches!(refused, Err(Error::Access(e)) if e.is_refusal(Reason::NoGround)));
    assert!(roster(&world).await.is_empty());
}
