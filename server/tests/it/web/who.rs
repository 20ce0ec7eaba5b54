//! The kinds of user, and what each may know of Alice.

use strum::VariantArray;

pub const SURNAME: &str = "Quayle";
const BORN: &str = "May 1970";
pub const CASE_TITLE: &str = "Stomach pain";
pub const SHARED_TITLE: &str = "Blood count";
pub const PRIVATE_TITLE: &str = "Ward note";
pub const LABELLED_TITLE: &str = "Viral load";

/// What is not for everyone to know about Alice.
pub const SECRETS: &[&str] =
    &[SURNAME, BORN, CASE_TITLE, SHARED_TITLE, PRIVATE_TITLE, LABELLED_TITLE];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, VariantArray)]
pub enum Who {
    /// Not signed in.
    Nobody,
    /// Alice.
    Patient,
    OtherPatient,
    /// Her representative.
    Proxy,
    ExProxy,
    /// Her primary doctor, who leads her cases.
    Doctor,
    /// An `action` member.
    Nurse,
    /// A `thought` member.
    Adviser,
    /// A `management` member.
    Coordinator,
    /// Put forward as an `action` member.
    Waiting,
    /// A doctor who has nothing to do with her.
    Stranger,
    /// A member until she denied them.
    Denied,
    Secretary,
    FrontDesk,
    Billing,
    Administrator,
    /// A member until they were deactivated, who still has the cookie.
    Leaver,
}

impl Who {
    /// What no page may ever tell them.
    pub fn must_not_learn(self) -> &'static [&'static str] {
        use Who::*;
        match self {
            Patient | Doctor => &[],
            Proxy | Nurse => &[LABELLED_TITLE],
            Adviser | Coordinator => &[SURNAME, BORN, PRIVATE_TITLE, LABELLED_TITLE],
            Secretary | FrontDesk | Billing | Administrator => {
                &[CASE_TITLE, SHARED_TITLE, PRIVATE_TITLE, LABELLED_TITLE]
            }
            Nobody | OtherPatient | ExProxy | Waiting | Stranger | Denied | Leaver => SECRETS,
        }
    }

    pub fn login(self) -> String {
        format!("{self:?}@example.org").to_lowercase()
    }
}
