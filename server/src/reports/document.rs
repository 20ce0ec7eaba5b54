//! The report file that a patient downloads, and how its signatures are made and checked.
//! `docs/reports.md` specifies the format.

use data_encoding::{BASE64, HEXUPPER};
use ed25519_dalek::{Signer, SigningKey, VerifyingKey};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::domain::Moment;

pub const FORMAT: &str = "carecircle-report-1";

/// It names the case by its code and not the patient, because advisers sign it too.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Report {
    pub hospital: String,
    pub case: String,
    pub title: String,
    pub written_at: Moment,
    pub text: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Signature {
    pub name: String,
    pub job_title: String,
    pub signed_at: Moment,
    /// Ed25519, in base 64.
    pub public_key: String,
    pub signature: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Document {
    pub format: String,
    pub report: Report,
    pub signatures: Vec<Signature>,
}

impl Report {
    /// What one person signs. Each field carries its length, so no two reports give the same bytes.
    fn statement(&self, name: &str, job_title: &str, signed_at: Moment) -> String {
        let (written_at, signed_at) = (self.written_at.to_string(), signed_at.to_string());
        let fields = [
            FORMAT,
            &self.hospital,
            &self.case,
            &self.title,
            &written_at,
            &self.text,
            name,
            job_title,
            &signed_at,
        ];
        fields.iter().map(|field| format!("{}:{field},", field.len())).collect()
    }

    pub fn sign(
        &self,
        key: &SigningKey,
        name: &str,
        job_title: &str,
        signed_at: Moment,
    ) -> Signature {
        let signature = key.sign(self.statement(name, job_title, signed_at).as_bytes());
        Signature {
            name: name.to_owned(),
            job_title: job_title.to_owned(),
            signed_at,
            public_key: public_key(key),
            signature: BASE64.encode(&signature.to_bytes()),
        }
    }

    pub fn is_signed_by(&self, signed: &Signature) -> bool {
        let check = || {
            let key =
                VerifyingKey::try_from(&BASE64.decode(signed.public_key.as_bytes()).ok()?[..])
                    .ok()?;
            let signature = BASE64.decode(signed.signature.as_bytes()).ok()?;
            let statement = self.statement(&signed.name, &signed.job_title, signed.signed_at);
            key.verify_strict(statement.as_bytes(), &signature[..].try_into().ok()?).ok()
        };
        check().is_some()
    }
}

impl Signature {
    /// The first 128 bits of the key's SHA-256, for a person to compare.
    pub fn fingerprint(&self) -> String {
        let key = BASE64.decode(self.public_key.as_bytes()).unwrap_or_default();
        let groups: Vec<String> =
            Sha256::digest(key)[..16].chunks(2).map(|pair| HEXUPPER.encode(pair)).collect();
        groups.join(" ")
    }
}

pub(super) fn public_key(key: &SigningKey) -> String {
    BASE64.encode(key.verifying_key().as_bytes())
}
