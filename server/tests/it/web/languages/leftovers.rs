//! On a Spanish page, every word is from the Spanish catalogue or from what somebody wrote.

use std::collections::{BTreeMap, HashMap, HashSet};

use carecircle::{demo::Demo, language::Language, web::Config};

use super::messages::Messages;
use crate::{
    support::World,
    web::{
        browser::{self, Answer, Browser},
        clinic::{Clinic, PASSWORD},
        crawl::{Visited, crawl},
        who::Who::*,
    },
};

const WRITTEN: &str = "
    SELECT name FROM people UNION SELECT COALESCE(email, '') FROM people
    UNION SELECT job_title FROM staff UNION SELECT name FROM organisations
    UNION SELECT title FROM entry_texts UNION SELECT body FROM entry_texts
    UNION SELECT title FROM cases UNION SELECT COALESCE(request_why, '') FROM memberships
    UNION SELECT body FROM opinions UNION SELECT json FROM reports
    UNION SELECT COALESCE(reply, '') FROM concerns UNION SELECT purpose FROM approvals
    UNION SELECT name FROM acute_teams UNION SELECT reason FROM episodes
    UNION SELECT title FROM tasks UNION SELECT pathway FROM pathway_runs
    UNION SELECT cedar FROM policy_versions
    UNION SELECT detail FROM audit_events WHERE action IN ('read', 'write')";

fn words(text: &str) -> Vec<&str> {
    text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

/// Such as a date, initials, a case's code or part of a key.
fn is_no_word(word: &str) -> bool {
    word.contains(|letter: char| letter.is_ascii_digit())
        || !word.contains(char::is_lowercase)
        || word.bytes().all(|byte| matches!(byte, b'a'..=b'f'))
}

struct Proofreader {
    vocabulary: HashSet<String>,
    /// What people wrote, as words, by the first of them.
    written: HashMap<String, Vec<Vec<String>>>,
    /// Each text that has a stray word, and one place where it was found.
    faults: BTreeMap<String, String>,
}

impl Proofreader {
    async fn new(world: &World) -> Self {
        let messages = Messages::of(Language::Spanish).0.into_values();
        let texts = messages.flat_map(|message| message.texts);
        let vocabulary = texts.flat_map(words).map(str::to_lowercase).collect();
        let mut texts: Vec<String> =
            sqlx::query_scalar(WRITTEN).fetch_all(world.hospital.db().writer()).await.unwrap();
        texts.push(world.hospital.settings().await.unwrap().hospital_name);
        texts.extend(["English".to_owned(), "lantern orchard violin".to_owned()]);
        let mut written: HashMap<String, Vec<Vec<String>>> = HashMap::new();
        let english = Messages::of(Language::English).0;
        let shipped_rules: Vec<&str> = english
            .iter()
            .filter(|(id, _)| id.starts_with("policy-"))
            .map(|(_, rule)| rule.texts[0])
            .collect();
        // Files and the log's details hold several texts each.
        let texts = texts.iter().flat_map(|text| text.split(['"', ':', '\n']));
        let texts = texts.flat_map(|text| text.split(r"\n"));
        for text in texts.filter(|text| !shipped_rules.contains(text)) {
            let text: Vec<String> = words(text).into_iter().map(str::to_owned).collect();
            written.entry(text.first().cloned().unwrap_or_default()).or_default().push(text);
        }
        Self { vocabulary, written, faults: BTreeMap::new() }
    }

    fn stray_words<'a>(&self, text: &'a str) -> Vec<&'a str> {
        let (words, mut quoted_until) = (words(text), 0);
        let mut stray = Vec::new();
        for (at, &word) in words.iter().enumerate() {
            let quotes = self.written.get(word).into_iter().flatten();
            let quotes = quotes.filter(|quote| words[at..].iter().take(quote.len()).eq(*quote));
            quoted_until = quotes.map(|quote| at + quote.len()).fold(quoted_until, usize::max);
            let known = is_no_word(word) || self.vocabulary.contains(&word.to_lowercase());
            stray.extend((at >= quoted_until && !known).then_some(word));
        }
        stray
    }

    fn read(&mut self, page: &Answer, way: &str) {
        let texts = match page.header("content-type") {
            kind if kind.contains("csv") => page.body.lines().map(str::to_owned).collect(),
            kind if kind.contains("html") => {
                assert_eq!(page.attributes("html", "lang"), ["es"], "{way}");
                texts_of(page)
            }
            _ => Vec::new(),
        };
        for text in texts {
            let stray = self.stray_words(&text);
            if !stray.is_empty() {
                self.faults.insert(format!("{stray:?} in “{text}”"), way.to_owned());
            }
        }
    }

    async fn read_all(&mut self, browser: Browser) {
        let visited = crawl(browser).await;
        assert!(visited.len() > 3);
        for Visited { way, page } in visited {
            assert_eq!(page.status, 200, "{way}");
            self.read(&page, &way);
        }
    }

    fn is_content(&self) {
        assert!(self.faults.is_empty(), "{:#?}", self.faults);
    }
}

