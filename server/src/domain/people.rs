//! Staff, patients and proxies.

use std::{fmt, str::FromStr};

use super::{OrganisationId, PartialDate, PatientId, PersonId, Set, StaffId};

coded_enum! {
    /// A member of staff's function in the hospital.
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
    }
}

coded_enum! {
    /// What a person is acting as. Nobody acts in two capacities at once.
    pub enum Capacity { Staff, Patient, Proxy }
}

coded_enum! {
    pub enum ProxyKind { Guardian, Representative }
}

/// A person in one capacity.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Actor {
    pub person: PersonId,
    pub capacity: Capacity,
}

impl Actor {
    pub fn staff(id: StaffId) -> Self {
        Self { person: id.person(), capacity: Capacity::Staff }
    }

    /// Someone on the patient's side of a record: the patient, or else a would-be proxy.
    pub fn for_patient(person: PersonId, patient: PatientId) -> Self {
        let own = person == patient.person();
        Self { person, capacity: if own { Capacity::Patient } else { Capacity::Proxy } }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Organisation {
    pub id: OrganisationId,
    pub name: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Staff {
    pub id: StaffId,
    pub name: String,
    pub email: Option<Email>,
    pub job_title: String,
    pub organisation: Option<Organisation>,
    pub supervisor: Option<StaffId>,
    pub roles: Set<Role>,
    pub active: bool,
}

impl Staff {
    pub fn holds(&self, role: Role) -> bool {
        self.roles.contains(&role)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Patient {
    pub id: PatientId,
    pub name: String,
    /// Unknown only for some imported patients.
    pub born: Option<PartialDate>,
    pub deceased: bool,
    /// Missing only for imported patients whose file names no clinician at all.
    pub primary_doctor: Option<StaffId>,
    pub mode: super::ConsentMode,
    /// Whether they have chosen a password.
    pub uses_portal: bool,
    /// A stand-in for someone who could not be identified in an emergency.
    pub is_temporary: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Proxy {
    pub person: PersonId,
    pub name: String,
    pub kind: ProxyKind,
}

/// An email address, trimmed and in lower case so that equal addresses compare equal.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Email(String);

#[derive(Debug, thiserror::Error)]
#[error("Enter an email address like name@example.com")]
pub struct NotAnEmail;

impl Email {
    /// RFC 5321's limit on a path, less its angle brackets.
    const LIMIT: usize = 254;

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for Email {
    type Err = NotAnEmail;

    fn from_str(text: &str) -> Result<Self, NotAnEmail> {
        let text = text.trim().to_lowercase();
        let plain = !text.contains(|c: char| c.is_whitespace() || c.is_control() || c == '"');
        let usable = plain && text.len() <= Self::LIMIT && text.parse::<lettre::Address>().is_ok();
        usable.then_some(Self(text)).ok_or(NotAnEmail)
    }
}

impl fmt::Display for Email {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_are_trimmed_and_lowered() {
        let email: Email = "  Sean.O'Hara@Example.ORG ".parse().unwrap();
        assert_eq!(email.as_str(), "sean.o'hara@example.org");
    }

    #[test]
    fn an_address_cannot_carry_a_second_header_or_recipient() {
        for text in ["a@b.org\r\nBcc: c@d.org", "a@b.org, c@d.org", "A <a@b.org>", "a", ""] {
            assert!(text.parse::<Email>().is_err(), "{text:?}");
        }
    }
}
