//! A case as one member of staff may see it.

use super::timeline::{self, Line};
use crate::{
    access::{Caller, Gate, Hospital, Result, Scene, Target, directory, record_facts},
    audit::Action,
    db::Conn,
    decision::{Reason, Verdict, reports, teams},
    domain::*,
    records::{self, Heading, Query},
    registry::staff::Colleague,
    tasks::view::{Board, board},
};

#[derive(Debug, Clone)]
pub struct CaseView {
    pub id: CaseId,
    pub code: String,
    /// `None` for a member who still waits.
    pub title: Option<String>,
    pub opened_at: Moment,
    pub closed_at: Option<Moment>,
    /// `None` for someone who is given only the code.
    pub patient: Option<Patient>,
    pub mode: ConsentMode,
    pub own_role: Option<TeamRole>,
    pub members: Vec<MemberView>,
    pub may: Abilities,
}

#[derive(Debug, Clone)]
pub struct MemberView {
    pub who: Colleague,
    pub is_self: bool,
    pub role: Option<TeamRole>,
    /// The role that the patient has been asked about, and since when.
    pub waits_for: Option<(TeamRole, Moment)>,
    /// For whom they stand in, and until when.
    pub stands_in: Option<(String, Moment)>,
    /// For leads and `management` members.
    pub work_details: Option<WorkDetails>,
    pub may_change: bool,
    pub may_remove: bool,
}

#[derive(Debug, Clone)]
pub struct WorkDetails {
    pub email: Option<Email>,
    pub roles: Set<Role>,
    pub supervisor: Option<String>,
}

/// What the viewer could do next, so that a page offers nothing that would be refused.
#[derive(Debug, Clone)]
pub struct Abilities {
    pub add_as: &'static [TeamRole],
    pub delegate_as: Option<TeamRole>,
    pub lead: bool,
    pub share: bool,
    pub write: Vec<Kind>,
    /// A hospital rule can close these to a member.
    pub read_opinions_and_report: bool,
}

#[derive(Debug, Clone)]
pub struct CasePage {
    pub case: CaseView,
    pub entries: Paged<Heading>,
    pub timeline: Vec<Line>,
    pub board: Board,
}

/// The team, its work, the timeline, and the shared entries that the caller may read.
pub async fn page(
    hospital: &Hospital,
    caller: &Caller,
    id: CaseId,
    query: &Query,
) -> Result<CasePage> {
    let (gate, scene, shared) =
        Gate::look_at(hospital, caller, Target::Case(id), Action::ViewCase).await?;
    let (staff, team) = match teams::view(scene.facts(), id) {
        Ok(found) => found,
        Err(reason) => return Err(gate.refuse(reason).await),
    };
    let permit = gate.permit_list(&scene, Ok(()), shared).await?;
    let (case, timeline) = {
        let conn = &mut *hospital.db().read().await?;
        (describe(conn, &scene, staff, team).await?, timeline::read(conn, id, scene.env.now).await?)
    };
    Ok(CasePage {
        case,
        board: board(hospital, &scene, team).await?,
        entries: records::page(hospital, &permit, query).await?,
        timeline,
    })
}

/// The entries that the primary doctor can read and could share with the case.
pub async fn shareable(
    hospital: &Hospital,
    caller: &Caller,
    id: CaseId,
    query: &Query,
) -> Result<(CaseView, Paged<Heading>)> {
    let (mut gate, scene) =
        Gate::on(hospital, caller, Target::Case(id), Action::ListEntries).await?;
    let facts = scene.facts();
    let case = match teams::work_in(facts, id)
        .and_then(|found| teams::primary_doctor(facts).and(Ok(found)))
    {
        Ok((staff, case)) => describe(gate.db(), &scene, staff, case).await?,
        Err(reason) => return Err(gate.refuse(reason).await),
    };
    let mut entries = record_facts(gate.db(), scene.patient()).await?;
    entries.retain(|entry| {
        !entry.shared_with.contains(&id) && teams::share(facts, id, Some(entry)).is_ok()
    });
    let permit = gate.permit_list(&scene, Ok(()), entries).await?;
    Ok((case, records::page(hospital, &permit, query).await?))
}

