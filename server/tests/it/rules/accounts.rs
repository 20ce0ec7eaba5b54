//! Invitations, passwords and signing in.

use carecircle::{
    access::{Caller, Error, Result},
    accounts::{
        invitations::{self, Secret},
        sessions, sign_in,
    },
    decision::Reason,
    domain::*,
    registry::leavers::{self, Standing},
};
use tower_sessions::{
    SessionStore,
    session::{Id, Record},
};

use super::ward::*;

const ALICE: &str = "alice@example.org";

fn token_in(text: &str) -> String {
    text.split("/invitation/").nth(1).unwrap().split_whitespace().next().unwrap().to_owned()
}

async fn invite_alice(ward: &Ward) -> String {
    invitations::invite(&ward.hospital, &by(ward.fay), ward.alice.person()).await.unwrap();
    token_in(&ward.mail().await[0].body)
}

async fn accept(ward: &Ward, token: &str, password: &str) -> Result<PersonId> {
    invitations::accept(&ward.hospital, None, Secret::Token(token), password).await
}

async fn is_good(ward: &Ward, secret: Secret<'_>) -> bool {
    invitations::holder(&ward.hospital, secret).await.unwrap().is_some()
}

async fn sign_in(ward: &Ward, typed: &str, password: &str) -> Result<PersonId> {
    sign_in::sign_in(&ward.hospital, Some([192, 0, 2, 1].into()), typed, password).await
}

async fn start_session(ward: &Ward, person: PersonId) -> Record {
    let data = [(sessions::PERSON.to_owned(), person.to_string().into())].into();
    let expiry_date = time::OffsetDateTime::UNIX_EPOCH;
    let mut record = Record { id: Id::default(), data, expiry_date };
    sessions::Store(ward.hospital.clone()).create(&mut record).await.unwrap();
    record
}

/// Even after a request that was under way saves the session again.
async fn is_signed_in(ward: &Ward, session: &Record) -> bool {
    let store = sessions::Store(ward.hospital.clone());
    store.save(session).await.unwrap();
    store.load(&session.id).await.unwrap().is_some()
}

#[tokio::test]
async fn a_link_survives_a_look_and_a_weak_password_and_then_works_once() {
    let ward = Ward::new().await;
    let token = invite_alice(&ward).await;
    assert!(is_good(&ward, Secret::Token(&token)).await);
    assert!(matches!(accept(&ward, &token, "Alice Quayle").await, Err(Error::Invalid(_))));

    accept(&ward, &token, PASSWORD).await.unwrap();
    assert_refused(accept(&ward, &token, "some other password").await, Reason::BadInvitation);
    assert_eq!(sign_in(&ward, " Alice@Example.ORG", PASSWORD).await.unwrap(), ward.alice.person());
}

#[tokio::test]
async fn a_link_is_replaced_by_a_newer_one_which_expires_after_exactly_seven_days() {
    let ward = Ward::new().await;
    let (older, newer) = (invite_alice(&ward).await, invite_alice(&ward).await);
    assert_refused(accept(&ward, &older, PASSWORD).await, Reason::BadInvitation);

    ward.wait("167h 59m 59.999999s");
    assert!(is_good(&ward, Secret::Token(&newer)).await);
    ward.wait("1us");
    assert_refused(accept(&ward, &newer, PASSWORD).await, Reason::BadInvitation);
}

#[tokio::test]
async fn a_letter_lets_in_someone_with_no_email_once() {
    let ward = Ward::new().await;
    ward.tamper("UPDATE people SET email = NULL").await;
    let letter = async || {
        invitations::letter(&ward.hospital, &by(ward.sue), ward.alice.person()).await.unwrap()
    };
    let (lost, letter) = (letter().await, letter().await);
    assert!(!is_good(&ward, Secret::Code(&lost.code)).await);
    assert_eq!(letter.sign_in_as, "alice.quayle");

    let typed = letter.code.to_lowercase().replace('-', " ");
    ward.clock.set(letter.expires_at);
    assert!(!is_good(&ward, Secret::Code(&typed)).await);
    ward.wait("-1us");
    invitations::accept(&ward.hospital, None, Secret::Code(&typed), PASSWORD).await.unwrap();
    assert!(!is_good(&ward, Secret::Code(&typed)).await);
    assert_eq!(sign_in(&ward, "Alice.Quayle", PASSWORD).await.unwrap(), ward.alice.person());
}

