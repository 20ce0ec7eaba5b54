//! Sends each entry as each kind of user, and notes whatever is not as the entry says.

use std::collections::HashMap;

use axum::http::Method;

use super::{
    entry::{EVERYONE, Entry, Treatment},
    snapshot::Snapshot,
};
use crate::web::{
    browser::{Answer, Browser, Fields},
    clinic::{Clinic, PASSWORD},
    live::with_islands,
    who::{SECRETS, Who},
};

/// A refusal may alert a supervisor, and a run of them goes to review.
const ALERTS: [&str; 3] = ["notices", "outbox", "flags"];
const ODD_VALUES: [&str; 6] =
    ["", "\0", "-1", "18446744073709551615", "9999-12-31T23:59", "-009999-01-01"];
const SEARCH_FIELDS: [&str; 7] = ["q", "page", "before", "person", "first_day", "last_day", "s"];

pub struct Walker<'a> {
    clinic: &'a Clinic,
    browsers: HashMap<Who, Browser>,
    snapshot: Snapshot,
}

/// What is wrong with the treatment of one request.
type Faults = Vec<String>;

fn unless(holds: bool, fault: impl Into<String>) -> Option<String> {
    (!holds).then(|| fault.into())
}

fn leaks(text: &str, secrets: &[&str]) -> Faults {
    let told = secrets.iter().filter(|secret| text.contains(**secret));
    told.map(|secret| format!("gives away “{secret}”")).collect()
}

impl<'a> Walker<'a> {
    pub async fn new(clinic: &'a Clinic) -> Self {
        let mut browsers = HashMap::new();
        for &who in EVERYONE {
            let mut browser = with_islands(clinic.browser(who).await);
            browser.post("/confirm", [("password", PASSWORD)]).await;
            browsers.insert(who, browser);
        }
        Self { clinic, browsers, snapshot: Snapshot::take(clinic.hospital.db()).await }
    }

    pub async fn walk(&self, entry: &Entry) -> Faults {
        let (admitted, refused): (Vec<Who>, Vec<Who>) =
            EVERYONE.iter().partition(|&&who| entry.treatment(who) == Treatment::Admitted);
        let mut faults = Faults::new();
        let mut note = |whose: &dyn std::fmt::Debug, found: Faults| {
            let request = format!("{} {} as {whose:?}", entry.method, entry.route);
            faults.extend(found.into_iter().map(|fault| format!("{request}: {fault}")));
        };

        for &who in &refused {
            note(&who, self.refusal(entry, who).await);
        }
        note(&refused, self.changes_besides(&ALERTS).await);
        for &who in &admitted {
            note(&who, self.admission(entry, who).await);
        }
        if let Some(&who) = admitted.last() {
            note(&who, self.as_a_link(entry, who).await);
            note(&who, self.odd_input(entry, who).await);
        }
        faults
    }

    async fn admission(&self, entry: &Entry, who: Who) -> Faults {
        // Only an address that names someone's data has to be logged.
        let personal =
            entry.route.contains('{') && entry.treatment(Who::Nobody) != Treatment::Admitted;
        let before = self.logged(who).await;
        let answer = self.send(entry, who, &entry.path(self.clinic), &entry.fields).await;
        let let_in = matches!(answer.status.as_u16(), 200 | 303) && !answer.asks_to_sign_in();

        let mut faults = leaks(&answer.body, who.must_not_learn());
        faults.extend(unless(let_in, format!("not let in: {}", answer.summary())));
        faults.extend(unless(!personal || self.logged(who).await.0 > before.0, "not logged"));
        if entry.method == Method::GET {
            faults.extend(self.changes_besides(&[]).await);
        } else {
            let changed = !self.snapshot.changes().await.is_empty();
            faults.extend(unless(changed || !entry.must_change, "changes nothing"));
            self.snapshot.restore().await;
        }
        faults
    }

