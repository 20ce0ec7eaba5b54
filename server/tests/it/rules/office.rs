//! Who may register whom, and that nobody uses their office on themself.

use carecircle::{
    access::Caller,
    accounts::account,
    decision::Reason,
    domain::*,
    notify::Topic,
    records,
    registry::{
        leavers::{self, Standing},
        patients::{self, PatientDetails},
        people::{Identity, Person},
        proxies::{self, NewProxy},
        staff::{self, StaffDetails},
    },
};

use super::ward::*;

fn job(role: Role) -> StaffDetails {
    let (person, job_title) = (Person::new("Noor Aziz", None), role.to_string());
    StaffDetails { person, roles: [role].into(), job_title, ..StaffDetails::default() }
}

fn patient_of(doctor: StaffId) -> PatientDetails {
    PatientDetails {
        person: Person::new("Omar Said", None),
        born: Some("1982-09-14".parse().unwrap()),
        primary_doctor: Some(doctor),
        ..PatientDetails::default()
    }
}

fn representative(identity: Identity) -> NewProxy {
    NewProxy { identity, person: Person::new("Pia Holm", None), kind: ProxyKind::Representative }
}

#[tokio::test]
async fn the_desk_registers_patients_and_only_administrators_do_the_rest() {
    let ward = Ward::new().await;
    let (h, new) = (&ward.hospital, Identity::New);
    for (caller, registers, administers) in [
        (ward.as_alice(), false, false),
        (by(ward.dean), false, false),
        (by(ward.fay), true, false),
        (by(ward.sue), true, false),
        (by(ward.ruth), true, true),
    ] {
        let omar = patient_of(ward.cara);
        assert_eq!(permitted(patients::register(h, &caller, new, &omar).await), registers);
        let rest = [
            permitted(staff::register(h, &caller, new, &job(Role::Nurse)).await),
            permitted(patients::change(h, &caller, ward.alice, &omar).await),
            permitted(proxies::add(h, &caller, ward.alice, &representative(new)).await),
            permitted(leavers::deactivate(h, &caller, Standing::Job(ward.bob)).await),
        ];
        assert_eq!(rest, [administers; 4], "{caller:?}");
    }
}

#[tokio::test]
async fn an_administrator_never_names_themself() {
    let ward = Ward::new().await;
    let (h, ruth, hers) = (&ward.hospital, by(ward.ruth), patient_of(ward.ruth));
    let herself = representative(Identity::Known(ward.ruth.person()));
    let by_her_address = NewProxy {
        person: Person::new("Someone Else", Some("RUTH@example.org".parse().unwrap())),
        ..representative(Identity::SameAsEmail)
    };
    assert_refused(staff::change(h, &ruth, ward.ruth, &job(Role::Doctor)).await, Reason::Oneself);
    assert_refused(patients::register(h, &ruth, Identity::New, &hers).await, Reason::Oneself);
    assert_refused(patients::change(h, &ruth, ward.alice, &hers).await, Reason::Oneself);
    assert_refused(proxies::add(h, &ruth, ward.alice, &herself).await, Reason::Oneself);
    assert_refused(proxies::add(h, &ruth, ward.alice, &by_her_address).await, Reason::Oneself);
}

#[tokio::test]
async fn the_patient_is_told_of_a_new_doctor_or_proxy_even_in_quiet_mode() {
    let ward = Ward::in_mode(ConsentMode::Quiet).await;
    let (h, ruth) = (&ward.hospital, by(ward.ruth));
    let person = Person::new("Alice Quayle", Some("alice@example.org".parse().unwrap()));
    let details = PatientDetails { person, ..patient_of(ward.cara) };
    patients::change(h, &ruth, ward.alice, &details).await.unwrap();
    proxies::add(h, &ruth, ward.alice, &representative(Identity::New)).await.unwrap();
    proxies::remove(h, &ruth, ward.alice, ward.tom).await.unwrap();

    let told = [Topic::DoctorChanged, Topic::ProxyAdded, Topic::ProxyRemoved];
    assert_eq!(ward.told(ward.alice.person()).await, told);
    assert_eq!(ward.mailed().await.iter().filter(|name| *name == "alice").count(), 3);
    assert!(ward.reads(ward.cara, ward.note).await);
    assert!(!ward.reads(ward.dean, ward.note).await);
}

#[tokio::test]
async fn a_patient_removes_a_representative_and_another_proxy_cannot() {
    let ward = Ward::new().await;
    let h = &ward.hospital;
    let pia = ward.proxy("Pia Holm", ward.alice, ProxyKind::Representative).await;
    let pia = Caller::for_patient(pia, ward.alice);
    assert!(!permitted(proxies::remove(h, &pia, ward.alice, ward.tom).await));

    proxies::remove(h, &ward.as_alice(), ward.alice, ward.tom).await.unwrap();
    assert_refused(records::read(h, &ward.as_tom(), ward.labs).await, Reason::NoGround);
}

#[tokio::test]
async fn a_nurse_who_is_a_patient_has_one_account_and_keeps_her_record_on_leaving() {
    let ward = Ward::new().await;
    let (h, ruth, alice) = (&ward.hospital, by(ward.ruth), ward.alice.person());
    let nurse = staff::register(h, &ruth, Identity::Known(alice), &job(Role::Nurse)).await.unwrap();
    let account = account::load(h, alice).await.unwrap().unwrap();
    assert_eq!((account.staff.unwrap().id, account.charges[0].patient), (nurse, ward.alice));
    assert_refused(ward.read(nurse, ward.labs).await, Reason::NoGround);

    leavers::deactivate(h, &ruth, Standing::Job(nurse)).await.unwrap();
    assert_eq!(account::load(h, alice).await.unwrap().unwrap().staff, None);
    records::read(h, &ward.as_alice(), ward.labs).await.unwrap();
}
