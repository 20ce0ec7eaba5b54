//! What is served, and how it can be searched. The routes, the search parser, the OpenAPI
//! document and the `CapabilityStatement` are all made from this one table.

use serde_json::{Value, json};

use super::resources::{Publisher, instant};

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::IntoStaticStr, strum::VariantArray,
)]
pub enum ResourceType {
    AuditEvent,
    CareTeam,
    Consent,
    EpisodeOfCare,
    Organization,
    Patient,
    Practitioner,
    PractitionerRole,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Parameter {
    Id,
    Patient,
    Date,
    /// Its name, and every code that FHIR has for it.
    Status(&'static str, &'static str),
}

impl ResourceType {
    pub const ALL: &'static [Self] = <Self as strum::VariantArray>::VARIANTS;

    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn parameters(self) -> &'static [Parameter] {
        use Parameter::{Date, Id, Patient, Status};
        match self {
            Self::AuditEvent => &[Id, Patient, Date, Status("outcome", "0 4 8 12")],
            Self::CareTeam => &[
                Id,
                Patient,
                Date,
                Status("status", "proposed active suspended inactive entered-in-error"),
            ],
            Self::Consent => &[
                Id,
                Patient,
                Date,
                Status("status", "draft proposed active rejected inactive entered-in-error"),
            ],
            Self::EpisodeOfCare => &[
                Id,
                Patient,
                Date,
                Status(
                    "status",
                    "planned waitlist active onhold finished cancelled entered-in-error",
                ),
            ],
            Self::Organization | Self::Patient | Self::Practitioner | Self::PractitionerRole => {
                &[Id]
            }
        }
    }
}

impl Parameter {
    pub fn name(self) -> &'static str {
        match self {
            Self::Id => "_id",
            Self::Patient => "patient",
            Self::Date => "date",
            Self::Status(name, _) => name,
        }
    }

    fn search_type(self) -> &'static str {
        match self {
            Self::Id | Self::Status(..) => "token",
            Self::Patient => "reference",
            Self::Date => "date",
        }
    }

    pub fn documentation(self) -> String {
        match self {
            Self::Id => "The resource's id".to_owned(),
            Self::Patient => {
                "A patient's id, or the reference that they were imported under".into()
            }
            Self::Date => "A date or time, after eq, ne, gt, lt, ge, le, sa or eb".to_owned(),
            Self::Status(_, codes) => format!("One of: {codes}"),
        }
    }
}

pub(super) fn capability_statement(publisher: &Publisher) -> Value {
    let resources = ResourceType::ALL.iter().map(|resource_type| {
        let parameters = resource_type.parameters().iter().map(|parameter| {
            json!({
                "name": parameter.name(),
                "type": parameter.search_type(),
                "documentation": parameter.documentation(),
            })
        });
        json!({
            "type": resource_type.name(),
            "interaction": [{"code": "read"}, {"code": "search-type"}],
            "versioning": "no-version",
            "searchParam": parameters.collect::<Value>(),
        })
    });
    json!({
        "resourceType": "CapabilityStatement",
        "status": "active",
        "date": instant(publisher.now),
        "kind": "instance",
        "software": {"name": "CareCircle", "version": env!("CARGO_PKG_VERSION")},
        "implementation": {"description": publisher.hospital, "url": publisher.base},
        "fhirVersion": "4.0.1",
        "format": ["json"],
        "rest": [{
            "mode": "server",
            "security": {"description": "Send a token with the scope `fhir` as a bearer token."},
            "resource": resources.collect::<Value>(),
        }],
    })
}
