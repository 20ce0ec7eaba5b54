//! The review of sessions and extended shifts.

use carecircle::{
    access::{Error, Result},
    audit::Action,
    decision::Reason::NoGround,
    domain::{Role, Set, StaffId},
    emergency::{
        review::{self, Conclusion, Item},
        shifts, teams,
    },
    history::concerns::Finding::{self, *},
    review::{
        queue::{self, Matter},
        trust,
    },
};

use super::crew::*;

async fn conclude(
    crew: &Crew,
    item: &Item,
    finding: Finding,
    at_fault: &[Member],
) -> Result<Set<StaffId>> {
    let at_fault = at_fault.iter().map(|member| member.id).collect();
    let conclusion = Conclusion { finding, note: "Checked with the ward", at_fault };
    review::conclude(&crew.hospital, &by(crew.ruth), item.id, &conclusion).await
}

#[tokio::test]
async fn sessions_that_overrode_a_choice_come_first_and_reviewed_ones_last() {
    let crew = Crew::new().await;
    crew.rule(denial(crew.surgeon.id)).await;
    for who in [crew.dispatcher, crew.neurologist, crew.surgeon] {
        crew.start(who).await.unwrap();
        crew.reading(who).await.unwrap();
        crew.leave(who).await.unwrap();
        crew.wait("1h");
    }
    let order = async || -> Vec<_> {
        crew.queue().await.into_iter().map(|item| (item.staff_id, item.overrode)).collect()
    };
    let [dina, noor, ivo] = [crew.dispatcher.id, crew.neurologist.id, crew.surgeon.id];
    assert_eq!(order().await, [(ivo, true), (dina, false), (noor, false)]);
    conclude(&crew, &crew.queue().await[0], Justified, &[]).await.unwrap();
    assert_eq!(order().await, [(dina, false), (noor, false), (ivo, true)]);
}

#[tokio::test]
async fn a_session_is_concluded_once_and_only_after_its_last_window() {
    let crew = Crew::on_scene().await;
    crew.leave(crew.medic).await.unwrap();
    let item = crew.queue().await.remove(0);
    crew.wait("30m");
    assert!(matches!(conclude(&crew, &item, Justified, &[]).await, Err(Error::Invalid(_))));
    crew.wait(TICK);
    let concerned = conclude(&crew, &item, Justified, &[]).await.unwrap();
    assert_eq!(concerned, [crew.dispatcher.id, crew.medic.id].into());
    assert!(matches!(conclude(&crew, &item, Justified, &[]).await, Err(Error::Invalid(_))));
}

#[tokio::test]
async fn misuse_concerns_only_those_at_fault_among_those_who_took_part() {
    let crew = Crew::admitted().await;
    crew.reading(crew.nurse).await.unwrap();
    crew.wait("100h");
    let item = crew.queue().await.remove(0);
    let dossier = review::open(&crew.hospital, &by(crew.ruth), item.id).await.unwrap();
    use Action::*;
    let done = [StartEmergency, InviteTeam, BeginTreatment, InviteTeam, BeginTreatment, Read];
    assert!(dossier.events.iter().map(|event| event.action).eq(done));
    assert!(matches!(
        conclude(&crew, &item, Misuse, &[crew.surgeon]).await,
        Err(Error::Invalid(_))
    ));
    assert_eq!(
        conclude(&crew, &item, Misuse, &[crew.nurse]).await.unwrap(),
        [crew.nurse.id].into()
    );
}

#[tokio::test]
async fn an_extension_is_reviewed_by_itself() {
    let crew = Crew::on_scene().await;
    let tired = crew.hire("Nia Stone", crew.medic.team).await;
    crew.roster(tired.id, "-7h", "1h").await;
    let (during, until) = (crew.episode(tired).await, crew.after("2h"));
    shifts::extend(&crew.hospital, &by(tired.id), during, until, "Long drive").await.unwrap();
    let item = crew.queue().await.remove(1);
    assert_eq!(item.extension().map(|x| (x.now_until, x.reason)), Some((until, "Long drive")));
    assert_eq!(conclude(&crew, &item, Misuse, &[]).await.unwrap(), [tired.id].into());
}

#[tokio::test]
async fn nobody_reviews_a_session_of_their_team_or_one_that_they_took_part_in() {
    let crew = Crew::on_scene().await;
    let (h, team) = (&crew.hospital, crew.medic.team);
    let imran = crew.staff("Imran Qureshi", Role::Administrator).await;
    let item = crew.queue().await.remove(0);
    let sees = async || review::queue(h, &by(imran), 1).await.unwrap().total == 1;
    assert!(sees().await);
    let riding = crew.on_duty(crew.join(imran, team).await).await;
    assert!(!sees().await);
    crew.reading(riding).await.unwrap();
    teams::remove_member(h, &by(crew.ruth), team, imran).await.unwrap();
    assert!(!sees().await);
    assert_refused(review::open(h, &by(imran), item.id).await, NoGround);
}

#[tokio::test]
async fn an_override_waits_in_the_one_queue_and_its_finding_feeds_trust() {
    let crew = Crew::new().await;
    let (h, ruth, ivo) = (&crew.hospital, by(crew.ruth), crew.surgeon);
    crew.rule(denial(ivo.id)).await;
    crew.start(ivo).await.unwrap();
    crew.reading(ivo).await.unwrap();
    crew.wait("100h");
    let listed = async || -> Vec<_> {
        let items = queue::list(h, &ruth, None, 1).await.unwrap().items;
        items.into_iter().map(|item| (item.matter, item.finding)).collect()
    };
    let trust = async || trust::standing(h, &ruth, ivo.id).await.unwrap().trust;
    assert_eq!(listed().await, [(Matter::Override, None)]);
    let before = trust().await;

    conclude(&crew, &crew.queue().await[0], Misuse, &[ivo]).await.unwrap();
    assert_eq!(listed().await, [(Matter::Override, Some(Misuse))]);
    assert!(trust().await < before);
}
