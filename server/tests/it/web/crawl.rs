//! Following every link that someone is offered.

use std::collections::HashSet;

use carecircle::{
    access::Caller, demo::Demo, domain::Settings, registry::settings, tokens::Scope, web::Config,
};

use super::{
    browser::{self, Answer, Browser},
    clinic::Clinic,
    who::{SHARED_TITLE, Who::*},
};
use crate::{api::caller, support::World};

pub struct Visited {
    /// The link that was followed, and the page that offered it.
    pub way: String,
    pub page: Answer,
}

/// Every page that can be reached from the home page without changing anything.
pub async fn crawl(mut browser: Browser) -> Vec<Visited> {
    let mut to_visit = vec![("/".to_owned(), "the start".to_owned())];
    let (mut seen, mut visited) = (HashSet::new(), Vec::new());
    while let Some((path, from)) = to_visit.pop() {
        let answer = browser.get(&path).await;
        let page = browser.follow(answer).await;
        // The demo's mailbox has everybody's links.
        for link in page.attributes(r#"a[href^="/"]:not([href^="/demo"])"#, "href") {
            let link = link.split('#').next().unwrap().to_owned();
            if seen.insert(link.clone()) {
                to_visit.push((link, path.clone()));
            }
        }
        // These buttons only lead to the check before saving.
        for mut fields in page.forms(r#"form[action="/carry"]:not([role=search])"#) {
            fields.retain(|(name, _)| name != "once");
            if seen.insert(format!("{fields:?}")) {
                let answer = browser.post("/carry", &fields).await;
                let way = format!("{fields:?} from {path}");
                visited.push(Visited { way, page: browser.follow(answer).await });
            }
        }
        visited.push(Visited { way: format!("{path} from {from}"), page });
    }
    visited
}

/// Being refused for the risk is how someone asks for approval.
fn is_dead_end(Visited { page, .. }: &Visited) -> bool {
    page.status != 200 && !(page.status == 403 && page.body.contains("needs approval first"))
}

/// It says that it has nothing, and has nothing else. The check before saving is no list, and may
/// rightly find that nothing would change.
fn is_empty(Visited { way, page }: &Visited) -> bool {
    !way.contains("/check")
        && !page.text(".empty").is_empty()
        && page.text("main :is(li, article, dl)").is_empty()
}

#[tokio::test]
async fn nobody_in_the_demo_is_offered_a_dead_end_or_an_empty_page() {
    let (world, config) = (World::new().await, browser::config());
    world.hospital.keep_key_in(world.folder.path());
    let demo = Demo::stage(&world.hospital, world.folder.path(), &config.public_url).await.unwrap();
    // As the `demo` command adds.
    caller::issue(&world, Scope::Decide).await;
    let personas: Vec<&str> = demo.cast.iter().map(|persona| persona.key).collect();
    let portal = Browser::new(&world, Config { demo: Some(demo), ..config });

    let mut dead_ends = Vec::new();
    for persona in personas {
        let mut browser = portal.clone();
        browser.post("/demo", [("as", persona)]).await;
        assert!(browser.is_signed_in().await, "{persona}");
        let failed = crawl(browser).await.into_iter().filter(|it| is_dead_end(it) || is_empty(it));
        dead_ends.extend(
            failed.map(|Visited { way, page }| format!("{persona}: {way}: {}", page.summary())),
        );
    }
    assert!(dead_ends.is_empty(), "\n{}\n", dead_ends.join("\n"));
}

#[tokio::test]
async fn no_page_tells_an_adviser_who_the_patient_is() {
    let clinic = Clinic::new().await;
    let (identifier, address) = (clinic.alice().to_string(), Patient.login());
    for who in [Adviser, Coordinator] {
        let visited = crawl(clinic.browser(who).await).await;
        assert!(visited.iter().any(|visited| visited.page.text("h1") == SHARED_TITLE), "{who:?}");
        for Visited { way, page } in visited {
            for secret in who.must_not_learn().iter().chain(&[&*identifier, &*address]) {
                assert!(!page.body.contains(secret), "{who:?} learns {secret} at {way}");
            }
        }
    }
}

#[tokio::test]
async fn whatever_people_have_written_stays_text_on_every_page() {
    let clinic = Clinic::new().await;
    let markup = r#""'></title></textarea></option><i id=injected>"#;
    for statement in [
        "UPDATE people SET name = name || $1",
        "UPDATE staff SET job_title = job_title || $1",
        "UPDATE organisations SET name = name || $1",
        "UPDATE patients SET contact_name = $1",
        "UPDATE entry_texts SET title = title || $1, body = body || $1",
        "UPDATE cases SET title = title || $1",
        "UPDATE memberships SET request_why = request_why || $1",
        "UPDATE opinions SET body = body || $1",
        "UPDATE concerns SET message = message || $1",
    ] {
        sqlx::query(statement).bind(markup).execute(clinic.hospital.db().writer()).await.unwrap();
    }
    clinic
        .tamper("UPDATE reports SET json = replace(json, 'All is well', '<i id=injected>')")
        .await;
    let named = Settings { hospital_name: markup.to_owned(), ..Settings::default() };
    settings::change(&clinic.hospital, &Caller::Operator, &named).await.unwrap();

    for who in [Patient, Proxy, Doctor, Administrator] {
        let visited = crawl(clinic.browser(who).await).await;
        let is_page = |visited: &Visited| visited.page.header("content-type").contains("html");
        for Visited { way, page } in visited.into_iter().filter(is_page) {
            assert_eq!(page.attributes("#injected", "id"), [""; 0], "{who:?} at {way}");
            assert!(page.text("footer").contains(markup), "{who:?} at {way}");
        }
    }
}
