//! Registering a list of staff. A list only adds people: it never changes anyone who is on the
//! staff, so an old file cannot bring back a role that was taken away.

mod rows;

use std::collections::{HashMap, HashSet};

use serde::Serialize;

use self::rows::Stated;
use super::{File, Mode, Result, Verdicts, holder, table::Table};
use crate::{
    access::{self, Caller, Error, Gate, Hospital, Work},
    accounts::invitations,
    audit::{Action, Event},
    domain::{Email, PersonId, Role, Set, Staff, StaffId, fold},
    registry::{
        people::Person,
        staff::{self, StaffDetails},
    },
};

/// Everything else waits while a list is judged, which is what keeps this low.
pub const MOST_ROWS: usize = 5_000;

#[derive(Debug, Clone, Serialize)]
pub struct Report {
    /// In the order of the file.
    pub staff: Vec<Listed>,
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Listed {
    pub row: usize,
    pub name: String,
    pub email: String,
    pub roles: Set<Role>,
    pub job_title: String,
    pub organisation: String,
    pub supervisor: Option<String>,
    pub status: Status,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    New,
    /// A patient or a proxy, who keeps their account and now joins the staff.
    Joining,
    AlreadyStaff,
}

impl Report {
    pub fn added(&self) -> usize {
        self.staff.iter().filter(|listed| listed.status != Status::AlreadyStaff).count()
    }
}

pub async fn import(
    hospital: &Hospital,
    caller: &Caller,
    file: File,
    mode: Mode,
) -> Result<Report> {
    // Read before everyone else is kept out, but told of only after the check.
    let table = Table::read(file).await;
    let event = Event::new(Action::Import).detail("staff list");
    let gate = Gate::alone(hospital, caller, event).await?;
    let mut work = gate.admit_administrator().await?;
    let Table { rows, notes } = table?;

    let (mut verdicts, mut list) = (Verdicts::new(), List::default());
    let known_roles = work.env.settings.roles.all();
    for row in &rows {
        match Stated::read(row, &known_roles) {
            Ok(stated) => {
                if let Err(twice) = list.add(row.number, stated) {
                    verdicts.add(row.number, Err(twice))?;
                }
            }
            Err(problems) => {
                list.faulty.extend(row.get(rows::Column::Email).parse::<Email>());
                verdicts.add(row.number, Err(problems.into()))?;
            }
        }
    }
    for (row, stated) in list.supervisors_first() {
        let verdict = register(&mut work, row, &stated, &list).await;
        if verdict.is_err() {
            list.faulty.insert(stated.email);
        }
        verdicts.add(row, verdict)?;
    }

    let report = Report { staff: verdicts.all_or_none()?, notes };
    if mode == Mode::Import && report.added() > 0 {
        work.commit().await?;
    }
    Ok(report)
}

/// The rows that could be read, by address.
#[derive(Default)]
struct List {
    rows: HashMap<Email, (usize, Stated)>,
    /// Those who report to one of these are not at fault for that.
    faulty: HashSet<Email>,
}

impl List {
    fn add(&mut self, row: usize, stated: Stated) -> access::Result<()> {
        if let Some((first, _)) = self.rows.get(&stated.email) {
            let advice =
                format!("{} is on row {first} too. Give each person one row", stated.email);
            return Err(Error::invalid("email", advice));
        }
        self.rows.insert(stated.email.clone(), (row, stated));
        Ok(())
    }

    /// In the order of the file, except that people come after those to whom they report.
    fn supervisors_first(&self) -> Vec<(usize, Stated)> {
        let mut in_file: Vec<_> = self.rows.values().collect();
        in_file.sort_by_key(|(row, _)| *row);
        let (mut ordered, mut seen) = (Vec::new(), HashSet::new());
        for start in in_file {
            let upwards = std::iter::successors(Some(start), |(_, stated)| {
                self.rows.get(stated.supervisor.as_ref()?)
            });
            let chain: Vec<_> = upwards.take_while(|(row, _)| seen.insert(*row)).collect();
            ordered.extend(chain.into_iter().rev().cloned());
        }
        ordered
    }

    async fn supervisor(
        &self,
        work: &mut Work,
        stated: &Stated,
    ) -> access::Result<Option<StaffId>> {
        let Some(email) = &stated.supervisor else { return Ok(None) };
        let advice = match holder(work, email).await? {
            (_, Some(staff)) => return Ok(Some(staff.id)),
            _ if self.faulty.contains(email) => return Ok(None),
            _ if self.rows.contains_key(email) => {
                "They would be their own supervisor, directly or through others".to_owned()
            }
            _ => format!("The supervisor {email} is neither on the staff nor in this list"),
        };
        Err(Error::invalid("supervisor", advice))
    }
}

async fn register(
    work: &mut Work,
    row: usize,
    stated: &Stated,
    list: &List,
) -> access::Result<Listed> {
    let supervisor = list.supervisor(work, stated).await?;
    let (login, staff) = holder(work, &stated.email).await?;
    // The name must agree too, so that a slip in an address cannot give a stranger a role.
    if let Some(login) = login.as_ref().filter(|login| fold(&login.name) != fold(&stated.name)) {
        let advice = format!("{} already uses {}, and the names differ", login.name, stated.email);
        return Err(Error::invalid("email", advice));
    }
    let listed = |status, job_title| Listed {
        row,
        name: stated.name.clone(),
        email: stated.email.to_string(),
        roles: stated.roles.clone(),
        job_title,
        organisation: stated.organisation.clone(),
        supervisor: stated.supervisor.as_ref().map(Email::to_string),
        status,
    };
    if let Some(staff) = staff {
        agrees(stated, supervisor, &staff)?;
        return Ok(listed(Status::AlreadyStaff, staff.job_title));
    }

    let details = StaffDetails {
        person: Person::new(&stated.name, Some(stated.email.clone())),
        roles: stated.roles.clone(),
        job_title: stated.job_title(),
        organisation: stated.organisation.clone(),
        department: stated.department.clone(),
        supervisor,
    };
    let id = login.as_ref().map_or_else(PersonId::random, |login| login.id);
    staff::create(work, id, &details).await?;
    work.log(Event::new(Action::RegisterStaff).about(id).detail(&details.roles)).await?;
    invitations::welcome(work, id).await?;
    Ok(listed(if login.is_some() { Status::Joining } else { Status::New }, details.job_title))
}

/// A row that says something else than the register is a fault, or it would seem to have applied.
fn agrees(stated: &Stated, supervisor: Option<StaffId>, staff: &Staff) -> access::Result<()> {
    let differs = |stated: &str, known: &str| !stated.is_empty() && fold(stated) != fold(known);
    let organisation = staff.organisation.as_ref().map_or("", |organisation| &organisation.name);
    let differences = [
        (!staff.active, "but deactivated".to_owned()),
        (stated.roles != staff.roles, format!("with other roles ({})", staff.roles)),
        (differs(&stated.job_title, &staff.job_title), "with another job title".to_owned()),
        (differs(&stated.organisation, organisation), "with another organisation".to_owned()),
        (
            supervisor.is_some() && supervisor != staff.supervisor,
            "with another supervisor".to_owned(),
        ),
    ];
    differences.into_iter().find(|(found, _)| *found).map_or(Ok(()), |(_, how)| {
        let advice = "A list changes nobody: mend or remove the row";
        Err(Error::invalid("email", format!("{} is registered, {how}. {advice}", staff.name)))
    })
}
