//! What a row of a staff list says.

use crate::{
    domain::{Email, Problems, Role, Set, fold, one_line},
    lists::{
        EMAIL_HEADINGS, email, noted, quoted,
        table::{self, Row},
    },
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::VariantArray)]
pub(super) enum Column {
    Name,
    FirstName,
    LastName,
    Email,
    Roles,
    JobTitle,
    Organisation,
    Department,
    Supervisor,
}

impl table::Column for Column {
    const MOST_ROWS: usize = super::MOST_ROWS;

    fn headings(self) -> &'static str {
        match self {
            Self::Name => "name fullname staffname employeename displayname staffmember",
            Self::FirstName => "firstname firstnames givenname givennames forename forenames first",
            Self::LastName => "lastname surname familyname last",
            Self::Email => EMAIL_HEADINGS,
            Self::Roles => "role roles staffrole staffroles jobrole userrole rolename",
            // Not "title", which as often holds "Dr".
            Self::JobTitle => "jobtitle job position post",
            Self::Organisation => "organisation organization org employer",
            Self::Department => "department dept",
            Self::Supervisor => {
                "supervisor supervisoremail supervisorsemail supervisoremailaddress \
                 manager manageremail managersemail linemanager linemanageremail reportsto"
            }
        }
    }

    fn needed(has: impl Fn(Self) -> bool) -> [(&'static str, bool); 3] {
        let named = has(Self::Name) || (has(Self::FirstName) && has(Self::LastName));
        [("name", named), ("email", has(Self::Email)), ("role", has(Self::Roles))]
    }
}

/// Optional text is empty where the row does not give it.
#[derive(Debug, Clone)]
pub(super) struct Stated {
    pub name: String,
    pub email: Email,
    pub roles: Set<Role>,
    pub job_title: String,
    pub organisation: String,
    pub department: String,
    pub supervisor: Option<Email>,
}

impl Stated {
    /// `known` holds the roles that the hospital has.
    pub fn read(row: &Row<Column>, known: &Set<Role>) -> Result<Self, Problems> {
        let mut problems = row.problems();
        let address = email(row.get(Column::Email), "email");
        let supervisor = Some(row.get(Column::Supervisor)).filter(|cell| !cell.is_empty());
        let supervisor = supervisor.map(|cell| email(cell, "supervisor")).transpose();
        let read = (
            noted(&mut problems, address),
            noted(&mut problems, roles(row.get(Column::Roles), known)),
            noted(&mut problems, supervisor),
        );
        let (Some(email), Some(roles), Some(supervisor)) = read else { return Err(problems) };
        problems.into_result()?;
        Ok(Self {
            name: name(row),
            email,
            roles,
            job_title: one_line(row.get(Column::JobTitle)),
            organisation: one_line(row.get(Column::Organisation)),
            department: one_line(row.get(Column::Department)),
            supervisor,
        })
    }

    /// As given, or else such as "Front desk, billing".
    pub fn job_title(&self) -> String {
        if !self.job_title.is_empty() {
            return self.job_title.clone();
        }
        let mut title = self.roles.to_string().replace(' ', ", ").replace('_', " ");
        title.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
        title
    }
}

/// Beside a surname alone, "Name" means the first name.
fn name(row: &Row<Column>) -> String {
    let columns = [Column::Name, Column::FirstName, Column::LastName];
    match columns.map(|column| one_line(row.get(column))) {
        [whole, first, last] if whole.is_empty() => one_line(&format!("{first} {last}")),
        [whole, first, last] if first.is_empty() && !whole.contains(&last) => {
            format!("{whole} {last}")
        }
        [whole, ..] => whole,
    }
}

/// Such as "Doctor; Front Desk", or codes with spaces between them.
fn roles(cell: &str, known: &Set<Role>) -> Result<Set<Role>, Problems> {
    let (mut roles, mut unknown) = (Set::default(), Vec::new());
    let parts =
        cell.split([',', ';', '/', '|', '+', '&', '\n']).flat_map(|part| part.split(" and "));
    for part in parts.filter(|part| !part.trim().is_empty()) {
        let role = |words: &str| {
            fold(words).replace(' ', "_").parse().ok().filter(|role| known.contains(role))
        };
        let each_word = || part.split_whitespace().map(role).collect::<Option<Vec<_>>>();
        match role(part).map(|role| vec![role]).or_else(each_word) {
            Some(found) => roles.extend(found),
            None => unknown.push(quoted(part)),
        }
    }
    if unknown.is_empty() {
        return Ok(roles);
    }
    Err(Problems::one("roles", format!("The hospital has no role {}", unknown.join(" or "))))
}
