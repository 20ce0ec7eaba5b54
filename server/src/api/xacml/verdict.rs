//! What a response says, in any dialect.

use super::request::Category;
use crate::{
    decision::Decision,
    inquiries::Unusable,
    xacml::names::{self, Name},
};

/// The advice that carries the outcome and the reasons.
pub const ADVICE: &str = "urn:carecircle:advice:explanation";
const OUTCOME: &str = "urn:carecircle:decision:outcome";
const REASON: &str = "urn:carecircle:decision:reason";

pub struct Verdict {
    pub answer: Result<Decision, Fault>,
    pub echoed: Vec<Category>,
}

/// Why the answer is `Indeterminate`.
#[derive(Debug)]
pub enum Fault {
    Syntax(String),
    Missing(Name),
    Processing(String),
}

impl From<Unusable> for Fault {
    fn from(Unusable(message): Unusable) -> Self {
        Self::Processing(message)
    }
}

impl Verdict {
    pub fn decision(&self) -> &'static str {
        match &self.answer {
            Ok(decision) if decision.permits() => "Permit",
            Ok(_) => "Deny",
            Err(_) => "Indeterminate",
        }
    }

    /// Its code and its message. XACML 2.0 has no advice, so the message has the reasons too.
    pub fn status(&self) -> (String, String) {
        let (code, message) = match &self.answer {
            Ok(Decision { outcome, reasons, .. }) => ("ok", format!("{outcome}: {reasons}")),
            Err(Fault::Syntax(message)) => ("syntax-error", message.clone()),
            Err(Fault::Missing((_, id))) => ("missing-attribute", format!("{id} is missing")),
            Err(Fault::Processing(message)) => ("processing-error", message.clone()),
        };
        (format!("urn:oasis:names:tc:xacml:1.0:status:{code}"), message)
    }

    pub fn obligations(&self) -> impl Iterator<Item = String> {
        let obligations = self.answer.iter().flat_map(|decision| decision.obligations.iter());
        obligations.copied().map(names::obligation)
    }

    /// The assignments of [`ADVICE`].
    pub fn advice(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.answer.iter().flat_map(|decision| {
            let reasons = decision.reasons.iter().map(|reason| (REASON, reason.code()));
            [(OUTCOME, decision.outcome.code())].into_iter().chain(reasons)
        })
    }
}
