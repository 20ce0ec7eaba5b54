//! What a staff list does to the register.

use carecircle::{
    audit::{Action, Filter},
    decision::Reason,
    domain::{Role, Staff},
    lists::staff::Status,
    registry::staff,
};
use serde_json::json;

use super::*;

const LIST: &str = "Name,Email,Role,Job title,Organisation,Supervisor
Bob Lindqvist,bob@example.org,Billing; Lab Technician,,Annexe,cara@example.org
Cara Mbeki,cara@example.org,coordinator and doctor,Consultant,,DEAN@example.org
";

async fn everyone(world: &World) -> Vec<Staff> {
    staff::list(&world.hospital, &Caller::Operator, "", 1).await.unwrap().items
}

async fn import(world: &World, caller: Caller, list: &str) -> lists::Result<Report> {
    lists::staff::import(&world.hospital, &caller, file(list), Mode::Import).await
}

#[tokio::test]
async fn a_list_is_previewed_and_then_registered_and_invited_once() {
    let world = World::new().await;
    let dean = world.staff("Dean Okafor", Role::Doctor).await;
    let path = world.folder.path().join("staff.csv");
    std::fs::write(&path, LIST).unwrap();
    let run = async |options: &[&str]| {
        let before = world.log(Filter::default()).await.len();
        let ran =
            world.run(["import", "staff", "--json", path.to_str().unwrap()].iter().chain(options));
        assert_eq!(ran.status, 0, "{ran:?}");
        let bob = &ran.json()["staff"][0];
        assert_eq!(
            json!([bob["name"], bob["email"], bob["roles"]]),
            json!(["Bob Lindqvist", "bob@example.org", ["billing", "lab_technician"]])
        );
        (ran.json()["added"].as_u64().unwrap(), world.log(Filter::default()).await.len() > before)
    };
    assert_eq!(run(&["--dry-run"]).await, (2, false));
    assert_eq!(everyone(&world).await.len(), 1);
    assert_eq!([run(&[]).await, run(&[]).await], [(2, true), (0, false)]);

    let [bob, cara, _] = &everyone(&world).await[..] else { panic!("not three") };
    assert_eq!((bob.supervisor, cara.supervisor), (Some(cara.id), Some(dean)));
    assert_eq!([&bob.job_title, &cara.job_title], ["Billing, lab technician", "Consultant"]);
    assert_eq!(bob.organisation.as_ref().unwrap().name, "Annexe");
    let invited = world.log(Filter { actions: vec![Action::Invite], ..Filter::default() }).await;
    assert_eq!(invited.len(), 2);
}

#[tokio::test]
async fn every_faulty_row_is_named_and_nothing_is_kept() {
    let world = World::new().await;
    let dean = world.staff("Dean Okafor", Role::Doctor).await;
    world.patient("Alice Quayle", "1970-05-01", dean).await;
    world.mail().await;
    let list = "name,email,role,supervisor
        Good,good@example.org,nurse,wizard@example.org
        ,nameless@example.org,nurse
        Wiz,wizard@example.org,wizard
        No Address,nowhere,nurse
        No Role,none@example.org,
        Again,GOOD@example.org,nurse
        Hen,hen@example.org,nurse,egg@example.org
        Egg,egg@example.org,nurse,hen@example.org
        Lost,lost@example.org,nurse,ghost@example.org
        Dean Okafor,dean@example.org,administrator
        Mallory,alice@example.org,doctor";
    let faults = [
        "row 3: Enter a name",
        "row 4: The hospital has no role",
        "row 5: “nowhere” is not an email address",
        "row 6: Choose at least one role",
        "row 7: good@example.org is on row 2 too",
        "row 9: They would be their own supervisor",
        "row 10: The supervisor ghost@example.org is neither",
        "row 11: Dean Okafor is registered, with other roles (doctor)",
        "row 12: Alice Quayle already uses alice@example.org",
    ];
    assert_faults(import(&world, Caller::Operator, list).await, &faults);
    assert_eq!((everyone(&world).await.len(), world.mail().await.len()), (1, 0));
}

#[tokio::test]
async fn only_an_administrator_imports_and_never_changes_themself() {
    let world = World::new().await;
    let dean = world.staff("Dean Okafor", Role::Doctor).await;
    let ruth = Caller::staff(world.staff("Ruth Haddad", Role::Administrator).await);
    let alice = world.patient("Alice Quayle", "1970-05-01", dean).await;
    world.mail().await;
    for list in [LIST, "not a list"] {
        let refused = import(&world, Caller::staff(dean), list).await;
        assert!(matches!(refused, Err(Error::Access(e)) if e.is_refusal(Reason::NoGround)));
    }
    let list = |roles| {
        format!(
            "name;email;role\nRuth Haddad;ruth@example.org;{roles}\nalice quayle;alice@example.org;billing\nBob;bob@example.org;nurse"
        )
    };
    let promotion = import(&world, ruth, &list("administrator, doctor")).await;
    assert_faults(promotion, &["row 2: Ruth Haddad is registered, with other roles"]);

    let report = import(&world, ruth, &list("administrator")).await.unwrap();
    let statuses: Vec<Status> = report.staff.iter().map(|listed| listed.status).collect();
    assert_eq!(statuses, [Status::AlreadyStaff, Status::Joining, Status::New]);
    assert_eq!(everyone(&world).await[0].id.person(), alice.person());
    let mut invited: Vec<String> = world.mail().await.into_iter().map(|mail| mail.to).collect();
    invited.sort();
    assert_eq!(invited, ["alice@example.org", "bob@example.org"]);
}
