//! Who, what and which operations would be permitted. Each candidate is put to the same judge as a
//! single question, but nobody is accessing anything: the log gets one row, and nothing else happens.

use super::{
    Circumstances, Found, Resource, Window,
    paging::Collector,
    question::{find_patient, find_staff},
};
use crate::{
    access::{Gate, Hospital, Result, Scene, Survey, System, Target, directory, record_facts},
    audit::{Action, Event},
    db::{Flag, Sql},
    decision::{Asker, Elsewhere},
    domain::*,
};

/// The most staff, or patients, that are examined for one page.
pub const STRIDE: usize = 250;

/// What all searches have in common.
#[derive(Debug, Clone)]
pub struct Search<'a> {
    pub hospital: &'a Hospital,
    pub system: &'a System,
    pub circumstances: Circumstances,
    pub window: Window,
}

/// The resources among which to search.
#[derive(Debug, Clone)]
pub struct Among {
    /// Without one, every patient's.
    pub patient: Option<String>,
    pub kind: Option<Kind>,
    pub sort: Sort,
}

#[derive(Debug, Clone)]
pub enum Sort {
    Entries,
    Records { labels: Option<Set<Label>> },
}

/// One thing in a patient's record, here or elsewhere.
#[derive(Debug, Clone)]
enum Item {
    Entry(EntryFacts),
    Record(Elsewhere),
}

/// One patient, with all that a decision on any [`Item`] of theirs needs.
struct Chart {
    scene: Scene,
    entries: Vec<EntryFacts>,
    has_purpose: bool,
}

impl Search<'_> {
    pub async fn subjects(
        &self,
        operation: Operation,
        resource: &Resource,
    ) -> Result<Found<StaffId>> {
        let (mut survey, found) =
            self.begin_on(resource, None, &format!("who may {operation}")).await?;
        let Some((mut chart, item)) = found else { return Ok(Found::default()) };
        let after = self.window.after.parse::<StaffId>().ok();
        let query = directory::select_staff().when("AND s.id >", after).push("ORDER BY s.id");
        let rows: Vec<directory::StaffRow> = query.limit(STRIDE).all(survey.db()).await?;
        let staff: Vec<Staff> = rows.into_iter().map(Staff::from).collect();
        let paused_at = staff.get(STRIDE - 1).map(|last| last.id.to_string());

        let mut page = Collector::new(&self.window);
        for staff in staff {
            let id = staff.id;
            survey.cast(&mut chart.scene, Asker::from_staff(staff)).await?;
            if !chart.permitted(operation, vec![item.clone()]).is_empty() {
                page.offer(id.to_string(), id);
            }
            if page.is_full() {
                break;
            }
        }
        Ok(page.finish(paused_at))
    }

    pub async fn operations(&self, subject: &str, resource: &Resource) -> Result<Found<Operation>> {
        let staff = find_staff(&mut *self.hospital.db().read().await?, subject).await?;
        let id = staff.as_ref().map(|staff| staff.id);
        let (mut survey, found) = self.begin_on(resource, id, "which actions").await?;
        let Some(((mut chart, item), staff)) = found.zip(staff) else {
            return Ok(Found::default());
        };
        survey.cast(&mut chart.scene, Asker::from_staff(staff)).await?;
        let mut page = Collector::new(&self.window);
        for &operation in Operation::ALL {
            if !chart.permitted(operation, vec![item.clone()]).is_empty() {
                page.offer(operation.to_string(), operation);
            }
        }
        Ok(page.finish(None))
    }

    pub async fn resources(
        &self,
        subject: &str,
        operation: Operation,
        among: &Among,
    ) -> Result<Found<Resource>> {
        let (staff, only) = {
            let conn = &mut *self.hospital.db().read().await?;
            let only = match &among.patient {
                Some(name) => find_patient(conn, name).await?,
                None => None,
            };
            (find_staff(conn, subject).await?, only)
        };
        let subject = staff.as_ref().map(|staff| staff.id.person());
        let event = Event { subject, patient: only, ..Event::new(Action::SearchAccess) };
        let mut survey = self.begin(event.detail(format!("what to {operation}"))).await?;
        let Some(staff) = staff.filter(|staff| staff.active) else { return Ok(Found::default()) };
        let patients = match among.patient {
            Some(_) => Vec::from_iter(only),
            None => self.patients_near(&mut survey, &staff, operation, among).await?,
        };
        // A key is a patient and then an item, and `~` comes after every item.
        let paused_at = patients.get(STRIDE - 1).map(|last| format!("{last} ~"));

        let mut page = Collector::new(&self.window);
        for patient in patients {
            let Some(mut chart) = self.chart(&mut survey, patient).await? else { continue };
            survey.cast(&mut chart.scene, Asker::from_staff(staff.clone())).await?;
            let permitted = chart.permitted(operation, among.items(&chart.entries));
            let mut found: Vec<_> =
                permitted.into_iter().filter_map(|item| item.keyed(patient)).collect();
            found.sort_by(|(a, _), (b, _)| a.cmp(b));
            found.into_iter().for_each(|(key, resource)| page.offer(key, resource));
            if page.is_full() {
                break;
            }
        }
        Ok(page.finish(paused_at))
    }

    async fn begin(&self, mut event: Event) -> Result<Survey> {
        event.add_purpose(&self.circumstances.purpose);
        let nobody = self.circumstances.nobody();
        Gate::through(self.hospital, self.system, &nobody, event).await?.survey().await
    }

    /// Begins a search about one resource, and loads that if it exists.
    async fn begin_on(
        &self,
        resource: &Resource,
        subject: Option<StaffId>,
        detail: &str,
    ) -> Result<(Survey, Option<(Chart, Item)>)> {
        let (patient, entry) = {
            let conn = &mut *self.hospital.db().read().await?;
            match resource.find(conn).await? {
                Some(Target::Patient(patient)) => (Some(patient), None),
                Some(Target::Entry(entry)) => {
                    let owner = sqlx::query_scalar("SELECT patient_id FROM entries WHERE id = $1");
                    (owner.bind(entry).fetch_optional(conn).await?, Some(entry))
                }
                Some(Target::Case(_)) | None => (None, None),
            }
        };
        let subject = subject.map(StaffId::person);
        let event = Event { patient, entry, subject, ..Event::new(Action::SearchAccess) };
        let mut event = event.detail(detail);
        if let Resource::Record { data, .. } = resource {
            event = event.kept_elsewhere(data.kind, data.as_stated().is_closed_to_proxies());
        }
        let mut survey = self.begin(event).await?;
        let Some(patient) = patient else { return Ok((survey, None)) };
        let found = self.chart(&mut survey, patient).await?.and_then(|chart| {
            let item = match resource {
                Resource::Record { data, .. } => Item::Record(data.clone()),
                Resource::Entry(_) => {
                    Item::Entry(chart.entries.iter().find(|facts| facts.id == entry)?.clone())
                }
            };
            Some((chart, item))
        });
        Ok((survey, found))
    }

    async fn chart(&self, survey: &mut Survey, patient: PatientId) -> Result<Option<Chart>> {
        let Some(scene) = survey.scene(patient).await? else { return Ok(None) };
        let entries = record_facts(survey.db(), patient).await?;
        Ok(Some(Chart { scene, entries, has_purpose: !self.circumstances.purpose.is_empty() }))
    }

    /// The next patients on whom `staff` might have a ground. It errs towards too many, since the
    /// judge has the last word on each.
    async fn patients_near(
        &self,
        survey: &mut Survey,
        staff: &Staff,
        operation: Operation,
        among: &Among,
    ) -> Result<Vec<PatientId>> {
        let from = self.window.after.split(' ').next().and_then(|id| id.parse::<PatientId>().ok());
        let mut query = Sql::new("SELECT id FROM patients WHERE TRUE").when("AND id >=", from);
        if !opens_by_role(survey, staff, operation, among).await? {
            query = query
                .push("AND (primary_doctor_id =")
                .bind(staff.id)
                .push("OR id IN (SELECT patient_id FROM rules WHERE granted_until >")
                .bind(survey.env.now)
                .push(
                    ") OR id IN (SELECT c.patient_id FROM cases c
                         JOIN memberships m ON m.case_id = c.id
                         WHERE c.closed_at IS NULL AND m.staff_id =",
                )
                .bind(staff.id)
                .push(
                    ") OR id IN (SELECT s.patient_id FROM emergencies s
                         JOIN episodes e ON e.emergency_id = s.id
                         JOIN acute_members m ON m.team_id = e.team_id WHERE m.staff_id =",
                )
                .bind(staff.id)
                .push("))");
        }
        let rows: Vec<(PatientId,)> =
            query.push("ORDER BY id").limit(STRIDE).all(survey.db()).await?;
        Ok(rows.into_iter().map(|(id,)| id).collect())
    }
}

