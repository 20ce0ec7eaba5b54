//! Filling an empty database in bulk. The load then checks every answer that rests on these rows.

use std::collections::BTreeMap;

use anyhow::Result;
use carecircle::{
    access::Hospital,
    db::{Conn, Dialect},
    domain::{Moment, fold},
};
use fastrand::Rng;
use serde_json::{Value, json};
use sqlx::AssertSqlSafe;

use crate::{hospital::*, questions};

const HOUR: i64 = 3_600_000_000;
const DAY: i64 = 24 * HOUR;
/// Whatever is under way stays so, so that the data can be used again.
const LONG: i64 = 3_650 * DAY;
/// The log repeats a table of visits this many times.
const PASSES: u32 = 10;

/// In the order in which they can be filled. A `#` marks a column of numbers.
const TABLES: [(&str, &str); 20] = [
    ("organisations", "id name search"),
    ("people", "id name search email #created_at"),
    ("staff", "id job_title organisation_id supervisor_id"),
    ("staff_roles", "staff_id role"),
    ("verdicts", "staff_id #at finding note"),
    ("acute_teams", "id name search team_type organisation_id"),
    ("acute_members", "staff_id team_id"),
    ("shifts", "id staff_id #starts_at #ends_at #rostered_end"),
    ("patients", "id born primary_doctor_id mode"),
    ("proxies", "patient_id person_id kind #since"),
    ("entries", "id patient_id kind labels dated #created_at"),
    ("entry_texts", "entry_id #position author_id #written_at title body"),
    ("cases", "id patient_id code title #opened_at #closed_at"),
    ("shares", "entry_id case_id"),
    (
        "memberships",
        "id case_id staff_id role #created_at #ended_at request_id request_role request_by \
         #request_at request_why #reminded_at",
    ),
    ("case_events", "case_id #position #at happening staff_id role"),
    ("tasks", "id case_id title reads writes #awaits_turn membership_id #times_out_at #created_at"),
    (
        "rules",
        "id patient_id made_by #patients_own #made_at terms denied_id grantee_id #granted_until",
    ),
    ("emergencies", "id patient_id starter_id"),
    (
        "episodes",
        "id emergency_id team_id origin opened_by reason #invited_at #treating_at #revoked_at \
         #notes_until ending",
    ),
];
const VISITS: (&str, &str) = ("visits", "#n actor_id action patient_id entry_id outcome reasons");