/// What someone has come to a form to do.
#[derive(Debug, Clone, Copy)]
pub enum Intent {
    AddMember,
    ChangeRole(StaffId),
    Remove(StaffId),
    Delegate,
    Write,
    Close,
}

/// The case, for someone who may do what they have come for.
pub async fn before(
    hospital: &Hospital,
    caller: &Caller,
    id: CaseId,
    intent: Intent,
) -> Result<CaseView> {
    let (gate, scene) = Gate::on(hospital, caller, Target::Case(id), Action::OpenPage).await?;
    let verdict = may(&scene, id, intent).and(teams::involved(scene.facts(), id));
    let (mut work, (staff, case)) = gate.pass(verdict).await?;
    let view = describe(work.db(), &scene, staff, case).await?;
    work.commit().await?;
    Ok(view)
}

fn may(scene: &Scene, id: CaseId, intent: Intent) -> Verdict {
    let facts = scene.facts();
    match intent {
        Intent::AddMember => teams::roles_to_offer(facts, id).map(drop),
        Intent::ChangeRole(who) => teams::changeable(facts, id, who).map(drop),
        Intent::Remove(who) => teams::remove_member(facts, id, who).map(drop),
        Intent::Delegate => teams::delegator(facts, id).map(drop),
        Intent::Close => teams::lead(facts, id).map(drop),
        Intent::Write => {
            teams::work_in(facts, id)?;
            if records::writable_kinds(scene, Some(id)).is_empty() {
                Err(Reason::NotALead)
            } else {
                Ok(())
            }
        }
    }
}

pub(crate) async fn describe(
    conn: &mut Conn,
    scene: &Scene,
    viewer: &Staff,
    case: &Case,
) -> Result<CaseView> {
    let (facts, circle) = (scene.facts(), &scene.circle);
    let inside = teams::view(facts, case.id).is_ok();
    let with_details = teams::sees_work_details(circle, case, viewer.id);
    let supervisors: Vec<StaffId> =
        circle.staff.values().filter_map(|staff| staff.supervisor).collect();
    let supervisors =
        if with_details { directory::several(conn, supervisors).await? } else { Vec::new() };

    let describe_member = |member: &Membership| {
        let staff = circle.staff.get(&member.staff)?;
        let stands_in = member.delegation.and_then(|delegation| {
            let delegator = case.members.iter().find(|other| other.id == delegation.from)?;
            Some((circle.staff.get(&delegator.staff)?.name.clone(), delegation.until))
        });
        let supervisor = supervisors.iter().find(|other| Some(other.id) == staff.supervisor);
        Some(MemberView {
            who: staff.into(),
            is_self: staff.id == viewer.id,
            role: member.role,
            waits_for: member.request.as_ref().map(|request| (request.role, request.at)),
            stands_in,
            work_details: with_details.then(|| WorkDetails {
                email: staff.email.clone(),
                roles: staff.roles.clone(),
                supervisor: supervisor.map(|supervisor| supervisor.name.clone()),
            }),
            may_change: may(scene, case.id, Intent::ChangeRole(staff.id)).is_ok(),
            may_remove: may(scene, case.id, Intent::Remove(staff.id)).is_ok(),
        })
    };
    let shown = case.members.iter().filter(|member| inside || member.staff == viewer.id);
    let working = teams::work_in(facts, case.id).is_ok();
    Ok(CaseView {
        id: case.id,
        code: case.code.clone(),
        title: inside.then(|| case.title.clone()),
        opened_at: case.opened_at,
        closed_at: case.closed_at,
        patient: (inside && teams::knows_patient(circle, viewer.id))
            .then(|| circle.patient.clone()),
        mode: circle.patient.mode,
        own_role: case.role_of(viewer.id),
        members: shown.filter_map(describe_member).collect(),
        may: Abilities {
            add_as: teams::roles_to_offer(facts, case.id).unwrap_or_default(),
            delegate_as: teams::delegator(facts, case.id).ok().map(|(_, role)| role),
            lead: teams::lead(facts, case.id).is_ok(),
            share: working && teams::primary_doctor(facts).is_ok(),
            write: if working { records::writable_kinds(scene, Some(case.id)) } else { Vec::new() },
            read_opinions_and_report: reports::read_opinions(facts, &scene.policy, case.id)
                .permits(),
        },
    })
}
