//! Every route, as every kind of user, with other people's identifiers.
//!
//! Each area is a module with an `entries` function, which may first add to the clinic whatever
//! its routes need.

mod accounts;
mod audit;
mod clinical;
mod emergency;
mod entry;
mod exchange;
mod governance;
mod lists;
mod office;
mod patient;
mod snapshot;
mod tasks;
mod tokens;
mod walker;

use std::collections::BTreeSet;

use carecircle::web::routes;

use self::{entry::Entry, walker::Walker};
use super::clinic::Clinic;

/// Gives each area a test of its own, so that they run side by side.
macro_rules! areas {
    ($($area:ident),* $(,)?) => {
        $(
            #[tokio::test]
            async fn $area() {
                let clinic = Clinic::new().await;
                walk(&clinic, $area::entries(&clinic).await).await;
            }
        )*

        /// Each area gets a clinic of its own, since what one adds can change another's answers.
        async fn all_entries() -> impl Iterator<Item = Entry> {
            [$($area::entries(&Clinic::new().await).await),*].into_iter().flatten()
        }
    };
}

areas![
    accounts, audit, clinical, emergency, exchange, governance, lists, office, patient, tasks,
    tokens
];

async fn walk(clinic: &Clinic, entries: Vec<Entry>) {
    let (walker, mut faults) = (Walker::new(clinic).await, Vec::new());
    for entry in &entries {
        faults.extend(walker.walk(entry).await);
    }
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

#[tokio::test]
async fn every_route_has_an_entry() {
    let entries = all_entries().await;
    let walked: BTreeSet<_> = entries.map(|e| format!("{} {}", e.method, e.route)).collect();
    let served = routes::table(false).into_iter().flat_map(|route| {
        let methods = [route.get.then_some("GET"), route.post.then_some("POST")];
        methods.into_iter().flatten().map(move |method| format!("{method} {}", route.path))
    });
    let served: BTreeSet<_> = served.collect();

    let unmatched: Vec<_> = served.symmetric_difference(&walked).collect();
    assert!(unmatched.is_empty(), "in only one of the routes and the walk: {unmatched:#?}");
}
