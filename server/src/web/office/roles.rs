//! Roles, separation of duty, and limits on holders.

use std::{collections::BTreeMap, num::NonZeroUsize};

use pages::office::RoleForm;

use super::text;
use crate::{
    registry::{roles, settings},
    web::kit::prelude::*,
};

const ROLES: &str = "/admin/roles";
const TYPE_A_LIMIT: &str = "Enter a whole number, from 1";

/// Makes the change if nothing is wrong so far, and says whether it was made.
async fn save(v: &mut Visit, edit: impl FnOnce(&mut RoleRules)) -> Result<bool, Failure> {
    if !v.form.is_sound() {
        return Ok(false);
    }
    let saved = settings::edit(&v.hospital, &v.staff(), |settings| edit(&mut settings.roles)).await;
    Ok(v.form.attempt(saved)?.is_some())
}

async fn show(v: &Visit, form: RoleForm) -> Reply {
    settings::view(&v.hospital, &v.staff()).await?;
    v.show(form).await
}

fn form(title: impl Into<String>) -> RoleForm {
    RoleForm { title: title.into(), asks_name: false, roles: Vec::new(), most: None }
}

pub async fn all(mut v: Visit) -> Reply {
    if v.form.submitted() {
        let (role, apart) = (v.form.get::<Role>("role"), v.form.get::<Set<Role>>("apart"));
        let remove = |rules: &mut RoleRules| {
            rules.separations.retain(|separation| Some(&separation.roles) != apart.as_ref());
            role.into_iter().for_each(|role| rules.retire(role));
        };
        if save(&mut v, remove).await? {
            return v.done("It is removed.", ROLES).await;
        }
    }
    let (rules, holders) = roles::overview(&v.hospital, &v.staff()).await?;
    let limit =
        |most: Option<&usize>| most.map_or("no limit".to_owned(), |most| format!("at most {most}"));
    let all = rules.all();
    let roles = all.iter().map(|role| {
        let (name, held) = (humanised(role.code()), holders.get(role).copied().unwrap_or_default());
        let remove = (rules.own.contains(role) && held == 0)
            .then(|| Action::post("Remove", ROLES, &[("role", role.code())]));
        Row::new(&name)
            .note(dotted([format!("Held by {held}"), limit(rules.most_holders.get(role))]))
            .actions([Action::link("Set a limit", format!("{ROLES}/staff/{role}")).about(&name)])
            .actions(remove.map(|remove| remove.about(&name)))
    });
    let separations = rules.separations.iter().map(|separation| {
        let remove = Action::post("Remove", ROLES, &[("apart", &separation.roles.to_string())]);
        Row::new(separation.to_string()).actions([remove.about(separation.to_string())])
    });
    let team_roles = TeamRole::ALL.iter().map(|&role| {
        let (most, href) = match role {
            TeamRole::Main => (
                Some(v.settings.max_main_members.into()),
                "/admin/settings#max_main_members".to_owned(),
            ),
            _ => (rules.most_on_team.get(&role).copied(), format!("{ROLES}/team/{role}")),
        };
        let (name, meaning) = team_role(role);
        Row::new(name)
            .note(meaning)
            .note(format!("On one team: {}", limit(most.as_ref())))
            .actions([Action::link("Set a limit", href).about(name)])
    });
    v.show(pages::office::Roles {
        roles: roles.collect(),
        separations: separations.collect(),
        team_roles: team_roles.collect(),
    })
    .await
}

pub async fn add(mut v: Visit) -> Reply {
    if v.form.submitted() {
        match fold(v.form.text("name")).replace(' ', "_").parse::<Role>() {
            Err(_) => {
                v.form.fail("name", "Enter a name of up to 32 characters that starts with a letter")
            }
            Ok(role) if v.settings.roles.all().contains(&role) => {
                v.form.fail("name", "That role exists already")
            }
            Ok(role) if save(&mut v, |rules| rules.own.insert(role)).await? => {
                return v.done("The role is added.", ROLES).await;
            }
            Ok(_) => {}
        }
    }
    show(&v, RoleForm { asks_name: true, ..form("Add a role") }).await
}

pub async fn separate(mut v: Visit) -> Reply {
    if v.form.submitted()
        && let Some(most) = v.form.required::<NonZeroUsize>("most", TYPE_A_LIMIT)
    {
        let new = Separation { roles: v.form.all("roles"), most: most.get() };
        let add = |rules: &mut RoleRules| {
            rules.separations.retain(|separation| separation.roles != new.roles);
            rules.separations.push(new);
        };
        if save(&mut v, add).await? {
            return v.done("Those roles are kept apart.", ROLES).await;
        }
    }
    v.form.start_with([("most", "1".to_owned())]);
    let most = Some(("How many of these may one person hold?", ""));
    show(&v, RoleForm { roles: role_choices(&v.settings), most, ..form("Keep roles apart") }).await
}

/// The form for one entry of one of the two tables of limits.
async fn limit<K: Ord>(
    mut v: Visit,
    (key, name): (K, String),
    label: &'static str,
    table: fn(&mut RoleRules) -> &mut BTreeMap<K, usize>,
) -> Reply {
    v.form.start_with([("most", text(table(&mut v.settings.roles.clone()).get(&key)))]);
    if v.form.submitted() {
        let most = v.form.optional::<NonZeroUsize>("most", TYPE_A_LIMIT);
        let set = |rules: &mut RoleRules| {
            table(rules).remove(&key);
            table(rules).extend(most.map(|most| (key, most.get())));
        };
        if save(&mut v, set).await? {
            return v.done("The limit is saved.", ROLES).await;
        }
    }
    show(
        &v,
        RoleForm {
            most: Some((label, "Leave it empty for no limit.")),
            ..form(format!("Limit the role “{name}”"))
        },
    )
    .await
}

pub async fn limit_holders(v: Visit, Path(role): Path<Role>) -> Reply {
    if !settings::view(&v.hospital, &v.staff()).await?.roles.all().contains(&role) {
        return Err(Failure::not_found());
    }
    limit(v, (role, role.name()), "Most staff who may hold it", |rules| &mut rules.most_holders)
        .await
}

pub async fn limit_on_team(v: Visit, Path(role): Path<TeamRole>) -> Reply {
    if role == TeamRole::Main {
        return Err(Failure::not_found());
    }
    limit(v, (role, team_role(role).0.to_lowercase()), "Most on one team", |rules| {
        &mut rules.most_on_team
    })
    .await
}