/// Whether a hospital rule opens any of what is searched to someone with no tie to the patient.
async fn opens_by_role(
    survey: &mut Survey,
    staff: &Staff,
    operation: Operation,
    among: &Among,
) -> Result<bool> {
    let mut samples = Vec::new();
    if matches!(among.sort, Sort::Entries) {
        let query = Sql::new("SELECT DISTINCT kind, labels, made_private FROM entries");
        let rows: Vec<(Kind, Set<Label>, Flag)> = query.all(survey.db()).await?;
        for (kind, labels, Flag(made_private)) in rows {
            samples.push(EntryFacts { labels, made_private, ..EntryFacts::of_kind(kind) });
        }
    }
    let (asker, no_roles) = (Asker::Staff(staff.clone()), Set::default());
    Ok(among.items(&samples).into_iter().any(|item| {
        let facts = match item {
            Item::Entry(facts) => facts,
            Item::Record(data) => data.as_stated(),
        };
        survey.policy.stance(&asker, &survey.env, operation, &facts, &no_roles, false).gives_ground
    }))
}

impl Among {
    fn items(&self, entries: &[EntryFacts]) -> Vec<Item> {
        let wanted = |kind: Kind| self.kind.is_none_or(|only| only == kind);
        match &self.sort {
            Sort::Entries => entries
                .iter()
                .filter(|entry| wanted(entry.kind))
                .cloned()
                .map(Item::Entry)
                .collect(),
            Sort::Records { labels } => {
                let kinds = Kind::ALL.iter().copied().filter(|&kind| wanted(kind));
                kinds.map(|kind| Item::Record(Elsewhere { kind, labels: labels.clone() })).collect()
            }
        }
    }
}

impl Chart {
    fn permitted(&self, operation: Operation, mut items: Vec<Item>) -> Vec<Item> {
        let Self { scene, entries, has_purpose } = self;
        let judge = scene.judge().with_purpose(*has_purpose);
        items.retain(|item| match item {
            Item::Entry(entry) => judge.permits(operation, entry),
            Item::Record(data) => {
                let rules = (scene.facts(), &*scene.policy);
                data.decide(operation, rules, entries, *has_purpose).decision.permits()
            }
        });
        items
    }
}

impl Item {
    fn keyed(self, patient: PatientId) -> Option<(String, Resource)> {
        Some(match self {
            Self::Entry(EntryFacts { id, .. }) => {
                (format!("{patient} {}", id?), Resource::Entry(id?.to_string()))
            }
            Self::Record(data) => {
                let key = format!("{patient} {}", data.kind);
                (key, Resource::Record { patient: patient.to_string(), data })
            }
        })
    }
}
