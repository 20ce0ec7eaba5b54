//! Gates for other systems, whose audit rows say which system it was.

use std::net::IpAddr;

use super::{Caller, Gate, Hospital, Result};
use crate::audit::{self, Event};

/// Another system, whose token has been checked.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct System {
    pub name: String,
    /// Where the system is, which says nothing of where its users are.
    pub address: Option<IpAddr>,
}

impl Gate {
    /// For what a system does on its own account. No person is asking, so no rule gives it a
    /// ground: its token's scope is all that it has.
    pub async fn for_system(
        hospital: &Hospital,
        system: &System,
        event: impl Into<Event>,
    ) -> Result<Self> {
        let nobody = Caller::Visitor { person: None, address: None };
        Self::through(hospital, system, &nobody, event).await
    }

    /// For what `user` does by way of a system.
    pub async fn through(
        hospital: &Hospital,
        system: &System,
        user: &Caller,
        event: impl Into<Event>,
    ) -> Result<Self> {
        let mut gate = Self::open(hospital, user, event).await?;
        gate.work.stamp.origin = audit::system_origin(&system.name, system.address, user.address());
        Ok(gate)
    }
}
