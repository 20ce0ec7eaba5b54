//! What is found by way of an index is what reading everything would find.

use std::collections::BTreeSet;

use carecircle::{
    access::Caller,
    audit::{self, Action, Filter, Logged},
    decision::Outcome,
    domain::*,
    registry::{
        patients::{self, PatientDetails, Search},
        people::{Identity, Person},
    },
};
use itertools::Itertools;

use super::ward::*;

fn details(name: &str) -> PatientDetails {
    let born = Some("1950-01-01".parse().unwrap());
    PatientDetails { person: Person::new(name, None), born, ..PatientDetails::default() }
}

async fn found(ward: &Ward, query: &str) -> BTreeSet<String> {
    let search = Search { query: query.to_owned(), ..Search::default() };
    let found = patients::search(&ward.hospital, &by(ward.ruth), &search).await.unwrap();
    found.items.into_iter().map(|patient| patient.name).collect()
}

#[tokio::test]
async fn people_are_found_by_any_part_of_their_names() {
    let ward = Ward::new().await;
    let names = [
        "Siobhán O’Hara-Núñez",
        "Li Na",
        "Hubert Wolfeschlegelsteinhausen",
        "Hubert Wolfeschlegelberger",
        "Aaaaaaaaaaaaaa Zzzz 9999",
        "Nana Zzzzz",
        "张伟",
    ];
    for name in names {
        let details = details(name);
        patients::register(&ward.hospital, &Caller::Operator, Identity::New, &details)
            .await
            .unwrap();
    }
    let rng = &mut fastrand::Rng::with_seed(21);
    let mut part = || {
        let name = fold(rng.choice(names).unwrap());
        let start = rng.usize(..name.len());
        name[start..rng.usize(start + 1..=name.len())].to_owned()
    };
    let mut queries =
        Vec::from(["NÚÑEZ", "wolfeschlegelst", "zzzzz", "9999", "abcd"].map(str::to_owned));
    queries.extend((0..80).map(|turn| (0..=turn % 2).map(|_| part()).join(" ")));
    for query in queries {
        let everyone = names.into_iter().chain(["Alice Quayle"]).map(str::to_owned);
        let fitting = everyone.filter(|name| matches_search(name, &query)).collect();
        assert_eq!(found(&ward, &query).await, fitting, "{query}");
    }
}

#[tokio::test]
async fn a_new_name_finds_its_person_and_the_old_one_leaves_no_trace() {
    let (ward, caller) = (Ward::new().await, &Caller::Operator);
    let (old, new) = (details("Joanna Smithson"), details("Johan Smithson"));
    let id = patients::register(&ward.hospital, caller, Identity::New, &old).await.unwrap();
    for _ in 0..2 {
        patients::change(&ward.hospital, caller, id, &new).await.unwrap();
    }
    for query in ["johan", "mithson"] {
        assert_eq!(found(&ward, query).await, ["Johan Smithson".to_owned()].into());
    }
    let parts =
        sqlx::query_scalar("SELECT part FROM name_parts WHERE person_id = $1 ORDER BY part");
    let parts: Vec<String> = parts.bind(id).fetch_all(ward.hospital.db().writer()).await.unwrap();
    assert_eq!(parts.join(","), "hson,ithson,johan sm,mithson,ohan smi,smithson,thson");
}

async fn page_by_page(ward: &Ward, mut filter: Filter) -> Vec<i64> {
    let (conn, mut all) = (&mut ward.hospital.db().read().await.unwrap(), Vec::new());
    loop {
        let page = audit::search(conn, &filter, 3).await.unwrap();
        let Some(last) = page.last() else { return all };
        filter.before = Some(last.id);
        all.extend(page.iter().map(|event| event.id));
    }
}

#[tokio::test]
async fn paging_by_dates_misses_and_repeats_nothing_where_clocks_disagree() {
    let (ward, rng) = (Ward::new().await, &mut fastrand::Rng::with_seed(22));
    for _ in 0..40 {
        ward.at(&format!("2026-03-03T10:0{}:00Z", rng.u8(..8)));
        ward.reads(rng.choice([ward.dean, ward.bob]).unwrap(), ward.labs).await;
    }
    let log = ward.log(Filter::default()).await;
    let [from, until] =
        ["2026-03-03T10:02:00Z", "2026-03-03T10:06:00Z"].map(|at| at.parse::<Moment>().ok());
    for (from, until) in [(from, until), (from, None), (None, until)] {
        for outcome in [None, Some(Outcome::Deny), Some(Outcome::Permit)] {
            let fits = |event: &&Logged| {
                from.is_none_or(|from| event.at >= from)
                    && until.is_none_or(|until| event.at < until)
                    && outcome.is_none_or(|outcome| event.outcome == outcome)
            };
            let fitting = log.iter().filter(fits).sorted_by_key(|event| (event.at, event.id));
            let expected = fitting.rev().map(|event| event.id).collect_vec();
            assert!(expected.len() > 3);
            let filter = Filter { from, until, outcome, ..Filter::default() };
            assert_eq!(page_by_page(&ward, filter).await, expected);
        }
    }
}

#[tokio::test]
async fn paging_through_one_action_finds_all_of_it_and_nothing_else() {
    let (ward, rng) = (Ward::new().await, &mut fastrand::Rng::with_seed(24));
    for _ in 0..10 {
        ward.at(&format!("2026-03-03T10:0{}:00Z", rng.u8(..4)));
        ward.overview(ward.as_alice()).await;
        ward.reads(ward.dean, ward.labs).await;
    }
    let log = ward.log(Filter::default()).await;
    for action in [Action::ViewCircle, Action::Read] {
        let expected = log.iter().filter(|event| event.action == action).map(|event| event.id);
        let found =
            page_by_page(&ward, Filter { actions: vec![action], ..Filter::default() }).await;
        assert_eq!(found.len(), 10);
        assert_eq!(found.into_iter().sorted().rev().collect_vec(), expected.collect_vec());
    }
}

#[tokio::test]
async fn a_name_that_several_people_have_finds_all_their_events_in_order() {
    let (ward, rng) = (Ward::new().await, &mut fastrand::Rng::with_seed(23));
    let namesake = ward.staff("Ann Lindqvist", Role::Nurse).await;
    for turn in 0..30 {
        match turn % 14 {
            4 => ward.enlist(ward.bob, TeamRole::Action).await,
            11 => ward.remove(ward.bob).await.unwrap(),
            _ => {}
        }
        ward.reads(rng.choice([namesake, ward.bob, ward.cara]).unwrap(), ward.labs).await;
    }
    let log = ward.log(Filter::default()).await;
    for (outcome, patient_name) in [(None, ""), (Some(Outcome::Deny), ""), (None, "a")] {
        let fits = |event: &&Logged| {
            let is_named = |name: &Option<String>, query| {
                name.as_ref().is_some_and(|name| matches_search(name, query))
            };
            (is_named(&event.actor_name, "lindq") || is_named(&event.subject_name, "lindq"))
                && (patient_name.is_empty() || is_named(&event.patient_name, patient_name))
                && outcome.is_none_or(|outcome| event.outcome == outcome)
        };
        let expected = log.iter().filter(fits).map(|event| event.id).collect_vec();
        assert!(expected.len() > 3);
        let (person_name, patient_name) = ("lindq".to_owned(), patient_name.to_owned());
        let filter = Filter { person_name, patient_name, outcome, ..Filter::default() };
        assert_eq!(page_by_page(&ward, filter).await, expected);
    }
}
