//! The identifiers that XACML defines, and ours where it has none.

use crate::decision::Obligation;

pub const CORE_3: &str = "urn:oasis:names:tc:xacml:3.0:core:schema:wd-17";
pub const CONTEXT_2: &str = "urn:oasis:names:tc:xacml:2.0:context:schema:os";
pub const POLICY_2: &str = "urn:oasis:names:tc:xacml:2.0:policy:schema:os";

pub const SUBJECT: &str = "urn:oasis:names:tc:xacml:1.0:subject-category:access-subject";
pub const RESOURCE: &str = "urn:oasis:names:tc:xacml:3.0:attribute-category:resource";
pub const ACTION: &str = "urn:oasis:names:tc:xacml:3.0:attribute-category:action";
pub const ENVIRONMENT: &str = "urn:oasis:names:tc:xacml:3.0:attribute-category:environment";

/// An attribute's category and identifier.
pub type Name = (&'static str, &'static str);

// What a request says.
pub const SUBJECT_ID: Name = (SUBJECT, "urn:oasis:names:tc:xacml:1.0:subject:subject-id");
pub const ADDRESS: Name =
    (SUBJECT, "urn:oasis:names:tc:xacml:1.0:subject:authn-locality:ip-address");
/// XACML 3.0's name for it, whose values have the type `ipAddress`.
pub const ADDRESS_3: Name =
    (SUBJECT, "urn:oasis:names:tc:xacml:3.0:subject:authn-locality:ip-address");
pub const RESOURCE_ID: Name = (RESOURCE, "urn:oasis:names:tc:xacml:1.0:resource:resource-id");
pub const KIND: Name = (RESOURCE, "urn:carecircle:resource:kind");
pub const LABEL: Name = (RESOURCE, "urn:carecircle:resource:label");
pub const ACTION_ID: Name = (ACTION, "urn:oasis:names:tc:xacml:1.0:action:action-id");
pub const PURPOSE: Name = (ACTION, "urn:oasis:names:tc:xacml:2.0:action:purpose");

// What else an exported policy speaks of. Our own endpoint never reads these from a request.
pub const SUBJECT_TYPE: Name = (SUBJECT, "urn:carecircle:subject:type");
pub const ROLE: Name = (SUBJECT, "urn:oasis:names:tc:xacml:2.0:subject:role");
pub const TEAM_ROLE: Name = (SUBJECT, "urn:carecircle:subject:team-role");
pub const ORGANISATION: Name = (SUBJECT, "urn:carecircle:subject:organisation");
pub const DEPARTMENT: Name = (SUBJECT, "urn:carecircle:subject:department");
pub const CLINICAL: Name = (RESOURCE, "urn:carecircle:resource:clinical");
pub const PRIVATE: Name = (RESOURCE, "urn:carecircle:resource:private");
pub const EMERGENCY: Name = (ENVIRONMENT, "urn:carecircle:environment:emergency");
pub const MINUTE_OF_DAY: Name = (ENVIRONMENT, "urn:carecircle:environment:minute-of-day");
pub const WEEKDAY: Name = (ENVIRONMENT, "urn:carecircle:environment:weekday");

pub fn obligation(obligation: Obligation) -> String {
    format!("urn:carecircle:obligation:{obligation}")
}

/// For one of XML Schema's types, such as `string`.
pub fn data_type(name: impl std::fmt::Display) -> String {
    format!("http://www.w3.org/2001/XMLSchema#{name}")
}
