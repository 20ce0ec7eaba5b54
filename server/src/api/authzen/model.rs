//! AuthZEN's subjects, resources, actions and contexts. Members that are not named here, such as
//! a claimed role or time, are ignored.

use serde::{Deserialize, Serialize};
use utoipa::{IntoResponses, ToSchema};

use crate::{
    api::Failure,
    decision::Elsewhere,
    domain::{Label, Operation, Set, StaffId},
    inquiries::{
        self, Circumstances, Unusable, parse_kind, parse_labels, parse_operation,
        search::{Among, Sort},
    },
};

const STAFF: &str = "staff";
const ENTRY: &str = "entry";
const RECORD: &str = "record";

/// The parts of a question. A search leaves one open, and an item of a batch may inherit any.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
pub struct Parts {
    pub subject: Option<Subject>,
    pub action: Option<Action>,
    pub resource: Option<Resource>,
    pub context: Option<Context>,
}

#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
pub struct Subject {
    #[schema(example = "staff")]
    r#type: String,
    /// An identifier or an email address.
    id: Option<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
pub struct Action {
    /// `read` or `write`.
    name: String,
}

#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
pub struct Resource {
    /// `entry`, or `record` for data that another system keeps.
    r#type: String,
    /// The entry, or the record's patient: an identifier, or an imported FHIR reference.
    id: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    properties: Option<Properties>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize, ToSchema)]
pub struct Properties {
    /// Required for a record. It also narrows a resource search.
    #[schema(example = "lab_report")]
    kind: Option<String>,
    /// A record's sensitive labels: empty for none, and left out if they are not known.
    #[serde(skip_serializing_if = "Option::is_none")]
    labels: Option<Vec<String>>,
    /// Narrows a resource search.
    #[serde(skip_serializing_if = "Option::is_none")]
    patient: Option<String>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize, ToSchema)]
pub struct Context {
    /// Why the user wants it. The patient can read this.
    purpose: Option<String>,
    /// The user's network address.
    address: Option<String>,
}

/// Why a request, or one item of a batch, got no real answer.
#[derive(Debug, Serialize, ToSchema)]
pub struct Trouble {
    status: u16,
    message: String,
}

/// The failures that every endpoint shares.
#[derive(IntoResponses)]
#[expect(dead_code, reason = "it only describes what `Failure` sends")]
pub enum Failures {
    /// The body is malformed, is nested too deeply, or lacks a required member.
    #[response(status = 400)]
    BadRequest(String),
    /// The token is missing, wrong or revoked.
    #[response(status = 401)]
    Unauthorized(String),
    /// The token lacks the scope `decide`.
    #[response(status = 403)]
    Forbidden(String),
    /// The body, or the batch, is too large.
    #[response(status = 413)]
    TooLarge(String),
    /// The answer could not be recorded, so there is none.
    #[response(status = 500)]
    Failed(String),
}

/// Why parts make no question.
#[derive(Debug, Clone)]
pub enum Flaw {
    /// The specification requires this member, and a 400 without it.
    Missing(&'static str),
    /// Good AuthZEN that means nothing here, which is answered with a refusal.
    Unusable(Unusable),
}

impl From<Unusable> for Flaw {
    fn from(unusable: Unusable) -> Self {
        Self::Unusable(unusable)
    }
}

impl From<Flaw> for Failure {
    fn from(flaw: Flaw) -> Self {
        Self::bad_request(match flaw {
            Flaw::Missing(member) => format!("`{member}` is missing"),
            Flaw::Unusable(Unusable(message)) => message,
        })
    }
}

impl From<Failure> for Trouble {
    fn from(failure: Failure) -> Self {
        Self { status: failure.status.as_u16(), message: failure.message }
    }
}

impl Parts {
    pub fn or(self, defaults: &Self) -> Self {
        Self {
            subject: self.subject.or_else(|| defaults.subject.clone()),
            action: self.action.or_else(|| defaults.action.clone()),
            resource: self.resource.or_else(|| defaults.resource.clone()),
            context: self.context.or_else(|| defaults.context.clone()),
        }
    }

    /// Checks that every required member is there, whatever else may be wrong.
    pub fn require(&self, members: &[Member]) -> Result<(), Flaw> {
        members.iter().try_for_each(|member| match member {
            Member::AnySubject => self.any_subject().map(drop),
            Member::Subject => self.subject_id().map(drop),
            Member::Action => self.action().map(drop),
            Member::AnyResource => self.any_resource().map(drop),
            Member::Resource => self.resource_id().map(drop),
        })
    }

