//! How the log says that a request came from another system, and that it was about data kept there.

use std::net::IpAddr;

use super::{Event, Logged};
use crate::domain::Kind;

/// Such as `Radiology (10.0.0.5)`, or `Radiology (10.0.0.5 for 10.2.0.17)` with its user's address.
pub fn system_origin(name: &str, system: Option<IpAddr>, user: Option<IpAddr>) -> String {
    let system = system.map_or("unknown".to_owned(), |address| address.to_canonical().to_string());
    match user {
        Some(user) => format!("{name} ({system} for {})", user.to_canonical()),
        None => format!("{name} ({system})"),
    }
}

/// The name in a [`system_origin`].
pub fn system_in(origin: &str) -> Option<&str> {
    origin.rsplit_once(" (").map(|(name, _)| name)
}

impl Event {
    /// There is no entry to tell by, so the detail begins with whether proxies may know of it.
    pub fn kept_elsewhere(self, kind: Kind, closed_to_proxies: bool) -> Self {
        let sensitive = if closed_to_proxies { "sensitive " } else { "" };
        let joint = if self.detail.is_empty() { "" } else { "; " };
        let detail = format!("{sensitive}record: {kind}{joint}{}", self.detail);
        self.detail(detail)
    }
}

impl Logged {
    /// The name of the system that called, if one did.
    pub fn system(&self) -> Option<&str> {
        system_in(&self.origin)
    }

    /// The kind of the data that was asked about, if another system keeps it.
    pub fn kept_elsewhere(&self) -> Option<Kind> {
        let rest = self.detail.trim_start_matches("sensitive ").strip_prefix("record: ")?;
        rest.split(';').next()?.parse().ok()
    }
}
