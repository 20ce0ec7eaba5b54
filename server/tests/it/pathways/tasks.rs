//! What staff and the patient's side are shown of tasks.

use carecircle::{
    access::Error,
    cases::team::Progress,
    decision::Reason,
    notify::Topic,
    records::Query,
    tasks::{
        corrections, mine,
        work::{NewTask, StandIn},
    },
};

use super::*;

async fn add(ward: &Ward, who: StaffId, reads: Kind) -> TaskId {
    let new = NewTask {
        title: "Look".to_owned(),
        reads: [reads].into(),
        assignee: Some(who),
        ..NewTask::default()
    };
    work::add(&ward.hospital, &by(ward.dean), ward.case, &new).await.unwrap()
}

async fn stages(ward: &Ward, who: StaffId) -> Vec<(TaskStage, bool)> {
    let tasks = mine::list(&ward.hospital, &by(who), "", 1).await.unwrap().items;
    tasks.iter().map(|task| (task.stage, task.patient.is_some() || task.title.is_some())).collect()
}

#[tokio::test]
async fn a_tasks_page_lists_exactly_what_it_opens_while_it_is_in_progress() {
    let ward = Ward::new().await;
    ward.share(ward.note).await;
    ward.enlist(ward.bob, TeamRole::Action).await;
    let task = add(&ward, ward.bob, Kind::LabReport).await;
    let listed = async || -> Vec<EntryId> {
        let page =
            view::task(&ward.hospital, &by(ward.bob), task, &Query::default()).await.unwrap();
        page.entries.items.iter().map(|entry| entry.id).collect()
    };
    assert_eq!(listed().await, []);
    work::start(&ward.hospital, &by(ward.bob), task).await.unwrap();
    assert_eq!(listed().await, [ward.labs]);
    ward.wait("24h");
    assert_eq!(listed().await, []);
}

#[tokio::test]
async fn a_stand_in_learns_nothing_until_approved_and_the_task_goes_back_with_them() {
    let ward = Ward::new().await;
    ward.enlist(ward.bob, TeamRole::TaskOnly).await;
    let task = add(&ward, ward.bob, Kind::LabReport).await;
    let (hospital, bob) = (&ward.hospital, by(ward.bob));
    let to = StandIn { who: ward.cara, until: Some(ward.after("8h")), why: "I am away" };
    assert_refused(
        work::hand_over(hospital, &bob, task, StandIn { until: None, ..to }).await,
        Reason::NotInFuture,
    );
    assert_eq!(work::hand_over(hospital, &bob, task, to).await.unwrap(), Progress::WaitsForPatient);
    assert_eq!(stages(&ward, ward.bob).await, []);
    assert_eq!(stages(&ward, ward.cara).await, [(TaskStage::WaitsForPatient, false)]);
    assert_eq!(mine::list(hospital, &by(ward.cara), "Quayle", 1).await.unwrap().total, 0);

    let (overview, request) = (ward.overview(ward.as_alice()).await, ward.request(ward.cara).await);
    let would_see: Vec<EntryId> =
        overview.sight_once_approved(request).unwrap().readable().map(|entry| entry.id).collect();
    assert_eq!(would_see, [ward.labs]);
    ward.approve(ward.as_alice(), request).await.unwrap();
    assert_eq!(stages(&ward, ward.cara).await, [(TaskStage::Ready, true)]);
    assert_eq!(stages(&ward, ward.dean).await, []);

    ward.wait("8h");
    assert_eq!(stages(&ward, ward.cara).await, []);
    assert_eq!(stages(&ward, ward.dean).await, [(TaskStage::WentBack, true)]);
}

#[tokio::test]
async fn a_proxy_learns_of_no_work_on_therapy_notes() {
    let therapy = "{name: Talk, tasks: {talk: {role: nurse, reads: [psychotherapy_note]}}}";
    let case = Following::new(therapy).await;
    case.assign("talk", case.bob).await.unwrap();
    assert_eq!(case.told(case.alice.person()).await, [Topic::TaskAssigned]);
    assert_eq!(case.told(case.tom).await, []);
    for (caller, shown) in [(case.as_alice(), 1), (case.as_tom(), 0)] {
        let overview = case.overview(caller).await;
        let team = overview.case(case.case).unwrap();
        assert_eq!(overview.tasks(team).len(), shown);
        assert_eq!(overview.courses(&case.hospital, team).await.unwrap().len(), shown);
    }
}

#[tokio::test]
async fn a_patient_who_wants_quiet_is_not_told() {
    let ward = Ward::in_mode(ConsentMode::Quiet).await;
    add(&ward, ward.dean, Kind::LabReport).await;
    assert_eq!(ward.told(ward.alice.person()).await, []);
}

#[tokio::test]
async fn a_corrected_task_opens_what_it_now_names_and_the_patient_hears_of_that() {
    let ward = Ward::new().await;
    ward.share(ward.note).await;
    ward.enlist(ward.bob, TeamRole::TaskOnly).await;
    let task = add(&ward, ward.bob, Kind::LabReport).await;
    let correct = async |title: &str, reads: Kind| {
        ward.forget_news().await;
        let new = NewTask { title: title.into(), reads: [reads].into(), ..NewTask::default() };
        corrections::correct(&ward.hospital, &by(ward.dean), task, &new).await?;
        Result::Ok((ward.told(ward.alice.person()).await, ward.told_staff(ward.bob).await))
    };
    let changed = vec![Topic::TaskChanged];
    assert_eq!(correct("Look", Kind::LabReport).await.unwrap(), (vec![], vec![]));
    assert_eq!(correct("Read", Kind::LabReport).await.unwrap(), (vec![], changed.clone()));
    assert_eq!(correct("Read", Kind::PatientNote).await.unwrap(), (changed.clone(), changed));
    assert!(matches!(correct(" ", Kind::LabReport).await, Err(Error::Invalid(_))));

    work::start(&ward.hospital, &by(ward.bob), task).await.unwrap();
    assert!(ward.reads(ward.bob, ward.note).await && !ward.reads(ward.bob, ward.labs).await);
    assert_refused(correct("Read", Kind::LabReport).await, Reason::TaskStarted);
}

#[tokio::test]
async fn a_task_can_be_withdrawn_unless_it_is_in_progress_or_part_of_a_pathway() {
    let case = Following::new(&side_by_side("")).await;
    let task = add(&case, case.bob, Kind::LabReport).await;
    let withdraw = async |task| corrections::withdraw(&case.hospital, &by(case.dean), task).await;
    assert_refused(withdraw(case.task("a").await).await, Reason::PartOfPathway);
    work::start(&case.hospital, &by(case.bob), task).await.unwrap();
    assert_refused(withdraw(task).await, Reason::TaskStarted);

    case.wait("24h");
    case.forget_news().await;
    withdraw(task).await.unwrap();
    assert_eq!(case.told_staff(case.bob).await, [Topic::TaskWithdrawn]);
    assert_eq!(stages(&case, case.bob).await, []);
    assert_refused(work::start(&case.hospital, &by(case.bob), task).await, Reason::NoGround);
}