    async fn refusal(&self, entry: &Entry, who: Who) -> Faults {
        let before = self.logged(who).await;
        let answer = self.send(entry, who, &entry.path(self.clinic), &entry.fields).await;
        let after = self.logged(who).await;

        let treatment = entry.treatment(who);
        let (as_it_should, logged) = match treatment {
            Treatment::Admitted => unreachable!("{who:?} is not refused"),
            Treatment::AskedToSignIn => (answer.asks_to_sign_in(), true),
            Treatment::Advised => (answer.status == 403, after.1 > before.1),
            Treatment::FindsNothing => {
                (self.is_hidden(entry, who, &answer).await, after.0 > before.0)
            }
            Treatment::Hidden => (self.is_hidden(entry, who, &answer).await, after.1 > before.1),
        };
        let mut faults = leaks(&answer.body, who.must_not_learn());
        faults.extend(leaks(answer.main(), SECRETS));
        if !as_it_should {
            faults.push(format!("not {treatment:?}: {}", answer.summary()));
        }
        faults.extend(unless(logged, "the refusal is not logged"));
        faults
    }

    /// Whether the answer is the one for a thing that does not exist.
    async fn is_hidden(&self, entry: &Entry, who: Who, answer: &Answer) -> bool {
        let Some(path) = entry.path_of_nothing(self.clinic) else { return answer.status == 404 };
        let of_nothing = self.send(entry, who, &path, &entry.fields).await;
        answer.status.is_client_error()
            && (answer.status, answer.main()) == (of_nothing.status, of_nothing.main())
    }

    /// Mail scanners open links, so even one that holds a whole form must do nothing.
    async fn as_a_link(&self, entry: &Entry, who: Who) -> Faults {
        if entry.method == Method::GET {
            return Faults::new();
        }
        let mut browser = self.browsers[&who].clone();
        browser.request(&Method::GET, &entry.path(self.clinic), &entry.fields).await;
        self.changes_besides(&[]).await
    }

    /// Nothing that can be typed breaks a page.
    async fn odd_input(&self, entry: &Entry, who: Who) -> Faults {
        let mut faults = Faults::new();
        for fields in ODD_VALUES.iter().flat_map(|odd| variations(entry, odd)) {
            let answer = self.send(entry, who, &entry.path(self.clinic), &fields).await;
            faults
                .extend(unless(!answer.status.is_server_error(), format!("breaks on {fields:?}")));
            if entry.method == Method::POST && answer.status != 422 {
                self.snapshot.restore().await;
            }
        }
        self.snapshot.restore().await;
        faults
    }

    async fn send(&self, entry: &Entry, who: Who, path: &str, fields: &Fields) -> Answer {
        self.browsers[&who].clone().request(&entry.method, path, fields).await
    }

    /// Undoes any changes, and reports those that are not `allowed`.
    async fn changes_besides(&self, allowed: &[&str]) -> Faults {
        let changes = self.snapshot.changes().await;
        if !changes.is_empty() {
            self.snapshot.restore().await;
        }
        let changes = changes.into_iter().filter(|table| !allowed.contains(&table.as_str()));
        changes.map(|table| format!("changes `{table}`")).collect()
    }

    /// The places in the log of their last event, and of their last refusal.
    async fn logged(&self, who: Who) -> (Option<i64>, Option<i64>) {
        let person = (who != Who::Nobody).then(|| self.clinic.person(who));
        let query = sqlx::query_as(
            "SELECT MAX(id), MAX(CASE WHEN outcome = 'deny' THEN id END)
             FROM audit_events WHERE actor_id = $1",
        );
        query.bind(person).fetch_one(self.clinic.hospital.db().writer()).await.unwrap()
    }
}

/// A form with `odd` in each field in turn, or a search with it in all of them.
fn variations(entry: &Entry, odd: &str) -> Vec<Fields> {
    if entry.method == Method::GET {
        return vec![SEARCH_FIELDS.map(|name| (name.to_owned(), odd.to_owned())).into()];
    }
    let vary = |index: usize| {
        let mut fields = entry.fields.clone();
        fields[index].1 = odd.to_owned();
        fields
    };
    (0..entry.fields.len()).map(vary).collect()
}
