//! The one way to load facts: a single statement, so that all of them held at one instant. They
//! are read afresh for every request, never cached.

use std::{
    collections::{BTreeSet, HashMap},
    sync::{Arc, LazyLock},
};

use serde::{Deserialize, de::DeserializeOwned};
use sqlx::{AssertSqlSafe, Row as _, any::AnyRow};

use super::{
    Hospital, PolicyVersion, Result, Target,
    acute::{self, ShiftRow, TeamRow},
    circle::{self, CircleRow},
    convoy::Errand,
    directory::{self, StaffRow},
    entries,
};
use crate::{
    db::{
        Conn, Flag, Json,
        packed::{Packed, list, maybe_parsed, nest, one, row},
    },
    decision::{
        Asker, Circle, Policy,
        emergency::{Acute, Duty},
    },
    domain::*,
};

#[derive(Debug, Clone, Default)]
pub(super) struct Wanted {
    /// By identifier or email address.
    pub staff: BTreeSet<String>,
    /// Someone who asks as a patient or a proxy.
    pub account: Option<PersonId>,
    /// These, and the case, bring their patient's circle along.
    pub entries: BTreeSet<EntryId>,
    pub patients: BTreeSet<PatientId>,
    /// With the entries that are shared with it.
    pub case: Option<CaseId>,
    /// All of this patient's entries.
    pub record: Option<PatientId>,
    /// For those who want the entries alone.
    pub without_circles: bool,
}

impl Wanted {
    pub fn asker(actor: Option<Actor>) -> Self {
        match actor {
            Some(Actor { person, capacity: Capacity::Staff }) => {
                Self { staff: [person.to_string()].into(), ..Self::default() }
            }
            _ => Self { account: actor.map(|actor| actor.person), ..Self::default() },
        }
    }

    /// Adds the target's circle, and [the entries in it](Snapshot::into_entries).
    pub fn and_all_of(self, target: Target) -> Self {
        match target {
            Target::Patient(id) => Self { patients: [id].into(), record: Some(id), ..self },
            Target::Case(id) => Self { case: Some(id), ..self },
            Target::Entry(id) => Self { entries: [id].into(), ..self },
        }
    }
}

#[derive(Debug)]
pub(super) struct Snapshot {
    pub now: Moment,
    pub settings: Settings,
    pub policy_version: PolicyVersion,
    /// Under the name by which they were wanted.
    pub staff: HashMap<String, (Staff, Duty)>,
    account: Option<AccountRow>,
    pub entries: HashMap<EntryId, (PatientId, EntryFacts)>,
    case_owner: Option<PatientId>,
    /// The entries of the record or the case, newest first.
    listed: Vec<EntryFacts>,
    circles: HashMap<PatientId, (Circle, Vec<Episode>)>,
}

impl Snapshot {
    pub fn asker(&self, Actor { person, capacity }: Actor) -> Asker {
        match (capacity, &self.account) {
            (Capacity::Staff, _) => {
                let found = self.staff.values().find(|(staff, _)| staff.id.person() == person);
                found.map_or(Asker::Inactive, |(staff, _)| Asker::from_staff(staff.clone()))
            }
            (Capacity::Patient, &Some(AccountRow { born, deceased: Some(Flag(false)) })) => {
                Asker::Patient { person, born }
            }
            (Capacity::Proxy, Some(AccountRow { deceased: None | Some(Flag(false)), .. })) => {
                Asker::Proxy(person)
            }
            _ => Asker::Inactive,
        }
    }

    pub fn duty(&self, asker: &Asker) -> Option<&Duty> {
        let id = asker.staff().ok()?.id;
        self.staff.values().map(|(_, duty)| duty).find(|duty| duty.staff == id)
    }

    /// The patient to whom a target leads, who need not exist.
    pub fn owner(&self, target: Target) -> Option<PatientId> {
        match target {
            Target::Patient(patient) => Some(patient),
            Target::Case(_) => self.case_owner,
            Target::Entry(entry) => self.entries.get(&entry).map(|&(patient, _)| patient),
        }
    }

