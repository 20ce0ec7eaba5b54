//! What a window covers, what it overrides, and what the patient's side learns of that.

use carecircle::{
    access::{Gate, Target},
    audit::Action,
    consent::rules,
    decision::{Judge, Policy, Reason::*},
    domain::{self, *},
    emergency::{record, story::Overridden},
    notify::Topic,
};

use super::crew::{Member, *};

fn in_emergency(what: Part, writing_only: bool) -> Terms {
    let plain = Withholding::of(what, Audience::AllStaff);
    Terms::Withholding(Withholding { in_emergency: true, writing_only, ..plain })
}

async fn open_record(crew: &Crew, who: Member) -> record::Record {
    let id = crew.episode(who).await;
    record::open(&crew.hospital, &by(who.id), id).await.unwrap().1.unwrap()
}

#[tokio::test]
async fn a_window_covers_every_clinical_kind_but_psychotherapy_notes() {
    let crew = Crew::on_scene().await;
    for &kind in Kind::ALL {
        let entry = crew.entry(crew.alice, kind, "Entry").await;
        let covered =
            !matches!(kind, Kind::PsychotherapyNote | Kind::Administrative | Kind::Payment);
        assert_eq!(crew.reads(crew.medic.id, entry).await, covered, "{kind}");
        assert_eq!(crew.amends(crew.medic.id, entry).await, covered, "{kind}");
    }
    assert!(crew.reads(crew.medic.id, crew.hiv_test).await);
    assert!(!open_record(&crew, crew.medic).await.partly_closed);
}

#[tokio::test]
async fn a_hospital_prohibition_beats_a_window() {
    let crew = Crew::on_scene().await;
    let fay = crew.on_duty(crew.join(crew.fay, crew.medic.team).await).await;
    assert_refused(crew.reading(fay).await, HospitalForbids);
}

#[tokio::test]
async fn hospital_rules_see_whether_a_window_is_open_for_the_operation() {
    let crew = Crew::called().await;
    let policy =
        Policy::parse("forbid (principal, action, resource) unless { context.emergency };");
    let policy = policy.unwrap();
    let forbidden = async |who: Member| {
        let (caller, target) = (by(who.id), Target::Patient(crew.alice));
        let (_, scene) = Gate::on(&crew.hospital, &caller, target, Action::Read).await.unwrap();
        let (judge, labs) =
            (Judge::new(scene.facts(), &policy), EntryFacts::of_kind(Kind::LabReport));
        [Operation::Read, Operation::Write]
            .map(|op| judge.decide(op, &labs).because(HospitalForbids))
    };
    assert_eq!(forbidden(crew.dispatcher).await, [false, false]);
    assert_eq!(forbidden(crew.medic).await, [false, true]);
    assert_eq!(forbidden(crew.surgeon).await, [true, true]);
}

#[tokio::test]
async fn an_override_still_reads_correctly_once_the_rule_is_gone() {
    let crew = Crew::on_scene().await;
    let made = [denial(crew.medic.id), withholding(Part::Entry(crew.labs), Audience::AllStaff)];
    for terms in &made {
        crew.rule(terms.clone()).await;
    }
    let entry = crew.read(crew.medic.id, crew.labs).await.unwrap();
    assert_eq!(entry.patient.unwrap().id, crew.alice);
    for terms in &made {
        rules::remove(&crew.hospital, &crew.as_alice(), crew.alice, terms).await.unwrap();
    }
    let chapter = crew.chapter(crew.as_alice(), crew.medic).await;
    assert_eq!(chapter.overridden, made.map(Overridden::Rule));
    let [access] = &chapter.accesses[..] else { panic!("{:?}", chapter.accesses) };
    assert_eq!(access.reasons, [Emergency, OverrodeDenial, OverrodeWithholding].into());
    assert_eq!(crew.chapter(crew.as_alice(), crew.dispatcher).await.overridden, []);
}

#[tokio::test]
async fn a_list_of_titles_overrides_too() {
    let crew = Crew::on_scene().await;
    let hidden = withholding(Part::Entry(crew.note), Audience::AllStaff);
    crew.rule(hidden.clone()).await;
    assert_eq!(open_record(&crew, crew.medic).await.entries.len(), 3);
    let chapter = crew.chapter(crew.as_alice(), crew.medic).await;
    assert_eq!(chapter.overridden, [Overridden::Rule(hidden)]);
    assert_eq!(crew.history(crew.as_alice()).await.page.events[0].id, chapter.accesses[0].id);
}

