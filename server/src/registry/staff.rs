//! Registering, changing and finding staff.

use super::{
    organisations,
    people::{self, Identity, Person},
    roles,
};
use crate::{
    access::{
        Caller, Error, Gate, Hospital, Result, Work,
        directory::{self, StaffRow},
    },
    accounts::{account::Login, invitations},
    audit::{Action, Event},
    decision::{Reason, office},
    domain::{Paged, PersonId, Problems, Role, Set, Staff, StaffId, limit},
    tasks::warnings,
};

#[derive(Debug, Clone, Default)]
pub struct StaffDetails {
    pub person: Person,
    pub roles: Set<Role>,
    pub job_title: String,
    /// By name; empty for none.
    pub organisation: String,
    /// May be empty.
    pub department: String,
    pub supervisor: Option<StaffId>,
}

impl StaffDetails {
    /// The details as they would be stored, and what is wrong with them.
    pub fn checked(&self, problems: &mut Problems) -> Self {
        let person = self.person.checked(problems);
        if self.roles.is_empty() {
            problems.add("roles", "Choose at least one role");
        }
        Self {
            person,
            job_title: problems.line("job_title", "a job title", &self.job_title, limit::NAME),
            organisation: problems.optional_line(
                "organisation",
                "the organisation",
                &self.organisation,
                limit::NAME,
            ),
            department: problems.optional_line(
                "department",
                "the department",
                &self.department,
                limit::NAME,
            ),
            ..self.clone()
        }
    }
}

/// Registers a member of staff, and mails them an invitation if they have an address. The
/// operator passes a link on by hand, since mail may not be set up yet.
pub async fn register(
    hospital: &Hospital,
    caller: &Caller,
    identity: Identity,
    details: &StaffDetails,
) -> Result<StaffId> {
    let event = Event::new(Action::RegisterStaff).detail(&details.roles);
    let mut gate = Gate::alone(hospital, caller, event).await?;
    let existing = identity.find(gate.db(), &details.person).await?;
    let id = existing.unwrap_or_else(PersonId::random);
    gate.note(|event| event.about(id));
    let verdict = office::not_on_self(gate.asker(), [id]);
    let (mut work, ()) = gate.admit_administrator_to(verdict).await?;
    create(&mut work, id, details).await?;
    if *caller != Caller::Operator {
        invitations::welcome(&mut work, id).await?;
    }
    work.commit().await?;
    Ok(id.as_staff())
}

/// Makes `id` a member of staff, adding the person too if they are new. The caller logs it.
pub(crate) async fn create(work: &mut Work, id: PersonId, details: &StaffDetails) -> Result<()> {
    let details = valid(work, id.as_staff(), details, None).await?;
    people::ensure(work, id, &details.person).await?;
    let insert =
        sqlx::query("INSERT INTO staff (id, job_title) VALUES ($1, '') ON CONFLICT DO NOTHING");
    if insert.bind(id).execute(work.db()).await?.rows_affected() == 0 {
        return Err(Error::invalid("email", "This person is already registered as staff"));
    }
    store_job(work, id.as_staff(), &details).await
}

pub async fn change(
    hospital: &Hospital,
    caller: &Caller,
    id: StaffId,
    details: &StaffDetails,
) -> Result<()> {
    let event = Event::new(Action::ChangeStaff).about(id.person()).detail(&details.roles);
    let mut gate = Gate::alone(hospital, caller, event).await?;
    let old = directory::staff(gate.db(), id).await?.ok_or(Reason::NoGround);
    let verdict = office::not_on_self(gate.asker(), [id.person()]);
    let (mut work, old) = gate.admit_administrator_to(verdict.and(old)).await?;
    let details = valid(&mut work, id, details, old.supervisor).await?;
    people::change(&mut work, id.person(), &details.person).await?;
    store_job(&mut work, id, &details).await?;
    if !old.roles.is_subset(&details.roles) {
        warnings::warn_teams_of(&mut work, id).await?;
    }
    work.commit().await
}

async fn valid(
    work: &mut Work,
    id: StaffId,
    details: &StaffDetails,
    old_supervisor: Option<StaffId>,
) -> Result<StaffDetails> {
    let mut problems = Problems::default();
    let details = details.checked(&mut problems);
    if let Some(supervisor) = details.supervisor.filter(|&new| Some(new) != old_supervisor) {
        let active =
            directory::staff(work.db(), supervisor).await?.is_some_and(|staff| staff.active);
        if !active || supervisor == id {
            problems.add("supervisor", "Choose another current member of staff as supervisor");
        }
    }
    problems.into_result()?;
    Ok(details)
}

