//! Someone who only advises or organises works under a case code.

use carecircle::{
    cases::{
        view::{self, Intent},
        worklist,
    },
    consent::answers,
    domain::*,
    notify::Inbox,
    records::{self, Query},
    registry::patients::{self, Search},
    reports::{
        opinions::{self, Draft},
        signing,
    },
};

use super::ward::*;

/// All that the feature functions hand to `who`, refusals included.
async fn everything_shown(ward: &Ward, who: StaffId) -> String {
    let (h, me, case, all) = (&ward.hospital, by(who), ward.case, Query::default());
    let as_a_member = (
        ward.read(who, ward.labs).await,
        view::page(h, &me, case, &all).await,
        view::before(h, &me, case, Intent::Delegate).await,
        view::shareable(h, &me, case, &all).await,
        opinions::read(h, &me, case, 1).await,
        signing::read(h, &me, case).await,
        worklist::cases(h, &me, "", 1).await,
        worklist::patients(h, &me, "", 1).await,
        ward.inbox(who.person(), Inbox::Staff).await,
    );
    let by_the_patients_id = (
        records::record(h, &me, ward.alice, &all).await,
        patients::registration(h, &me, ward.alice).await,
        patients::search(h, &me, &Search::default()).await,
        answers::questions(h, &me, ward.alice).await,
    );
    format!("{as_a_member:?} {by_the_patients_id:?}")
}

fn traces_of_alice(ward: &Ward, shown: &str) -> usize {
    let traces = ["Quayle", "1970-05-01", "alice@", &ward.alice.to_string()];
    traces.iter().filter(|trace| shown.contains(**trace)).count()
}

#[tokio::test]
async fn an_adviser_never_learns_who_the_patient_is() {
    for role in [TeamRole::Thought, TeamRole::Management] {
        let ward = Ward::new().await;
        ward.enlist(ward.cara, role).await;
        ward.set_role(ward.cara, TeamRole::Action).await.unwrap();
        let shown = everything_shown(&ward, ward.cara).await;
        assert!(shown.contains("Text of Blood count"));
        assert_eq!(traces_of_alice(&ward, &shown), 0, "{shown}");
        let by_name = worklist::cases(&ward.hospital, &by(ward.cara), "quayle", 1).await.unwrap();
        assert_eq!(by_name.cases.total, 0);

        ward.give_password(ward.dean.person()).await;
        let draft = Draft { text: "No surgery", closed_to_proxies: false };
        signing::close_with_report(&ward.hospital, &by(ward.dean), ward.case, draft, PASSWORD)
            .await
            .unwrap();
        let shown = everything_shown(&ward, ward.cara).await;
        assert!(shown.contains("No surgery"));
        assert_eq!(traces_of_alice(&ward, &shown), 0, "{shown}");
    }
}

#[tokio::test]
async fn an_adviser_with_another_ground_does() {
    let ward = Ward::new().await;
    ward.enlist(ward.cara, TeamRole::Thought).await;
    ward.grant_labs(ward.cara, ward.after("1h")).await;
    assert_eq!(traces_of_alice(&ward, &everything_shown(&ward, ward.cara).await), 3);
}

#[tokio::test]
async fn management_sees_the_other_members_work_details_and_thought_does_not() {
    let ward = Ward::new().await;
    for (who, role, sees) in
        [(ward.bob, TeamRole::Management, true), (ward.cara, TeamRole::Thought, false)]
    {
        ward.enlist(who, role).await;
        assert_eq!(everything_shown(&ward, who).await.contains("dean@example.org"), sees, "{role}");
    }
}
