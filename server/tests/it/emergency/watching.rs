//! When an open board is told to read itself again.

use carecircle::{
    accounts::sessions,
    emergency::unidentified,
    live::{Interest, Watchers},
};
use tower_sessions::{Session, session::Id};

use super::crew::*;

/// As a session that has just begun would be told.
async fn mark(crew: &Crew, who: Member) -> String {
    let session = Session::new(None::<Id>, sessions::Store(crew.hospital.clone()).into(), None);
    session.insert(sessions::PERSON, who.id).await.unwrap();
    session.save().await.unwrap();
    let (session, person) = (sessions::key(&session.id().unwrap()), who.id.person());
    let interest = Interest { session, person, inbox: None, board: true };
    Watchers::new(crew.hospital.clone()).look(&interest).await.unwrap().unwrap().board
}

#[tokio::test]
async fn the_mark_changes_with_the_board_and_with_nothing_else() {
    let crew = Crew::new().await;
    let (mut last, elsewhere) = (mark(&crew, crew.medic).await, mark(&crew, crew.surgeon).await);
    let mut changed = async || {
        let now = mark(&crew, crew.medic).await;
        std::mem::replace(&mut last, now.clone()) != now
    };
    crew.start(crew.dispatcher).await.unwrap();
    assert!(!changed().await, "another team's patient");
    crew.invite(crew.dispatcher, crew.medic).await.unwrap();
    assert!(changed().await, "invited");
    crew.treat(crew.medic).await.unwrap();
    assert!(changed().await, "treating");
    crew.wait("1h");
    assert!(changed().await, "the call centre has handed over");
    crew.consult(crew.medic, crew.neurologist).await.unwrap();
    assert!(changed().await, "a further team");
    crew.wait("5h");
    assert!(!changed().await, "the last instant of the window");
    crew.wait(TICK);
    assert!(changed().await, "timed out");
    crew.wait("30m");
    assert!(changed().await, "the extra time is over");
    assert_eq!(mark(&crew, crew.surgeon).await, elsewhere);
}

#[tokio::test]
async fn someone_off_shift_is_told_nothing() {
    let crew = Crew::called().await;
    let resting = crew.hire("Rae Lind", crew.medic.team).await;
    assert_eq!(mark(&crew, resting).await, "");
    crew.on_duty(resting).await;
    assert_ne!(mark(&crew, resting).await, "");
}

#[tokio::test]
async fn the_mark_changes_when_a_patient_is_identified() {
    let crew = Crew::new().await;
    let (hospital, who) = (&crew.hospital, crew.dispatcher);
    unidentified::start(hospital, &by(who.id), who.team, "Collapsed").await.unwrap();
    let (before, temporary) = (mark(&crew, who).await, crew.board(who).await.cards[0].patient.id);
    unidentified::attach(hospital, &by(crew.ruth), temporary, crew.alice).await.unwrap();
    assert_ne!(mark(&crew, who).await, before);
}
