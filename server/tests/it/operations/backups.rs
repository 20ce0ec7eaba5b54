//! `backup`, `restore` and `move-to-postgres`.

use std::{collections::BTreeMap, fs, process::Stdio};

use carecircle::{
    audit::Filter,
    db::{Db, Location, schema},
    demo::Demo,
};
use itertools::Itertools;
use sqlx::{AssertSqlSafe, Row};
use tempfile::TempDir;

use super::rig::*;
use crate::support::{World, command::Ran, database_url};

/// Every row of every table, sorted, by a way that shares no code with a backup's rows. The
/// commands under test add to the audit log, so only its events up to `last_event` count.
async fn everything(db: &Db, last_event: i64) -> BTreeMap<String, Vec<Vec<Option<String>>>> {
    let (conn, mut all) = (&mut *db.read().await.unwrap(), BTreeMap::new());
    for schema::Table { name, columns } in schema::tables(conn, db.dialect()).await.unwrap() {
        let filter = match name.as_str() {
            "audit_events" => format!("WHERE id <= {last_event}"),
            "audit_leaves" => format!("WHERE event_id <= {last_event}"),
            "audit_head" | "audit_activity" => continue,
            _ => String::new(),
        };
        let list = columns.iter().map(|(name, _)| format!("CAST(\"{name}\" AS TEXT)")).join(", ");
        let query = sqlx::query(AssertSqlSafe(format!("SELECT {list} FROM {name} {filter}")));
        let rows = query.fetch_all(&mut *conn).await.unwrap();
        let rows = rows.iter().map(|row| (0..columns.len()).map(|at| row.get(at)).collect());
        all.insert(name, rows.sorted().collect());
    }
    all
}

/// The demo, which has some of everything, sealed. Returns the number of its last event.
async fn fill(world: &World) -> i64 {
    Demo::stage(&world.hospital, &world.folder.path().join("mail"), "").await.unwrap();
    let odd_text = "UPDATE entry_texts SET body = body || '\r\n\t\"it''s\" \\ $1 \u{2028}😀'";
    world.tamper(odd_text).await;
    done(world.run(["audit", "checkpoint", "--json"]));
    world.log(Filter::default()).await[0].id
}

struct Shelf(TempDir);

impl Shelf {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn file(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }
}

