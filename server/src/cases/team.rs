//! Adding, changing, removing and delegating members.

use super::membership::{self, Proposal};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Scene, Target, Work, directory},
    audit::{Action, Event},
    decision::teams::{self, RoleChange},
    domain::{CaseId, ConsentMode, Delegation, Moment, Problems, StaffId, TeamRole, limit},
    notify::{Notice, Topic},
    tasks::warnings,
};

/// Whom a change is about, and why, in words that the patient will read.
#[derive(Debug, Clone, Copy)]
pub struct Member<'a> {
    pub case: CaseId,
    pub who: StaffId,
    pub why: &'a str,
}

/// Where a permitted change stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    InForce,
    WaitsForPatient,
}

impl Progress {
    fn of_newcomer(scene: &Scene) -> Self {
        if scene.circle.patient.mode == ConsentMode::AskFirst {
            Self::WaitsForPatient
        } else {
            Self::InForce
        }
    }
}

impl Member<'_> {
    async fn gate(
        self,
        hospital: &Hospital,
        caller: &Caller,
        event: Event,
    ) -> Result<(Gate, Scene)> {
        Gate::on(hospital, caller, Target::Case(self.case), event.about(self.who.person())).await
    }

    pub(crate) fn proposal(self, work: &Work, role: TeamRole) -> Result<Proposal> {
        let mut problems = Problems::default();
        let why = problems.optional_text("why", "the reason", self.why, limit::REASON);
        problems.into_result()?;
        let by = work.person().ok_or_else(Error::not_found)?.as_staff();
        Ok(Proposal { case: self.case, who: self.who, role, by, why })
    }
}

pub async fn add(
    hospital: &Hospital,
    caller: &Caller,
    new: Member<'_>,
    role: TeamRole,
) -> Result<Progress> {
    let (mut gate, scene) =
        new.gate(hospital, caller, Event::new(Action::AddMember).detail(role)).await?;
    let who = directory::staff(gate.db(), new.who).await?;
    let mut work =
        gate.check(teams::add_member(scene.facts(), new.case, who.as_ref(), role)).await?;
    let proposal = new.proposal(&work, role)?;
    membership::admit(&mut work, &scene.circle, &proposal, None).await?;
    work.commit().await?;
    Ok(Progress::of_newcomer(&scene))
}

/// Adds a member in the caller's own role, until `until` (exclusive).
pub async fn delegate(
    hospital: &Hospital,
    caller: &Caller,
    new: Member<'_>,
    until: Moment,
) -> Result<Progress> {
    let event = Event::new(Action::Delegate).detail(format!("until {until}"));
    let (mut gate, scene) = new.gate(hospital, caller, event).await?;
    let who = directory::staff(gate.db(), new.who).await?;
    let (mut work, (own, role)) =
        gate.pass(teams::delegate(scene.facts(), new.case, who.as_ref(), until)).await?;
    let proposal = new.proposal(&work, role)?;
    membership::admit(
        &mut work,
        &scene.circle,
        &proposal,
        Some(Delegation { from: own.id, until }),
    )
    .await?;
    work.commit().await?;
    Ok(Progress::of_newcomer(&scene))
}

pub async fn set_role(
    hospital: &Hospital,
    caller: &Caller,
    change: Member<'_>,
    role: TeamRole,
) -> Result<Progress> {
    let (gate, scene) =
        change.gate(hospital, caller, Event::new(Action::SetRole).detail(role)).await?;
    let verdict = teams::set_role(scene.facts(), change.case, change.who, role);
    let (mut work, (case, member, how)) = gate.pass(verdict).await?;
    let (circle, proposal) = (&scene.circle, change.proposal(&work, role)?);
    let progress = match how {
        RoleChange::AtOnce => {
            membership::take_role(&mut work, scene.patient(), case, member, role).await?;
            if member.role.is_some_and(|held| held.is_widened_by(role)) {
                let notice =
                    Notice::new(Topic::Widened).case(case.id).about(change.who.person()).role(role);
                work.tell_patient(circle, &notice, Work::delivery_for(circle)).await?;
            }
            Progress::InForce
        }
        RoleChange::ByRequest => {
            // The patient is not asked the same question twice.
            if member.request.as_ref().is_none_or(|request| request.role != role) {
                membership::ask(&mut work, circle, member.id, member.role, &proposal).await?;
                // Someone who only waits is counted on in the role that is asked for.
                if role.is_advisory() && member.role.is_none() {
                    warnings::warn(&mut work, scene.patient(), case.id).await?;
                }
            }
            Progress::WaitsForPatient
        }
    };
    work.commit().await?;
    Ok(progress)
}

pub async fn remove(
    hospital: &Hospital,
    caller: &Caller,
    case: CaseId,
    who: StaffId,
) -> Result<()> {
    let event = Event::new(Action::RemoveMember).about(who.person());
    let (gate, scene) = Gate::on(hospital, caller, Target::Case(case), event).await?;
    let (mut work, (case, member)) =
        gate.pass(teams::remove_member(scene.facts(), case, who)).await?;
    membership::end(&mut work, case, member).await?;
    warnings::warn(&mut work, scene.patient(), case.id).await?;
    work.commit().await
}
