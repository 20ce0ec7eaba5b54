//! The ways through a session, and what keeps teams and sessions apart.

use carecircle::{
    access::Error,
    decision::{Reason::*, emergency::Act},
    domain::{Ending, Kind, Origin},
    emergency::{board, record, sessions},
    notify::Topic,
    registry::{
        patients::{self, PatientDetails},
        people::{Identity, Person},
    },
};

use super::crew::*;

async fn endings(crew: &Crew) -> Vec<Ending> {
    crew.episodes().await.iter().map(|episode| episode.ending).collect()
}

#[tokio::test]
async fn call_then_ambulance_then_hospital() {
    let crew = Crew::admitted().await;
    crew.wait("1m");
    assert_eq!(crew.access(crew.dispatcher).await, (false, false));
    assert_eq!(crew.access(crew.medic).await, (false, true));
    assert_eq!(crew.access(crew.nurse).await, (true, true));
    crew.end(crew.nurse).await.unwrap();
    assert_eq!(endings(&crew).await, [Ending::HandedOver, Ending::HandedOver, Ending::Discharged]);
    assert_eq!(crew.queue().await.len(), 1);
}

#[tokio::test]
async fn call_then_own_transport() {
    let crew = Crew::new().await;
    crew.start(crew.dispatcher).await.unwrap();
    crew.hand_over(crew.dispatcher, crew.neurologist).await;
    crew.wait("1h");
    assert_eq!(crew.access(crew.medic).await, (false, false));
    crew.end(crew.neurologist).await.unwrap();
    assert_eq!(endings(&crew).await, [Ending::HandedOver, Ending::Discharged]);
}

#[tokio::test]
async fn a_walk_in_is_discharged_by_a_colleague() {
    let crew = Crew::new().await;
    crew.start(crew.neurologist).await.unwrap();
    crew.wait("1h");
    crew.end(crew.nurse).await.unwrap();
    crew.wait(TICK);
    assert_eq!(crew.access(crew.neurologist).await, (false, true));
}

#[tokio::test]
async fn a_transfer_takes_the_same_ambulance_to_a_second_hospital() {
    let crew = Crew::admitted().await;
    crew.wait("1h");
    crew.hand_over(crew.neurologist, crew.medic).await;
    assert_eq!(crew.access(crew.medic).await, (true, true));
    crew.hand_over(crew.medic, crew.surgeon).await;
    crew.wait("1h");
    assert_refused(crew.end(crew.neurologist).await, WindowClosed);
    crew.end(crew.surgeon).await.unwrap();
    assert_eq!((crew.episodes().await.len(), crew.queue().await.len()), (5, 1));
}

#[tokio::test]
async fn a_consultation_hands_nothing_over_and_discharge_ends_it_too() {
    let crew = Crew::admitted().await;
    crew.consult(crew.neurologist, crew.surgeon).await.unwrap();
    crew.treat(crew.surgeon).await.unwrap();
    crew.wait("1h");
    assert_eq!(crew.access(crew.neurologist).await, (true, true));
    crew.end(crew.neurologist).await.unwrap();
    crew.wait(TICK);
    assert_refused(crew.reading(crew.surgeon).await, WindowClosed);
}

#[tokio::test]
async fn a_hand_over_does_not_prolong_an_episode_that_was_left() {
    let crew = Crew::on_scene().await;
    crew.invite(crew.medic, crew.neurologist).await.unwrap();
    crew.leave(crew.medic).await.unwrap();
    crew.wait("40m");
    crew.treat(crew.neurologist).await.unwrap();
    assert_eq!(crew.access(crew.medic).await, (false, false));
}

#[tokio::test]
async fn nothing_is_done_twice() {
    let crew = Crew::called().await;
    assert_refused(crew.start(crew.dispatcher).await, AlreadyInSession);
    assert_refused(crew.invite(crew.dispatcher, crew.medic).await, AlreadyInSession);
    assert_refused(crew.invite(crew.medic, crew.medic).await, AlreadyInSession);
    assert_refused(crew.treat(crew.dispatcher).await, AlreadyTreating);
    assert_eq!(crew.episodes().await.len(), 2);
}

#[tokio::test]
async fn all_rules_must_hold_for_one_team_and_one_episode() {
    let crew = Crew::admitted().await;
    crew.wait("1h");
    // The ambulance once treated, and now has an open episode in which it does not.
    crew.invite(crew.neurologist, crew.medic).await.unwrap();
    assert_eq!(crew.access(crew.medic).await, (true, false));

    // The surgeon's hospital team is not in the session, and his ambulance is not a hospital team.
    let riding = crew.join(crew.surgeon.id, crew.medic.team).await;
    crew.treat(riding).await.unwrap();
    assert_refused(crew.end(riding).await, CannotEnd);
    assert_refused(crew.end(crew.surgeon).await, NotInSession);
    assert_refused(crew.leave(Member { id: crew.nurse.id, ..riding }).await, NotInAcuteTeam);
}

#[tokio::test]
async fn a_team_that_joins_by_starting_is_not_the_starter() {
    let crew = Crew::called().await;
    crew.wait("1m");
    crew.start(crew.neurologist).await.unwrap();
    let joined = crew.episodes().await.pop().unwrap();
    assert_eq!((joined.origin, joined.starter), (Origin::Started, crew.dispatcher.id));
    crew.end(crew.neurologist).await.unwrap();
}

