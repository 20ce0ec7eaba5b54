//! The history of the patient's choices, and the receipt for each.

use super::Side;
use crate::{
    consent::receipts::{Channel, Choice as Chosen, Receipt},
    web::kit::prelude::*,
};

pub async fn all(v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let mut side = Side::load(&v, patient).await?;
    let receipts = side.overview.receipts(&v.hospital).await?;
    let rows = receipts.iter().map(|receipt| {
        let (title, sentence) = side.words.choice(&side.overview, receipt.choice());
        Row::new(title)
            .href(side.to(format_args!("receipts/{}", receipt.id)))
            .icon(Icon::Check, Tone::Plain)
            .tags(channel_tag(receipt.channel))
            .note(dotted([side.made_by(receipt), side.words.moment(receipt.at)]))
            .line(sentence)
    });
    let rows = rows.filter(|row| {
        matches_search(&format!("{} {}", row.title, row.lines.concat()), v.form.text("q"))
    });
    let receipts = v.listing(&Paged::cut(rows.collect(), v.form.page()), Row::clone);
    let back = Action::link("Choices", side.to("choices"));
    v.show(pages::patient::Receipts {
        patient: side.overview.patient().name.clone(),
        back,
        download: Action::link("Download for another health app", side.to("fhir.json")),
        receipts,
    })
    .await
}

pub async fn one(v: Visit, Path((patient, id)): Path<(PatientId, ChoiceId)>) -> Reply {
    let mut side = Side::load(&v, patient).await?;
    let receipts = side.overview.receipts(&v.hospital).await?;
    let receipt =
        receipts.iter().find(|receipt| receipt.id == id).ok_or_else(Failure::not_found)?;
    let (title, sentence) = side.words.choice(&side.overview, receipt.choice());
    let (undo, label, page) = match receipt.choice() {
        Chosen::Approved { .. } => (
            "You can stop them at any time. Find them under Care team, and choose Stop access.",
            "Care team",
            "team",
        ),
        Chosen::Made(Terms::Denial(_)) => (
            "Find them under Care team, and choose Allow again. The team can then ask for them anew.",
            "Care team",
            "team",
        ),
        Chosen::Risk { .. } => {
            ("While an approval lasts, you can end it from your home page.", "Care team", "team")
        }
        Chosen::ProxyRemoved { .. } => ("Ask the hospital to add them again.", "Care team", "team"),
        Chosen::Made(_) | Chosen::Removed(_) | Chosen::Mode(_) => {
            ("You can change this under Choices.", "Choices", "choices")
        }
        Chosen::Shared { .. } | Chosen::Unshared { .. } | Chosen::Private { .. } => {
            ("Open it in the record to change this.", "Record", "record")
        }
    };
    let facts = vec![
        Fact("Patient", side.overview.patient().name.clone()),
        Fact("Chosen", side.made_by(receipt)),
        Fact("When", side.words.moment(receipt.at)),
    ];
    let next = vec![
        Action::link("Back to home", side.base()).primary(),
        Action::link(format!("Go to {label}"), side.to(page)),
    ];
    v.show(pages::patient::Receipt {
        title: title.to_owned(),
        sentence,
        facts,
        undo: undo.to_owned(),
        next,
    })
    .await
}

fn channel_tag(channel: Channel) -> Option<Tag> {
    match channel {
        Channel::Portal => None,
        Channel::Phone | Channel::Paper => Some(Tag::new("Taken down by a secretary", Tone::Info)),
        Channel::Imported => Some(Tag::new("Imported", Tone::Info)),
    }
}

impl Side {
    fn made_by(&self, receipt: &Receipt) -> String {
        let name = self.words.name(&self.overview, receipt.made_by);
        match receipt.channel {
            Channel::Portal if receipt.made_by == self.overview.patient().id.person() => {
                format!("By {name}")
            }
            Channel::Portal => format!("By {name}, acting for the patient"),
            Channel::Phone => format!("By phone, taken down by {name}"),
            Channel::Paper => format!("On paper, taken down by {name}"),
            Channel::Imported => "In another system, and copied here by the hospital".to_owned(),
        }
    }
}
