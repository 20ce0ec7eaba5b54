//! A person's own notices, as staff or for one patient.

use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Target, Work},
    audit::{Action, Event},
    domain::{Moment, Paged, PersonId},
    notify::{
        Inbox,
        notices::{self, Received},
    },
};

async fn begin(hospital: &Hospital, caller: &Caller, inbox: Inbox) -> Result<(Work, PersonId)> {
    let gate = Gate::open(hospital, caller, Event::new(Action::OpenPage).detail("notices")).await?;
    let work = match inbox {
        Inbox::Staff => {
            let verdict = gate.asker().staff().map(drop);
            gate.check(verdict).await?
        }
        Inbox::Patient(patient) => {
            let (gate, scene) = gate.aim(Target::Patient(patient)).await?;
            gate.check(scene.facts().voice()).await?
        }
    };
    Ok((work, caller.person().ok_or_else(Error::not_found)?))
}

pub async fn read(
    hospital: &Hospital,
    caller: &Caller,
    inbox: Inbox,
    page: usize,
) -> Result<Paged<Received>> {
    let (mut work, person) = begin(hospital, caller, inbox).await?;
    let notices = notices::list(work.db(), person, inbox, page).await?;
    work.commit().await?;
    Ok(notices)
}

pub async fn mark_read(
    hospital: &Hospital,
    caller: &Caller,
    inbox: Inbox,
    up_to: Moment,
) -> Result<()> {
    let (mut work, person) = begin(hospital, caller, inbox).await?;
    notices::mark_read(work.db(), person, inbox, up_to).await?;
    work.commit().await
}

/// For the menu of someone who is signed in.
pub async fn unread(hospital: &Hospital, person: PersonId, inbox: Inbox) -> Result<i64> {
    Ok(notices::unread(&mut *hospital.db().read().await?, person, inbox).await?)
}
