//! A hospital at work, with a ledger of what the server said was done.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::{Arc, Mutex, MutexGuard},
    time::Duration,
};

use carecircle::{domain::*, tokens::Scope};
use itertools::Itertools;
use serde_json::{Value, json};
use tokio::task::JoinSet;

use super::{Node, count, node::Client, sign_in, texts, until};
use crate::{api::caller, rules::ward::Ward, support::World, web::browser::Answer};

const WORKERS: usize = 4;
const MOST_REQUESTS_EACH: usize = 5_000;
const PAUSE: Duration = Duration::from_millis(25);

#[derive(Debug, Default)]
pub struct Ledger {
    /// The titles of new entries.
    pub written: Vec<String>,
    /// The addresses of new patients, who are each due one invitation.
    pub registered: Vec<String>,
    /// Each question's purpose, and the outcome.
    decided: Vec<(String, String)>,
    pages_read: usize,
    /// Error pages that say so plainly.
    pub apologies: usize,
    /// Requests that got no answer at all.
    pub cut_off: usize,
    surprises: Vec<String>,
}

struct Shared {
    nodes: Mutex<Vec<Client>>,
    ledger: Mutex<Ledger>,
    finishing: Mutex<bool>,
    token: String,
    doctor_cookie: String,
    clerk_cookie: String,
    /// One who may read the entry, and one who may not.
    askers: [StaffId; 2],
    patient: PatientId,
    entry: EntryId,
}

pub struct Traffic {
    shared: Arc<Shared>,
    workers: JoinSet<()>,
}

impl Traffic {
    pub async fn start(ward: &Ward, nodes: &[&Node]) -> Self {
        let shared = Arc::new(Shared {
            nodes: Mutex::default(),
            ledger: Mutex::default(),
            finishing: Mutex::default(),
            token: caller::issue(ward, Scope::Decide).await.secret,
            doctor_cookie: sign_in(ward, ward.dean.person()).await,
            clerk_cookie: sign_in(ward, ward.fay.person()).await,
            askers: [ward.dean, ward.cara],
            patient: ward.alice,
            entry: ward.labs,
        });
        let workers = (0..WORKERS).map(|worker| work(shared.clone(), worker)).collect();
        let traffic = Self { shared, workers };
        traffic.send_to(nodes);
        traffic
    }

    /// With none, the workers wait.
    pub fn send_to(&self, nodes: &[&Node]) {
        *self.shared.nodes.lock().unwrap() = nodes.iter().map(|node| node.client.clone()).collect();
    }

    pub fn ledger(&self) -> MutexGuard<'_, Ledger> {
        let ledger = self.shared.ledger.lock().unwrap();
        assert_eq!(ledger.surprises, [""; 0]);
        ledger
    }

    /// Waits until each kind of request has succeeded this many times more.
    pub async fn flows(&self, more: usize) {
        let tally = || {
            let Ledger { written, registered, decided, pages_read, .. } = &*self.ledger();
            [written.len(), registered.len(), decided.len(), *pages_read]
        };
        let before = tally();
        let is_past = |(now, before): (usize, usize)| now >= before + more;
        until("requests succeed", async || tally().into_iter().zip(before).all(is_past)).await;
    }

    pub async fn gets_apologies(&self, more: usize) {
        let before = self.ledger().apologies;
        until("people get an error page", async || self.ledger().apologies >= before + more).await;
    }

    pub async fn finish(mut self) -> Ledger {
        *self.shared.finishing.lock().unwrap() = true;
        std::mem::take(&mut self.workers).join_all().await;
        std::mem::take(&mut self.ledger())
    }
}

async fn work(shared: Arc<Shared>, worker: usize) {
    for turn in 0..MOST_REQUESTS_EACH {
        tokio::time::sleep(PAUSE).await;
        if *shared.finishing.lock().unwrap() {
            return;
        }
        let nodes = shared.nodes.lock().unwrap().clone();
        let Some(node) = nodes.get(worker % nodes.len().max(1)) else { continue };
        let name = format!("load-{worker}-{turn}");
        let sent = match (worker + turn) % 5 {
            0 => shared.write(node, name).await,
            1 => shared.register(node, name).await,
            2 => shared.read(node).await,
            kind => shared.ask(node, name, shared.askers[kind % 2]).await,
        };
        shared.ledger.lock().unwrap().cut_off += usize::from(sent.is_err());
    }
}

