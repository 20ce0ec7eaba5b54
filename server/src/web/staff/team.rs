//! Adding, changing, delegating and removing members.

use jiff::civil::DateTime;
use pages::staff::Membership;

use super::cases::caption;
use crate::{
    cases::{
        team::{self, Member, Progress},
        view::{self, CaseView, Intent, MemberView},
    },
    web::kit::prelude::*,
};

const CHOOSE_SOMEONE: &str = "Find a colleague by name, and choose them";
const CHOOSE_ROLE: &str = "Choose their role on the team";

async fn done(v: &Visit, case: CaseId, progress: Progress) -> Reply {
    let message = match progress {
        Progress::InForce => "Done. The change is in force now.",
        Progress::WaitsForPatient => {
            "The patient has been asked. The change waits for their answer."
        }
    };
    v.done(message, &format!("/cases/{case}")).await
}

fn form(case: &CaseView, title: impl Into<String>, verb: &'static str) -> Membership {
    let lead = match case.mode {
        ConsentMode::AskFirst => "The patient is asked before anyone sees more.",
        ConsentMode::TellMe | ConsentMode::Quiet => {
            "This takes effect at once. The patient is told, and can stop it."
        }
    };
    let (caption, cancel) = (caption(case), format!("/cases/{}", case.id));
    Membership {
        title: title.into(),
        verb,
        caption,
        lead: lead.to_owned(),
        cancel,
        who: None,
        roles: Vec::new(),
        until_in: None,
    }
}

fn member(case: &CaseView, who: StaffId) -> Result<&MemberView, Failure> {
    case.members.iter().find(|member| member.who.id == who).ok_or_else(Failure::not_found)
}

pub async fn add(mut v: Visit, Path(id): Path<CaseId>) -> Reply {
    if v.form.submitted()
        && let (Some(who), Some(role)) =
            (v.form.required("who", CHOOSE_SOMEONE), v.form.required("role", CHOOSE_ROLE))
    {
        let added = team::add(
            &v.hospital,
            &v.staff(),
            Member { case: id, who, why: v.form.text("why") },
            role,
        )
        .await;
        if let Some(progress) = v.form.attempt(added)? {
            return done(&v, id, progress).await;
        }
    }
    let case = view::before(&v.hospital, &v.staff(), id, Intent::AddMember).await?;
    let who = Some(v.finder(&v.staff(), "who", None, Vec::new()).await?);
    v.show(Membership {
        who,
        roles: team_role_choices(case.may.add_as),
        ..form(&case, "Add a member", "Add to team")
    })
    .await
}

pub async fn delegate(mut v: Visit, Path(id): Path<CaseId>) -> Reply {
    if v.form.submitted()
        && let (Some(who), Some(until)) = (
            v.form.required("who", CHOOSE_SOMEONE),
            v.form.required::<DateTime>("until", "Enter the date and time when it ends"),
        )
    {
        let until = Moment::at_local(until, &v.settings.time_zone);
        let added = team::delegate(
            &v.hospital,
            &v.staff(),
            Member { case: id, who, why: v.form.text("why") },
            until,
        )
        .await;
        if let Some(progress) = v.form.attempt(added)? {
            return done(&v, id, progress).await;
        }
    }
    let case = view::before(&v.hospital, &v.staff(), id, Intent::Delegate).await?;
    let who = Some(v.finder(&v.staff(), "who", None, Vec::new()).await?);
    let form = form(&case, "Ask a colleague to stand in", "Delegate");
    let lead = format!("They get your role for a time, and you keep it. {}", form.lead);
    v.show(Membership { who, lead, until_in: Some(v.words().zone_name()), ..form }).await
}

pub async fn change_role(mut v: Visit, Path((id, who)): Path<(CaseId, StaffId)>) -> Reply {
    if v.form.submitted()
        && let Some(role) = v.form.required("role", CHOOSE_ROLE)
    {
        let changed = team::set_role(
            &v.hospital,
            &v.staff(),
            Member { case: id, who, why: v.form.text("why") },
            role,
        )
        .await;
        if let Some(progress) = v.form.attempt(changed)? {
            return done(&v, id, progress).await;
        }
    }
    let case = view::before(&v.hospital, &v.staff(), id, Intent::ChangeRole(who)).await?;
    let member = member(&case, who)?;
    v.form.start_with(
        member
            .role
            .or(member.waits_for.map(|(role, _)| role))
            .map(|role| ("role", role.to_string())),
    );
    let form = form(&case, format!("Change the role of {}", member.who.name), "Change role");
    v.show(Membership { roles: team_role_choices(TeamRole::ALL), ..form }).await
}

pub async fn remove(v: Visit, Path((id, who)): Path<(CaseId, StaffId)>) -> Reply {
    let leaving = v.person() == Some(who.person());
    if v.form.submitted() {
        team::remove(&v.hospital, &v.staff(), id, who).await?;
        return if leaving {
            v.done("You have left the team.", "/today").await
        } else {
            v.done("They are no longer on the team.", &format!("/cases/{id}")).await
        };
    }
    let case = view::before(&v.hospital, &v.staff(), id, Intent::Remove(who)).await?;
    let (question, verb) = if leaving {
        ("Leave this team?".to_owned(), "Leave team")
    } else {
        (format!("Remove {} from the team?", member(&case, who)?.who.name), "Remove from team")
    };
    let consequences = [
        "Access through this team ends at once, for any stand-ins too.",
        "Joining again counts as being added anew.",
    ];
    let cancel = if case.title.is_some() { format!("/cases/{id}") } else { "/today".to_owned() };
    v.show(pages::common::Confirm {
        question,
        verb,
        caption: caption(&case),
        consequences: consequences.map(String::from).into(),
        cancel,
    })
    .await
}
