//! Administrators attach a temporary identity to the right patient.

use crate::{
    emergency::unidentified::{self, Waiting},
    registry::patients::{self, Search},
    web::kit::prelude::*,
};

const WAITING: &str = "/admin/acute/unidentified";

fn entries(waiting: &Waiting) -> String {
    counted(waiting.entries.try_into().unwrap_or_default(), "entry", "entries")
}

pub async fn all(v: Visit) -> Reply {
    let (waiting, words) =
        (unidentified::waiting(&v.hospital, &v.staff(), v.form.page()).await?, v.words());
    let row = |waiting: &Waiting| {
        Row::new(&waiting.name)
            .href(format!("{WAITING}/{}", waiting.id))
            .icon(Icon::Person, Tone::Warn)
            .note(dotted([
                &words.moment(waiting.created_at),
                &waiting.last_team,
                &entries(waiting),
            ]))
    };
    let page = pages::emergency::List {
        title: "Unidentified patients",
        lead: "Until you attach one to the right patient, its team cannot see their history.",
        actions: Vec::new(),
        listing: v.listing(&waiting, row),
        search: None,
        empty: "No temporary identity is waiting.",
    };
    v.show(page).await
}

pub async fn identify(v: Visit, Path(id): Path<PatientId>) -> Reply {
    let (waiting, words) = (unidentified::open(&v.hospital, &v.staff(), id).await?, v.words());
    let mut found = None;
    if v.form.has("q") {
        let search =
            Search { query: v.form.text("q").into(), page: v.form.page(), ..Search::default() };
        found = Some(patients::search(&v.hospital, &v.staff(), &search).await?);
    }
    let row = |patient: &patients::Listed| {
        let choose = Action::link("This is them", format!("{WAITING}/{id}/attach/{}", patient.id));
        Row::person(&patient.name)
            .tags(deceased_tag(patient.deceased))
            .note(words.born(patient.born))
            .actions([choose.about(&patient.name)])
    };
    let page = pages::emergency::Identify {
        facts: vec![
            Fact("Since", words.moment(waiting.created_at)),
            Fact("Team to ask", waiting.last_team.clone()),
            Fact("Written so far", entries(&waiting)),
        ],
        patients: found.map(|found| v.listing(&found, row)),
        name: waiting.name,
    };
    v.show(page).await
}

pub async fn attach(v: Visit, Path((id, to)): Path<(PatientId, PatientId)>) -> Reply {
    if v.form.submitted() {
        unidentified::attach(&v.hospital, &v.staff(), id, to).await?;
        return v.done("The identity is attached, and the patient has been told.", WAITING).await;
    }
    let (waiting, patient) =
        unidentified::before_attaching(&v.hospital, &v.staff(), id, to).await?;
    let page = pages::common::Confirm {
        question: format!("Attach “{}” to {}?", waiting.name, patient.name),
        verb: "Attach to this patient",
        caption: dotted([&patient.name, &v.words().born(patient.born)]),
        consequences: vec![
            "The emergency, and everything written in it, moves to their record.".to_owned(),
            "Any team that is still in the emergency can read their record at once.".to_owned(),
            "The patient is told. This cannot be undone.".to_owned(),
        ],
        cancel: format!("{WAITING}/{id}"),
    };
    v.show(page).await
}
