//! The lists of a member of staff's own cases and patients, whose SQL repeats the team rules.

use carecircle::{
    access::{Gate, Target},
    audit::Action,
    cases::{lifecycle, view, worklist},
    decision::teams,
    domain::*,
    records::Query,
};

use super::ward::*;

/// The lists of `who` say what the rules say.
pub async fn assert_agrees_with_the_rules(ward: &Ward, who: StaffId) {
    let (h, me) = (&ward.hospital, by(who));
    let (_, scene) = Gate::on(h, &me, Target::Patient(ward.alice), Action::OpenPage).await.unwrap();
    let (facts, circle) = (scene.facts(), &scene.circle);
    let knows = teams::knows_patient(circle, who);

    let own = circle.open_cases().filter(|case| teams::involved(facts, case.id).is_ok());
    let expected = own.map(|case| {
        let inside = teams::view(facts, case.id).is_ok();
        (case.id, case.role_of(who), inside, inside && knows)
    });
    let list = worklist::cases(h, &me, "", 1).await.unwrap();
    let listed = list.cases.items.iter();
    let listed =
        listed.map(|case| (case.id, case.role, case.title.is_some(), case.patient.is_some()));
    assert_eq!(listed.collect::<Vec<_>>(), expected.collect::<Vec<_>>());

    let led = circle.memberships().filter(|(case, _)| teams::is_lead(circle, case, who));
    assert_eq!(list.waiting.len(), led.filter(|(_, member)| member.request.is_some()).count());
    assert_eq!(worklist::patients(h, &me, "", 1).await.unwrap().total, usize::from(knows));
}

#[tokio::test]
async fn the_lists_follow_a_case_from_its_first_request_to_its_close() {
    let ward = Ward::new().await;
    let check = async || {
        for who in [ward.dean, ward.bob, ward.cara, ward.sue, ward.ruth] {
            assert_agrees_with_the_rules(&ward, who).await;
        }
    };
    ward.add(ward.bob, TeamRole::Action).await;
    check().await;
    ward.grant_labs(ward.bob, ward.after("1h")).await;
    check().await;
    ward.enlist(ward.cara, TeamRole::Main).await;
    ward.enlist(ward.sue, TeamRole::Thought).await;
    ward.delegate(ward.sue, ward.ruth, "1h").await.unwrap();
    check().await;
    ward.wait("1h");
    ward.remove(ward.dean).await.unwrap();
    check().await;
    ward.rule(denial(ward.dean)).await;
    check().await;
    lifecycle::close(&ward.hospital, &by(ward.cara), ward.case).await.unwrap();
    check().await;
}

#[tokio::test]
async fn a_removed_member_and_their_stand_in_are_gone_from_every_list_at_once() {
    let ward = Ward::in_mode(ConsentMode::TellMe).await;
    let h = &ward.hospital;
    ward.enlist(ward.bob, TeamRole::Action).await;
    ward.delegate(ward.bob, ward.cara, "8h").await.unwrap();
    let listed = async |who| {
        let team = view::page(h, &by(ward.dean), ward.case, &Query::default()).await.unwrap().case;
        let viewers = ward.overview(ward.as_alice()).await.viewers();
        [
            team.members.iter().any(|member| member.who.id == who),
            viewers.iter().any(|viewer| viewer.id() == Some(who)),
            worklist::cases(h, &by(who), "", 1).await.unwrap().cases.total > 0,
            worklist::patients(h, &by(who), "", 1).await.unwrap().total > 0,
            permitted(view::page(h, &by(who), ward.case, &Query::default()).await),
        ]
    };
    assert_eq!([listed(ward.bob).await, listed(ward.cara).await], [[true; 5]; 2]);
    ward.remove(ward.bob).await.unwrap();
    assert_eq!([listed(ward.bob).await, listed(ward.cara).await], [[false; 5]; 2]);
}
