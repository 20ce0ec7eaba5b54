//! The patient's own record.

use super::Side;
use crate::{consent::change::Change, records, web::kit::prelude::*};

pub async fn list(v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let side = Side::load(&v, patient).await?;
    let entries = v.listing(&v.form.query().apply(side.overview.entries.clone()), |entry| {
        side.entry_row(entry)
    });
    v.show(pages::patient::Record {
        entries,
        kinds: side.words.kind_choices(&side.overview.kinds()),
    })
    .await
}

pub async fn entry(v: Visit, Path((patient, id)): Path<(PatientId, EntryId)>) -> Reply {
    let read = records::read(&v.hospital, &v.for_patient(patient), id)
        .await
        .map_err(Failure::concealing)?;
    let side = Side::load(&v, patient).await?;
    let Side { overview, words } = &side;
    let entry = overview.entry(id).ok_or_else(Failure::not_found)?;
    let facts = &entry.facts;

    let readers = overview.viewers().into_iter().filter_map(|viewer| {
        let sight = overview.sight(&viewer);
        let access =
            sight.entries.iter().find(|access| access.entry.id == id && access.read.permits())?;
        Some(side.plain_row(&viewer).line(side.because(&access.read)))
    });
    let teams = overview
        .cases()
        .iter()
        .filter(|case| case.is_open() && facts.kind.is_clinical())
        .map(|case| {
            let row = Row::new(&case.title).icon(Icon::People, Tone::Info);
            let (row, offer) = if facts.shared_with.contains(&case.id) {
                (
                    row.tag(v.say("entry-shared"), Tone::Good),
                    side.offer(
                        v.say("entry-unshare"),
                        &Change::Unshare { case: case.id, entry: id },
                    ),
                )
            } else {
                (
                    row.tag(v.say("entry-not-shared"), Tone::Plain),
                    side.offer(v.say("entry-share"), &Change::Share { case: case.id, entry: id }),
                )
            };
            row.actions(offer.map(|offer| offer.about(&case.title)))
        });
    let privacy = match (facts.is_private(), facts.made_private) {
        (false, _) => side
            .offer(v.say("entry-make-private"), &Change::SetPrivate { entry: id, private: true }),
        (true, true) => side
            .offer(v.say("entry-stop-private"), &Change::SetPrivate { entry: id, private: false }),
        (true, false) => None,
    };
    let hide = Action::link(v.say("entry-hide"), side.to(format_args!("rules/hide?entry={id}")));
    let page = pages::common::Entry {
        title: entry.title.clone(),
        caption: words.about_entry(entry),
        back: Action::link(v.say("menu-record"), side.to("record")),
        tags: words.entry_tags(facts),
        passages: words.passages(&read.texts),
        actions: Vec::new(),
        may_amend: false,
        audience: Some(pages::common::Audience {
            readers: readers.collect(),
            teams: teams.collect(),
            choices: [hide].into_iter().chain(privacy).collect(),
        }),
    };
    v.show(page).await
}
