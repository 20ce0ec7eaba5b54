//! Who is told what, in the portal and by mail.

use carecircle::{
    cases::sharing,
    decision::Reason,
    domain::{ConsentMode::*, TeamRole::*, *},
    notify::{Inbox, Topic, notices},
    records::{self, NewEntry, Place},
    registry::{
        leavers::{self, Standing},
        people::{Identity, Person},
        staff::{self, StaffDetails},
    },
};

use super::ward::*;

/// Alice and Tom have this one notice, and a mail too unless the mode is quiet.
async fn assert_both_hear(ward: &Ward, mode: ConsentMode, topic: Topic) {
    assert_eq!(ward.told(ward.alice.person()).await, [topic], "{mode}");
    assert_eq!(ward.told(ward.tom).await, [topic], "{mode}");
    let mut mailed = ward.mailed().await;
    mailed.retain(|name| name == "alice" || name == "tom");
    assert_eq!(mailed, if mode == Quiet { &[][..] } else { &["alice", "tom"] }, "{mode}");
    ward.forget_news().await;
}

#[tokio::test]
async fn each_mode_tells_of_a_member_a_wider_role_a_delegate_and_a_private_share() {
    for &mode in ConsentMode::ALL {
        let ward = Ward::in_mode(mode).await;
        let asked_or = |topic| if mode == AskFirst { Topic::Requested } else { topic };

        ward.enlist(ward.bob, Thought).await;
        assert_both_hear(&ward, mode, asked_or(Topic::Added)).await;
        ward.set_role(ward.bob, Action).await.unwrap();
        assert_both_hear(&ward, mode, asked_or(Topic::Widened)).await;
        ward.delegate(ward.bob, ward.cara, "2h").await.unwrap();
        assert_both_hear(&ward, mode, asked_or(Topic::Delegated)).await;
        ward.share(ward.note).await;
        assert_both_hear(&ward, mode, Topic::PrivateShared).await;
    }
}

#[tokio::test]
async fn a_private_entry_written_in_a_case_is_shared_and_told_of_but_a_therapy_note_is_not() {
    let ward = Ward::in_mode(TellMe).await;
    ward.enlist(ward.cara, Main).await;
    ward.forget_news().await;
    let write = async |kind| {
        let new = NewEntry::new(kind, "Visit", "Seen today");
        records::add(&ward.hospital, &by(ward.cara), Place::Case(ward.case), &new).await
    };

    let note = write(Kind::PatientNote).await.unwrap();
    assert!(ward.reads(ward.cara, note).await);
    assert_refused(write(Kind::PsychotherapyNote).await, Reason::NoGround);
    assert_both_hear(&ward, TellMe, Topic::PrivateShared).await;
}

#[tokio::test]
async fn what_opens_nothing_private_or_new_is_not_news() {
    let ward = Ward::new().await;
    ward.enlist(ward.bob, Action).await;
    ward.share(ward.note).await;
    ward.forget_news().await;

    ward.share(ward.note).await;
    ward.share(ward.entry(ward.alice, Kind::Prescription, "Antacid").await).await;
    ward.set_role(ward.bob, Thought).await.unwrap();
    assert_eq!(ward.told(ward.alice.person()).await, []);
}

#[tokio::test]
async fn the_patient_is_told_when_a_proxy_shares_something_private() {
    let ward = Ward::new().await;
    sharing::share(&ward.hospital, &ward.as_tom(), ward.case, ward.note).await.unwrap();
    assert_eq!(ward.told(ward.alice.person()).await, [Topic::PrivateShared]);
    assert_eq!(ward.mailed().await, ["alice"]);
}

