//! Staff roles, and the hospital's rules on who may hold which.

use std::{collections::BTreeMap, fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::{Set, TeamRole};

const LONGEST_CODE: usize = 32;

/// A member of staff's function in the hospital.
#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    Serialize,
    Deserialize,
    strum::IntoStaticStr,
)]
#[serde(try_from = "String", into = "String")]
#[strum(serialize_all = "snake_case")]
pub enum Role {
    Doctor,
    Nurse,
    Coordinator,
    Secretary,
    FrontDesk,
    Billing,
    Pharmacist,
    LabTechnician,
    Paramedic,
    Dispatcher,
    Administrator,
    /// One that a hospital has added. [`RoleRules::all`] says which exist.
    Own(OwnRole),
}

/// A code, padded with zeros so that [`Role`] can be `Copy`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OwnRole([u8; LONGEST_CODE]);

impl Role {
    pub const SHIPPED: &'static [Self] = &[
        Self::Doctor,
        Self::Nurse,
        Self::Coordinator,
        Self::Secretary,
        Self::FrontDesk,
        Self::Billing,
        Self::Pharmacist,
        Self::LabTechnician,
        Self::Paramedic,
        Self::Dispatcher,
        Self::Administrator,
    ];

    pub fn code(&self) -> &str {
        match self {
            Self::Own(OwnRole(code)) => {
                str::from_utf8(code).unwrap_or_default().trim_end_matches('\0')
            }
            shipped => shipped.into(),
        }
    }

    /// The code as words: "front desk".
    pub fn name(&self) -> String {
        self.code().replace('_', " ")
    }
}

#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not a role: use up to 32 small letters, digits and underscores, from a letter")]
pub struct NotARole(String);

impl FromStr for Role {
    type Err = NotARole;

    fn from_str(code: &str) -> Result<Self, NotARole> {
        if let Some(shipped) = Self::SHIPPED.iter().find(|role| role.code() == code) {
            return Ok(*shipped);
        }
        let plain = code.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'));
        if !plain || code.len() > LONGEST_CODE || !code.starts_with(char::is_alphabetic) {
            return Err(NotARole(code.to_owned()));
        }
        let mut padded = [0; LONGEST_CODE];
        padded[..code.len()].copy_from_slice(code.as_bytes());
        Ok(Self::Own(OwnRole(padded)))
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code())
    }
}

impl TryFrom<String> for Role {
    type Error = NotARole;

    fn try_from(code: String) -> Result<Self, NotARole> {
        code.parse()
    }
}

impl From<Role> for String {
    fn from(role: Role) -> Self {
        role.to_string()
    }
}

/// Separation of duty: nobody holds more than `most` of `roles`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Separation {
    pub roles: Set<Role>,
    pub most: usize,
}

impl Separation {
    pub fn is_broken_by(&self, held: &Set<Role>) -> bool {
        self.roles.intersection(held).count() > self.most
    }
}

impl fmt::Display for Separation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<String> = self.roles.iter().map(Role::name).collect();
        match &names[..] {
            [one, other] => write!(f, "Nobody can be both {one} and {other}"),
            _ => write!(
                f,
                "Nobody can hold more than {} of these roles: {}",
                self.most,
                names.join(", ")
            ),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RoleRules {
    pub own: Set<Role>,
    pub separations: Vec<Separation>,
    /// How many current staff may hold a role. A role that is not here has no limit.
    pub most_holders: BTreeMap<Role, usize>,
    /// How many on one team may have a team role. `main` has a setting of its own.
    pub most_on_team: BTreeMap<TeamRole, usize>,
}

impl Default for RoleRules {
    fn default() -> Self {
        let apart = |pair: [Role; 2]| Separation { roles: pair.into(), most: 1 };
        let separations = [
            [Role::Doctor, Role::Pharmacist],
            [Role::FrontDesk, Role::Doctor],
            [Role::FrontDesk, Role::Nurse],
        ];
        Self {
            own: Set::default(),
            separations: separations.map(apart).into(),
            most_holders: BTreeMap::new(),
            most_on_team: BTreeMap::new(),
        }
    }
}

impl RoleRules {
    /// Takes one of the hospital's own roles out of every rule.
    pub fn retire(&mut self, role: Role) {
        if self.own.contains(&role) {
            self.own.remove(&role);
            self.most_holders.remove(&role);
            self.separations.iter_mut().for_each(|separation| separation.roles.remove(&role));
            self.separations.retain(|separation| separation.most < separation.roles.len());
        }
    }

    pub fn all(&self) -> Set<Role> {
        Role::SHIPPED.iter().chain(self.own.iter()).copied().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_read_back_and_shipped_ones_keep_their_variant() {
        assert_eq!("front_desk".parse::<Role>().unwrap(), Role::FrontDesk);
        for code in ["own", "midwife", &"x".repeat(32)] {
            assert!(matches!(code.parse(), Ok(role @ Role::Own(_)) if role.code() == code));
        }
        for code in ["", "Doctor", "a b", "1st", "é", &"x".repeat(33)] {
            assert!(code.parse::<Role>().is_err(), "{code}");
        }
    }
}
