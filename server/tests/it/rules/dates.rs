//! Days are the hospital's days, however long the clocks make them.

use carecircle::{
    access::Caller,
    consent::change::Change,
    domain::*,
    jobs,
    notify::{Inbox, Topic},
    records,
};
use jiff::civil::date;

use super::ward::*;

/// London's clocks go forward on 31 March 2030, so that day runs from 00:00 to 23:00 UTC.
#[tokio::test]
async fn a_withholding_covers_the_whole_of_its_first_and_last_day() {
    let ward = Ward::new().await;
    ward.move_to_london().await;
    let day = Some(date(2030, 3, 31));
    let labs = Withholding::of(Part::Kind(Kind::LabReport), Audience::AllStaff);
    ward.rule(Terms::Withholding(Withholding { first_day: day, last_day: day, ..labs })).await;

    for (instant, open) in [
        ("2030-03-30T23:59:59.999999Z", true),
        ("2030-03-31T00:00:00Z", false),
        ("2030-03-31T22:59:59.999999Z", false),
        ("2030-03-31T23:00:00Z", true),
    ] {
        ward.at(instant);
        assert_eq!(ward.reads(ward.dean, ward.labs).await, open, "{instant}");
    }
}

#[tokio::test]
async fn a_grant_until_the_end_of_a_day_covers_the_whole_of_it() {
    let ward = Ward::new().await;
    ward.move_to_london().await;
    let zone = ward.hospital.settings().await.unwrap().time_zone;
    ward.grant_labs(ward.cara, Moment::end_of(date(2030, 3, 31), &zone)).await;
    ward.at("2030-03-31T22:59:59.999999Z");
    assert!(ward.reads(ward.cara, ward.labs).await);
    ward.wait("1us");
    assert!(!ward.reads(ward.cara, ward.labs).await);
}

#[tokio::test]
async fn putting_a_withholding_off_previews_who_gains_in_the_meantime() {
    let ward = Ward::new().await;
    let now = Withholding::of(Part::Entry(ward.labs), Audience::Person(ward.dean));
    let later = Withholding { first_day: Some(date(2026, 4, 1)), ..now.clone() };
    ward.rule(Terms::Withholding(now.clone())).await;
    let change =
        Change::Make { terms: Terms::Withholding(later), replacing: Some(Terms::Withholding(now)) };

    let overview = ward.overview(ward.as_alice()).await;
    let effects = overview.preview(&change);
    let gains = effects.iter().map(|effect| (effect.viewer.id(), effect.gains.reads.len()));
    assert_eq!(gains.collect::<Vec<_>>(), [(Some(ward.dean), 1)]);
    change.apply(&ward.hospital, &ward.as_alice(), ward.alice).await.unwrap();
    assert!(ward.reads(ward.dean, ward.labs).await);
}

#[tokio::test]
async fn a_withholding_that_starts_later_previews_who_will_lose() {
    let ward = Ward::new().await;
    let labs = Withholding::of(Part::Entry(ward.labs), Audience::AllStaff);
    let later = Withholding { first_day: Some(date(2026, 4, 1)), ..labs };
    let overview = ward.overview(ward.as_alice()).await;
    let effects = overview.preview(&Change::make(Terms::Withholding(later)));
    let losses = effects.iter().map(|effect| (effect.viewer.id(), effect.loses.reads.len()));
    assert_eq!(losses.collect::<Vec<_>>(), [(Some(ward.dean), 1)]);
}

#[tokio::test]
async fn a_guardian_is_warned_once_and_stops_as_the_sixteenth_birthday_begins() {
    let ward = Ward::new().await;
    ward.move_to_london().await;
    let mia = ward.patient("Mia Strand", "2010-07-01", ward.dean).await;
    let ingrid = ward.proxy("Ingrid Strand", mia, ProxyKind::Guardian).await;
    let labs = ward.entry(mia, Kind::LabReport, "Peak flow").await;
    ward.forget_news().await;

    for (day, mailed) in [("05-31", &[][..]), ("06-01", &["ingrid", "mia"]), ("06-02", &[])] {
        ward.at(&format!("2026-{day}T12:00:00Z"));
        jobs::housekeeping(&ward.hospital).await.unwrap();
        assert_eq!(ward.mailed().await, mailed, "{day}");
    }
    assert_eq!(ward.inbox(ingrid, Inbox::Patient(mia)).await[0].topic, Topic::GuardianshipEnding);

    let reads = async |person| {
        permitted(records::read(&ward.hospital, &Caller::for_patient(person, mia), labs).await)
    };
    ward.at("2026-06-30T22:59:59.999999Z");
    assert_eq!((reads(ingrid).await, reads(mia.person()).await), (true, false));
    ward.wait("1us");
    assert_eq!((reads(ingrid).await, reads(mia.person()).await), (false, true));
}
