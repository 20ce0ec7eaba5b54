//! The hospital's own roles, separation of duty, and limits on holders.

use carecircle::{
    access::{Error, Result},
    cases::team,
    decision::Reason,
    domain::*,
    registry::{
        leavers::{self, Standing},
        people::{Identity, Person},
        settings,
        staff::{self, StaffDetails},
    },
};

use crate::rules::ward::*;

fn details(roles: &str) -> StaffDetails {
    let (person, job_title) = (Person::new("Someone New", None), "New".to_owned());
    StaffDetails { person, roles: roles.parse().unwrap(), job_title, ..StaffDetails::default() }
}

async fn hire(ward: &Ward, roles: &str) -> Result<StaffId> {
    staff::register(&ward.hospital, &by(ward.ruth), Identity::New, &details(roles)).await
}

async fn set(ward: &Ward, edit: impl FnOnce(&mut RoleRules)) -> Result<()> {
    settings::edit(&ward.hospital, &by(ward.ruth), |settings| edit(&mut settings.roles)).await
}

#[track_caller]
fn assert_invalid(result: Result<impl std::fmt::Debug>, words: &str) {
    assert!(
        matches!(&result, Err(Error::Invalid(problems)) if problems.to_string().contains(words)),
        "{result:?}"
    );
}

#[tokio::test]
async fn the_shipped_separations_hold_on_registering_and_on_changing() {
    let ward = Ward::new().await;
    for pair in ["doctor pharmacist", "doctor front_desk", "nurse front_desk"] {
        assert_invalid(hire(&ward, pair).await, "Nobody can be both");
        assert_invalid(
            staff::change(&ward.hospital, &by(ward.ruth), ward.bob, &details(pair)).await,
            "Nobody can be both",
        );
    }
    hire(&ward, "doctor nurse").await.unwrap();
}

#[tokio::test]
async fn a_role_exists_once_it_is_added_and_stays_while_it_is_held() {
    let ward = Ward::new().await;
    let midwife: Role = "midwife".parse().unwrap();
    assert_invalid(hire(&ward, "midwife").await, "no role `midwife`");
    set(&ward, |rules| rules.own.insert(midwife)).await.unwrap();
    hire(&ward, "midwife").await.unwrap();
    assert_invalid(set(&ward, |rules| rules.retire(midwife)).await, "Someone New");
}

#[tokio::test]
async fn a_separation_can_allow_some_of_a_set_and_never_starts_out_broken() {
    let ward = Ward::new().await;
    let apart = |most| Separation { roles: "billing secretary coordinator".parse().unwrap(), most };
    hire(&ward, "billing secretary").await.unwrap();
    assert_invalid(set(&ward, |rules| rules.separations.push(apart(1))).await, "Someone New");
    set(&ward, |rules| rules.separations.push(apart(2))).await.unwrap();
    assert_invalid(hire(&ward, "billing secretary coordinator").await, "more than 2");
}

#[tokio::test]
async fn a_limit_counts_current_staff_and_holds_for_someone_coming_back() {
    let ward = Ward::new().await;
    let limit =
        |most| move |rules: &mut RoleRules| rules.most_holders = [(Role::Doctor, most)].into();
    assert_invalid(set(&ward, limit(1)).await, "2 hold the role doctor");
    set(&ward, limit(2)).await.unwrap();
    assert_invalid(hire(&ward, "doctor").await, "is full");

    let (h, ruth) = (&ward.hospital, by(ward.ruth));
    leavers::deactivate(h, &ruth, Standing::Job(ward.cara)).await.unwrap();
    let (one, other) = tokio::join!(hire(&ward, "doctor"), hire(&ward, "doctor"));
    assert!(one.is_ok() != other.is_ok(), "{one:?} {other:?}");
    assert_invalid(leavers::reactivate(h, &ruth, Standing::Job(ward.cara)).await, "is full");
}

#[tokio::test]
async fn a_team_role_limit_counts_those_who_wait() {
    let ward = Ward::new().await;
    set(&ward, |rules| rules.most_on_team = [(TeamRole::Thought, 1)].into()).await.unwrap();
    ward.add(ward.cara, TeamRole::Thought).await;
    let second =
        team::add(&ward.hospital, &by(ward.dean), ward.member(ward.bob), TeamRole::Thought).await;
    assert_refused(second, Reason::TeamRoleFull);
    ward.enlist(ward.bob, TeamRole::Action).await;
    assert_refused(ward.set_role(ward.bob, TeamRole::Thought).await, Reason::TeamRoleFull);
}

#[tokio::test]
async fn a_staff_list_keeps_to_the_roles_and_their_separation() {
    let ward = Ward::new().await;
    set(&ward, |rules| rules.own.insert("social_worker".parse().unwrap())).await.unwrap();
    let import = |roles: &str| {
        let file = ward.folder.path().join("staff.csv");
        std::fs::write(
            &file,
            format!("Name,Email,Role,Dept\nIda,ida@example.org,{roles},Ward 4\n"),
        )
        .unwrap();
        ward.run(["import", "staff", "--json", file.to_str().unwrap()])
    };
    let refused = import("doctor pharmacist");
    assert!(refused.status == 2 && refused.stderr.contains("Nobody can be both"), "{refused:?}");
    assert_eq!(
        import("Social Worker; nurse").json()["staff"][0]["roles"],
        serde_json::json!(["nurse", "social_worker"])
    );
    let ida = staff::list(&ward.hospital, &by(ward.ruth), "ida", 1).await.unwrap().items.remove(0);
    assert_eq!(ida.department, "Ward 4");
}
