//! A clinician's patients, and one patient's record.

use crate::{cases::worklist, records, web::kit::prelude::*};

pub async fn mine(v: Visit) -> Reply {
    let (patients, words) = (
        worklist::patients(&v.hospital, &v.staff(), v.form.text("q"), v.form.page()).await?,
        v.words(),
    );
    let patients = v.listing(&patients, |patient| {
        Row::person(&patient.name)
            .href(format!("/patients/{}", patient.id))
            .tags(deceased_tag(patient.deceased))
            .note(dotted([
                words.born(patient.born).as_str(),
                if patient.as_primary_doctor { "you are their primary doctor" } else { "" },
            ]))
    });
    v.show(pages::staff::MyPatients { patients }).await
}

pub async fn record(v: Visit, Path(id): Path<PatientId>) -> Reply {
    let (record, words) =
        (records::record(&v.hospital, &v.staff(), id, &v.form.query()).await?, v.words());
    let cases = record.cases.iter().map(|case| {
        Row::new(&case.title)
            .href(format!("/cases/{}", case.id))
            .icon(Icon::Folder, if case.open { Tone::Info } else { Tone::Plain })
            .tags((!case.open).then(|| Tag::new("Closed", Tone::Plain)))
            .note(format!("Case {}", case.code))
    });
    let doctor = record.doctor.map(|doctor| format!("Primary doctor: {}", doctor.name));
    let offer = |may: bool, label: &str, page: &str| {
        may.then(|| Action::link(label, format!("/patients/{id}/{page}"))).into_iter().collect()
    };
    let page = pages::staff::Patient {
        about: dotted([words.born(record.patient.born), doctor.unwrap_or_default()]),
        tags: deceased_tag(record.patient.deceased).into_iter().collect(),
        name: record.patient.name,
        cases: cases.collect(),
        open_case: offer(record.may_open_case, "Open a case", "open-case"),
        entries: v.listing(&record.entries, |entry| {
            words.entry_row(entry, format!("/entries/{}", entry.id))
        }),
        kinds: kind_choices(Kind::ALL),
        add_entry: offer(!record.may_write.is_empty(), "Add an entry", "write"),
    };
    v.show(page).await
}
