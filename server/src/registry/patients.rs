//! Registering, changing and finding patients. Nothing here touches a record's content.

use sqlx::FromRow;

use super::{
    people::{self, Identity, Person},
    staff::Colleague,
};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Target, Work, directory},
    accounts::{account::Login, invitations, sign_in},
    audit::{Action, Event},
    db::{Conn, Flag, Sql},
    decision::{Asker, Circle, choices, office},
    domain::*,
    notify::{Delivery, Notice, Topic},
};

#[derive(Debug, Clone, Default)]
pub struct PatientDetails {
    pub person: Person,
    pub born: Option<PartialDate>,
    pub deceased: bool,
    pub primary_doctor: Option<StaffId>,
    /// Who hears of answers that are taken down for the patient. May be empty.
    pub contact: Person,
}

impl PatientDetails {
    /// The details as they would be stored, and what is wrong with them.
    pub fn checked(&self, problems: &mut Problems) -> Self {
        let person = self.person.checked(problems);
        let name = problems.optional_line(
            "contact_name",
            "the contact's name",
            &self.contact.name,
            limit::NAME,
        );
        Self { person, contact: Person { name, ..self.contact.clone() }, ..self.clone() }
    }
}

/// Registers a patient, and mails them an invitation if they have an address and are of age.
pub async fn register(
    hospital: &Hospital,
    caller: &Caller,
    identity: Identity,
    details: &PatientDetails,
) -> Result<PatientId> {
    let mut gate = Gate::alone(hospital, caller, Action::RegisterPatient).await?;
    let id = identity.find(gate.db(), &details.person).await?.unwrap_or_else(PersonId::random);
    gate.note(|event| event.patient(id.as_patient()));
    let named = [Some(id), details.primary_doctor.map(StaffId::person)].into_iter().flatten();
    let verdict =
        office::register_patients(gate.asker()).and(office::not_on_self(gate.asker(), named));
    let mut work = gate.check(verdict).await?;
    create(&mut work, id, details).await?;
    if work.env.is_of_age(details.born) {
        invitations::welcome(&mut work, id).await?;
    }
    work.commit().await?;
    Ok(id.as_patient())
}

/// Makes `id` a patient, adding the person too if they are new. The caller logs it.
pub(crate) async fn create(work: &mut Work, id: PersonId, details: &PatientDetails) -> Result<()> {
    let details = valid(work, id.as_patient(), details, None).await?;
    people::ensure(work, id, &details.person).await?;
    let mode = work.env.settings.consent_mode;
    let insert =
        sqlx::query("INSERT INTO patients (id, mode) VALUES ($1, $2) ON CONFLICT DO NOTHING");
    if insert.bind(id).bind(mode).execute(work.db()).await?.rows_affected() == 0 {
        return Err(Error::invalid("email", "This person is already registered as a patient"));
    }
    store(work, id.as_patient(), &details).await
}

/// The patient is told of a new primary doctor.
pub async fn change(
    hospital: &Hospital,
    caller: &Caller,
    id: PatientId,
    details: &PatientDetails,
) -> Result<()> {
    let gate = Gate::alone(hospital, caller, Action::ChangePatient).await?;
    let (mut gate, scene) = gate.aim(Target::Patient(id)).await?;
    let new_doctor =
        details.primary_doctor.filter(|&new| Some(new) != scene.circle.patient.primary_doctor);
    if let Some(doctor) = new_doctor {
        gate.note(|event| event.about(doctor.person()).detail("primary doctor"));
    }
    let named = [Some(id.person()), new_doctor.map(StaffId::person)].into_iter().flatten();
    let verdict = office::administer(&scene.asker).and(office::not_on_self(&scene.asker, named));
    let mut work = gate.check(verdict.and(office::in_register(&scene.circle))).await?;

    let details = valid(&mut work, id, details, Some(&scene.circle)).await?;
    people::change(&mut work, id.person(), &details.person).await?;
    store(&mut work, id, &details).await?;
    if details.deceased {
        sign_in::lock_out(&mut work, id.person()).await?;
    } else if let Some(doctor) = new_doctor {
        let notice = Notice::new(Topic::DoctorChanged).about(doctor.person());
        work.tell_patient(&scene.circle, &notice, Delivery::PortalAndMail).await?;
    }
    work.commit().await
}

