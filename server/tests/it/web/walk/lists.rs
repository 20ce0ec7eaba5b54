//! Importing lists, from the form of their preview.

use data_encoding::BASE64;

use super::entry::*;
use crate::web::{clinic::Clinic, who::Who::*};

pub async fn entries(_clinic: &Clinic) -> Vec<Entry> {
    let lists = [
        ("/admin/staff/import", "name,email,role\nNoor New,noor@example.org,administrator"),
        ("/admin/shifts/import", "email,date,start,end\nnurse@example.org,2026-03-09,20:00,08:00"),
    ];
    let entries = lists.into_iter().flat_map(|(route, list)| {
        let list = BASE64.encode(list.as_bytes());
        [get(route), post(route, &[("previewed", &list), ("encoding", "")])]
    });
    entries.map(|entry| entry.admits(&[Administrator])).collect()
}