#[tokio::test]
async fn two_teams_starting_at_once_give_one_session() {
    let crew = Crew::new().await;
    for round in 1..=10 {
        let (one, other) = tokio::join!(crew.start(crew.dispatcher), crew.start(crew.neurologist));
        assert_ne!(one.unwrap(), other.unwrap());
        assert_eq!(crew.queue().await.len(), round);
        crew.leave(crew.dispatcher).await.unwrap();
        crew.leave(crew.neurologist).await.unwrap();
        crew.wait("1h");
    }
}

#[tokio::test]
async fn two_members_of_a_team_starting_at_once_give_one_episode() {
    let crew = Crew::new().await;
    let (one, other) = tokio::join!(crew.start(crew.nurse), crew.start(crew.neurologist));
    assert_ne!(permitted(one), permitted(other));
    assert_eq!(crew.episodes().await.len(), 1);
}

#[tokio::test]
async fn a_start_needs_a_reason() {
    let crew = Crew::new().await;
    let Member { id, team } = crew.dispatcher;
    let started = sessions::start(&crew.hospital, &by(id), crew.alice, team, " \n").await;
    assert!(matches!(started, Err(Error::Invalid(_))));
    assert_eq!(crew.access(crew.dispatcher).await, (false, false));
}

#[tokio::test]
async fn nobody_runs_or_uses_an_emergency_on_their_own_record() {
    let crew = Crew::new().await;
    let (h, noor) = (&crew.hospital, crew.neurologist);
    let details = PatientDetails {
        person: Person::new("Noor Rahman", None),
        born: "1980-01-01".parse().ok(),
        primary_doctor: Some(crew.dean),
        ..PatientDetails::default()
    };
    let own = Identity::Known(noor.id.person());
    let own = patients::register(h, &by(crew.ruth), own, &details).await.unwrap();
    let entry = crew.entry(own, Kind::LabReport, "Own results").await;
    assert_refused(sessions::start(h, &by(noor.id), own, noor.team, "Fall").await, NoGround);

    let episode = sessions::start(h, &by(crew.nurse.id), own, noor.team, "Fall").await.unwrap();
    assert!(crew.reads(crew.nurse.id, entry).await && !crew.reads(noor.id, entry).await);
    assert_refused(record::open(h, &by(noor.id), episode).await, NoGround);
    assert!(crew.board(noor).await.cards.is_empty());
    assert!(board::find_patients(h, &by(noor.id), "Noor", None, 9).await.unwrap().is_empty());
}

#[tokio::test]
async fn only_those_who_can_start_find_patients_and_only_by_a_name_or_date() {
    let crew = Crew::new().await;
    let vague = crew.patient("Vera Old", "1970", crew.dean).await;
    let find = async |who: Member, name, born: &str| {
        let found =
            board::find_patients(&crew.hospital, &by(who.id), name, born.parse().ok(), 9).await;
        found.map(|found| found.iter().map(|who| who.id).collect::<Vec<_>>())
    };
    assert_eq!(find(crew.dispatcher, "QUAYLE", "").await.unwrap(), [crew.alice]);
    assert_eq!(find(crew.dispatcher, "", "1970-05-01").await.unwrap(), [crew.alice, vague]);
    assert_eq!(find(crew.dispatcher, "Alice", "1970-05-02").await.unwrap(), []);
    assert!(matches!(find(crew.dispatcher, "%", "").await, Err(Error::Invalid(_))));
    assert_refused(find(crew.medic, "Alice", "").await, TeamCannotStart);
    crew.wait("201h");
    assert_refused(find(crew.dispatcher, "Alice", "").await, OffShift);
}

#[tokio::test]
async fn the_invited_team_is_told_and_the_record_opens_on_the_essentials() {
    let crew = Crew::called().await;
    assert_eq!(crew.told_staff(crew.medic.id).await, [Topic::TeamInvited]);
    let allergy = crew.entry(crew.alice, Kind::MedicalHistory, "Penicillin ALLERGY").await;
    let asthma = crew.entry(crew.alice, Kind::MedicalHistory, "Asthma").await;
    let id = crew.episode(crew.medic).await;
    let (card, record) = record::open(&crew.hospital, &by(crew.medic.id), id).await.unwrap();
    assert!(card.may(Act::BeginTreatment) && !card.may(Act::Write));
    let record = record.unwrap();
    assert!(record.allergies().map(|entry| entry.id).eq([allergy]));
    assert!(record.of_kind(Kind::MedicalHistory).map(|entry| entry.id).eq([asthma]));
    assert_refused(record::open(&crew.hospital, &by(crew.surgeon.id), id).await, NotInAcuteTeam);
}

#[tokio::test]
async fn after_a_hand_over_notes_are_finished_without_the_record() {
    let crew = Crew::admitted().await;
    crew.wait("10m");
    let (id, medic) = (crew.episode(crew.medic).await, by(crew.medic.id));
    assert!(record::open(&crew.hospital, &medic, id).await.unwrap().1.is_none());
    let note = crew.add_note(crew.medic, id, "Ambulance report").await.unwrap();
    assert!(crew.reads(crew.nurse.id, note).await && !crew.reads(crew.medic.id, note).await);
    crew.wait("21m");
    assert_refused(record::open(&crew.hospital, &medic, id).await, WindowClosed);
    assert!(crew.board(crew.medic).await.cards.is_empty());
}
