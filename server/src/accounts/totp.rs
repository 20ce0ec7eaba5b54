//! The codes of an authenticator app (RFC 6238): six digits, SHA-1, a new one every 30 seconds.

use data_encoding::BASE32_NOPAD;
use serde::{Deserialize, Serialize};
use totp_rs::{Builder, Totp};

use super::secrets;
use crate::{
    access::{Error, Result},
    domain::Moment,
};

const DIGITS: usize = 6;
/// The codes on either side of the present one are taken too, for slow typing and drifting clocks.
const STEPS_OF_DRIFT: u16 = 1;

/// What the app and the server share, in base 32.
#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Seed(pub(super) String);

impl Seed {
    pub fn random() -> Result<Self> {
        Ok(Self(BASE32_NOPAD.encode(&secrets::random::<20>()?)))
    }

    /// In groups of four, for typing into an app.
    pub fn spelled(&self) -> String {
        let groups = self.0.as_bytes().chunks(4).map(String::from_utf8_lossy);
        groups.collect::<Vec<_>>().join(" ")
    }

    /// The `otpauth:` address that sets an app up.
    pub fn address(&self, account: &str) -> Result<String> {
        // A colon would end the issuer's name.
        self.generator(&account.replace(':', " "))?.to_url().map_err(Error::internal)
    }

    /// The time step that `typed` is the code of, if that is about now.
    pub(super) fn step_of(&self, typed: &str, now: Moment) -> Result<Option<i64>> {
        let seconds = u64::try_from(now.micros() / 1_000_000).map_err(Error::internal)?;
        let step = self.generator("")?.check(&secrets::as_meant(typed), seconds);
        Ok(step.and_then(|step| step.try_into().ok()))
    }

    fn generator(&self, account: &str) -> Result<Totp> {
        Builder::new()
            .with_secret(BASE32_NOPAD.decode(self.0.as_bytes()).map_err(Error::internal)?)
            .with_skew(STEPS_OF_DRIFT)
            .with_issuer(Some("CareCircle"))
            .with_account_name(account)
            .build()
            .map_err(Error::internal)
    }
}

/// Whether what was typed could be from an app, and so is no recovery code.
pub(super) fn looks_like_code(typed: &str) -> bool {
    secrets::as_meant(typed).len() == DIGITS
}

#[cfg(test)]
mod tests {
    use super::*;

    fn step(typed: &str, seconds: i64) -> Option<i64> {
        let seed = Seed(BASE32_NOPAD.encode(b"12345678901234567890"));
        seed.step_of(typed, Moment::from_micros(seconds * 1_000_000)).unwrap()
    }

    /// The last six digits of the SHA-1 rows of RFC 6238, appendix B.
    #[test]
    fn codes_are_those_of_the_specification() {
        assert_eq!(step("287082", 59), Some(1));
        assert_eq!(step("081 804", 1_111_111_109), Some(0x23523EC));
        assert_eq!(step("005924", 1_234_567_890), Some(0x273EF07));
        assert_eq!(step("353130", 20_000_000_000), Some(0x27BC86AA));
        assert_eq!(step("5924", 1_234_567_890), None);
    }

    #[test]
    fn a_code_is_taken_one_step_early_or_late_and_no_further() {
        let start = 0x273EF07 * 30;
        let taken = [-31, -30, 59, 60].map(|offset| step("005924", start + offset).is_some());
        assert_eq!(taken, [false, true, true, false]);
    }
}