/// What is shown, and what is only read out.
fn texts_of(page: &Answer) -> Vec<String> {
    let shown = page.each(":not(code):not(.secret)", |element| {
        let own = element.children().filter_map(|node| Some(node.value().as_text()?.to_string()));
        own.collect::<Vec<_>>().join(" ")
    });
    let hidden = ["aria-label", "title"].map(|name| page.attributes(&format!("[{name}]"), name));
    [shown, hidden.concat()].concat()
}

#[tokio::test]
async fn the_demos_patients_meet_no_english() {
    let (world, config) = (World::new().await, browser::config());
    world.hospital.keep_key_in(world.folder.path());
    let demo = Demo::stage(&world.hospital, world.folder.path(), &config.public_url).await.unwrap();
    let portal = Browser::new(&world, Config { demo: Some(demo), ..config });
    let mut proofreader = Proofreader::new(&world).await;
    for persona in ["alice", "tom", "omar", "jose"] {
        let mut browser = portal.clone();
        browser.post("/demo", [("as", persona)]).await;
        if persona != "jose" {
            browser.choose_language("es").await;
        }
        proofreader.read_all(browser).await;
    }
    proofreader.is_content();
}

#[tokio::test]
async fn nor_does_anyone_who_signs_in_makes_a_mistake_or_is_refused() {
    let clinic = Clinic::new().await;
    clinic.hospital.keep_key_in(clinic.folder.path());
    let mut proofreader = Proofreader::new(&clinic).await;
    let mut visitor = clinic.browser_asking(Nobody, "es").await;
    let mut alice = clinic.browser_asking(Patient, "es").await;
    let mut proxy = clinic.browser_asking(Proxy, "es").await;
    proofreader.read_all(visitor.clone()).await;
    proofreader.read_all(alice.clone()).await;

    let my = |path: &str| format!("/my/{}/{path}", clinic.alice());
    let (nurse, long) = (clinic.person(Nurse).to_string(), "9".repeat(1_001));
    let password =
        |new| vec![("current_password", PASSWORD), ("password", new), ("password_again", new)];
    let hiding = |more| [vec![("what", "kind:payment"), ("from", "all")], more].concat();
    let visitors = [
        ("/sign-in".to_owned(), vec![]),
        ("/sign-in".to_owned(), vec![("login", "0"), ("password", "0")]),
        ("/forgotten".to_owned(), vec![]),
        ("/code".to_owned(), vec![("password", "0")]),
        ("/code".to_owned(), vec![("code", "0")]),
        ("/invitation/0".to_owned(), vec![]),
        (my("choices"), vec![("mode", "quiet")]),
    ];
    let alices = [
        ("/account".to_owned(), password("0")),
        ("/account".to_owned(), password(&long)),
        ("/account".to_owned(), password("passwordpassword")),
        ("/confirm".to_owned(), vec![("password", "0")]),
        ("/nowhere".to_owned(), vec![]),
        (my("choices"), vec![]),
        (my("rules/stop"), vec![]),
        (my("rules/allow"), vec![]),
        (
            my("rules/allow"),
            vec![("who", &nurse), ("reads", "lab_report"), ("last_day", "2020-01-01")],
        ),
        (my("rules/hide"), vec![("first_day", "0"), ("writing_only", "1"), ("in_emergency", "1")]),
        (my("rules/hide"), hiding(vec![("last_day", "2020-01-01")])),
        (my(&format!("history/{}", clinic.access)), vec![("message", &long)]),
        (my(&format!("requests/{}", clinic.case)), vec![("answer", "approve")]),
    ];
    let proxys = [(my("rules/hide"), hiding(vec![("in_emergency", "1")]))];
    for (browser, mistakes) in
        [(&mut visitor, &visitors[..]), (&mut alice, &alices[..]), (&mut proxy, &proxys[..])]
    {
        for (path, fields) in mistakes {
            let page = browser.post(path, fields).await;
            assert!(page.status.is_client_error(), "{path} {fields:?}: {}", page.summary());
            proofreader.read(&page, path);
        }
    }

    alice.post("/confirm", [("password", PASSWORD)]).await;
    let set_up = alice.get("/account/two-step/set-up").await;
    proofreader.read(&set_up, "setting up");
    let code = clinic.code(&set_up.text(".secret"));
    let codes = alice.post("/account/two-step/set-up", [("code", code)]).await;
    assert_eq!(codes.text("h1"), "Guarde sus códigos de recuperación");
    proofreader.read(&codes, "recovery codes");
    proofreader.read(&alice.get("/account/two-step").await, "two-step sign-in");
    proofreader.is_content();

    assert_eq!(proofreader.stray_words("Abrió Nurse Smith as a nurse"), ["as"]);
}