    fn any_subject(&self) -> Result<&Subject, Flaw> {
        self.subject.as_ref().ok_or(Flaw::Missing("subject"))
    }

    fn subject_id(&self) -> Result<&str, Flaw> {
        self.any_subject()?.id.as_deref().ok_or(Flaw::Missing("subject.id"))
    }

    fn action(&self) -> Result<&Action, Flaw> {
        self.action.as_ref().ok_or(Flaw::Missing("action"))
    }

    fn any_resource(&self) -> Result<&Resource, Flaw> {
        self.resource.as_ref().ok_or(Flaw::Missing("resource"))
    }

    fn resource_id(&self) -> Result<&str, Flaw> {
        self.any_resource()?.id.as_deref().ok_or(Flaw::Missing("resource.id"))
    }

    pub fn any_staff(&self) -> Result<(), Flaw> {
        match &*self.any_subject()?.r#type {
            STAFF => Ok(()),
            _ => Err(Unusable(format!("The subject's type must be `{STAFF}`")).into()),
        }
    }

    pub fn staff(&self) -> Result<&str, Flaw> {
        self.any_staff().and_then(|()| self.subject_id())
    }

    pub fn operation(&self) -> Result<Operation, Flaw> {
        Ok(parse_operation(&self.action()?.name)?)
    }

    pub fn circumstances(&self) -> Result<Circumstances, Flaw> {
        let Context { purpose, address } = self.context.clone().unwrap_or_default();
        Ok(Circumstances::parse(purpose.as_deref(), address.as_deref())?)
    }

    pub fn one_resource(&self) -> Result<inquiries::Resource, Flaw> {
        let (resource, id) = (self.any_resource()?, self.resource_id()?.to_owned());
        Ok(match resource.sort()? {
            Sort::Entries => inquiries::Resource::Entry(id),
            Sort::Records { labels } => {
                let kind = parse_kind(&resource.properties().kind.unwrap_or_default())?;
                inquiries::Resource::Record { patient: id, data: Elsewhere { kind, labels } }
            }
        })
    }

    pub fn among(&self) -> Result<Among, Flaw> {
        let resource = self.any_resource()?;
        let Properties { kind, patient, .. } = resource.properties();
        let kind = kind.as_deref().map(parse_kind).transpose()?;
        Ok(Among { patient, kind, sort: resource.sort()? })
    }
}

/// What an endpoint requires. "Any" needs only a type.
#[derive(Debug, Clone, Copy)]
pub enum Member {
    AnySubject,
    Subject,
    Action,
    AnyResource,
    Resource,
}

impl Resource {
    fn properties(&self) -> Properties {
        self.properties.clone().unwrap_or_default()
    }

    fn sort(&self) -> Result<Sort, Unusable> {
        match &*self.r#type {
            ENTRY => Ok(Sort::Entries),
            RECORD => {
                let labels = self.properties().labels.as_deref().map(parse_labels).transpose()?;
                Ok(Sort::Records { labels })
            }
            _ => Err(Unusable(format!("The resource's type must be `{ENTRY}` or `{RECORD}`"))),
        }
    }
}

impl From<StaffId> for Subject {
    fn from(id: StaffId) -> Self {
        Self { r#type: STAFF.to_owned(), id: Some(id.to_string()) }
    }
}

impl From<Operation> for Action {
    fn from(operation: Operation) -> Self {
        Self { name: operation.to_string() }
    }
}

impl From<inquiries::Resource> for Resource {
    fn from(resource: inquiries::Resource) -> Self {
        match resource {
            inquiries::Resource::Entry(id) => {
                Self { r#type: ENTRY.to_owned(), id: Some(id), properties: None }
            }
            inquiries::Resource::Record { patient, data: Elsewhere { kind, labels } } => {
                let codes = |labels: Set<Label>| labels.iter().map(Label::to_string).collect();
                let (kind, labels) = (Some(kind.to_string()), labels.map(codes));
                let properties = Some(Properties { kind, labels, patient: None });
                Self { r#type: RECORD.to_owned(), id: Some(patient), properties }
            }
        }
    }
}
