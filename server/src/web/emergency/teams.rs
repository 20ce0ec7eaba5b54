//! Administrators manage acute teams and their members.

use crate::{
    emergency::teams::{self, Listed, Naming},
    registry::{organisations, settings},
    web::kit::prelude::*,
};

const TEAMS: &str = "/admin/acute";
const MOST_SUGGESTED: usize = 200;

fn path(team: AcuteTeamId) -> String {
    format!("{TEAMS}/teams/{team}")
}

pub(super) fn row(listed: &Listed) -> Row {
    let working = match listed.on_shift {
        0 => Tag::new("Nobody on shift", Tone::Warn),
        count => Tag::new(format!("{count} on shift"), Tone::Good),
    };
    let team = &listed.team;
    Row::new(&team.name).icon(Icon::People, Tone::Info).tags([working]).note(about_team(team))
}

pub async fn all(v: Visit) -> Reply {
    let teams = teams::search(&v.hospital, &v.staff(), v.form.text("q"), v.form.page()).await?;
    let page = pages::emergency::List {
        title: "Acute teams",
        lead: "The teams that can open a record in an emergency.",
        actions: vec![Action::link("Add a team", format!("{TEAMS}/teams/new")).primary()],
        listing: v.listing(&teams, |listed| row(listed).href(path(listed.team.id))),
        search: Some("Search by team or organisation"),
        empty: "There are no acute teams yet.",
    };
    v.show(page).await
}

fn naming(form: &Form) -> Naming {
    Naming { name: form.text("name").into(), organisation: form.text("organisation").into() }
}

async fn show_form(v: &Visit, types: Vec<Choice>, cancel: String) -> Reply {
    let known = organisations::find(&v.hospital, &v.staff(), "", MOST_SUGGESTED).await?;
    let organisations = known.into_iter().map(|organisation| organisation.name).collect();
    v.show(pages::emergency::TeamForm { types, organisations, cancel }).await
}

pub async fn create(mut v: Visit) -> Reply {
    if v.form.submitted()
        && let Some(team_type) = v.form.required("type", "Choose the type of team")
        && let created = teams::create(&v.hospital, &v.staff(), team_type, &naming(&v.form)).await
        && let Some(id) = v.form.attempt(created)?
    {
        return v.done("The team is ready. Now add its members.", &path(id)).await;
    }
    settings::view(&v.hospital, &v.staff()).await?;
    let types = [
        (TeamType::CallCentre, "Starts emergencies."),
        (TeamType::Ambulance, "Joins an emergency when invited."),
        (TeamType::Hospital, "Starts emergencies, joins them, and discharges."),
    ];
    let types = types.map(|(which, hint)| Choice::new(which, team_type_name(which)).hint(hint));
    show_form(&v, types.into(), TEAMS.to_owned()).await
}

pub async fn rename(mut v: Visit, Path(id): Path<AcuteTeamId>) -> Reply {
    if v.form.submitted()
        && let renamed = teams::rename(&v.hospital, &v.staff(), id, &naming(&v.form)).await
        && v.form.attempt(renamed)?.is_some()
    {
        return v.done("The team is saved.", &path(id)).await;
    }
    let team = teams::roster(&v.hospital, &v.staff(), id).await?.team;
    v.form.start_with([("name", team.name), ("organisation", team.organisation)]);
    show_form(&v, Vec::new(), path(id)).await
}

pub async fn team(mut v: Visit, Path(id): Path<AcuteTeamId>) -> Reply {
    if v.form.submitted()
        && let Some(who) = v.form.required("who", "Find and choose someone")
        && v.form.attempt(teams::add_member(&v.hospital, &v.staff(), id, who).await)?.is_some()
    {
        return v.done("They are in the team.", &v.path).await;
    }
    let roster = teams::roster(&v.hospital, &v.staff(), id).await?;
    let member = |(staff, on_shift): &(Staff, bool)| {
        let actions = [
            Action::link("Add a shift", format!("{TEAMS}/shifts/new?who={}", staff.id)),
            Action::link("Remove", format!("{}/members/{}/remove", path(id), staff.id)),
        ];
        let someone_else = v.person() != Some(staff.id.person());
        colleague_row(staff)
            .tags(on_shift.then(|| Tag::new("On shift", Tone::Good)))
            .actions(actions.map(|a| a.about(&staff.name)).into_iter().filter(|_| someone_else))
    };
    let page = pages::emergency::Team {
        about: about_team(&roster.team),
        rename: Action::link("Rename", path(id) + "/change"),
        members: roster.members.iter().map(member).collect(),
        picker: v.finder(&v.staff(), "who", None, Vec::new()).await?,
        name: roster.team.name,
    };
    v.show(page).await
}

pub async fn remove(v: Visit, Path((id, who)): Path<(AcuteTeamId, StaffId)>) -> Reply {
    if v.form.submitted() {
        teams::remove_member(&v.hospital, &v.staff(), id, who).await?;
        return v.done("They are no longer in the team.", &path(id)).await;
    }
    let roster = teams::roster(&v.hospital, &v.staff(), id).await?;
    let member = roster.members.iter().find(|(staff, _)| staff.id == who);
    let page = pages::common::Confirm {
        question: format!("Remove {}?", member.ok_or_else(Failure::not_found)?.0.name),
        verb: "Remove",
        caption: roster.team.name,
        consequences: vec![
            "They lose this team’s access at once, even in the middle of an emergency.".to_owned(),
        ],
        cancel: path(id),
    };
    v.show(page).await
}
