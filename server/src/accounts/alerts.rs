//! Mail that tells someone of a change to how they sign in, in case it was not their doing.

use super::account::Login;
use crate::{
    access::{Result, Work},
    notify::Mail,
};

#[derive(Debug, Clone, Copy)]
pub(super) enum Alert {
    PasswordChanged,
    AppSetUp,
    AppRemoved,
    SecondStepReset,
    RecoveryCodesReplaced,
    RecoveryCodeUsed,
    WrongCodes,
    ProviderLinked,
}

impl Alert {
    pub(super) fn mail_to(self, login: &Login) -> Option<Mail> {
        let (subject, what) = match self {
            Self::PasswordChanged => {
                ("Your password has been changed", "Your CareCircle password has been changed.")
            }
            Self::AppSetUp => (
                "Two-step sign-in has been set up",
                "An authenticator app has been set up for your CareCircle account.",
            ),
            Self::AppRemoved => (
                "Two-step sign-in has been turned off",
                "Your CareCircle account no longer asks for a code.",
            ),
            Self::SecondStepReset => (
                "Two-step sign-in has been reset",
                "The hospital has reset two-step sign-in for your CareCircle account. \
                 Your app and your recovery codes no longer work.",
            ),
            Self::RecoveryCodesReplaced => (
                "You have new recovery codes",
                "Your CareCircle account has new recovery codes. The old ones no longer work.",
            ),
            Self::RecoveryCodeUsed => (
                "A recovery code has been used",
                "One of your CareCircle recovery codes has been used.",
            ),
            Self::WrongCodes => (
                "Someone may know your password",
                "Someone gave your CareCircle password, and then several wrong codes.",
            ),
            Self::ProviderLinked => (
                "Your work account has been linked",
                "Your work account has been used to sign in to CareCircle for the first time.",
            ),
        };
        let advice = match self {
            Self::PasswordChanged => "If you did not change it, please contact the hospital now.",
            Self::SecondStepReset => {
                "If you did not ask for this, please contact the hospital now."
            }
            Self::WrongCodes => "If that was not you, please change your password now.",
            _ => "If that was not you, please contact the hospital now.",
        };
        let (subject, body) = (subject.to_owned(), format!("{what} {advice}"));
        Some(Mail { to: login.email.clone()?, subject, body, link: None })
    }

    pub(super) async fn send(self, work: &mut Work, login: &Login) -> Result<()> {
        match self.mail_to(login) {
            Some(mail) => work.mail(&mail).await,
            None => Ok(()),
        }
    }
}
