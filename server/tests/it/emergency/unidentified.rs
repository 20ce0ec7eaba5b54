//! A patient who cannot be identified, and is matched later.

use carecircle::{
    access::Result,
    audit::{Action, Filter},
    decision::Reason::*,
    domain::{Ending, EpisodeId, PatientId, Role},
    emergency::{
        board, review,
        sessions::{self, Acting},
        unidentified,
    },
    notify::Topic,
    registry::{
        patients::{self, PatientDetails, Search},
        people::{Identity, Person},
    },
};

use super::crew::*;

async fn found_unconscious(crew: &Crew, who: Member) -> (EpisodeId, PatientId) {
    let started = unidentified::start(&crew.hospital, &by(who.id), who.team, "Unconscious").await;
    let waiting = unidentified::waiting(&crew.hospital, &by(crew.ruth), 1).await.unwrap();
    (started.unwrap(), waiting.items.last().unwrap().id)
}

async fn attach(crew: &Crew, temporary: PatientId, to: PatientId) -> Result<()> {
    unidentified::attach(&crew.hospital, &by(crew.ruth), temporary, to).await
}

#[tokio::test]
async fn a_temporary_identity_is_kept_out_of_the_register() {
    let crew = Crew::new().await;
    let (h, ruth) = (&crew.hospital, by(crew.ruth));
    let refused = unidentified::start(h, &by(crew.medic.id), crew.medic.team, "Unconscious").await;
    assert_refused(refused, TeamCannotStart);
    let (_, temporary) = found_unconscious(&crew, crew.dispatcher).await;
    assert_eq!(crew.told_staff(crew.ruth).await, [Topic::IdentityNeeded]);
    assert_eq!(patients::search(h, &ruth, &Search::default()).await.unwrap().total, 1);
    let found = board::find_patients(h, &by(crew.nurse.id), "Unidentified", None, 9).await;
    assert!(found.unwrap().is_empty());
    assert_refused(patients::registration(h, &ruth, temporary).await, NoGround);
    assert_refused(
        patients::change(h, &ruth, temporary, &PatientDetails::default()).await,
        NoGround,
    );
}

#[tokio::test]
async fn attaching_during_the_session_moves_everything_and_changes_no_audit_event() {
    let crew = Crew::new().await;
    let (h, noor) = (&crew.hospital, crew.neurologist);
    let (episode, temporary) = found_unconscious(&crew, noor).await;
    let note = crew.add_note(noor, episode, "Scan").await.unwrap();
    assert_eq!(crew.access(noor).await, (false, false));
    let of_temporary = || Filter { patient: Some(temporary), ..Filter::default() };
    let before = format!("{:?}", crew.log(of_temporary()).await);

    attach(&crew, temporary, crew.alice).await.unwrap();
    assert_eq!(format!("{:?}", crew.log(of_temporary()).await), before);
    assert_eq!(crew.told(crew.alice.person()).await, [Topic::IdentityAttached]);
    let history = crew.history(crew.as_alice()).await;
    assert!(history.overview.entry(note).is_some());
    assert!(history.page.events.iter().any(|event| event.entry_id == Some(note)));
    assert_eq!(crew.chapter(crew.as_alice(), noor).await.accesses[0].entry_id, Some(note));
    assert_eq!(crew.access(noor).await, (true, true));
    let later = crew.add_note(noor, episode, "Second scan").await.unwrap();
    assert!(crew.reads(crew.dean, later).await);
    let dossier = review::open(h, &by(crew.ruth), crew.queue().await[0].id).await.unwrap();
    assert_eq!(dossier.events[0].action, Action::StartEmergency);

    assert_refused(attach(&crew, temporary, crew.alice).await, NoGround);
    let again =
        sessions::start(h, &by(crew.surgeon.id), temporary, crew.surgeon.team, "Again").await;
    assert_refused(again, NoGround);
}

#[tokio::test]
async fn two_open_sessions_become_one_with_one_open_episode_for_each_team() {
    let crew = Crew::called().await;
    let h = &crew.hospital;
    crew.wait("1m");
    crew.consult(crew.dispatcher, crew.neurologist).await.unwrap();
    crew.wait("1m");
    let (episode, temporary) = found_unconscious(&crew, crew.neurologist).await;
    let from = Acting::Episode(episode);
    sessions::invite(h, &by(crew.nurse.id), from, crew.surgeon.team, false).await.unwrap();
    attach(&crew, temporary, crew.alice).await.unwrap();
    crew.wait(TICK);

    let episodes = crew.episodes().await;
    assert!(episodes.iter().all(|episode| episode.starter == crew.dispatcher.id));
    assert_eq!((episodes.len(), episodes[2].ending), (5, Ending::Merged));
    assert_eq!(crew.queue().await.len(), 1);
    assert_eq!(crew.access(crew.neurologist).await, (true, true));
    crew.end(crew.neurologist).await.unwrap();
    crew.wait(TICK);
    for who in [crew.dispatcher, crew.medic, crew.neurologist, crew.surgeon] {
        assert_refused(crew.reading(who).await, WindowClosed);
    }
}

#[tokio::test]
async fn attaching_after_the_session_opens_nothing_and_leaves_a_running_one_apart() {
    let crew = Crew::new().await;
    let (_, temporary) = found_unconscious(&crew, crew.dispatcher).await;
    crew.wait("3h");
    crew.start(crew.neurologist).await.unwrap();
    attach(&crew, temporary, crew.alice).await.unwrap();
    assert_refused(crew.reading(crew.dispatcher).await, WindowClosed);
    assert_eq!(crew.queue().await.len(), 2);
}

#[tokio::test]
async fn only_an_administrator_attaches_and_only_a_temporary_identity_to_someone_else() {
    let crew = Crew::new().await;
    let (_, first) = found_unconscious(&crew, crew.dispatcher).await;
    let details = PatientDetails {
        person: Person::new("Ruth Haddad", None),
        born: "1975-01-01".parse().ok(),
        primary_doctor: Some(crew.dean),
        ..PatientDetails::default()
    };
    let ruth = Identity::Known(crew.ruth.person());
    let ruth = patients::register(&crew.hospital, &by(crew.fay), ruth, &details).await.unwrap();
    assert_refused(attach(&crew, first, ruth).await, Oneself);
    assert_refused(attach(&crew, first, first).await, NoGround);
    let els = crew.patient("Els Visser", "1955-08-30", crew.dean).await;
    assert_refused(attach(&crew, crew.alice, els).await, NoGround);
    let by_team = unidentified::attach(&crew.hospital, &by(crew.dispatcher.id), first, els).await;
    assert_refused(by_team, NoGround);

    // Once it is her own record, she does not review it either.
    let imran = crew.staff("Imran Qureshi", Role::Administrator).await;
    unidentified::attach(&crew.hospital, &by(imran), first, ruth).await.unwrap();
    assert!(crew.queue().await.is_empty());
}
