//! A ready-made hospital. Its people and history are made through the same features as the
//! pages use, on a clock that is wound back some weeks.

mod alice;
mod cast;
mod clinic;
mod emergencies;
mod everyday;
mod governance;
mod others;
mod stage;
pub mod tour;

use std::path::{Path, PathBuf};

use mail_parser::MessageParser;

use crate::{
    access::{Error, Hospital, Result, record_facts},
    domain::{EntryId, Kind, Moment, Paged, PatientId, PersonId},
    notify::{
        outbox,
        transport::{Postman, Transport},
    },
};

const PASSWORD: &str = "lantern orchard violin";

/// Someone whom a visitor can sign in as with one click.
#[derive(Debug, Clone)]
pub struct Persona {
    /// Their first name, in lower case.
    pub key: &'static str,
    pub name: &'static str,
    pub group: &'static str,
    pub part: &'static str,
    pub person: PersonId,
}

impl Persona {
    pub fn first_name(&self) -> &'static str {
        self.name.trim_start_matches("Dr ").split(' ').next().unwrap_or(self.name)
    }
}

#[derive(Debug)]
pub struct Demo {
    pub cast: Vec<Persona>,
    pub password: &'static str,
    mail_folder: PathBuf,
    postman: Postman,
}

#[derive(Debug, Clone)]
pub struct SentMail {
    pub to: String,
    pub subject: String,
    pub at: Moment,
    pub body: String,
}

impl Demo {
    /// Fills an empty database, or picks up one that an earlier demo filled. Any other is
    /// refused, because one-click sign-in must never reach a real hospital's data.
    pub async fn stage(hospital: &Hospital, mail_folder: &Path, public_url: &str) -> Result<Self> {
        if stage::is_empty(hospital).await? {
            let stage = stage::Stage::new(hospital).await?;
            cast::register(&stage).await?;
            others::first_weeks(&stage).await?;
            let acute = emergencies::omar(&stage).await?;
            governance::first_weeks(&stage).await?;
            everyday::history(&stage).await?;
            emergencies::walk_ins(&stage, &acute).await?;
            alice::story(&stage).await?;
            others::last_days(&stage).await?;
            clinic::adam(&stage).await?;
            governance::last_days(&stage).await?;
            emergencies::jose(&stage, &acute).await?;
        }
        let cast = cast::personas(hospital).await?;
        let cast = cast.ok_or_else(|| {
            Error::internal("this database is not a demo's; give `demo` an empty one")
        })?;
        let postman = Self::postman(mail_folder, public_url)?;
        Ok(Self { cast, password: PASSWORD, mail_folder: mail_folder.to_owned(), postman })
    }

    /// Whether this database holds the demo's hospital, whose password and token are public.
    pub async fn is_in(hospital: &Hospital) -> Result<bool> {
        Ok(cast::personas(hospital).await?.is_some())
    }

    pub fn postman(mail_folder: &Path, public_url: &str) -> Result<Postman> {
        let from = "CareCircle <carecircle@riverside.example>".parse().map_err(Error::internal)?;
        Ok(Postman {
            transport: Transport::Folder(mail_folder.to_owned()),
            from,
            public_url: public_url.to_owned(),
        })
    }

    /// For trying the APIs: Alice, and a test result that her team can see.
    pub async fn sample(&self, hospital: &Hospital) -> Result<(PatientId, Option<EntryId>)> {
        let alice = self.cast.iter().find(|persona| persona.key == "alice");
        let alice = alice.ok_or_else(Error::not_found)?.person.as_patient();
        let mut entries = record_facts(&mut *hospital.db().read().await?, alice).await?;
        entries
            .retain(|e| e.kind == Kind::LabReport && !e.is_private() && !e.shared_with.is_empty());
        Ok((alice, entries.iter().filter_map(|entry| entry.id).min()))
    }

    /// The mail that would have gone out, newest first.
    pub async fn mailbox(&self, hospital: &Hospital, page: usize) -> Result<Paged<SentMail>> {
        outbox::deliver_due(hospital.db(), hospital.clock(), &self.postman).await?;
        let folder = self.mail_folder.read_dir().into_iter().flatten().flatten();
        let mut files: Vec<PathBuf> = folder
            .map(|file| file.path())
            .filter(|file| file.extension().is_some_and(|end| end == "eml"))
            .collect();
        files.sort_by(|a, b| b.cmp(a));
        let Paged { items, page, total } = Paged::cut(files, page);
        Ok(Paged { items: items.iter().filter_map(|file| read_mail(file)).collect(), page, total })
    }
}

fn read_mail(file: &Path) -> Option<SentMail> {
    let bytes = std::fs::read(file).ok()?;
    let mail = MessageParser::default().parse(&bytes)?;
    Some(SentMail {
        to: mail.to()?.first()?.address()?.to_owned(),
        subject: mail.subject()?.to_owned(),
        at: Moment::from_micros(mail.date()?.to_timestamp().saturating_mul(1_000_000)),
        body: mail.body_text(0)?.trim().replace("\r\n", "\n"),
    })
}
