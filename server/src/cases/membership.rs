//! How memberships begin, change and end, once that has been permitted.

use super::timeline::{self, Happening};
use crate::{
    access::{Result, Work},
    decision::{Circle, teams},
    domain::*,
    notify::{Delivery, Notice, Topic},
    tasks::warnings,
};

/// Someone in a role, as a lead, a secretary or a delegating member proposes them.
#[derive(Debug, Clone)]
pub(crate) struct Proposal {
    pub case: CaseId,
    pub who: StaffId,
    pub role: TeamRole,
    pub by: StaffId,
    pub why: String,
}

impl Proposal {
    fn notice(&self, topic: Topic) -> Notice {
        Notice::new(topic).case(self.case).about(self.who.person()).role(self.role)
    }
}

/// Adds a member, who waits or is in force at once as the patient's mode says.
pub(crate) async fn admit(
    work: &mut Work,
    circle: &Circle,
    new: &Proposal,
    delegation: Option<Delegation>,
) -> Result<()> {
    let id = insert(work, new, delegation).await?;
    if circle.patient.mode == ConsentMode::AskFirst {
        return ask(work, circle, id, None, new).await;
    }
    timeline::note(work, new.case, Happening::Joined, Some(new.who), Some(new.role)).await?;
    let topic = if delegation.is_some() { Topic::Delegated } else { Topic::Added };
    work.tell_patient(circle, &new.notice(topic), Work::delivery_for(circle)).await?;
    work.tell_staff([new.who], &new.notice(Topic::Joined), Delivery::PortalAndMail).await
}

/// The primary doctor who opens a case leads it, and needs no consent for that.
pub(super) async fn found(work: &mut Work, case: CaseId, doctor: StaffId) -> Result<()> {
    let role = TeamRole::Main;
    insert(work, &Proposal { case, who: doctor, role, by: doctor, why: String::new() }, None)
        .await?;
    timeline::note(work, case, Happening::Joined, Some(doctor), Some(role)).await
}

async fn insert(
    work: &mut Work,
    new: &Proposal,
    delegation: Option<Delegation>,
) -> Result<MembershipId> {
    let id = MembershipId::random();
    sqlx::query(
        "INSERT INTO memberships (id, case_id, staff_id, role, delegated_from, until, created_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7)",
    )
    .bind(id)
    .bind(new.case)
    .bind(new.who)
    .bind(new.role)
    .bind(delegation.map(|delegation| delegation.from))
    .bind(delegation.map(|delegation| delegation.until))
    .bind(work.now())
    .execute(work.db())
    .await?;
    Ok(id)
}

/// Puts a new question to the patient, in place of any earlier one. `meanwhile` stays in force.
pub(super) async fn ask(
    work: &mut Work,
    circle: &Circle,
    member: MembershipId,
    meanwhile: Option<TeamRole>,
    asked: &Proposal,
) -> Result<()> {
    let request = RequestId::random();
    sqlx::query(
        "UPDATE memberships SET role = $2, request_id = $3, request_role = $4, request_by = $5,
             request_at = $6, request_why = $7, reminded_at = NULL
         WHERE id = $1",
    )
    .bind(member)
    .bind(meanwhile)
    .bind(request)
    .bind(asked.role)
    .bind(asked.by)
    .bind(work.now())
    .bind(&asked.why)
    .execute(work.db())
    .await?;
    timeline::note(work, asked.case, Happening::Asked, Some(asked.who), Some(asked.role)).await?;
    let notice = asked.notice(Topic::Requested).reference(request);
    work.tell_patient(circle, &notice, Work::delivery_for(circle)).await
}

/// Puts `role` in force and drops any waiting request. A different role ends the member's
/// delegations, and an advisory one sends their tasks back.
pub(crate) async fn take_role(
    work: &mut Work,
    patient: PatientId,
    case: &Case,
    member: &Membership,
    role: TeamRole,
) -> Result<()> {
    sqlx::query(
        "UPDATE memberships SET role = $2, request_id = NULL, request_role = NULL, request_by = NULL,
             request_at = NULL, request_why = NULL
         WHERE id = $1",
    )
    .bind(member.id)
    .bind(role)
    .execute(work.db())
    .await?;
    if member.role == Some(role) {
        return Ok(());
    }
    let happening = if member.role.is_some() { Happening::RoleChanged } else { Happening::Joined };
    timeline::note(work, case.id, happening, Some(member.staff), Some(role)).await?;
    end_delegations(work, case, member).await?;
    if role.is_advisory() {
        let send_back = sqlx::query(
            "UPDATE tasks SET membership_id = NULL, times_out_at = NULL WHERE membership_id = $1 AND finished_at IS NULL",
        );
        send_back.bind(member.id).execute(work.db()).await?;
    }
    let took_tasks = member.role.is_some_and(|held| !held.is_advisory());
    if took_tasks && (role.is_advisory() || case.delegates_of(member.id).next().is_some()) {
        warnings::warn(work, patient, case.id).await?;
    }
    let notice = Notice::new(Topic::Joined).case(case.id).role(role);
    work.tell_staff([member.staff], &notice, Delivery::PortalAndMail).await
}

/// Ends a membership, and its delegations with it.
pub(super) async fn end(work: &mut Work, case: &Case, member: &Membership) -> Result<()> {
    end_alone(work, case, member).await?;
    end_delegations(work, case, member).await
}

/// Delegates cannot delegate, so there is no deeper level to follow.
async fn end_delegations(work: &mut Work, case: &Case, member: &Membership) -> Result<()> {
    let delegates: Vec<&Membership> = case.delegates_of(member.id).collect();
    for delegate in delegates {
        end_alone(work, case, delegate).await?;
    }
    Ok(())
}

pub(super) async fn end_alone(work: &mut Work, case: &Case, member: &Membership) -> Result<()> {
    let update = sqlx::query("UPDATE memberships SET ended_at = $2 WHERE id = $1");
    update.bind(member.id).bind(work.now()).execute(work.db()).await?;
    let happening = if member.role.is_some() { Happening::Left } else { Happening::NeverJoined };
    timeline::note(work, case.id, happening, Some(member.staff), member.role).await
}

/// Takes someone off all of a patient's teams, and tells each team's leads and secretaries to
/// find a replacement. The notice is the same for a denial as for a leaver.
pub(crate) async fn expel(work: &mut Work, circle: &Circle, who: StaffId) -> Result<()> {
    for case in &circle.cases {
        let Some(member) = case.member(who) else { continue };
        end(work, case, member).await?;
        let gone: Vec<StaffId> =
            case.delegates_of(member.id).map(|d| d.staff).chain([who]).collect();
        let mut remaining = [teams::leads(circle, case), teams::secretaries(circle, case)].concat();
        remaining.retain(|&staff| {
            !gone.contains(&staff) || (staff != who && teams::is_lead(circle, case, staff))
        });
        let notice = Notice::new(Topic::ReplacementNeeded).case(case.id).about(who.person());
        warnings::warn(work, circle.patient.id, case.id).await?;
        work.tell_staff(remaining, &notice, Delivery::PortalAndMail).await?;
    }
    Ok(())
}
