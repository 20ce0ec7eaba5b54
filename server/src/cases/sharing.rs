//! Sharing entries with a case, and taking them back.

use crate::{
    access::{Caller, Gate, Hospital, Result, Scene, Target, Work, entry_facts},
    audit::{Action, Event},
    consent::receipts::{self, Channel, Choice},
    decision::teams,
    domain::{CaseId, EntryFacts, EntryId},
    notify::{Notice, Topic},
};

async fn gate(
    hospital: &Hospital,
    caller: &Caller,
    action: Action,
    case: CaseId,
    entry: EntryId,
) -> Result<(Gate, Scene, Option<EntryFacts>)> {
    let (mut gate, scene) =
        Gate::on(hospital, caller, Target::Case(case), Event::new(action).entry(entry)).await?;
    let entry = entry_facts(gate.db(), scene.patient(), entry).await?;
    Ok((gate, scene, entry))
}

pub async fn share(
    hospital: &Hospital,
    caller: &Caller,
    case: CaseId,
    entry: EntryId,
) -> Result<()> {
    let (gate, scene, facts) = gate(hospital, caller, Action::Share, case, entry).await?;
    let mut work = gate.check(teams::share(scene.facts(), case, facts.as_ref())).await?;
    if let Some(facts) = facts.filter(|facts| !facts.shared_with.contains(&case)) {
        attach(&mut work, &scene, case, &facts).await?;
        if !scene.facts().is_staff() {
            receipts::keep(
                &mut work,
                scene.patient(),
                Channel::Portal,
                &Choice::Shared { case, entry },
            )
            .await?;
        }
    }
    work.commit().await
}

/// The patient is told when the entry is private.
pub(crate) async fn attach(
    work: &mut Work,
    scene: &Scene,
    case: CaseId,
    entry: &EntryFacts,
) -> Result<()> {
    let Some(id) = entry.id else { return Ok(()) };
    let insert = sqlx::query("INSERT INTO shares (entry_id, case_id) VALUES ($1, $2)");
    insert.bind(id).bind(case).execute(work.db()).await?;
    if entry.is_private() {
        let notice = Notice::new(Topic::PrivateShared).case(case).reference(id);
        work.tell_patient_of(&scene.circle, entry, &notice).await?;
    }
    Ok(())
}

pub async fn unshare(
    hospital: &Hospital,
    caller: &Caller,
    case: CaseId,
    entry: EntryId,
) -> Result<()> {
    let (gate, scene, facts) = gate(hospital, caller, Action::Unshare, case, entry).await?;
    let mut work = gate.check(teams::unshare(scene.facts(), case, facts.as_ref())).await?;
    let delete = sqlx::query("DELETE FROM shares WHERE entry_id = $1 AND case_id = $2")
        .bind(entry)
        .bind(case);
    if delete.execute(work.db()).await?.rows_affected() > 0 && !scene.facts().is_staff() {
        receipts::keep(
            &mut work,
            scene.patient(),
            Channel::Portal,
            &Choice::Unshared { case, entry },
        )
        .await?;
    }
    work.commit().await
}