#[tokio::test]
async fn a_waiting_request_is_overridden_and_stays_unanswered() {
    let crew = Crew::on_scene().await;
    crew.add(crew.medic.id, domain::TeamRole::Action).await;
    crew.reading(crew.medic).await.unwrap();
    let chapter = crew.chapter(crew.as_alice(), crew.medic).await;
    assert_eq!(chapter.overridden, [Overridden::Request("Max Brennan".to_owned())]);
    crew.leave(crew.medic).await.unwrap();
    crew.wait(TICK);
    assert_refused(crew.reading(crew.medic).await, ConsentPending);
}

#[tokio::test]
async fn ordinary_care_comes_first_and_overrides_nothing() {
    let crew = Crew::on_scene().await;
    let dean = crew.on_duty(crew.join(crew.dean, crew.medic.team).await).await;
    crew.reading(dean).await.unwrap();
    assert!(!crew.last_logged(Action::Read).await.reasons.contains(&Emergency));
}

#[tokio::test]
async fn a_rule_kept_even_in_an_emergency_blocks_only_reading_and_the_team_is_warned() {
    let crew = Crew::on_scene().await;
    crew.rule(in_emergency(Part::Entry(crew.labs), false)).await;
    assert_refused(crew.reading(crew.medic).await, PatientWithheld);
    crew.writing(crew.medic).await.unwrap();
    let record = open_record(&crew, crew.medic).await;
    assert!(record.partly_closed);
    assert!(record.entries.len() == 2 && record.entries.iter().all(|entry| entry.id != crew.labs));
}

#[tokio::test]
async fn someone_denied_even_in_an_emergency_still_records_treatment_and_runs_the_session() {
    let crew = Crew::called().await;
    crew.rule(Terms::Denial(Denial { who: crew.medic.id, in_emergency: true })).await;
    crew.treat(crew.medic).await.unwrap();
    assert_eq!(crew.access(crew.medic).await, (false, true));
    let record = open_record(&crew, crew.medic).await;
    assert!(record.partly_closed && record.entries.is_empty());
    crew.invite(crew.medic, crew.neurologist).await.unwrap();
    assert!(!open_record(&crew, crew.neurologist).await.partly_closed);
}

#[tokio::test]
async fn a_rule_for_writing_only_or_for_other_days_blocks_nothing() {
    let crew = Crew::on_scene().await;
    crew.rule(in_emergency(Part::Kind(Kind::LabReport), true)).await;
    let plain = Withholding::of(Part::Entry(crew.labs), Audience::AllStaff);
    let first_day = "2026-03-03".parse().ok();
    crew.rule(Terms::Withholding(Withholding { in_emergency: true, first_day, ..plain })).await;
    assert_eq!(crew.access(crew.medic).await, (true, true));
    assert!(!open_record(&crew, crew.medic).await.partly_closed);
}

#[tokio::test]
async fn the_patient_and_proxies_are_told_of_every_episode_even_in_quiet_mode() {
    let crew = Crew::new().await;
    rules::set_mode(&crew.hospital, &crew.as_alice(), crew.alice, ConsentMode::Quiet)
        .await
        .unwrap();
    crew.forget_news().await;
    crew.start(crew.dispatcher).await.unwrap();
    crew.invite(crew.dispatcher, crew.medic).await.unwrap();
    for person in [crew.alice.person(), crew.tom] {
        assert_eq!(crew.told(person).await, [Topic::EpisodeOpened; 2]);
    }
    assert_eq!(crew.mailed().await, ["alice", "alice", "max", "tom", "tom"]);
}

#[tokio::test]
async fn a_proxy_learns_nothing_of_a_labelled_entry_through_an_episode() {
    let crew = Crew::new().await;
    let tablets = crew.labelled_entry(crew.alice, Kind::Prescription, "Tablets", "HIV").await;
    // The second is a rule that Tom may know of, which only a labelled entry falls under.
    crew.rule(withholding(Part::Label("HIV".parse().unwrap()), Audience::AllStaff)).await;
    crew.rule(withholding(Part::Kind(Kind::Prescription), Audience::AllStaff)).await;
    crew.start(crew.neurologist).await.unwrap();
    open_record(&crew, crew.neurologist).await;
    for entry in [tablets, crew.hiv_test, crew.labs] {
        crew.read(crew.neurologist.id, entry).await.unwrap();
    }

    let own = crew.chapter(crew.as_alice(), crew.neurologist).await;
    assert_eq!((own.accesses.len(), own.overridden.len()), (4, 2));
    let toms = crew.chapter(crew.as_tom(), crew.neurologist).await;
    assert_eq!((toms.overridden, toms.episode.reason), (vec![], String::new()));
    let [read, list] = &toms.accesses[..] else { panic!("{:?}", toms.accesses) };
    assert_eq!(read.entry_id, Some(crew.labs));
    assert!(list.reasons.is_empty() && list.rules.is_empty() && list.detail.is_empty());
}
