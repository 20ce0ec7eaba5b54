//! Changing the hospital's policy while the portal runs, and asking why it decides as it does.

pub mod builder;
pub mod drafts;
pub mod impact;
pub mod scenarios;
pub mod versions;
pub mod why;

use crate::{
    access::{Caller, Gate, Hospital, Result, Work},
    audit::Event,
    decision::office,
};

async fn as_administrator(
    hospital: &Hospital,
    caller: &Caller,
    event: impl Into<Event>,
) -> Result<Work> {
    let gate = Gate::open(hospital, caller, event).await?;
    let verdict = office::administer(gate.asker());
    gate.check(verdict).await
}
