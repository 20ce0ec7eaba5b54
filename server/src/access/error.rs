//! How a use case can fail.

use crate::{
    decision::{Decision, PolicyError, Reason},
    domain::Problems,
};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The rules say no. The refusal is in the audit log.
    #[error("refused: {}", .0.reasons)]
    Refused(Decision),
    /// The input needs mending. Nothing was changed.
    #[error("{0}")]
    Invalid(Problems),
    #[error("the database failed: {0}")]
    Database(#[from] sqlx::Error),
    #[error("the hospital policy cannot be used: {0}")]
    Policy(#[from] PolicyError),
    #[error("{0}")]
    Internal(String),
}

impl Error {
    pub fn invalid(field: &'static str, message: impl Into<String>) -> Self {
        Self::Invalid(Problems::one(field, message))
    }

    /// For something that a permitted asker looked for and that is not there.
    pub fn not_found() -> Self {
        Self::Refused(Decision::deny(Reason::NoGround))
    }

    pub fn internal(cause: impl ToString) -> Self {
        Self::Internal(cause.to_string())
    }

    /// The same failure, for one more of the requests that it befell.
    pub(crate) fn echo(&self) -> Self {
        match self {
            Self::Database(sqlx::Error::PoolTimedOut) => sqlx::Error::PoolTimedOut.into(),
            Self::Database(cause) => sqlx::Error::AnyDriverError(cause.to_string().into()).into(),
            other => Self::internal(other),
        }
    }

    pub fn is_refusal(&self, reason: Reason) -> bool {
        matches!(self, Self::Refused(decision) if decision.because(reason))
    }
}

impl From<Problems> for Error {
    fn from(problems: Problems) -> Self {
        Self::Invalid(problems)
    }
}