#[tokio::test]
async fn the_desk_invites_only_new_patients_and_nobody_invites_themself() {
    let ward = Ward::new().await;
    let alice = ward.alice.person();
    let letter = async |from, to| invitations::letter(&ward.hospital, &by(from), to).await;
    assert_refused(letter(ward.dean, alice).await, Reason::NoGround);
    assert_refused(letter(ward.fay, ward.dean.person()).await, Reason::NoGround);
    assert_refused(letter(ward.fay, ward.tom).await, Reason::NoGround);
    assert_refused(letter(ward.ruth, ward.ruth.person()).await, Reason::Oneself);

    letter(ward.fay, alice).await.unwrap();
    ward.give_password(alice).await;
    assert_refused(letter(ward.fay, alice).await, Reason::NoGround);
    letter(ward.ruth, alice).await.unwrap();
}

#[tokio::test]
async fn a_reset_replaces_the_password_and_signs_out_everywhere() {
    let ward = Ward::new().await;
    ward.give_password(ward.alice.person()).await;
    let session = start_session(&ward, ward.alice.person()).await;

    invitations::request_reset(&ward.hospital, None, ALICE).await.unwrap();
    assert!(is_signed_in(&ward, &session).await);
    accept(&ward, &token_in(&ward.mail().await[0].body), "quite another phrase").await.unwrap();

    assert!(!is_signed_in(&ward, &session).await);
    assert_eq!(ward.mail().await[0].subject, "Your password has been changed");
    assert_refused(sign_in(&ward, ALICE, PASSWORD).await, Reason::BadCredentials);
    sign_in(&ward, ALICE, "quite another phrase").await.unwrap();
}

#[tokio::test]
async fn a_reset_lasts_an_hour_and_goes_only_to_those_who_were_invited() {
    let ward = Ward::new().await;
    for typed in ["nobody@example.org", "dean@example.org", ALICE] {
        invitations::request_reset(&ward.hospital, None, typed).await.unwrap();
    }
    let sent = ward.mail().await;
    assert_eq!(sent.iter().map(|mail| &mail.to).collect::<Vec<_>>(), [ALICE]);
    ward.wait("1h");
    assert!(!is_good(&ward, Secret::Token(&token_in(&sent[0].body))).await);
}

#[tokio::test]
async fn five_wrong_guesses_stop_one_address_for_a_quarter_of_an_hour() {
    let ward = Ward::new().await;
    ward.give_password(ward.alice.person()).await;
    for typed in [ALICE, "nobody@example.org"] {
        for _ in 0..5 {
            assert_refused(sign_in(&ward, typed, "a guess").await, Reason::BadCredentials);
        }
        assert_refused(sign_in(&ward, typed, PASSWORD).await, Reason::Throttled);
    }
    let at_home = Some([198, 51, 100, 9].into());
    sign_in::sign_in(&ward.hospital, at_home, ALICE, PASSWORD).await.unwrap();

    ward.wait("14m 59s");
    assert_refused(sign_in(&ward, ALICE, PASSWORD).await, Reason::Throttled);
    ward.wait("1s");
    sign_in(&ward, ALICE, PASSWORD).await.unwrap();
}

#[tokio::test]
async fn deactivation_ends_sessions_links_and_memberships_for_good() {
    let ward = Ward::new().await;
    let (ruth, bob) = (by(ward.ruth), ward.bob.person());
    ward.enlist(ward.bob, TeamRole::Action).await;
    ward.give_password(bob).await;
    let session = start_session(&ward, bob).await;
    let link = token_in(&invitations::link(&ward.hospital, bob).await.unwrap());

    leavers::deactivate(&ward.hospital, &ruth, Standing::Account(bob)).await.unwrap();
    assert_refused(sign_in(&ward, "bob@example.org", PASSWORD).await, Reason::Inactive);

    leavers::reactivate(&ward.hospital, &ruth, Standing::Account(bob)).await.unwrap();
    assert!(!is_signed_in(&ward, &session).await);
    assert!(!is_good(&ward, Secret::Token(&link)).await);
    assert_refused(ward.read(ward.bob, ward.labs).await, Reason::NoGround);
    sign_in(&ward, "bob@example.org", PASSWORD).await.unwrap();
}

#[tokio::test]
async fn the_command_line_creates_an_administrator_and_lets_them_back_in() {
    let ward = Ward::new().await;
    ward.clock.set(Clock::System.now());
    let create = ["admin", "create", "--name", "Ida Roy", "--email", "Ida@Example.org"];
    let first = token_in(&ward.run(create).stdout);
    assert_eq!(ward.run(create).status, 2);

    let second = token_in(&ward.run(["admin", "invite", "ida@example.org"]).stdout);
    assert!(!is_good(&ward, Secret::Token(&first)).await);
    let ida = Caller::staff(accept(&ward, &second, PASSWORD).await.unwrap().as_staff());
    leavers::deactivate(&ward.hospital, &ida, Standing::Job(ward.bob)).await.unwrap();

    let unknown = ward.run(["admin", "invite", "nobody@example.org"]);
    assert_eq!(unknown.status, 2);
    assert!(unknown.stderr.contains("nobody@example.org"), "{unknown:?}");
}
