//! Who manages acute teams, and how soon it counts.

use carecircle::{
    access::{Caller, Error},
    decision::Reason::*,
    domain::{EmergencySettings, Settings, TeamType},
    emergency::{
        board, review,
        shifts::{self, NewShift},
        teams, unidentified,
    },
    registry::{
        leavers::{self, Standing},
        settings,
    },
};

use super::crew::*;

#[tokio::test]
async fn only_administrators_manage_teams_and_shifts() {
    let crew = Crew::new().await;
    let (h, dina, Member { id, team }) = (&crew.hospital, by(crew.dispatcher.id), crew.medic);
    let shift = NewShift { who: id, starts: crew.after("0s"), ends: crew.after("1h") };
    assert_refused(teams::create(h, &dina, TeamType::Hospital, &naming("Own")).await, NoGround);
    assert_refused(teams::rename(h, &dina, team, &naming("Own")).await, NoGround);
    assert_refused(teams::search(h, &dina, "", 1).await, NoGround);
    assert_refused(teams::roster(h, &dina, team).await, NoGround);
    assert_refused(teams::add_member(h, &dina, team, crew.bob).await, NoGround);
    assert_refused(teams::remove_member(h, &dina, team, id).await, NoGround);
    assert_refused(shifts::add(h, &dina, &[shift]).await, NoGround);
    assert_refused(shifts::coming(h, &dina, "", 1).await, NoGround);
    assert_refused(shifts::withdraw(h, &dina, crew.shift(crew.medic).await.id).await, NoGround);
    assert_refused(unidentified::waiting(h, &dina, 1).await, NoGround);
    assert_refused(review::queue(h, &dina, 1).await, NoGround);
    assert_refused(board::load(h, &by(crew.ruth)).await, NotInAcuteTeam);
    assert_refused(teams::add_member(h, &by(crew.ruth), team, crew.ruth).await, Oneself);
}

#[tokio::test]
async fn joining_and_leaving_a_team_count_at_once() {
    let crew = Crew::on_scene().await;
    let (h, ruth) = (&crew.hospital, by(crew.ruth));
    let bob = crew.on_duty(crew.join(crew.bob, crew.medic.team).await).await;
    crew.hire("Nia Stone", bob.team).await;
    assert_eq!(crew.access(bob).await, (true, true));
    let listed = teams::search(h, &ruth, "county AMBULANCE", 1).await.unwrap().items;
    assert!(listed.iter().map(|team| (team.members, team.on_shift)).eq([(3, 2)]));
    teams::remove_member(h, &ruth, bob.team, bob.id).await.unwrap();
    assert_refused(crew.reading(bob).await, NotInAcuteTeam);
}

#[tokio::test]
async fn a_leaver_who_comes_back_is_in_no_team() {
    let crew = Crew::on_scene().await;
    let (h, job) = (&crew.hospital, Standing::Job(crew.medic.id));
    leavers::deactivate(h, &by(crew.ruth), job).await.unwrap();
    assert_refused(crew.leave(crew.medic).await, Inactive);
    let again = teams::add_member(h, &by(crew.ruth), crew.medic.team, crew.medic.id).await;
    assert_refused(again, Unavailable);
    leavers::reactivate(h, &by(crew.ruth), job).await.unwrap();
    assert_refused(crew.reading(crew.medic).await, NotInAcuteTeam);
}

#[tokio::test]
async fn a_team_needs_a_name_of_its_own_and_limits_must_be_in_range() {
    let crew = Crew::new().await;
    for name in ["", "Ambulance 7"] {
        let made =
            teams::create(&crew.hospital, &by(crew.ruth), TeamType::Ambulance, &naming(name)).await;
        assert!(matches!(made, Err(Error::Invalid(_))), "{name}");
    }
    let emergency = EmergencySettings { hospital_time_out: 0, ..EmergencySettings::default() };
    let never = Settings { emergency, ..Settings::default() };
    let changed = settings::change(&crew.hospital, &Caller::Operator, &never).await;
    assert!(matches!(changed, Err(Error::Invalid(_))));
}
