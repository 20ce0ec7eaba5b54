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
        let messages = match self {
            Self::PasswordChanged => ["mail-password-changed", "mail-password-changed-body"],
            Self::AppSetUp => ["mail-app-set-up", "mail-app-set-up-body"],
            Self::AppRemoved => ["mail-app-removed", "mail-app-removed-body"],
            Self::SecondStepReset => ["mail-two-step-reset", "mail-two-step-reset-body"],
            Self::RecoveryCodesReplaced => ["mail-codes-replaced", "mail-codes-replaced-body"],
            Self::RecoveryCodeUsed => ["mail-code-used", "mail-code-used-body"],
            Self::WrongCodes => ["mail-wrong-codes", "mail-wrong-codes-body"],
            Self::ProviderLinked => ["mail-provider-linked", "mail-provider-linked-body"],
        };
        Some(Mail::worded(login.email.clone()?, login.language(), messages))
    }

    pub(super) async fn send(self, work: &mut Work, login: &Login) -> Result<()> {
        match self.mail_to(login) {
            Some(mail) => work.mail(&mail).await,
            None => Ok(()),
        }
    }
}
