//! Which security labels make an entry private.
//!
//! Hospitals add sensitivity codes of their own, so a code counts unless it is known not to.

use serde_json::Value;

use super::{
    element::Element,
    report::{Fault, Result},
};
use crate::domain::{Label, Set, fold};

/// HL7's label for a psychotherapy note.
pub const PSYCHOTHERAPY_NOTE: &str = "PSYTHPN";

/// Purposes of use, and statements about integrity and provenance.
const OTHER_SYSTEMS: [&str; 2] = ["ActReason", "ObservationValue"];
const CONFIDENTIALITY_SYSTEMS: [&str; 2] = ["Confidentiality", "2.16.840.1.113883.5.25"];
const ORDINARY_CONFIDENTIALITY: [&str; 4] = ["U", "L", "M", "N"];

/// Obligations and refrain policies, which share a code system with the sensitivity codes, and
/// the purposes and integrity codes that are often sent without their system.
const HANDLING: &str = "ANONY AOD AUDIT AUDTR CPLYCC CPLYCD CPLYJPP CPLYOPP CPLYOSP CPLYPOL DEID \
    DELAU ENCRYPT ENCRYPTR ENCRYPTT ENCRYPTU HUAPRV MASK MINEC PERSISTLABEL PRIVMARK PSEUD REDACT \
    NOAUTH NOCOLLECT NODSCLCD NODSCLCDS NOINTEGRATE NOLIST NOMOU NOORGPOL NOPERSISTP NORDSCLCD \
    NORDSCLCDS NORDSCLW NORELINK NOREUSE NOVIP ORCON \
    HTEST TREAT ETREAT HPAYMT HOPERAT HRESCH SUBSETTED REDACTED MASKED";

/// The sensitive labels of a resource and of those that it contains.
pub fn of(resource: &Value) -> Result<Set<Label>> {
    let codings = resource.all("meta.security|contained.meta.security|securityLabel.coding");
    codings.into_iter().filter_map(|coding| sensitive(coding).transpose()).collect()
}

pub fn sensitive(coding: &Value) -> Result<Option<Label>> {
    let code = coding.string("code").ok_or_else(|| {
        Fault::unusable("a security label has no `code`, so what it protects would be exposed")
    })?;
    let label: Label = code
        .parse()
        .or_else(|_| fold(code).replace(' ', "-").parse())
        .map_err(|_| Fault::unusable(format!("the security label `{code}` cannot be kept")))?;
    let system = coding.string("system");
    let is_in = |names: &[&str]| system.map(|system| names.iter().any(|end| system.ends_with(end)));
    let ordinary = ORDINARY_CONFIDENTIALITY.contains(&label.code())
        && is_in(&CONFIDENTIALITY_SYSTEMS) != Some(false);
    let harmless = ordinary
        || is_in(&OTHER_SYSTEMS) == Some(true)
        || HANDLING.split(' ').any(|known| known == label.code());
    Ok((!harmless).then_some(label))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_code_is_sensitive_unless_it_is_known_not_to_be() {
        let kept = |system: &str, code: &str| {
            let system = format!("http://terminology.hl7.org/CodeSystem/{system}");
            let resource = json!({"meta": {"security": [{"system": system, "code": code}]}});
            of(&resource).unwrap().to_string()
        };
        assert_eq!(kept("v3-ActCode", "GDIS"), "GDIS");
        assert_eq!(kept("v3-Confidentiality", "V"), "V");
        assert_eq!(kept("local", "M"), "M");
        assert_eq!(kept("local", "staff member"), "STAFF-MEMBER");
        assert_eq!(kept("v3-Confidentiality", "M"), "");
        assert_eq!(kept("v3-ActReason", "PUBHLTH"), "");
        assert_eq!(kept("v3-ActCode", "ENCRYPT"), "");
        assert!(of(&json!({"meta": {"security": ["HIV"]}})).is_err());
    }
}
