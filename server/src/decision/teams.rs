//! Who may change a case and its team, and who may see what of it.
//!
//! Each rule first asks whether the case is the asker's business at all, so that a stranger is
//! refused with `no_ground` and learns nothing more.

use super::{Circle, Facts, Reason, Verdict, Voice, require};
use crate::domain::{
    Case, CaseId, ConsentMode, EntryFacts, Kind, Membership, Moment, Role, Staff, StaffId, TeamRole,
};

/// A case's `main` members in force, and the primary doctor unless denied.
pub fn leads(circle: &Circle, case: &Case) -> Vec<StaffId> {
    let mains = case.members.iter().filter(|member| member.role == Some(TeamRole::Main));
    let mut leads: Vec<StaffId> = mains.map(|member| member.staff).collect();
    leads.extend(circle.acting_doctor().filter(|doctor| !leads.contains(doctor)));
    leads
}

pub fn is_lead(circle: &Circle, case: &Case, staff: StaffId) -> bool {
    leads(circle, case).contains(&staff)
}

/// Members in force who hold the `secretary` role.
pub fn secretaries(circle: &Circle, case: &Case) -> Vec<StaffId> {
    let in_force = case.members.iter().filter(|member| member.role.is_some());
    in_force.map(|member| member.staff).filter(|&id| circle.holds(id, Role::Secretary)).collect()
}

/// Whether `staff` has a reason beyond advising to deal with the patient, and so may know them.
pub fn knows_patient(circle: &Circle, staff: StaffId) -> bool {
    let cares = |role: TeamRole| !role.is_advisory();
    circle.acting_doctor() == Some(staff)
        || circle.has_grant_for(staff)
        || circle.open_cases().any(|case| case.role_of(staff).is_some_and(cares))
}

/// Whether `staff` may see how to reach the other members, and who supervises them.
pub fn sees_work_details(circle: &Circle, case: &Case, staff: StaffId) -> bool {
    case.role_of(staff) == Some(TeamRole::Management) || is_lead(circle, case, staff)
}

/// The case, for its leads and for its current and waiting members.
pub fn involved<'a>(facts: Facts<'a>, case: CaseId) -> Result<(&'a Staff, &'a Case), Reason> {
    let (staff, case) = (facts.staff()?, facts.circle.case(case)?);
    let involved = case.member(staff.id).is_some() || is_lead(facts.circle, case, staff.id);
    require(involved, Reason::NoGround).map(|()| (staff, case))
}

/// The case, for its leads and its members in force.
pub fn view<'a>(facts: Facts<'a>, case: CaseId) -> Result<(&'a Staff, &'a Case), Reason> {
    let (staff, case) = involved(facts, case)?;
    let inside = case.role_of(staff.id).is_some() || is_lead(facts.circle, case, staff.id);
    require(inside, Reason::ConsentPending).map(|()| (staff, case))
}

/// The case, for its leads and its members in force, while it is open.
pub fn work_in<'a>(facts: Facts<'a>, case: CaseId) -> Result<(&'a Staff, &'a Case), Reason> {
    let (staff, case) = view(facts, case)?;
    require(case.is_open(), Reason::CaseClosed).map(|()| (staff, case))
}

/// The case, for its leads, while it is open.
pub fn lead<'a>(facts: Facts<'a>, case: CaseId) -> Result<(&'a Staff, &'a Case), Reason> {
    let (staff, case) = work_in(facts, case)?;
    require(is_lead(facts.circle, case, staff.id), Reason::NotALead).map(|()| (staff, case))
}

pub fn primary_doctor<'a>(facts: Facts<'a>) -> Result<&'a Staff, Reason> {
    let staff = facts.staff()?;
    require(!facts.circle.has_denied(staff.id), Reason::PatientDenied)?;
    if facts.circle.patient.primary_doctor == Some(staff.id) {
        return Ok(staff);
    }
    let involved = facts.circle.memberships().any(|(_, member)| member.staff == staff.id);
    Err(if involved { Reason::NotPrimaryDoctor } else { Reason::NoGround })
}

/// `entry` is `None` where it is not this patient's.
pub fn share(facts: Facts<'_>, case: CaseId, entry: Option<&EntryFacts>) -> Verdict {
    let by_patient = if facts.is_staff() {
        primary_doctor(facts)?;
        work_in(facts, case)?;
        false
    } else {
        patients_side(facts, case, entry)? == Voice::Patient
    };
    let entry = entry.ok_or(Reason::NoGround)?;
    require(entry.kind.is_clinical(), Reason::NotShareable)?;
    require(by_patient || entry.kind != Kind::PsychotherapyNote, Reason::PatientOnly)
}

pub fn unshare(facts: Facts<'_>, case: CaseId, entry: Option<&EntryFacts>) -> Verdict {
    if facts.is_staff() {
        lead(facts, case).map(drop)
    } else {
        patients_side(facts, case, entry).map(drop)
    }
}

fn patients_side(
    facts: Facts<'_>,
    case: CaseId,
    entry: Option<&EntryFacts>,
) -> Result<Voice, Reason> {
    let voice = facts.voice()?;
    require(facts.circle.case(case)?.is_open(), Reason::CaseClosed)?;
    let hidden = voice != Voice::Patient && entry.is_some_and(EntryFacts::is_closed_to_proxies);
    require(!hidden, Reason::NoGround).map(|()| voice)
}