#[tokio::test]
async fn a_restored_backup_has_every_row_and_the_keys_on_either_database() {
    let (world, shelf) = (World::new().await, Shelf::new());
    let last_event = fill(&world).await;
    let before = everything(world.hospital.db(), last_event).await;
    assert!(before["entry_texts"].len() > 10 && before["audit_events"].len() > 100);
    fs::write(world.folder.path().join("later.key"), [0, 255, 10]).unwrap();
    let (file, key) = (shelf.file("backup"), done(world.run(["audit", "key", "--json"])));
    done(world.run(["backup", &file, "--json"]));

    let also_sqlite = database_url().map(|_| Vacancy::sqlite());
    for vacancy in also_sqlite.into_iter().chain([Vacancy::new().await]) {
        assert_eq!(done(vacancy.run(&["restore", &file, "--json"]))["ok"], true);
        let restored = vacancy.open().await;
        assert_eq!(everything(restored.hospital.db(), last_event).await, before);
        assert_eq!(done(restored.run(["audit", "key", "--json"])), key);
        assert_eq!(fs::read(restored.folder.path().join("later.key")).unwrap(), [0, 255, 10]);
        assert_all_sealed(&restored);
        let newest = restored.log(Filter::default()).await;
        assert_eq!(
            [newest[1].action.code(), newest[0].action.code()],
            ["back_up", "restore_backup"]
        );

        let dangling = sqlx::query("INSERT INTO staff_roles VALUES ('nobody', 'nurse')");
        assert!(dangling.execute(restored.hospital.db().writer()).await.is_err());
        #[cfg(unix)]
        for private in [restored.folder.path().join("audit.key"), file.clone().into()] {
            use std::os::unix::fs::PermissionsExt;
            assert_eq!(fs::metadata(private).unwrap().permissions().mode() & 0o077, 0);
        }
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn a_backup_made_under_load_and_piped_is_of_one_instant() {
    let ward = ward(World::new().await).await;
    let node = Node::serve(&ward, &[]);
    let traffic = Traffic::start(&ward, &[&node]).await;
    traffic.flows(5).await;
    let acknowledged = std::mem::take(&mut *traffic.ledger());

    let vacancy = Vacancy::new().await;
    let mut backup = ward.command().args(["backup", "-"]).stdout(Stdio::piped()).spawn().unwrap();
    let pipe = backup.stdout.take().unwrap();
    done(Ran::of(vacancy.command().args(["restore", "-", "--json"]).stdin(pipe)));
    assert!(backup.wait().unwrap().success());
    let ledger = traffic.finish().await;
    assert_eq!((ledger.apologies, ledger.cut_off), (0, 0));
    acknowledged.assert_kept(&vacancy.open().await).await;
}

#[tokio::test]
async fn nothing_is_overwritten_and_nothing_is_made_up() {
    let (ward, shelf) = (ward(World::new().await).await, Shelf::new());
    let file = shelf.file("backup");
    done(ward.run(["backup", &file, "--json"]));
    let written = fs::read(&file).unwrap();
    assert_unusable(&ward.run(["backup", &file]), "exists, and nothing is overwritten");
    assert_eq!(fs::read(&file).unwrap(), written);
    assert_unusable(&ward.run(["restore", &file]), "the database is not empty");

    let vacancy = Vacancy::new().await;
    assert_unusable(&vacancy.run(&["backup", &shelf.file("empty")]), "holds no hospital");
    fs::write(vacancy.folder.path().join("audit.key"), "another").unwrap();
    assert_unusable(&vacancy.run(&["restore", &file]), "audit.key exists");
    assert_eq!(shelf.0.path().read_dir().unwrap().count(), 1);

    fs::remove_file(ward.folder.path().join("audit.key")).unwrap();
    let keyless = ward.run(["backup", &shelf.file("keyless")]);
    assert!(keyless.status == 1 && keyless.stderr.contains("lacks the audit key"), "{keyless:?}");
}

#[tokio::test]
async fn a_damaged_backup_is_refused_and_leaves_the_place_empty() {
    let (ward, shelf) = (ward(World::new().await).await, Shelf::new());
    let (good, bad, vacancy) = (shelf.file("good"), shelf.file("bad"), Vacancy::new().await);
    done(ward.run(["backup", &good, "--json"]));
    let text = fs::read_to_string(&good).unwrap();
    for (damaged, cause) in [
        (String::new(), "not a CareCircle backup"),
        (text[..text.len() / 2].to_owned(), "cut short"),
        (text[..text.rfind("{\"end\"").unwrap()].to_owned(), "cut short"),
        (text.replace("Blood count", "Blood c0unt"), "the checksum is wrong"),
        (text.repeat(2), "something follows the end"),
        (text.replace("\"migrations\":[", "\"migrations\":[9999,"), "newer than this"),
        (text.replace("\"audit.key\"", "\"../audit.key\""), "does not belong here"),
        (
            text.replace("\"name\":\"people\"", "\"name\":\"folk\""),
            "the table folk has the wrong name",
        ),
    ] {
        fs::write(&bad, damaged).unwrap();
        assert_unusable(&vacancy.run(&["restore", &bad]), cause);
    }
    done(vacancy.run(&["restore", &good, "--json"]));
}

#[tokio::test]
async fn a_log_that_was_altered_before_the_backup_is_restored_and_reported() {
    let (ward, shelf, vacancy) =
        (ward(World::new().await).await, Shelf::new(), Vacancy::new().await);
    done(ward.run(["audit", "checkpoint", "--json"]));
    ward.tamper("UPDATE audit_events SET outcome = 'deny' WHERE id = 2").await;
    ward.run(["backup", &shelf.file("backup")]);
    let ran = vacancy.run(&["restore", &shelf.file("backup")]);
    assert!(ran.status == 1 && ran.stdout.contains("FAILS its check. Event 2"), "{ran:?}");
}

#[tokio::test]
async fn a_hospital_moves_from_sqlite_to_postgresql_with_its_log_intact() {
    let Vacancy { location: target @ Location::Postgres(_), .. } = Vacancy::new().await else {
        return assert_unusable(&Vacancy::sqlite().run(&["move-to-postgres"]), "--database-url");
    };
    let (world, shelf) = (Vacancy::sqlite().open().await, Shelf::new());
    let last_event = fill(&world).await;
    fs::write(shelf.file("checkpoint"), world.run(["audit", "checkpoint"]).stdout).unwrap();
    world.hospital.db().close().await;
    let node = Node::serve(&world, &[]);
    let moving = Vacancy { folder: world.folder, location: target };
    assert_unusable(&moving.run(&["move-to-postgres"]), "stop the server first");
    node.stop().await;

    let old = Db::open(&world.location).await.unwrap();
    let before = everything(&old, last_event).await;
    old.close().await;
    assert_eq!(done(moving.run(&["move-to-postgres", "--json"]))["ok"], true);
    done(moving.run(&["audit", "verify", "--json", "--checkpoint", &shelf.file("checkpoint")]));
    // A command that lacks the URL must not start an empty hospital beside the old one.
    assert_unusable(&moving.run(&["token", "list", "--database-url="]), "has moved to PostgreSQL");

    let moved = moving.open().await;
    assert_eq!(everything(moved.hospital.db(), last_event).await, before);
    done(moved.run(["token", "create", "Radiology", "--json"]));
    assert_all_sealed(&moved);
}