#[tokio::test]
async fn leads_and_secretaries_hear_the_same_of_a_denial_as_of_a_leaver() {
    let ward = Ward::in_mode(TellMe).await;
    let nils = ward.staff("Nils Berg", Role::Nurse).await;
    for (who, role) in [(ward.cara, Main), (ward.sue, TaskOnly), (nils, Action)] {
        ward.enlist(who, role).await;
    }
    let news = async || {
        assert_eq!(ward.told_staff(ward.sue).await, [Topic::ReplacementNeeded]);
        assert_eq!(ward.told_staff(ward.bob).await, []);
        assert_eq!(ward.told_staff(nils).await, []);
        let notices = ward.inbox(ward.dean.person(), Inbox::Staff).await;
        let mut mail: Vec<_> = ward.mail().await.into_iter().map(|m| (m.to, m.body)).collect();
        mail.sort();
        (format!("{notices:?}"), mail)
    };

    ward.enlist(ward.bob, Action).await;
    ward.forget_news().await;
    leavers::deactivate(&ward.hospital, &by(ward.ruth), Standing::Job(ward.bob)).await.unwrap();
    let of_a_leaver = news().await;

    leavers::reactivate(&ward.hospital, &by(ward.ruth), Standing::Job(ward.bob)).await.unwrap();
    ward.enlist(ward.bob, Action).await;
    ward.forget_news().await;
    ward.rule(denial(ward.bob)).await;
    assert_eq!(news().await, of_a_leaver);
    let recipients: Vec<&str> = of_a_leaver.1.iter().map(|(to, _)| to.as_str()).collect();
    assert_eq!(recipients, ["cara@example.org", "dean@example.org", "sue@example.org"]);
}

#[tokio::test]
async fn denying_the_primary_doctor_asks_the_administrators_for_another() {
    let ward = Ward::new().await;
    ward.rule(denial(ward.dean)).await;
    assert_eq!(ward.told_staff(ward.ruth).await, [Topic::DoctorNeeded]);
    assert_eq!(ward.mailed().await, ["ruth"]);
}

#[tokio::test]
async fn a_front_desk_attempt_is_reported_to_the_supervisor() {
    let ward = Ward::new().await;
    let details = StaffDetails {
        person: Person::new("Finn Doyle", None),
        roles: [Role::FrontDesk].into(),
        job_title: "Receptionist".to_owned(),
        supervisor: Some(ward.sue),
        ..StaffDetails::default()
    };
    let finn = staff::register(&ward.hospital, &by(ward.ruth), Identity::New, &details).await;
    let finn = finn.unwrap();

    assert_refused(ward.read(finn, ward.labs).await, Reason::HospitalForbids);
    let notice = ward.inbox(ward.sue.person(), Inbox::Staff).await.remove(0);
    assert_eq!((notice.topic, notice.who_id), (Topic::ForbiddenAttempt, Some(finn.person())));
    assert_eq!(ward.mailed().await, ["sue"]);
}

#[tokio::test]
async fn without_a_supervisor_the_current_administrators_are_told() {
    let ward = Ward::new().await;
    let gone = ward.staff("Gil Moreau", Role::Administrator).await;
    let account = Standing::Account(gone.person());
    leavers::deactivate(&ward.hospital, &by(ward.ruth), account).await.unwrap();

    assert!(!ward.amends(ward.fay, ward.labs).await);
    assert_eq!(ward.told_staff(ward.ruth).await, [Topic::ForbiddenAttempt]);
    assert_eq!(ward.told_staff(gone).await, []);
}

#[tokio::test]
async fn mail_names_nobody_and_holds_no_health_details() {
    let ward = Ward::new().await;
    ward.enlist(ward.bob, Action).await;
    ward.share(ward.hiv_test).await;
    ward.grant_labs(ward.cara, ward.after("24h")).await;
    ward.rule(denial(ward.bob)).await;
    assert!(!ward.reads(ward.fay, ward.labs).await);

    let sent = ward.mail().await;
    assert_eq!(sent.len(), 7);
    for mail in sent {
        let text = format!("{} {}", mail.subject, mail.body);
        let secrets = "Alice Quayle Tom Dean Okafor Bob Cara Fay General Stomach Blood Viral HIV";
        assert!(!secrets.split(' ').any(|word| text.contains(word)), "{text}");
        assert!(text.contains("https://portal.example/"), "{text}");
    }
}

#[test]
fn the_mail_of_each_topic() {
    let mails = Topic::ALL.iter().map(|&topic| {
        let mail = notices::mail_about(topic, "someone@example.org".parse().unwrap());
        format!("[{topic}] {}\n{}\n", mail.subject, mail.body)
    });
    insta::assert_snapshot!(mails.collect::<Vec<_>>().join("\n"));
}
