//! A question, whichever protocol it came in, and the things that it names.

use std::{net::IpAddr, str::FromStr};

use crate::{
    access::{Caller, Target, directory},
    db::Conn,
    decision::Elsewhere,
    domain::*,
    fhir::import,
};

const MOST_LABELS: usize = 32;

#[derive(Debug, Clone)]
pub struct Question {
    /// A member of staff, by identifier or email address.
    pub subject: String,
    pub operation: Operation,
    pub resource: Resource,
    pub circumstances: Circumstances,
}

/// Entries and patients go by our identifier, or by the FHIR reference that they were imported with.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Resource {
    Entry(String),
    Record { patient: String, data: Elsewhere },
}

#[derive(Debug, Clone, Default)]
pub struct Circumstances {
    /// May be empty.
    pub(super) purpose: String,
    /// The user's, as the calling system reports it.
    pub(super) address: Option<IpAddr>,
}

/// Why what was sent makes no question, in words for whoever programs the calling system.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Unusable(pub String);

impl Circumstances {
    pub fn parse(purpose: Option<&str>, address: Option<&str>) -> Result<Self, Unusable> {
        let (mut problems, purpose) = (Problems::default(), purpose.unwrap_or_default());
        let purpose = problems.optional_line("purpose", "the purpose", purpose, limit::PURPOSE);
        problems.into_result().map_err(|problems| Unusable(problems.to_string()))?;
        let address = address.map(str::parse).transpose();
        let address = address.map_err(|_| Unusable("The address must be IPv4 or IPv6".into()))?;
        Ok(Self { purpose, address })
    }

    /// For a search, in which nobody is accessing anything.
    pub(super) fn nobody(&self) -> Caller {
        Caller::Visitor { person: None, address: self.address }
    }
}

pub fn parse_operation(name: &str) -> Result<Operation, Unusable> {
    name.parse().map_err(|_| Unusable("The action must be `read` or `write`".into()))
}

pub fn parse_kind(code: &str) -> Result<Kind, Unusable> {
    code.parse()
        .map_err(|_| Unusable(format!("A record's kind must be {}", listed(Kind::ALL, "or"))))
}

pub fn parse_labels(codes: &[impl AsRef<str>]) -> Result<Set<Label>, Unusable> {
    if codes.len() > MOST_LABELS {
        return Err(Unusable(format!("A record can have up to {MOST_LABELS} labels")));
    }
    let labels: Result<_, NotALabel> = codes.iter().map(|code| code.as_ref().parse()).collect();
    labels.map_err(|fault| Unusable(fault.to_string()))
}

impl Resource {
    pub(super) fn by_our_identifier(&self) -> Option<Target> {
        match self {
            Self::Entry(name) => ours(name).map(Target::Entry),
            Self::Record { patient, .. } => ours(patient).map(Target::Patient),
        }
    }

    pub(super) async fn find(&self, conn: &mut Conn) -> sqlx::Result<Option<Target>> {
        Ok(match (self.by_our_identifier(), self) {
            (Some(target), _) => Some(target),
            (None, Self::Entry(name)) => import::find_entry(conn, name).await?.map(Target::Entry),
            (None, Self::Record { patient, .. }) => {
                import::find_patient(conn, patient).await?.map(Target::Patient)
            }
        })
    }
}

pub(super) async fn find_patient(conn: &mut Conn, name: &str) -> sqlx::Result<Option<PatientId>> {
    match ours(name) {
        Some(patient) => Ok(Some(patient)),
        None => import::find_patient(conn, name).await,
    }
}

pub(super) async fn find_staff(conn: &mut Conn, name: &str) -> sqlx::Result<Option<Staff>> {
    let Some(key) = staff_key(name) else { return Ok(None) };
    let column = if key.contains('@') { "AND p.email =" } else { "AND s.id =" };
    let query = directory::select_staff().push(column).bind(key);
    Ok(query.all::<directory::StaffRow>(conn).await?.pop().map(Staff::from))
}

/// The identifier or the email address that `name` is, as it would be stored.
pub(super) fn staff_key(name: &str) -> Option<String> {
    let id = ours::<StaffId>(name).map(|id| id.to_string());
    id.or_else(|| Some(name.parse::<Email>().ok()?.to_string()))
}

/// `urn:uuid:…` would parse too, but that is how bundles name the resources of other systems.
fn ours<Id: FromStr>(name: &str) -> Option<Id> {
    name.parse().ok().filter(|_| !name.contains(':'))
}
