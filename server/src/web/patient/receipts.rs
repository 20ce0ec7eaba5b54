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
            .tags(channel_tag(&side.words, receipt.channel))
            .note(dotted([side.made_by(receipt), side.words.moment(receipt.at)]))
            .line(sentence)
    });
    let rows = rows.filter(|row| {
        matches_search(&format!("{} {}", row.title, row.lines.concat()), v.form.text("q"))
    });
    let receipts = v.listing(&Paged::cut(rows.collect(), v.form.page()), Row::clone);
    let back = Action::link(v.say("menu-choices"), side.to("choices"));
    v.show(pages::patient::Receipts {
        patient: side.overview.patient().name.clone(),
        back,
        download: Action::link(v.say("receipt-download"), side.to("fhir.json")),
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
        Chosen::Approved { .. } => (v.say("receipt-undo-approval"), v.say("menu-team"), "team"),
        Chosen::Made(Terms::Denial(_)) => {
            (v.say("receipt-undo-denial"), v.say("menu-team"), "team")
        }
        Chosen::Risk { .. } => (v.say("receipt-undo-risk"), v.say("menu-team"), "team"),
        Chosen::ProxyRemoved { .. } => (v.say("receipt-undo-proxy"), v.say("menu-team"), "team"),
        Chosen::Made(_) | Chosen::Removed(_) | Chosen::Mode(_) => {
            (v.say("receipt-undo-rule"), v.say("menu-choices"), "choices")
        }
        Chosen::Shared { .. } | Chosen::Unshared { .. } | Chosen::Private { .. } => {
            (v.say("receipt-undo-entry"), v.say("menu-record"), "record")
        }
    };
    let facts = vec![
        Fact(v.say("receipt-patient"), side.overview.patient().name.clone()),
        Fact(v.say("receipt-chosen"), side.made_by(receipt)),
        Fact(v.say("fact-when"), side.words.moment(receipt.at)),
    ];
    let next = vec![
        Action::link(v.say("receipt-home"), side.base()).primary(),
        Action::link(fill!(v, "receipt-go-to", page = label), side.to(page)),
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

fn channel_tag(words: &Words, channel: Channel) -> Option<Tag> {
    match channel {
        Channel::Portal => None,
        Channel::Phone | Channel::Paper => {
            Some(Tag::new(words.say("receipt-taken-down"), Tone::Info))
        }
        Channel::Imported => Some(Tag::new(words.say("receipt-imported"), Tone::Info)),
    }
}

impl Side {
    fn made_by(&self, receipt: &Receipt) -> String {
        let name = self.words.name(&self.overview, receipt.made_by);
        let id = match receipt.channel {
            Channel::Portal if receipt.made_by == self.overview.patient().id.person() => {
                "receipt-by"
            }
            Channel::Portal => "receipt-by-proxy",
            Channel::Phone => "receipt-by-phone",
            Channel::Paper => "receipt-on-paper",
            Channel::Imported => "receipt-elsewhere",
        };
        fill!(self.words, id, name)
    }
}
