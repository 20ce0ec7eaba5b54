//! The code and identifier systems that go out and come in.

pub const ACT_CODE: &str = "http://terminology.hl7.org/CodeSystem/v3-ActCode";
pub const ACT_REASON: &str = "http://terminology.hl7.org/CodeSystem/v3-ActReason";
pub const CONFIDENTIALITY: &str = "http://terminology.hl7.org/CodeSystem/v3-Confidentiality";
pub const CONSENT_ACTION: &str = "http://terminology.hl7.org/CodeSystem/consentaction";
pub const CONSENT_SCOPE: &str = "http://terminology.hl7.org/CodeSystem/consentscope";
pub const PARTICIPATION: &str = "http://terminology.hl7.org/CodeSystem/v3-ParticipationType";
pub const ROLE_CODE: &str = "http://terminology.hl7.org/CodeSystem/v3-RoleCode";

// Ours are the same at every hospital, so that one can read what another wrote.
pub const ACTION: &str = "urn:carecircle:action";
pub const CASE: &str = "urn:carecircle:case";
pub const ENTRY: &str = "urn:carecircle:entry";
pub const KIND: &str = "urn:carecircle:kind";
pub const LABEL: &str = "urn:carecircle:label";
pub const TEAM_ROLE: &str = "urn:carecircle:team-role";
pub const EPISODE_TYPE: &str = "urn:carecircle:episode-type";
/// Its values are the references under which people were imported.
pub const IMPORTED_AS: &str = "urn:carecircle:imported-as";
