//! What a decision may rest on: who asks, about whom, and when.

use std::{
    collections::{BTreeSet, HashMap},
    net::IpAddr,
};

use jiff::civil::Date;

use super::{Reason, Verdict, emergency::Acute, require};
use crate::domain::{
    Actor, Approval, Capacity, Case, CaseId, Membership, Moment, PartialDate, Patient, PersonId,
    Proxy, ProxyKind, RequestId, Role, Rule, Settings, Staff, StaffId, Terms, birthday,
};

/// Who is asking, as the database has them now.
#[derive(Debug, Clone, PartialEq, Eq)]
#[expect(clippy::large_enum_variant, reason = "there is one for each request")]
pub enum Asker {
    /// An unknown or deactivated account, or one that lacks the capacity it claims.
    Inactive,
    Staff(Staff),
    Patient {
        person: PersonId,
        born: Option<PartialDate>,
    },
    Proxy(PersonId),
    /// Whoever runs a command on the server. They administer, and have no ground on any entry.
    Operator,
}

impl Asker {
    pub fn from_staff(staff: Staff) -> Self {
        if staff.active { Self::Staff(staff) } else { Self::Inactive }
    }

    pub fn actor(&self) -> Option<Actor> {
        let (person, capacity) = match self {
            Self::Staff(staff) => (staff.id.person(), Capacity::Staff),
            Self::Patient { person, .. } => (*person, Capacity::Patient),
            Self::Proxy(person) => (*person, Capacity::Proxy),
            Self::Inactive | Self::Operator => return None,
        };
        Some(Actor { person, capacity })
    }

    pub fn is(&self, person: PersonId) -> bool {
        self.actor().is_some_and(|actor| actor.person == person)
    }

    pub fn staff(&self) -> Result<&Staff, Reason> {
        match self {
            Self::Staff(staff) => Ok(staff),
            Self::Inactive => Err(Reason::Inactive),
            _ => Err(Reason::NoGround),
        }
    }
}

/// When and where a question is asked.
#[derive(Debug, Clone)]
pub struct Environment {
    pub now: Moment,
    pub settings: Settings,
    pub address: Option<IpAddr>,
}

impl Environment {
    pub fn today(&self) -> Date {
        self.now.date(&self.settings.time_zone)
    }

    /// Where the birth date is incomplete or unknown, the patient must be old enough for certain.
    pub fn is_of_age(&self, born: Option<PartialDate>) -> bool {
        born.is_some_and(|born| {
            self.today() >= birthday(born.latest(), self.settings.age_of_consent)
        })
    }

    /// The first day on which the patient may be of age, and so has no guardians.
    pub fn guardians_end(&self, born: PartialDate) -> Date {
        birthday(born.earliest(), self.settings.age_of_consent)
    }

    pub fn proxy_acts(&self, kind: ProxyKind, born: Option<PartialDate>) -> bool {
        kind == ProxyKind::Representative
            || born.is_some_and(|born| self.today() < self.guardians_end(born))
    }
}

/// Everyone and every rule around one patient, at one instant. Memberships and grants that have
/// run out are not in it.
#[derive(Debug, Clone)]
pub struct Circle {
    pub patient: Patient,
    pub proxies: Vec<Proxy>,
    /// Newest first.
    pub cases: Vec<Case>,
    pub rules: Vec<Rule>,
    pub approvals: Vec<Approval>,
    /// Everyone whom the rest of the circle names.
    pub staff: HashMap<StaffId, Staff>,
    /// For the member of staff who is asking. Without it no emergency window opens.
    pub acute: Option<Acute>,
}

impl Circle {
    /// The primary doctor, members, those who asked for them, and those whom a rule names.
    pub fn named_staff(&self) -> BTreeSet<StaffId> {
        self.memberships()
            .flat_map(|(_, member)| [Some(member.staff), member.request.as_ref().map(|r| r.by)])
            .chain(self.rules.iter().map(|rule| rule.terms.person()))
            .chain([self.patient.primary_doctor])
            .flatten()
            .collect()
    }

    pub fn case(&self, id: CaseId) -> Result<&Case, Reason> {
        self.cases.iter().find(|case| case.id == id).ok_or(Reason::NoGround)
    }

    pub fn open_cases(&self) -> impl Iterator<Item = &Case> {
        self.cases.iter().filter(|case| case.is_open())
    }

    pub fn memberships(&self) -> impl Iterator<Item = (&Case, &Membership)> {
        self.open_cases().flat_map(|case| case.members.iter().map(move |member| (case, member)))
    }

    pub fn waiting(&self, request: RequestId) -> Option<(&Case, &Membership)> {
        self.memberships().find(|(_, m)| m.request.as_ref().is_some_and(|r| r.id == request))
    }

    pub fn has_denied(&self, who: StaffId) -> bool {
        self.rules.iter().any(|rule| matches!(rule.terms, Terms::Denial(d) if d.who == who))
    }

    pub fn has_grant_for(&self, who: StaffId) -> bool {
        self.rules.iter().any(|rule| matches!(&rule.terms, Terms::Grant(g) if g.who == who))
    }

    /// The primary doctor, unless denied or deactivated.
    pub fn acting_doctor(&self) -> Option<StaffId> {
        let active = |id: &StaffId| self.staff.get(id).is_some_and(|staff| staff.active);
        self.patient.primary_doctor.filter(|id| active(id) && !self.has_denied(*id))
    }

    pub fn holds(&self, who: StaffId, role: Role) -> bool {
        self.staff.get(&who).is_some_and(|staff| staff.holds(role))
    }

    pub fn acting_proxies(&self, env: &Environment) -> impl Iterator<Item = &Proxy> {
        self.proxies.iter().filter(|proxy| env.proxy_acts(proxy.kind, self.patient.born))
    }
}

/// One asker before one patient's circle.
#[derive(Debug, Clone, Copy)]
pub struct Facts<'a> {
    pub asker: &'a Asker,
    pub circle: &'a Circle,
    pub env: &'a Environment,
}

/// Who speaks for the patient.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Voice {
    Patient,
    Proxy(PersonId),
}

impl<'a> Facts<'a> {
    /// The asker as a member of staff, which nobody is on their own record.
    pub fn staff(&self) -> Result<&'a Staff, Reason> {
        let staff = self.asker.staff()?;
        require(staff.id.person() != self.circle.patient.id.person(), Reason::NoGround)?;
        Ok(staff)
    }

    /// The asker as the patient or an acting proxy.
    pub fn voice(&self) -> Result<Voice, Reason> {
        match *self.asker {
            Asker::Inactive => Err(Reason::Inactive),
            Asker::Patient { person, born } => {
                require(self.env.is_of_age(born), Reason::UnderAge)?;
                require(person == self.circle.patient.id.person(), Reason::NoGround)?;
                Ok(Voice::Patient)
            }
            Asker::Proxy(person) => {
                let acts = self.circle.acting_proxies(self.env).any(|p| p.person == person);
                require(acts, Reason::NoGround).map(|()| Voice::Proxy(person))
            }
            Asker::Staff(_) | Asker::Operator => Err(Reason::NoGround),
        }
    }

    pub fn speaks_for_patient(&self) -> Verdict {
        self.voice().map(drop)
    }

    pub fn is_staff(&self) -> bool {
        matches!(self.asker, Asker::Staff(_))
    }
}
