//! Importing lists, from the form of their preview, and tokens.

use carecircle::tokens::{self, Scope};
use data_encoding::BASE64;

use super::entry::*;
use crate::web::{clinic::Clinic, who::Who::*};

pub async fn entries(clinic: &Clinic) -> Vec<Entry> {
    let lists = [
        ("/admin/staff/import", "name,email,role\nNoor New,noor@example.org,administrator"),
        ("/admin/shifts/import", "email,date,start,end\nnurse@example.org,2026-03-09,20:00,08:00"),
    ];
    let entries = lists.into_iter().flat_map(|(route, list)| {
        let list = BASE64.encode(list.as_bytes());
        [get(route), post(route, &[("previewed", &list), ("encoding", "")])]
    });
    entries.chain(of_tokens(clinic).await).map(|entry| entry.admits(&[Administrator])).collect()
}

async fn of_tokens(clinic: &Clinic) -> [Entry; 4] {
    let (administrator, scopes) = (clinic.by(Administrator), [Scope::Decide].into());
    let issued = tokens::create(&clinic.hospital, &administrator, "Radiology", scopes).await;
    let token = issued.unwrap().token.id;
    [
        get("/admin/settings/tokens"),
        post("/admin/settings/tokens", &[("name", "Pharmacy"), ("scopes", "decide")]),
        get("/admin/settings/tokens/{token}/revoke").with("token", token),
        post("/admin/settings/tokens/{token}/revoke", &[]).with("token", token),
    ]
}