/// Gives a primary doctor to a patient who has none. The caller logs it and tells the patient.
pub(crate) async fn name_first_doctor(
    work: &mut Work,
    id: PatientId,
    doctor: StaffId,
) -> Result<()> {
    let update = sqlx::query(
        "UPDATE patients SET primary_doctor_id = $2 WHERE id = $1 AND primary_doctor_id IS NULL",
    );
    update.bind(id).bind(doctor).execute(work.db()).await?;
    Ok(())
}

/// Imports and scenario files bring their patients as they are; the forms ask for more.
async fn valid(
    work: &mut Work,
    id: PatientId,
    details: &PatientDetails,
    old: Option<&Circle>,
) -> Result<PatientDetails> {
    let mut problems = Problems::default();
    let details = details.checked(&mut problems);
    let strict = work.asker != Asker::Operator;
    if strict && old.is_none() && details.deceased {
        // The person may have an account already, which this would close.
        problems.add("deceased", "Only an administrator can record a death, after registering");
    }
    match details.born {
        None if strict => problems.add("born", "Enter the date of birth"),
        Some(born) if strict && born.earliest() > work.env.today() => {
            problems.add("born", "The date of birth cannot be in the future");
        }
        _ => {}
    }
    match details.primary_doctor {
        None if strict => problems.add("doctor", "Choose a primary doctor"),
        Some(doctor) if Some(doctor) != old.and_then(|circle| circle.patient.primary_doctor) => {
            let staff = directory::staff(work.db(), doctor).await?;
            let fit =
                staff.is_some_and(|staff| !strict || (staff.active && staff.holds(Role::Doctor)));
            if !fit
                || doctor.person() == id.person()
                || old.is_some_and(|circle| circle.has_denied(doctor))
            {
                problems.add(
                    "doctor",
                    "This person cannot be their primary doctor. Choose another doctor",
                );
            }
        }
        _ => {}
    }
    problems.into_result()?;
    Ok(details)
}

async fn store(work: &mut Work, id: PatientId, details: &PatientDetails) -> Result<()> {
    sqlx::query(
        "UPDATE patients SET born = $2, deceased = $3, primary_doctor_id = $4, contact_name = $5,
             contact_email = $6
         WHERE id = $1",
    )
    .bind(id)
    .bind(details.born)
    .bind(Flag(details.deceased))
    .bind(details.primary_doctor)
    .bind(&details.contact.name)
    .bind(details.contact.email.clone())
    .execute(work.db())
    .await?;
    Ok(())
}

pub(crate) async fn contact(conn: &mut Conn, id: PatientId) -> sqlx::Result<Person> {
    let query = sqlx::query_as("SELECT contact_name, contact_email FROM patients WHERE id = $1");
    let (name, email) = query.bind(id).fetch_one(conn).await?;
    Ok(Person { name, email })
}

#[derive(Debug, Clone, FromRow)]
pub struct Listed {
    pub id: PatientId,
    pub name: String,
    pub born: Option<PartialDate>,
    #[sqlx(try_from = "Flag")]
    pub deceased: bool,
    /// `None` where they have none who can act: none named, or one who has left or is denied.
    pub doctor: Option<String>,
}

#[derive(Debug, Clone, Default)]
pub struct Search {
    pub query: String,
    pub needing_doctor: bool,
    pub page: usize,
}

