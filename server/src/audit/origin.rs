//! How the log says that a request came from another system.

use std::net::IpAddr;

use super::Logged;

/// Such as `Radiology (10.0.0.5)`, or `Radiology (10.0.0.5 for 10.2.0.17)` with its user's address.
pub fn system_origin(name: &str, system: Option<IpAddr>, user: Option<IpAddr>) -> String {
    let system = system.map_or("unknown".to_owned(), |address| address.to_canonical().to_string());
    match user {
        Some(user) => format!("{name} ({system} for {})", user.to_canonical()),
        None => format!("{name} ({system})"),
    }
}

impl Logged {
    /// The name of the system that called, if one did.
    pub fn system(&self) -> Option<&str> {
        self.origin.rsplit_once(" (").map(|(name, _)| name)
    }
}
