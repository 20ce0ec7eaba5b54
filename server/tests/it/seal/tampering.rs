//! Someone who can write to the database, and has no key.

use carecircle::{audit::seal::Error, db::Dialect};
use sqlx::{Column, Row};

use super::*;

impl Log {
    async fn set_head(&self, checkpoint: &Checkpoint) {
        self.sql(format!("UPDATE audit_head SET checkpoint = '{}'", checkpoint.note)).await;
    }

    /// Builds a flawless tree over the rows as they are now, with a key of the forger's own.
    async fn reseal_as_forger(&self) {
        self.sql("DELETE FROM audit_leaves; DELETE FROM audit_head").await;
        let folder = tempfile::tempdir().unwrap();
        Sealer::new(self.hospital.db().clone(), folder.path().to_owned()).seal().await.unwrap();
    }
}

/// The columns are asked of the database, so a new one fails here until the leaf covers it.
#[tokio::test]
async fn an_edit_to_any_column_is_named() {
    let log = Log::of(7).await;
    let row = sqlx::query("SELECT * FROM audit_events").fetch_one(log.hospital.db().writer());
    let row = row.await.unwrap();
    log.sql("CREATE TABLE saved AS SELECT * FROM audit_events WHERE id = 4").await;
    assert!(row.columns().len() >= 15);
    for column in row.columns().iter().map(Column::name).filter(|&name| name != "id") {
        let is_number = matches!(row.try_get::<Option<i64>, _>(column), Ok(Some(_)));
        // An empty text is put in place of NULL, since the two must differ too.
        let other = if is_number {
            format!("{column} + 1")
        } else {
            format!("COALESCE({column} || ' ', '')")
        };
        log.sql(format!("UPDATE audit_events SET {column} = {other} WHERE id = 4")).await;
        assert_eq!(log.fault().await, Some(Fault::Edited { event: 4 }), "{column}");
        log.sql(format!(
            "UPDATE audit_events SET {column} = (SELECT {column} FROM saved) WHERE id = 4"
        ))
        .await;
        assert_eq!(log.fault().await, None, "{column}");
    }
}

#[tokio::test]
async fn each_alteration_names_its_first_event() {
    let missing = |after| Fault::Missing { after, signed: 7, by: Source::DataFolder };
    let swap =
        "UPDATE audit_events SET id = 99 WHERE id = 3; UPDATE audit_events SET id = 3 WHERE id = 6;
                UPDATE audit_events SET id = 6 WHERE id = 99";
    for (sql, fault) in [
        ("UPDATE audit_events SET outcome = 'deny' WHERE id IN (3, 6)", Fault::Edited { event: 3 }),
        (
            "UPDATE audit_events SET obligations = detail, detail = '' WHERE id = 5",
            Fault::Edited { event: 5 },
        ),
        ("DELETE FROM audit_events WHERE id IN (2, 5)", Fault::Removed { event: 2 }),
        (swap, Fault::Reordered { event: 3, now: 6 }),
        ("UPDATE audit_events SET id = 50 WHERE id = 7", Fault::Reordered { event: 7, now: 50 }),
        ("DELETE FROM audit_events WHERE id > 4", Fault::CutOff { event: 5 }),
        (
            "DELETE FROM audit_events WHERE id = 4; DELETE FROM audit_leaves WHERE event_id = 4",
            missing(Some(3)),
        ),
        (
            "DELETE FROM audit_events WHERE id > 5; DELETE FROM audit_leaves WHERE event_id > 5",
            missing(Some(5)),
        ),
        (
            "DELETE FROM audit_events; DELETE FROM audit_leaves; DELETE FROM audit_head",
            missing(None),
        ),
        ("DELETE FROM audit_head", Fault::Unsigned),
        (
            "UPDATE audit_leaves SET hashes = SUBSTR(hashes, 1, 44) WHERE event_id = 4",
            Fault::Rewritten { event: 3, last: 4 },
        ),
    ] {
        let log = Log::of(7).await;
        log.sql(sql).await;
        assert_eq!(log.fault().await, Some(fault), "{sql}");
    }
}

#[tokio::test]
async fn a_value_of_the_wrong_type_is_an_edit() {
    for change in ["at = 'noon'", "detail = CAST(detail AS BLOB)", "detail = CAST(x'ff' AS TEXT)"] {
        let log = Log::of(3).await;
        if log.hospital.db().dialect() == Dialect::Postgres {
            return;
        }
        log.sql(format!("UPDATE audit_events SET {change} WHERE id = 2")).await;
        assert_eq!(log.fault().await, Some(Fault::Edited { event: 2 }), "{change}");
    }
}

#[tokio::test]
async fn a_row_slipped_into_a_gap_is_named_and_never_sealed() {
    let log = Log(World::new().await);
    log.write(5).await;
    // As a transaction that was rolled back leaves it.
    log.sql("DELETE FROM audit_events WHERE id = 3").await;
    log.seal().await;
    assert_eq!(log.fault().await, None);

    log.forge(3).await;
    log.write(1).await;
    assert_eq!(log.seal().await.size, 5);
    assert_eq!(log.fault().await, Some(Fault::Inserted { event: 3 }));
    log.sql("UPDATE audit_head SET checkpoint = REPLACE(checkpoint, 'complete 6', 'complete 2')")
        .await;
    assert!(matches!(log.sealer().seal().await, Err(Error::WrongKey(..))));
}

#[tokio::test]
async fn rewriting_every_hash_is_caught_by_the_signature() {
    let log = Log::of(6).await;
    let genuine = log.seal().await;
    log.sql("UPDATE audit_events SET outcome = 'deny' WHERE id = 2").await;
    log.reseal_as_forger().await;
    assert_eq!(log.fault().await, Some(Fault::BadSignature { of: Source::Database }));
    assert!(matches!(log.sealer().seal().await, Err(Error::WrongKey(_, Source::Database))));

    log.set_head(&genuine).await;
    assert_eq!(log.fault().await, Some(Fault::Rewritten { event: 1, last: 6 }));
    assert!(matches!(log.sealer().seal().await, Err(Error::Inconsistent(Source::Database))));
}

#[tokio::test]
async fn going_back_to_an_earlier_checkpoint_is_caught_by_a_kept_one() {
    let log = Log::of(3).await;
    let earlier = log.seal().await;
    log.write(4).await;
    let kept = log.seal().await;
    assert_eq!(log.fault_against(Some(&earlier)).await, None);

    log.sql("DELETE FROM audit_events WHERE id > 3; DELETE FROM audit_leaves WHERE event_id > 3")
        .await;
    log.set_head(&earlier).await;
    let missing = |by| Some(Fault::Missing { after: Some(3), signed: 7, by });
    assert_eq!(log.fault().await, missing(Source::DataFolder));
    log.write(5).await;
    assert!(matches!(log.sealer().seal().await, Err(Error::Inconsistent(Source::DataFolder))));

    // With the data folder's copy gone too, only a checkpoint from elsewhere can tell.
    std::fs::remove_file(log.path("audit.checkpoint")).unwrap();
    assert_eq!(log.fault().await, None);
    assert_eq!(log.fault_against(Some(&kept)).await, missing(Source::Given));

    // Nor does it help to let the log grow past the cut, for a node that kept its own.
    log.seal().await;
    assert_eq!(log.fault_against(Some(&kept)).await, Some(Fault::Rewritten { event: 1, last: 11 }));
    std::fs::write(log.path("audit.checkpoint"), kept.note.to_string()).unwrap();
    assert!(matches!(log.sealer().seal().await, Err(Error::Inconsistent(Source::DataFolder))));
}
