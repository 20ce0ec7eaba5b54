//! Scenarios S1 to S15 of the AC-ABAC paper, each with the outcome of its Table 6.

use carecircle::{
    audit::Action,
    decision::Reason::{self, *},
    domain::{Kind, Role, TeamType},
    records,
};

use super::crew::*;

async fn assert_neither_reads_nor_updates(crew: &Crew, who: Member, reason: Reason) {
    assert_refused(crew.reading(who).await, reason);
    assert_refused(crew.writing(who).await, reason);
}

#[tokio::test]
async fn s01_a_member_reads_between_invitation_and_treatment() {
    let crew = Crew::called().await;
    crew.wait("1m");
    crew.reading(crew.medic).await.unwrap();
    assert_eq!(crew.last_logged(Action::Read).await.reasons, [Emergency].into());
}

#[tokio::test]
async fn s02_a_member_reads_between_treatment_and_revocation() {
    let crew = Crew::on_scene().await;
    crew.wait("1m");
    assert_eq!(crew.read(crew.medic.id, crew.labs).await.unwrap().heading.title, "Blood count");
}

#[tokio::test]
async fn s03_a_member_updates_between_treatment_and_revocation() {
    let crew = Crew::on_scene().await;
    crew.wait("1m");
    crew.writing(crew.medic).await.unwrap();
    assert_eq!(crew.last_logged(Action::Write).await.reasons, [Emergency].into());
}

#[tokio::test]
async fn s04_a_member_updates_in_the_extra_time() {
    let crew = Crew::admitted().await;
    crew.wait("10m");
    crew.writing(crew.medic).await.unwrap();
    assert_eq!(crew.read(crew.dean, crew.labs).await.unwrap().texts.len(), 2);
}

#[tokio::test]
async fn s05_a_member_who_is_off_shift_is_denied() {
    let crew = Crew::on_scene().await;
    let night_medic = crew.hire("Nia Stone", crew.medic.team).await;
    crew.roster(night_medic.id, "12h", "20h").await;
    assert_neither_reads_nor_updates(&crew, night_medic, OffShift).await;
}

#[tokio::test]
async fn s06_someone_on_shift_but_in_no_team_is_denied() {
    let crew = Crew::on_scene().await;
    let loner = Member { id: crew.staff("Lou Ferris", Role::Doctor).await, ..crew.medic };
    assert_neither_reads_nor_updates(&crew, crew.on_duty(loner).await, NotInAcuteTeam).await;
}

#[tokio::test]
async fn s07_a_team_outside_the_session_is_denied() {
    let crew = Crew::on_scene().await;
    let other = crew.hire("Oli Marsh", crew.team("Ambulance 9", TeamType::Ambulance).await).await;
    assert_neither_reads_nor_updates(&crew, crew.on_duty(other).await, NotInSession).await;
}

#[tokio::test]
async fn s08_another_patients_record_is_denied() {
    let crew = Crew::on_scene().await;
    let els = crew.patient("Els Visser", "1955-08-30", crew.dean).await;
    let entry = crew.entry(els, Kind::MedicalHistory, "Asthma").await;
    assert_refused(crew.read(crew.medic.id, entry).await, NotInSession);
    let amended = records::amend(&crew.hospital, &by(crew.medic.id), entry, "Seen").await;
    assert_refused(amended, NotInSession);
}

#[tokio::test]
async fn s09_reading_after_revocation_is_denied() {
    let crew = Crew::admitted().await;
    crew.wait("1m");
    assert_refused(crew.reading(crew.medic).await, WindowClosed);
}

#[tokio::test]
async fn s10_updating_before_treatment_is_denied() {
    let crew = Crew::called().await;
    assert_refused(crew.writing(crew.medic).await, NotTreating);
}

#[tokio::test]
async fn s11_updating_after_the_extra_time_is_denied() {
    let crew = Crew::admitted().await;
    crew.wait("31m");
    assert_refused(crew.writing(crew.medic).await, WindowClosed);
}

#[tokio::test]
async fn s12_a_call_centre_or_hospital_team_starts_a_session() {
    let crew = Crew::new().await;
    for starter in [crew.dispatcher, crew.neurologist] {
        crew.start(starter).await.unwrap();
        assert_eq!(crew.access(starter).await, (true, true));
        crew.leave(starter).await.unwrap();
        crew.wait("1h");
    }
    assert_eq!(crew.queue().await.len(), 2);
}

#[tokio::test]
async fn s13_an_ambulance_team_cannot_start_a_session() {
    let crew = Crew::new().await;
    assert_refused(crew.start(crew.medic).await, TeamCannotStart);
    assert_eq!(crew.episodes().await, []);
}

#[tokio::test]
async fn s14_a_hospital_member_who_did_not_start_the_session_ends_it() {
    let crew = Crew::admitted().await;
    crew.end(crew.neurologist).await.unwrap();
    crew.wait(TICK);
    assert_refused(crew.reading(crew.nurse).await, WindowClosed);
}

#[tokio::test]
async fn s15_the_starter_cannot_end_the_session() {
    let crew = Crew::new().await;
    crew.start(crew.neurologist).await.unwrap();
    assert_refused(crew.end(crew.neurologist).await, CannotEnd);
}