impl Shared {
    async fn write(&self, node: &Client, title: String) -> reqwest::Result<()> {
        let (path, body) = (format!("/patients/{}/write", self.patient), "Low. ".repeat(400));
        let fields = [("kind", "lab_report"), ("title", &title), ("body", &body), ("once", &title)];
        let answer = node.try_post(&self.doctor_cookie, &path, fields).await?;
        let is_saved = answer.header("location") == format!("/patients/{}", self.patient);
        self.note(&answer, is_saved, |ledger| ledger.written.push(title));
        Ok(())
    }

    async fn register(&self, node: &Client, name: String) -> reqwest::Result<()> {
        let (email, doctor) = (format!("{name}@example.org"), self.askers[0].to_string());
        let fields = [
            ("name", &*name),
            ("email", &email),
            ("doctor", &doctor),
            ("born_day", "27"),
            ("born_month", "3"),
            ("born_year", "1942"),
            ("once", &name),
        ];
        let answer = node.try_post(&self.clerk_cookie, "/register/new", fields).await?;
        let is_saved = answer.header("location").starts_with("/register/");
        self.note(&answer, is_saved, |ledger| ledger.registered.push(email));
        Ok(())
    }

    async fn read(&self, node: &Client) -> reqwest::Result<()> {
        let answer = node.try_get(&self.doctor_cookie, &format!("/entries/{}", self.entry)).await?;
        self.note(&answer, answer.body.contains("Text of Blood count"), |ledger| {
            ledger.pages_read += 1;
        });
        Ok(())
    }

    async fn ask(&self, node: &Client, purpose: String, who: StaffId) -> reqwest::Result<()> {
        let question = caller::question(who, "read", caller::entry(self.entry));
        let question = caller::with(question, "context", json!({ "purpose": purpose }));
        let answer = node.evaluate(&self.token, &question).await?;
        if answer.status != 500 {
            let decision: Value = serde_json::from_str(&answer.body).unwrap_or_default();
            let outcome = if who == self.askers[0] { "permit" } else { "deny" };
            self.note(&answer, decision["context"]["outcome"] == outcome, |ledger| {
                ledger.decided.push((purpose, outcome.to_owned()));
            });
        }
        Ok(())
    }

    fn note(&self, answer: &Answer, succeeded: bool, success: impl FnOnce(&mut Ledger)) {
        let ledger = &mut *self.ledger.lock().unwrap();
        if succeeded {
            success(ledger);
        } else if answer.summary() == "503 Service Unavailable Sorry, something has gone wrong" {
            ledger.apologies += 1;
        } else {
            ledger.surprises.push(answer.summary());
        }
    }
}

impl Ledger {
    /// Everything acknowledged is there once, and nothing was done or shown without its audit row.
    pub async fn assert_kept(&self, world: &World) {
        let db = world.hospital.db();
        let titles = texts(db, "SELECT title FROM entry_texts").await.into_iter().counts();
        let emails = texts(db, "SELECT email FROM people WHERE email IS NOT NULL").await;
        for title in &self.written {
            assert_eq!(titles.get(title), Some(&1), "{title}");
        }
        assert_eq!(self.registered.iter().find(|email| !emails.contains(email)), None);

        let reads = "SELECT detail || ' ' || outcome FROM audit_events WHERE action = 'read'";
        let reads = texts(db, reads).await;
        let logged: BTreeMap<&str, &str> = reads
            .iter()
            .filter_map(|row| row.rsplit_once("purpose: ")?.1.split_once(' '))
            .collect();
        for (purpose, outcome) in &self.decided {
            assert_eq!(logged.get(purpose.as_str()), Some(&outcome.as_str()), "{purpose}");
        }
        assert!(reads.len() - logged.len() >= self.pages_read);

        for (things, events) in [
            (
                "SELECT id FROM entries",
                "SELECT entry_id FROM audit_events WHERE action IN ('write', 'import') AND entry_id IS NOT NULL",
            ),
            (
                "SELECT id FROM patients",
                "SELECT patient_id FROM audit_events WHERE action = 'register_patient'",
            ),
        ] {
            let (things, events) = (texts(db, things).await, texts(db, events).await);
            assert_eq!(BTreeSet::from_iter(things), BTreeSet::from_iter(events));
        }
        let bare = "entries e WHERE NOT EXISTS (SELECT 1 FROM entry_texts WHERE entry_id = e.id)";
        assert_eq!(count(db, bare).await, 0);
    }

    /// Sorted. It includes those whose registration was saved and never acknowledged.
    pub async fn invited(ward: &Ward) -> Vec<String> {
        let query = "SELECT email FROM people WHERE email LIKE 'load-%'";
        texts(ward.hospital.db(), query).await.into_iter().sorted().collect()
    }
}