pub async fn search(
    hospital: &Hospital,
    caller: &Caller,
    search: &Search,
) -> Result<Paged<Listed>> {
    let gate = Gate::open(hospital, caller, Action::SearchPatients).await?;
    let verdict = office::find_patients(gate.asker(), gate.env(), gate.policy());
    let work = gate.check(verdict).await?;
    let found = Sql::new(
        "SELECT * FROM (SELECT p.id, p.name, p.search, t.born, t.deceased,
             (SELECT d.name FROM people d JOIN staff s ON s.id = d.id
              WHERE d.id = t.primary_doctor_id AND d.active = 1 AND s.active = 1 AND NOT EXISTS
                  (SELECT 1 FROM rules WHERE patient_id = t.id AND denied_id = d.id)) AS doctor
         FROM patients t JOIN people p ON p.id = t.id WHERE t.is_temporary = 0",
    )
    .when("AND t.id <>", work.person())
    .and_person_named(&search.query)
    .push(") listed")
    .push(if search.needing_doctor { "WHERE doctor IS NULL AND deceased = 0" } else { "" })
    .push("ORDER BY search, id");
    Ok(found.paged(&mut *work.then_read().await?, search.page).await?)
}

/// A patient as the office sees them.
#[derive(Debug, Clone)]
pub struct Registration {
    pub patient: Patient,
    pub login: Login,
    pub account_open: bool,
    pub of_age: bool,
    pub contact: Person,
    pub doctor: Option<Colleague>,
    pub needs_doctor: bool,
    /// With whether each acts now.
    pub proxies: Vec<(Proxy, Login, bool)>,
    pub may_change: bool,
    pub may_invite: bool,
    pub may_open_record: bool,
    /// How many requests wait, for a secretary who may take down the answers.
    pub answers_to_take: Option<usize>,
}

pub async fn registration(
    hospital: &Hospital,
    caller: &Caller,
    id: PatientId,
) -> Result<Registration> {
    let (gate, scene) =
        Gate::on(hospital, caller, Target::Patient(id), Event::new(Action::ViewPatient)).await?;
    let (facts, circle) = (scene.facts(), &scene.circle);
    let verdict = facts.staff().and(office::register_patients(&scene.asker));
    let mut work = gate.check(verdict.and(office::in_register(circle))).await?;

    let login = Login::of(work.db(), id.person()).await?.ok_or_else(Error::not_found)?;
    let open = sqlx::query_scalar("SELECT active FROM people WHERE id = $1").bind(id);
    let Flag(account_open) = open.fetch_one(work.db()).await?;
    let mut proxies = Vec::new();
    for proxy in &circle.proxies {
        let login = Login::of(work.db(), proxy.person).await?.ok_or_else(Error::not_found)?;
        proxies.push((proxy.clone(), login, scene.env.proxy_acts(proxy.kind, circle.patient.born)));
    }
    let new_patient = invitations::is_only_a_new_patient(work.db(), id.person()).await?;
    let waiting = circle.memberships().filter(|(_, member)| member.request.is_some()).count();
    let registration = Registration {
        patient: circle.patient.clone(),
        account_open,
        of_age: scene.env.is_of_age(circle.patient.born),
        contact: contact(work.db(), id).await?,
        doctor: circle
            .patient
            .primary_doctor
            .and_then(|id| circle.staff.get(&id))
            .map(Colleague::from),
        needs_doctor: circle.acting_doctor().is_none() && !circle.patient.deceased,
        proxies,
        may_change: office::administer(&scene.asker).is_ok(),
        may_invite: login.usable && office::invite(&scene.asker, id.person(), new_patient).is_ok(),
        may_open_record: office::open_patient(facts, &scene.policy).is_ok(),
        answers_to_take: choices::take_answers(facts).ok().map(|_| waiting),
        login,
    };
    work.commit().await?;
    Ok(registration)
}

/// The check behind the empty registration form.
pub async fn may_register(hospital: &Hospital, caller: &Caller) -> Result<()> {
    let gate = Gate::open(hospital, caller, Action::OpenPage).await?;
    let verdict = office::register_patients(gate.asker());
    gate.check(verdict).await?.commit().await
}