    pub fn rules_of(&self, patient: PatientId) -> &[Rule] {
        self.circles.get(&patient).map_or(&[], |(circle, _)| &circle.rules)
    }

    /// The circle as it stands for `asker`. Its `staff` is empty, since no decision on an entry
    /// rests on who the others are.
    pub fn circle(&self, patient: PatientId, asker: &Asker) -> Option<Circle> {
        let (circle, episodes) = self.circles.get(&patient)?;
        let acute = self.duty(asker).map(|duty| Acute {
            duty: duty.clone(),
            episodes: if duty.teams.is_empty() { Vec::new() } else { episodes.clone() },
        });
        Some(Circle { acute, ..circle.clone() })
    }

    pub fn into_entries(mut self) -> Vec<EntryFacts> {
        self.listed.extend(self.entries.into_values().map(|(_, facts)| facts));
        self.listed
    }
}

/// An active account. Both are missing for someone who is no patient.
#[derive(Debug, Deserialize)]
struct AccountRow {
    #[serde(deserialize_with = "maybe_parsed")]
    born: Option<PartialDate>,
    deceased: Option<Flag>,
}

/// The statement's columns. Each thing in a list is found by a subquery of its own, which leaves
/// the planner no choice but an index, however long it takes the list to be.
///
/// `$1` is the time, and `$2` to `$7` are the fields of [`Wanted`].
static COLUMNS: LazyLock<[Packed; 8]> = LazyLock::new(|| {
    let [shift, teams] = acute::duty_of_r();
    let staff = nest(&[row("w.value"), row(directory::COLUMNS_OF_R), shift, teams]);
    let named = format!(
        "({} AND s.id = CASE WHEN w.value LIKE '%@%'
             THEN (SELECT id FROM people WHERE email = w.value) ELSE w.value END) r",
        directory::SELECT_STAFF
    );
    [
        list(&one(&staff, &named), "jsonb_array_elements_text($2::jsonb) w"),
        one(
            &row("t.born, t.deceased"),
            "people p LEFT JOIN patients t ON t.id = p.id WHERE p.id = $3 AND p.active = 1",
        ),
        entries::each("w.value", "jsonb_array_elements_text($4::jsonb) w"),
        list(
            &circle::of_w(),
            "(SELECT (SELECT patient_id FROM entries WHERE id = x.value) AS id
              FROM jsonb_array_elements_text($4::jsonb) x
              UNION SELECT value FROM jsonb_array_elements_text($5::jsonb)
              UNION SELECT patient_id FROM cases WHERE id = $6) w",
        ),
        one(&row("patient_id"), "cases WHERE id = $6"),
        entries::each("h.entry_id", "shares h WHERE h.case_id = $6"),
        entries::all_of("$7"),
        list(
            &row("h.entry_id, c.id"),
            "cases c JOIN shares h ON h.case_id = c.id WHERE c.patient_id = $7",
        ),
    ]
    .map(|column| Packed::new(format!(", {column}")))
});

type AskerRow = ((String,), StaffRow, Option<ShiftRow>, Vec<(String, TeamRow)>);

