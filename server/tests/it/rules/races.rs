//! Two requests at the same moment end as if one had come first.

use carecircle::{
    accounts::invitations::{self, Secret},
    cases::team,
    domain::TeamRole::*,
};

use super::ward::*;

const ROUNDS: usize = 10;

#[tokio::test]
async fn an_approval_never_brings_back_a_member_who_is_being_removed() {
    let ward = Ward::new().await;
    for round in 0..ROUNDS {
        ward.add(ward.bob, Action).await;
        let approval = ward.approve(ward.as_alice(), ward.request(ward.bob).await);
        let removal = ward.remove(ward.bob);
        let (approved, removed) = if round % 2 == 0 {
            tokio::join!(approval, removal)
        } else {
            let (removed, approved) = tokio::join!(removal, approval);
            (approved, removed)
        };
        permitted(approved);
        removed.unwrap();
        assert_eq!(ward.membership(ward.bob).await, None);
        assert!(!ward.reads(ward.bob, ward.labs).await);
    }
}

#[tokio::test]
async fn only_one_of_two_promotions_gets_the_last_main_place() {
    let ward = Ward::new().await;
    ward.enlist(ward.bob, Action).await;
    ward.enlist(ward.cara, Action).await;
    for _ in 0..ROUNDS {
        let (bob, cara) =
            tokio::join!(ward.set_role(ward.bob, Main), ward.set_role(ward.cara, Main));
        assert_ne!(permitted(bob), permitted(cara));
        for who in [ward.bob, ward.cara] {
            ward.set_role(who, Action).await.unwrap();
        }
    }
}

#[tokio::test]
async fn someone_who_is_denied_while_being_added_is_not_on_the_team() {
    let ward = Ward::new().await;
    for round in 0..ROUNDS {
        let who = ward.staff(&format!("Nurse{round}"), carecircle::domain::Role::Nurse).await;
        let dean = by(ward.dean);
        let adding = team::add(&ward.hospital, &dean, ward.member(who), Action);
        permitted(tokio::join!(adding, ward.rule(denial(who))).0);
        assert_eq!(ward.membership(who).await, None);
    }
}

#[tokio::test]
async fn a_link_used_twice_at_once_sets_one_password() {
    let ward = Ward::new().await;
    let link = invitations::link(&ward.hospital, ward.tom).await.unwrap();
    let token = Secret::Token(link.rsplit('/').next().unwrap());
    let accept = |password| invitations::accept(&ward.hospital, None, token, password);
    let (one, other) = tokio::join!(accept(PASSWORD), accept("quite another phrase"));
    assert_ne!(permitted(one), permitted(other));
}
