//! A page takes as many statements however much it shows.

use carecircle::{
    cases::sharing,
    consent::rules,
    domain::{Audience, CaseId, Kind, Part, Role, TeamRole},
    records,
};

use super::{clinic::Cast, who::Who::*};
use crate::{rules::ward::withholding, support::count_statements};

/// For each number, one more of everything that these pages list.
async fn grow(cast: &Cast, case: CaseId, numbers: std::ops::Range<usize>) {
    let (hospital, alice, doctor) = (&cast.hospital, cast.alice(), cast.by(Doctor));
    for number in numbers {
        let entry = cast.entry(alice, Kind::LabReport, &format!("Test {number}")).await;
        sharing::share(hospital, &doctor, case, entry).await.unwrap();
        records::read(hospital, &doctor, entry).await.unwrap();
        let nurse = cast.staff(&format!("Nurse{number} Grey"), Role::Nurse).await;
        cast.put_forward(case, nurse, TeamRole::Action).await;
        let hidden = withholding(Part::Entry(entry), Audience::Person(nurse));
        rules::make(hospital, &cast.by(Patient), alice, &hidden).await.unwrap();
        cast.open_case(alice).await;
    }
}

#[tokio::test]
async fn the_number_of_statements_does_not_grow_with_the_rows() {
    let cast = Cast::new().await;
    let (alice, case) = (cast.alice(), cast.open_case(cast.alice()).await);
    let mut pages = Vec::new();
    for (who, path) in [
        (Patient, format!("/my/{alice}")),
        (Patient, format!("/my/{alice}/record")),
        (Patient, format!("/my/{alice}/history")),
        (Doctor, format!("/patients/{alice}")),
        (Doctor, format!("/cases/{case}")),
        (Administrator, "/admin/audit?patient=patient&person=smith&action=read".to_owned()),
    ] {
        pages.push((cast.browser(who).await, path));
    }
    let mut measure = async || {
        let mut found = Vec::new();
        for (browser, path) in &mut pages {
            let (page, statements) = count_statements(browser.get(path)).await;
            assert_eq!(page.status, 200, "{path}");
            found.push((path.clone(), page.main().len(), statements));
        }
        found
    };
    grow(&cast, case, 0..1).await;
    let before = measure().await;
    grow(&cast, case, 1..9).await;
    for ((path, short, few), (_, long, many)) in before.into_iter().zip(measure().await) {
        assert!(long > short, "{path} shows no more");
        assert!((5..=20).contains(&few) && many == few, "{path}: {few} statements, then {many}");
    }
}