pub(super) async fn take(conn: &mut Conn, now: Moment, wanted: &Wanted) -> sqlx::Result<Snapshot> {
    let Wanted { staff, account, entries, patients, case, record, without_circles } = wanted;
    let has_target = !entries.is_empty() || !patients.is_empty() || case.is_some();
    let asked = [
        !staff.is_empty(),
        account.is_some(),
        !entries.is_empty(),
        has_target && !without_circles,
        case.is_some(),
        case.is_some(),
        record.is_some(),
        record.is_some(),
    ];
    let mut sql = "SELECT json, (SELECT COALESCE(MAX(version), 0) FROM policy_versions)".to_owned();
    for (column, asked) in COLUMNS.iter().zip(asked) {
        sql.push_str(if asked { column.on(conn) } else { ", CAST(NULL AS TEXT)" });
    }
    sql.push_str(" FROM settings");
    let query = sqlx::query(AssertSqlSafe(sql)).bind(now).bind(Json(staff)).bind(account);
    let query = query.bind(Json(entries)).bind(Json(patients)).bind(case).bind(record);
    let row = query.fetch_one(conn).await?;

    let staff = rows::<AskerRow>(&row, 2)?.map(|((name,), staff, shift, teams)| {
        let staff = Staff::from(staff);
        let duty = acute::duty_from(staff.id, shift, teams);
        (name, (staff, duty))
    });
    let lines = |index| row.try_get::<Option<&str>, usize>(index).map(Option::unwrap_or_default);
    let circles = rows(&row, 5)?.map(CircleRow::unpack).map(|both| (both.0.patient.id, both));
    Ok(Snapshot {
        now,
        settings: row.try_get::<Json<_>, _>(0)?.0,
        policy_version: row.try_get(1)?,
        staff: staff.collect(),
        account: column(&row, 3)?,
        entries: entries::by_id(lines(4)?)?,
        circles: circles.collect(),
        case_owner: column(&row, 6)?.map(|(patient,)| patient),
        listed: entries::in_order([lines(7)?, lines(8)?], rows(&row, 9)?)?,
    })
}

fn column<T: DeserializeOwned>(row: &AnyRow, index: usize) -> sqlx::Result<Option<T>> {
    Ok(row.try_get::<Option<Json<Option<T>>>, _>(index)?.and_then(|json| json.0))
}

fn rows<T: DeserializeOwned>(row: &AnyRow, index: usize) -> sqlx::Result<impl Iterator<Item = T>> {
    Ok(column::<Vec<T>>(row, index)?.into_iter().flatten())
}

/// Concurrent questions from other systems share a snapshot, taken after the last of them came.
/// They want staff, entries and patients only.
impl Errand for Wanted {
    type Outcome = Arc<(Snapshot, Arc<Policy>)>;
    const MOST: usize = 64;

    async fn run(hospital: &Hospital, errands: &[Self]) -> Result<Vec<Self::Outcome>> {
        let mut all = Self::default();
        for wanted in errands {
            all.staff.extend(wanted.staff.iter().cloned());
            all.entries.extend(&wanted.entries);
            all.patients.extend(&wanted.patients);
        }
        let taken = hospital.snapshot(&mut *hospital.db().read().await?, &all).await?;
        Ok(std::iter::repeat_n(Arc::new(taken), errands.len()).collect())
    }
}

/// The facts of one entry, if it is this patient's.
pub async fn entry_facts(
    conn: &mut Conn,
    patient: PatientId,
    entry: EntryId,
) -> sqlx::Result<Option<EntryFacts>> {
    let wanted = Wanted { entries: [entry].into(), without_circles: true, ..Wanted::default() };
    let found = timeless(conn, &wanted).await?.entries.remove(&entry);
    Ok(found.filter(|&(owner, _)| owner == patient).map(|(_, facts)| facts))
}

/// The facts of all of a patient's entries, newest first.
pub async fn record_facts(conn: &mut Conn, patient: PatientId) -> sqlx::Result<Vec<EntryFacts>> {
    Ok(timeless(conn, &Wanted { record: Some(patient), ..Wanted::default() }).await?.listed)
}

pub(crate) async fn identify(conn: &mut Conn, actor: Actor) -> sqlx::Result<Asker> {
    Ok(timeless(conn, &Wanted::asker(Some(actor))).await?.asker(actor))
}

/// For facts that do not depend on the time.
async fn timeless(conn: &mut Conn, wanted: &Wanted) -> sqlx::Result<Snapshot> {
    take(conn, Moment::from_micros(0), wanted).await
}
