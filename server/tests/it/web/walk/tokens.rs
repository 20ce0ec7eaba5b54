//! Making and revoking tokens.

use carecircle::tokens::{self, Scope};

use super::entry::*;
use crate::web::{clinic::Clinic, who::Who::*};

pub async fn entries(clinic: &Clinic) -> Vec<Entry> {
    let (administrator, scopes) = (clinic.by(Administrator), [Scope::Decide].into());
    let issued = tokens::create(&clinic.hospital, &administrator, "Radiology", scopes).await;
    let token = issued.unwrap().token.id;
    [
        get("/admin/settings/tokens"),
        post("/admin/settings/tokens", &[("name", "Pharmacy"), ("scopes", "decide")]),
        get("/admin/settings/tokens/{token}/revoke").with("token", token),
        post("/admin/settings/tokens/{token}/revoke", &[]).with("token", token),
    ]
    .map(|entry| entry.admits(&[Administrator]))
    .into()
}
