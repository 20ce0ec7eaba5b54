//! An empty hospital on a clock that the test moves.

use std::path::Path;

use carecircle::{
    access::{Caller, Hospital},
    audit::{self, Filter, Logged},
    db::{Location, Scratch},
    domain::*,
    notify::{
        outbox,
        transport::{Postman, Transport},
    },
    records::{self, NewEntry, Place},
    registry::{
        patients::{self, PatientDetails},
        people::{Identity, Person},
        proxies::{self, NewProxy},
        staff::{self, StaffDetails},
    },
};
use jiff::SignedDuration;
use tempfile::TempDir;

pub const PUBLIC_URL: &str = "https://portal.example";

/// Of the authenticator app that every member of staff has.
pub const SEED: &str = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP";

pub struct World {
    pub hospital: Hospital,
    pub clock: ManualClock,
    pub location: Location,
    pub folder: TempDir,
}

#[derive(Debug, Clone)]
pub struct Sent {
    pub to: String,
    pub subject: String,
    pub body: String,
}

/// `Dean Okafor` has the address `dean@example.org`.
fn person(name: &str) -> Person {
    let first = fold(name).split(' ').next().unwrap().to_owned();
    Person::new(name, Some(format!("{first}@example.org").parse().unwrap()))
}

impl World {
    pub async fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self::at(Self::vacant_location(folder.path()).await, folder).await
    }

    /// Where there is no database yet, of the kind that is under test.
    pub async fn vacant_location(folder: &Path) -> Location {
        // The PostgreSQL server is thrown away as a whole, so its schemas need no dropping.
        match super::database_url() {
            Some(url) => Scratch::create(Some(&url)).await.unwrap().location(),
            None => Location::Sqlite(folder.join("carecircle.db")),
        }
    }

    pub async fn at(location: Location, folder: TempDir) -> Self {
        let clock = ManualClock::new("2026-03-02T08:00:00Z".parse().unwrap());
        let hospital = Hospital::open(&location, Clock::Manual(clock.clone())).await.unwrap();
        Self { hospital, clock, location, folder }
    }

    pub fn wait(&self, duration: &str) {
        self.clock.advance(duration.parse::<SignedDuration>().unwrap());
    }

    pub async fn staff(&self, name: &str, role: Role) -> StaffId {
        let details = StaffDetails {
            person: person(name),
            roles: [role].into(),
            job_title: role.to_string(),
            organisation: "General Hospital".to_owned(),
            ..StaffDetails::default()
        };
        staff::register(&self.hospital, &Caller::Operator, Identity::New, &details).await.unwrap()
    }

    pub async fn patient(&self, name: &str, born: &str, doctor: StaffId) -> PatientId {
        let details = PatientDetails {
            person: person(name),
            born: Some(born.parse().unwrap()),
            primary_doctor: Some(doctor),
            ..PatientDetails::default()
        };
        patients::register(&self.hospital, &Caller::Operator, Identity::New, &details)
            .await
            .unwrap()
    }

    pub async fn proxy(&self, name: &str, patient: PatientId, kind: ProxyKind) -> PersonId {
        let new = NewProxy { identity: Identity::SameAsEmail, person: person(name), kind };
        proxies::add(&self.hospital, &Caller::Operator, patient, &new).await.unwrap()
    }

    pub async fn entry(&self, patient: PatientId, kind: Kind, title: &str) -> EntryId {
        self.labelled_entry(patient, kind, title, "").await
    }

    pub async fn labelled_entry(
        &self,
        patient: PatientId,
        kind: Kind,
        title: &str,
        labels: &str,
    ) -> EntryId {
        let new = NewEntry {
            labels: labels.parse().unwrap(),
            ..NewEntry::new(kind, title, &format!("Text of {title}"))
        };
        records::add(&self.hospital, &Caller::Operator, Place::Record(patient), &new).await.unwrap()
    }

    /// Whether they are staff. Codes that they have used work again.
    pub async fn give_app_if_staff(&self, login: &str) -> bool {
        let upsert = sqlx::query(
            "INSERT INTO authenticators (person_id, seed, since, last_step)
             SELECT p.id, $2, 0, 0 FROM people p JOIN staff s ON s.id = p.id WHERE email = $1
             ON CONFLICT (person_id) DO UPDATE SET last_step = 0",
        );
        let done = upsert.bind(login).bind(SEED).execute(self.hospital.db().writer()).await;
        done.unwrap().rows_affected() == 1
    }

    /// What an app with this seed shows now.
    pub fn code(&self, seed: &str) -> String {
        let seed = totp_rs::Secret::try_from_base32(seed.replace(' ', "")).unwrap();
        let app = totp_rs::Builder::new().with_secret(seed).build().unwrap();
        app.generate(self.hospital.now().micros() as u64 / 1_000_000).to_string()
    }

    /// The audit events that match, newest first.
    pub async fn log(&self, filter: Filter) -> Vec<Logged> {
        audit::search(&mut self.hospital.db().read().await.unwrap(), &filter, 10_000).await.unwrap()
    }

    /// Runs SQL behind the product's back, to set up a fault.
    pub async fn tamper(&self, sql: &'static str) {
        sqlx::raw_sql(sql).execute(self.hospital.db().writer()).await.unwrap();
    }

    pub fn postman(transport: Transport) -> Postman {
        let from = "CareCircle <portal@example.org>".parse().unwrap();
        Postman { transport, from, public_url: PUBLIC_URL.to_owned() }
    }

    /// Delivers the outbox, and returns what was in it.
    pub async fn mail(&self) -> Vec<Sent> {
        let folder = tempfile::tempdir().unwrap();
        let postman = Self::postman(Transport::Folder(folder.path().to_owned()));
        outbox::deliver_due(self.hospital.db(), self.hospital.clock(), &postman).await.unwrap();
        let mut files: Vec<_> =
            folder.path().read_dir().unwrap().map(|file| file.unwrap().path()).collect();
        files.sort();
        let read = |file| {
            let bytes = std::fs::read(file).unwrap();
            let mail = mail_parser::MessageParser::default().parse(&bytes).unwrap();
            Sent {
                to: mail.to().unwrap().first().unwrap().address().unwrap().to_owned(),
                subject: mail.subject().unwrap().to_owned(),
                body: mail.body_text(0).unwrap().replace("\r\n", "\n"),
            }
        };
        files.into_iter().map(read).collect()
    }
}