/// The roles in which the asker may bring someone in.
pub fn roles_to_offer(facts: Facts<'_>, case: CaseId) -> Result<&'static [TeamRole], Reason> {
    let (staff, case) = work_in(facts, case)?;
    if is_lead(facts.circle, case, staff.id) {
        Ok(TeamRole::ALL)
    } else {
        require(staff.holds(Role::Secretary), Reason::NotALead).map(|()| &[TeamRole::TaskOnly][..])
    }
}

/// `who` is `None` where there is no such member of staff.
pub fn add_member(facts: Facts<'_>, case: CaseId, who: Option<&Staff>, role: TeamRole) -> Verdict {
    require(roles_to_offer(facts, case)?.contains(&role), Reason::NotALead)?;
    admit(facts, case, who, role)
}

/// The asker's own membership and role, where they may hand it on.
pub fn delegator<'a>(facts: Facts<'a>, case: CaseId) -> Result<(&'a Membership, TeamRole), Reason> {
    let (staff, case) = work_in(facts, case)?;
    let member = case.member(staff.id).ok_or(Reason::NotInForce)?;
    let role = member.role.ok_or(Reason::NotInForce)?;
    require(role != TeamRole::Main && member.delegation.is_none(), Reason::CannotDelegate)?;
    Ok((member, role))
}

pub fn delegate<'a>(
    facts: Facts<'a>,
    case: CaseId,
    who: Option<&Staff>,
    until: Moment,
) -> Result<(&'a Membership, TeamRole), Reason> {
    let (member, role) = delegator(facts, case)?;
    require(until > facts.env.now, Reason::NotInFuture)?;
    admit(facts, case, who, role).map(|()| (member, role))
}

/// The rules for anyone new to a team, whoever brings them in.
pub fn admit(facts: Facts<'_>, case: CaseId, who: Option<&Staff>, role: TeamRole) -> Verdict {
    let case = facts.circle.case(case)?;
    let who = who.filter(|who| who.active).ok_or(Reason::Unavailable)?.id;
    require(!facts.asker.is(who.person()), Reason::Oneself)?;
    require(who.person() != facts.circle.patient.id.person(), Reason::IsThePatient)?;
    require(case.member(who).is_none(), Reason::AlreadyMember)?;
    require(!facts.circle.has_denied(who), Reason::PatientDenied)?;
    require(case.members.len() < facts.env.settings.max_members.into(), Reason::TeamFull)?;
    room_for(facts, case, who, role)
}

/// Waiting members and waiting promotions take up a place too.
fn room_for(facts: Facts<'_>, case: &Case, who: StaffId, role: TeamRole) -> Verdict {
    let settings = &facts.env.settings;
    let (most, otherwise) = match role {
        TeamRole::Main => (Some(settings.max_main_members.into()), Reason::TooManyMain),
        _ => (settings.roles.most_on_team.get(&role).copied(), Reason::TeamRoleFull),
    };
    let holders =
        case.members.iter().filter(|member| member.held_or_awaited().any(|held| held == role));
    let holders: Vec<StaffId> = holders.map(|member| member.staff).collect();
    require(holders.contains(&who) || most.is_none_or(|most| holders.len() < most), otherwise)
}

/// A member whose role the asker may change.
pub fn changeable<'a>(
    facts: Facts<'a>,
    case: CaseId,
    who: StaffId,
) -> Result<&'a Membership, Reason> {
    let (staff, case) = lead(facts, case)?;
    require(staff.id != who, Reason::Oneself)?;
    let member = case.member(who).ok_or(Reason::NotAMember)?;
    require(member.delegation.is_none(), Reason::IsADelegate).map(|()| member)
}

/// How a permitted change of role comes about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RoleChange {
    AtOnce,
    /// The patient is asked, and any role in force stays meanwhile.
    ByRequest,
}

pub fn set_role<'a>(
    facts: Facts<'a>,
    case: CaseId,
    who: StaffId,
    role: TeamRole,
) -> Result<(&'a Case, &'a Membership, RoleChange), Reason> {
    let (member, case) = (changeable(facts, case, who)?, facts.circle.case(case)?);
    room_for(facts, case, who, role)?;
    let asks_first = facts.circle.patient.mode == ConsentMode::AskFirst;
    let how = match member.role {
        Some(held) if !(asks_first && held.is_widened_by(role)) => RoleChange::AtOnce,
        _ => RoleChange::ByRequest,
    };
    Ok((case, member, how))
}

pub fn remove_member<'a>(
    facts: Facts<'a>,
    case: CaseId,
    who: StaffId,
) -> Result<(&'a Case, &'a Membership), Reason> {
    let (staff, case) = involved(facts, case)?;
    require(case.is_open(), Reason::CaseClosed)?;
    let member = case.member(who);
    let task_bound = member.is_some_and(|m| m.held_or_awaited().all(|r| r == TeamRole::TaskOnly));
    let may = staff.id == who
        || is_lead(facts.circle, case, staff.id)
        || (task_bound && secretaries(facts.circle, case).contains(&staff.id));
    require(may, Reason::NotALead)?;
    Ok((case, member.ok_or(Reason::NotAMember)?))
}
