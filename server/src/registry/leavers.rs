//! Deactivating accounts, and bringing them back.

use super::roles;
use crate::{
    access::{Caller, Gate, Hospital, Result, Work, directory},
    accounts::{identities, sign_in},
    audit::{Action, Event},
    cases::membership,
    db::Flag,
    decision::{Reason, office, require},
    domain::{PatientId, PersonId, StaffId},
    emergency,
    notify::{Notice, Topic},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// Someone's job. They keep their own record as a patient, and act for others as before.
    Job(StaffId),
    /// The whole account.
    Account(PersonId),
}

impl Standing {
    fn person(self) -> PersonId {
        match self {
            Self::Job(staff) => staff.person(),
            Self::Account(person) => person,
        }
    }
}

/// Ends the person's memberships and signs them out everywhere.
pub async fn deactivate(hospital: &Hospital, caller: &Caller, standing: Standing) -> Result<()> {
    let mut work = set_active(hospital, caller, standing, false).await?;
    let staff = standing.person().as_staff();
    sign_in::lock_out(&mut work, staff.person()).await?;
    emergency::teams::expel(&mut work, staff).await?;

    let patients: Vec<PatientId> = sqlx::query_scalar(
        "SELECT DISTINCT c.patient_id FROM memberships m JOIN cases c ON c.id = m.case_id
         WHERE m.staff_id = $1 AND m.ended_at IS NULL",
    )
    .bind(staff)
    .fetch_all(work.db())
    .await?;
    for patient in patients {
        if let Some(scene) = work.scene(patient).await? {
            membership::expel(&mut work, &scene.circle, staff).await?;
        }
    }

    let theirs = sqlx::query(
        "SELECT id FROM patients WHERE primary_doctor_id = $1 AND deceased = 0 LIMIT 1",
    );
    if theirs.bind(staff).fetch_optional(work.db()).await?.is_some() {
        work.tell_administrators(&Notice::new(Topic::DoctorNeeded)).await?;
    }
    work.commit().await
}

/// Restores no membership.
pub async fn reactivate(hospital: &Hospital, caller: &Caller, standing: Standing) -> Result<()> {
    let mut work = set_active(hospital, caller, standing, true).await?;
    // The rules on roles may have changed, or their place been taken, while they were away.
    if let Some(staff) = directory::staff(work.db(), standing.person().as_staff())
        .await?
        .filter(|staff| staff.active)
    {
        roles::check_holder(&mut work, staff.id, &staff.roles).await?;
        identities::on_return(&mut work, staff.id.person()).await?;
    }
    work.commit().await
}

async fn set_active(
    hospital: &Hospital,
    caller: &Caller,
    standing: Standing,
    active: bool,
) -> Result<Work> {
    let (find, update, what) = match standing {
        Standing::Job(_) => (
            "SELECT id FROM staff WHERE id = $1",
            "UPDATE staff SET active = $2 WHERE id = $1",
            "job",
        ),
        Standing::Account(_) => (
            "SELECT id FROM people WHERE id = $1",
            "UPDATE people SET active = $2 WHERE id = $1",
            "account",
        ),
    };
    let (person, action) =
        (standing.person(), if active { Action::Reactivate } else { Action::Deactivate });
    let mut gate =
        Gate::alone(hospital, caller, Event::new(action).about(person).detail(what)).await?;
    let exists = sqlx::query(find).bind(person).fetch_optional(gate.db()).await?.is_some();
    let verdict =
        office::not_on_self(gate.asker(), [person]).and(require(exists, Reason::NoGround));
    let (mut work, ()) = gate.admit_administrator_to(verdict).await?;
    sqlx::query(update).bind(person).bind(Flag(active)).execute(work.db()).await?;
    Ok(work)
}
