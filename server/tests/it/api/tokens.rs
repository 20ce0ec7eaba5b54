//! `token`, as the real binary runs it.

use carecircle::{
    audit::Filter,
    tokens::{self, Scope},
};
use serde_json::json;

use crate::support::World;

async fn works(world: &World, secret: &str, scope: Scope) -> bool {
    tokens::authenticate(&world.hospital, Some(secret), scope, None).await.is_ok()
}

#[tokio::test]
async fn a_token_is_printed_once_and_works_until_it_is_revoked() {
    let world = World::new().await;
    let printed = world.run(["token", "create", "Radiology"]).stdout;
    let secret = printed.strip_suffix('\n').unwrap();
    assert!(works(&world, secret, Scope::Decide).await && works(&world, secret, Scope::Fhir).await);

    let stored = sqlx::query_scalar::<_, String>("SELECT id || name || hash || scopes FROM tokens");
    let stored = stored.fetch_one(world.hospital.db().writer()).await.unwrap();
    let listed = world.run(["token", "list", "--json"]);
    assert_eq!(listed.json()["tokens"][0]["scopes"], json!(["decide", "fhir"]));
    let logged = format!("{:?}", world.log(Filter::default()).await);
    assert!(![stored, listed.stdout, logged].concat().contains(secret));

    assert_eq!(world.run(["token", "revoke", "Radiology"]).status, 0);
    assert!(!works(&world, secret, Scope::Decide).await);
}

#[tokio::test]
async fn unusable_arguments_change_nothing() {
    let world = World::new().await;
    let create = || world.run(["token", "create", "Lab", "--scope", "fhir", "--json"]).json();
    let (old, new) = (create(), create());
    let cases: [(&[&str], &str); 5] = [
        (&["create", "Lab", "--scope", "all"], "decide, fhir"),
        (&["create", " "], "name"),
        (&["create", &"x".repeat(81)], "80 characters"),
        (&["revoke", "Lab"], "several tokens"),
        (&["revoke", "Pharmacy"], "no working token"),
    ];
    for (arguments, cause) in cases {
        let ran = world.run(["token"].iter().chain(arguments));
        assert!(ran.status == 2 && ran.stderr.contains(cause), "{ran:?}");
    }
    assert_eq!(world.run(["token", "revoke", old["id"].as_str().unwrap()]).status, 0);
    assert!(!works(&world, old["token"].as_str().unwrap(), Scope::Fhir).await);
    assert!(works(&world, new["token"].as_str().unwrap(), Scope::Fhir).await);
    assert_eq!(world.run(["token", "list"]).stdout.lines().count(), 2);
}