/// Sets roles, job title, organisation and supervisor. The caller checks and logs them.
pub(crate) async fn store_job(work: &mut Work, id: StaffId, details: &StaffDetails) -> Result<()> {
    roles::check_holder(work, id, &details.roles).await?;
    let organisation = match details.organisation.as_str() {
        "" => None,
        name => Some(organisations::ensure(work, name).await?),
    };
    sqlx::query(
        "UPDATE staff SET job_title = $2, organisation_id = $3, supervisor_id = $4,
             department = $5
         WHERE id = $1",
    )
    .bind(id)
    .bind(&details.job_title)
    .bind(organisation)
    .bind(details.supervisor)
    .bind(&details.department)
    .execute(work.db())
    .await?;
    sqlx::query("DELETE FROM staff_roles WHERE staff_id = $1").bind(id).execute(work.db()).await?;
    for &role in details.roles.iter() {
        let insert = sqlx::query("INSERT INTO staff_roles (staff_id, role) VALUES ($1, $2)");
        insert.bind(id).bind(role).execute(work.db()).await?;
    }
    Ok(())
}

/// Everyone on the staff, leavers too, for administrators.
pub async fn list(
    hospital: &Hospital,
    caller: &Caller,
    query: &str,
    page: usize,
) -> Result<Paged<Staff>> {
    let gate = Gate::open(hospital, caller, Action::ViewStaff).await?;
    let work = gate.admit_administrator().await?;
    let found = directory::select_staff().and_person_named(query).push("ORDER BY p.search, p.id");
    let found: Paged<StaffRow> = found.paged(&mut *work.then_read().await?, page).await?;
    Ok(found.map(Staff::from))
}

/// What anyone who is signed in may know of a member of staff.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Colleague {
    pub id: StaffId,
    pub name: String,
    pub job_title: String,
    pub organisation: Option<String>,
}

impl From<&Staff> for Colleague {
    fn from(staff: &Staff) -> Self {
        Self {
            id: staff.id,
            name: staff.name.clone(),
            job_title: staff.job_title.clone(),
            organisation: staff.organisation.as_ref().map(|organisation| organisation.name.clone()),
        }
    }
}

/// Whom to look for among current staff.
#[derive(Debug, Clone, Copy)]
pub enum Wanted<'a> {
    Named { query: &'a str, role: Option<Role>, most: usize },
    Exactly(StaffId),
}

pub async fn find(
    hospital: &Hospital,
    caller: &Caller,
    wanted: Wanted<'_>,
) -> Result<Vec<Colleague>> {
    let gate = Gate::open(hospital, caller, Action::ViewStaff).await?;
    let verdict = office::look_up_staff(gate.asker());
    let work = gate.check(verdict).await?;
    let query = match wanted {
        Wanted::Exactly(id) => directory::select_staff().push("AND s.id =").bind(id),
        Wanted::Named { query, role, most } => {
            let mut sql = directory::select_staff().push("AND s.active = 1 AND p.active = 1");
            if let Some(role) = role {
                sql = sql
                    .push("AND s.id IN (SELECT staff_id FROM staff_roles WHERE role =")
                    .bind(role)
                    .push(")");
            }
            sql.and_person_named(query).push("ORDER BY p.search, p.id").limit(most)
        }
    };
    let found: Vec<StaffRow> = query.all(&mut *work.then_read().await?).await?;
    Ok(found.into_iter().map(|row| Colleague::from(&Staff::from(row))).collect())
}

#[derive(Debug, Clone)]
pub struct StaffFile {
    pub staff: Staff,
    pub login: Login,
    pub supervisor: Option<Colleague>,
    /// How many living patients have them as primary doctor.
    pub patients: i64,
}

pub async fn file(hospital: &Hospital, caller: &Caller, id: StaffId) -> Result<StaffFile> {
    let mut gate =
        Gate::open(hospital, caller, Event::new(Action::ViewStaff).about(id.person())).await?;
    let found =
        directory::staff(gate.db(), id).await?.zip(Login::of(gate.db(), id.person()).await?);
    let (mut work, (staff, login)) =
        gate.admit_administrator_to(found.ok_or(Reason::NoGround)).await?;
    let supervisor =
        directory::several(work.db(), staff.supervisor).await?.first().map(Colleague::from);
    let patients = sqlx::query_scalar(
        "SELECT COUNT(*) FROM patients WHERE primary_doctor_id = $1 AND deceased = 0",
    );
    let patients = patients.bind(id).fetch_one(work.db()).await?;
    work.commit().await?;
    Ok(StaffFile { staff, login, supervisor, patients })
}