/// Rows by table. One that is too short ends in nulls.
#[derive(Default)]
struct Rows(BTreeMap<&'static str, Vec<Value>>);

impl Rows {
    fn add(&mut self, table: &'static str, row: Value) {
        self.0.entry(table).or_default().push(row);
    }
}

pub async fn fill(hospital: &Hospital, size: Size) -> Result<()> {
    let (now, conn) = (hospital.now(), &mut *hospital.db().writer().acquire().await?);
    if Dialect::of(conn) == Dialect::Sqlite {
        run(conn, "PRAGMA cache_size = -2000000").await?;
    }
    run(conn, "BEGIN").await?;
    for unit in 0..size.units {
        let mut rows = Rows::default();
        staff_of(unit, now.micros(), &mut rows);
        for patient in (unit * UNIT..(unit + 1) * UNIT).map(Patient) {
            record_of(patient, now.micros(), &mut rows);
            cases_of(patient, now.micros(), &mut rows);
            rules_of(patient, now, &mut rows);
            emergency_of(patient, now.micros(), &mut rows);
        }
        for table in TABLES {
            insert(conn, table, rows.0.remove(table.0).unwrap_or_default()).await?;
        }
    }
    fill_log(conn, size, now.micros()).await?;
    run(conn, "COMMIT").await
}

fn staff_of(unit: u32, now: i64, rows: &mut Rows) {
    let (organisation, name) = (id("organisation", unit / 10, 0), format!("Site {}", unit / 10));
    if unit.is_multiple_of(10) {
        rows.add("organisations", json!([organisation, name, fold(&name)]));
    }
    for post in 0..STAFF_IN_UNIT {
        let staff = Staff::of(unit, post);
        let (who, name, role) = (staff.id(), staff.name(), staff.role());
        let supervisor = (post > 0).then(|| Staff::of(unit, 0).id());
        rows.add("people", json!([who, name, fold(&name), staff.email(), now - LONG]));
        rows.add("staff", json!([who, role, organisation, supervisor]));
        rows.add("staff_roles", json!([who, role]));
        if role == "nurse" {
            rows.add("verdicts", json!([who, now - 40 * DAY, "justified", ""]));
        }
        if post >= post::MEDIC {
            let past = (1..60).map(|day| (now - day * DAY, now - day * DAY + 8 * HOUR));
            let current = (post != post::NIGHT_MEDIC).then_some((now - HOUR, now + LONG));
            for (part, (starts, ends)) in (0..).zip(past.chain(current)) {
                rows.add("shifts", json!([id("shift", staff.0, part), who, starts, ends, ends]));
            }
        }
    }
    let teams = [
        ("ambulance", [post::MEDIC, post::NIGHT_MEDIC]),
        ("hospital", [post::ACUTE_DOCTOR, post::ACUTE_NURSE]),
    ];
    for (kind, members) in teams {
        let (team, name) = (id(kind, unit, 0), format!("{kind} {unit}"));
        rows.add("acute_teams", json!([team, name, name, kind, organisation]));
        for post in members {
            rows.add("acute_members", json!([Staff::of(unit, post).id(), team]));
        }
    }
}

fn record_of(patient: Patient, now: i64, rows: &mut Rows) {
    let (who, name, doctor) = (patient.id(), patient.name(), patient.doctor().id());
    let email = format!("patient{}@home.example", patient.0);
    let born = format!("{}-03-{:02}", 1935 + patient.0 % 65, 1 + patient.0 % 28);
    rows.add("people", json!([who, name, fold(&name), email, now - LONG]));
    rows.add("patients", json!([who, born, doctor, "ask_first"]));
    if patient.has_proxy() {
        rows.add("proxies", json!([who, Patient(patient.0 - 1).id(), "representative", now - DAY]));
    }
    for place in patient.entries() {
        let (kind, labels) = ENTRIES.get(place as usize).unwrap_or(&ENTRIES[place as usize % 5]);
        let (entry, at) = (patient.entry(place), now - DAY - i64::from(place) * HOUR);
        let dated = format!("{}-{:02}-{:02}", 2005 + place % 20, 1 + place % 12, 1 + place % 28);
        let (title, body) = (format!("Finding {place}"), "Seen today, and doing well. ".repeat(6));
        rows.add("entries", json!([entry, who, kind, labels, dated, at]));
        rows.add("entry_texts", json!([entry, 0, doctor, at, title, body]));
    }
}

fn cases_of(patient: Patient, now: i64, rows: &mut Rows) {
    let (who, doctor) = (patient.id(), patient.doctor().id());
    let closed = (id("closed case", patient.0, 0), now - 300 * DAY, Some(now - 200 * DAY));
    let open = patient.has_open_case().then(|| (patient.open_case(), now - 9 * DAY, None));
    for (nth, (case, opened, ended)) in (0..).zip([closed].into_iter().chain(open)) {
        let code = format!("{}{nth}", patient.0);
        rows.add("cases", json!([case, who, code, "Chest pain", opened, ended]));
        for place in 0..=entry::NOTE {
            rows.add("shares", json!([patient.entry(place), case]));
        }
        let team = [
            (patient.doctor(), "main"),
            (patient.nurse(), "action"),
            (patient.staff(post::ADVISER), "thought"),
            (patient.staff(post::TASK_NURSE), "task_only"),
        ];
        let member = |place: u32| id("membership", patient.0, nth * 8 + place);
        for (place, (staff, role)) in (0..).zip(team) {
            rows.add("memberships", json!([member(place), case, staff.id(), role, opened, ended]));
            rows.add("case_events", json!([case, place, opened, "joined", staff.id(), role]));
        }
        if ended.is_some() {
            continue;
        }
        let (task, title) = (id("task", patient.0, 0), "Check the medicines");
        let row = json!([task, case, title, "prescription", "", 0, member(3), now + LONG, opened]);
        rows.add("tasks", row);
        if patient.has_request() {
            let (nurse, asked) = (patient.staff(post::WAITING_NURSE), id("request", patient.0, 0));
            let (place, nurse) = (member(4), nurse.id());
            let row =
                json!([place, case, nurse, null, now, null, asked, "action", doctor, now, "", now]);
            rows.add("memberships", row);
        }
    }
}

fn rules_of(patient: Patient, now: Moment, rows: &mut Rows) {
    let (other, until) = (patient.staff(post::CONSULTANT).id(), now.micros() + LONG);
    let (terms, denied, grantee) = if patient.denies() {
        (json!({ "denial": { "who": other, "in_emergency": false } }), Some(other), None)
    } else if patient.withholds() {
        let terms = json!({ "what": { "entry": patient.entry(entry::FIRST_LAB) },
            "from": "all_staff", "writing_only": false, "in_emergency": false });
        (json!({ "withholding": terms }), None, None)
    } else if patient.grants() {
        let terms = json!({ "who": other, "reads": ["lab_report"], "writes": [],
            "until": Moment::from_micros(until) });
        (json!({ "grant": terms }), None, Some(other))
    } else {
        return;
    };
    let (rule, who, terms) = (id("rule", patient.0, 0), patient.id(), terms.to_string());
    let until = grantee.map(|_| until);
    rows.add("rules", json!([rule, who, who, 1, now.micros(), terms, denied, grantee, until]));
}

fn emergency_of(patient: Patient, now: i64, rows: &mut Rows) {
    let (began, future) = (now - 90 * DAY, now + LONG);
    let (treating, revoked, notes_until) = match patient.place() {
        emergency::INVITED => (None, future, future),
        emergency::TREATING => (Some(began), future, future),
        emergency::EXTRA_TIME => (Some(began), began + HOUR, future),
        place if place == emergency::OVER || place % 20 == 7 => {
            (Some(began), began + HOUR, began + 2 * HOUR)
        }
        _ => return,
    };
    let (session, episode) = (id("emergency", patient.0, 0), id("episode", patient.0, 0));
    let (team, by) = (id("ambulance", patient.unit(), 0), patient.staff(post::ACUTE_DOCTOR).id());
    let (origin, ending) = ("handover", "time_out");
    rows.add("emergencies", json!([session, patient.id(), by]));
    rows.add(
        "episodes",
        json!([
            episode,
            session,
            team,
            origin,
            by,
            "",
            began,
            treating,
            revoked,
            notes_until,
            ending
        ]),
    );
}

/// A year of the same mix as the load's. The indexes are built afterwards, which is far quicker.
async fn fill_log(conn: &mut Conn, size: Size, now: i64) -> Result<()> {
    let columns = "n BIGINT, actor_id TEXT, action TEXT, patient_id TEXT, entry_id TEXT,
        outcome TEXT, reasons TEXT";
    run(conn, format!("CREATE TEMPORARY TABLE visits ({columns})")).await?;
    let (visits, mut rng) = (size.patients() * EVENTS_EACH / PASSES, Rng::with_seed(1));
    for first in (0..visits).step_by(UNIT as usize) {
        let rows = (first..first + UNIT).map(|n| {
            let asked = questions::any(size, &mut rng);
            let (who, patient) = (asked.staff.id(), asked.patient);
            let entry = patient.entry(asked.entry.unwrap_or(entry::HISTORY));
            json!([n, who, asked.action, patient.id(), entry, asked.outcome, asked.reason])
        });
        insert(conn, VISITS, rows.collect()).await?;
    }
    let indexes: Vec<(String, String)> = sqlx::query_as(match Dialect::of(conn) {
        Dialect::Sqlite => {
            "SELECT name, sql FROM sqlite_master WHERE type = 'index' AND tbl_name = 'audit_events'"
        }
        Dialect::Postgres => {
            "SELECT CAST(indexname AS TEXT), indexdef FROM pg_indexes
             WHERE tablename = 'audit_events' AND indexname NOT LIKE '%pkey'"
        }
    })
    .fetch_all(&mut *conn)
    .await?;
    for (name, _) in &indexes {
        run(conn, format!("DROP INDEX {name}")).await?;
    }
    let step = 365 * DAY / i64::from(visits * PASSES);
    for pass in 0..PASSES {
        let start = now - 366 * DAY + i64::from(pass * visits) * step;
        let copy = format!(
            "INSERT INTO audit_events (at, actor_id, capacity, origin, action, patient_id, entry_id,
                 outcome, reasons, rules, obligations, detail)
             SELECT {start} + n * {step}, actor_id, 'staff', 'Records (10.0.0.5)', action,
                 patient_id, entry_id, outcome, reasons, '', '', '' FROM visits"
        );
        run(conn, copy).await?;
    }
    for (_, definition) in indexes {
        run(conn, definition).await?;
    }
    Ok(())
}

async fn insert(conn: &mut Conn, (table, columns): (&str, &str), rows: Vec<Value>) -> Result<()> {
    let values = columns.split_whitespace().enumerate().map(|(place, column)| {
        let kind = if column.starts_with('#') { "BIGINT" } else { "TEXT" };
        format!("CAST(value ->> {place} AS {kind})")
    });
    let names: Vec<&str> = columns.split_whitespace().map(|it| it.trim_matches('#')).collect();
    let source = match Dialect::of(conn) {
        Dialect::Sqlite => "jsonb_each($1)",
        Dialect::Postgres => "jsonb_array_elements($1::jsonb)",
    };
    let (names, values) = (names.join(", "), values.collect::<Vec<_>>().join(", "));
    let insert = format!("INSERT INTO {table} ({names}) SELECT {values} FROM {source}");
    sqlx::query(AssertSqlSafe(insert)).bind(Value::Array(rows).to_string()).execute(conn).await?;
    Ok(())
}

pub async fn run(conn: &mut Conn, statement: impl Into<String>) -> Result<()> {
    sqlx::raw_sql(AssertSqlSafe(statement.into())).execute(conn).await?;
    Ok(())
}
