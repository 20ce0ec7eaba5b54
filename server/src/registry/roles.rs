//! Keeping who holds which role within the hospital's rules, whichever of the two changes.

use std::collections::BTreeMap;

use crate::{
    access::{
        Caller, Error, Gate, Hospital, Result, Work,
        directory::{self, StaffRow},
    },
    audit::Action,
    db::Conn,
    domain::{Role, RoleRules, Set, Staff, StaffId},
};

/// How many current staff hold each role, leaving `except` out.
async fn holders(conn: &mut Conn, except: Option<StaffId>) -> sqlx::Result<BTreeMap<Role, usize>> {
    let counts: Vec<(Role, i64)> = sqlx::query_as(
        "SELECT r.role, COUNT(*) FROM staff_roles r
         JOIN staff s ON s.id = r.staff_id JOIN people p ON p.id = s.id
         WHERE s.active = 1 AND p.active = 1 AND s.id <> COALESCE($1, '') GROUP BY r.role",
    )
    .bind(except)
    .fetch_all(conn)
    .await?;
    Ok(counts
        .into_iter()
        .map(|(role, count)| (role, usize::try_from(count).unwrap_or_default()))
        .collect())
}

/// The rules, and how many hold each role.
pub async fn overview(
    hospital: &Hospital,
    caller: &Caller,
) -> Result<(RoleRules, BTreeMap<Role, usize>)> {
    let gate = Gate::open(hospital, caller, Action::OpenPage).await?;
    let work = gate.admit_administrator().await?;
    let rules = work.env.settings.roles.clone();
    Ok((rules, holders(&mut *work.then_read().await?, None).await?))
}

/// Fails unless `who` may hold `roles`.
pub(super) async fn check_holder(work: &mut Work, who: StaffId, roles: &Set<Role>) -> Result<()> {
    let rules = work.env.settings.roles.clone();
    if let Some(unknown) = roles.difference(&rules.all()).next() {
        return Err(Error::invalid(
            "roles",
            format!("There is no role `{unknown}`; the roles are: {}", rules.all()),
        ));
    }
    if let Some(separation) =
        rules.separations.iter().find(|separation| separation.is_broken_by(roles))
    {
        return Err(Error::invalid("roles", separation.to_string()));
    }
    if rules.most_holders.keys().any(|role| roles.contains(role)) {
        let others = holders(work.db(), Some(who)).await?;
        let full = |(role, most): &(&Role, &usize)| {
            roles.contains(role) && others.get(role).unwrap_or(&0) >= most
        };
        if let Some((role, most)) = rules.most_holders.iter().find(full) {
            return Err(Error::invalid(
                "roles",
                format!("The role {} is full: its limit is {most}", role.name()),
            ));
        }
    }
    Ok(())
}

/// Fails unless the present staff keep to `rules`, so that no rule is ever broken.
pub(super) async fn check_rules(work: &mut Work, rules: &RoleRules) -> Result<()> {
    let staff: Vec<StaffRow> =
        directory::select_staff().push("ORDER BY p.search").all(work.db()).await?;
    let staff: Vec<Staff> =
        staff.into_iter().map(Staff::from).filter(|staff| staff.active).collect();
    let some_of = |breaks: &dyn Fn(&Staff) -> bool| {
        let names: Vec<&str> = staff
            .iter()
            .filter(|staff| breaks(staff))
            .take(5)
            .map(|staff| staff.name.as_str())
            .collect();
        Some(names.join(", ")).filter(|names| !names.is_empty())
    };
    let known = rules.all();
    if let Some(names) = some_of(&|staff| !staff.roles.is_subset(&known)) {
        return Err(Error::invalid(
            "",
            format!("That role is still held. First change the roles of {names}"),
        ));
    }
    for separation in &rules.separations {
        if separation.most == 0
            || separation.most >= separation.roles.len()
            || !separation.roles.is_subset(&known)
        {
            return Err(Error::invalid("roles", "Choose more roles than one person may hold"));
        }
        if let Some(names) = some_of(&|staff| separation.is_broken_by(&staff.roles)) {
            return Err(Error::invalid(
                "roles",
                format!("Some staff hold these together now. First change the roles of {names}"),
            ));
        }
    }
    for (&role, &most) in &rules.most_holders {
        let now = staff.iter().filter(|staff| staff.holds(role)).count();
        if now > most {
            return Err(Error::invalid(
                "most",
                format!("{now} hold the role {} now, so its limit cannot be {most}", role.name()),
            ));
        }
    }
    Ok(())
}
