//! What the browser is told to enforce, and what other sites cannot make it do.

use axum::http::HeaderName;
use carecircle::web::{Config, routes};

use super::{
    browser::{self, Browser, HOST, with_query},
    clinic::{Cast, PASSWORD},
    who::Who::*,
};

#[tokio::test]
async fn every_kind_of_answer_is_uncached_unframed_and_without_script() {
    let cast = Cast::new().await;
    let mut alice = cast.browser(Patient).await;
    let home = format!("/my/{}", cast.alice());
    for path in ["/", &home, &format!("{home}/history.csv"), "/nowhere", "/my/x", "/healthz"] {
        let answer = alice.get(path).await;
        assert_eq!(answer.header("cache-control"), "no-store", "{path}");
        assert_eq!(answer.header("x-content-type-options"), "nosniff", "{path}");
        assert_eq!(answer.header("referrer-policy"), "same-origin", "{path}");
        assert!(answer.header("strict-transport-security").starts_with("max-age="), "{path}");

        let policy = answer.header("content-security-policy");
        for directive in ["default-src 'none'", "form-action 'self'", "frame-ancestors 'none'"] {
            assert!(policy.contains(directive), "{path}: {policy}");
        }
        assert!(!policy.contains("unsafe-") && !policy.contains('*'), "{path}: {policy}");
    }
}

#[tokio::test]
async fn the_cookie_is_closed_to_script_other_sites_and_plain_http() {
    let cast = Cast::new().await;
    let cookie_at = async |public_url: &str| {
        let config = Config { public_url: public_url.to_owned(), ..browser::config() };
        let credentials = [("login", &*Patient.login()), ("password", PASSWORD)];
        let answer = Browser::new(&cast, config).post("/sign-in", credentials).await;
        let (cookie, flags) = answer.header("set-cookie").split_once("; ").unwrap();
        let mut flags: Vec<&str> = flags.split("; ").collect();
        flags.sort();
        format!("{} {}", cookie.split_once('=').unwrap().0, flags.join(" "))
    };
    assert_eq!(
        cookie_at("https://portal.example").await,
        "__Host-carecircle HttpOnly Path=/ SameSite=Lax Secure"
    );
    assert_eq!(cookie_at("http://127.0.0.1:8080").await, "carecircle HttpOnly Path=/ SameSite=Lax");
}

#[tokio::test]
async fn no_form_is_taken_from_another_site() {
    let cast = Cast::new().await;
    let mut alice = cast.browser(Patient).await;
    let from = |path: &str, (header, value): (&'static str, &str)| {
        let mut request = browser::form(path, [("mode", "quiet")]);
        request.headers_mut().remove("sec-fetch-site");
        request.headers_mut().insert(HeaderName::from_static(header), value.parse().unwrap());
        request
    };
    let elsewhere = [
        ("sec-fetch-site", "cross-site"),
        ("sec-fetch-site", "same-site"),
        // All that an older browser says.
        ("origin", "https://elsewhere.example"),
        ("origin", "null"),
    ];
    let choices = format!("/my/{}/choices", cast.alice());
    let routes = routes::table(false).into_iter().filter(|route| route.post);
    let paths = routes.map(|route| route.path.replace(['{', '}'], ""));
    for path in paths.chain([choices.clone()]) {
        for source in elsewhere {
            let answer = alice.send(from(&path, source)).await;
            assert_eq!(
                answer.summary(),
                "403 Forbidden That form was not accepted",
                "{path} {source:?}"
            );
        }
    }

    let mode = async |alice: &mut Browser| {
        alice.get(&choices).await.attributes("[name=mode][checked]", "value")
    };
    assert_eq!(mode(&mut alice).await, ["ask_first"]);
    alice.send(from(&choices, ("origin", &format!("https://{HOST}")))).await;
    assert_eq!(mode(&mut alice).await, ["quiet"]);
}

#[tokio::test]
async fn no_redirect_leaves_the_portal() {
    let cast = Cast::new().await;
    let mut administrator = cast.browser(Administrator).await;
    let (login, invite) = (Patient.login(), format!("/people/{}/invite", cast.alice()));
    for (asked, given) in [
        ("/account", "/account"),
        ("https://elsewhere.example", "/"),
        ("//elsewhere.example", "/"),
        ("/\\elsewhere.example", "/"),
        ("/\t/elsewhere.example", "/"),
        ("/\r\nset-cookie: a=b", "/"),
        ("javascript:alert(1)", "/"),
    ] {
        let sign_in = [("login", &*login), ("password", PASSWORD), ("next", asked)];
        let answers = [
            cast.browser(Nobody).await.post("/sign-in", sign_in).await,
            administrator.post("/carry", [("to", asked)]).await,
            administrator.post(&invite, [("back", asked)]).await,
        ];
        for answer in answers {
            assert_eq!(answer.header("location").split('?').next(), Some(given), "{asked:?}");
        }
    }
}

#[tokio::test]
async fn a_link_opens_where_it_pointed_after_signing_in() {
    let cast = Cast::new().await;
    let (mut browser, link) =
        (cast.browser(Nobody).await, with_query("/patients", [("page", "2")]));
    let asked = browser.get(&link).await;
    let sign_in = browser.follow(asked).await;
    let filled = sign_in.filled_in(&[("login", &Doctor.login()), ("password", PASSWORD)]);
    assert_eq!(browser.post("/sign-in", filled).await.header("location"), link);
}

#[tokio::test]
async fn the_demos_conveniences_do_not_exist_without_it() {
    let cast = Cast::new().await;
    let mut only_in_demo = routes::table(true);
    only_in_demo.retain(|route| routes::table(false).iter().all(|real| real.path != route.path));
    assert!(only_in_demo.iter().any(|route| route.path == "/demo/mailbox"));
    for who in [Nobody, Administrator] {
        let mut browser = cast.browser(who).await;
        for route in &only_in_demo {
            assert_eq!(browser.get(route.path).await.status, 404);
            assert_eq!(browser.post(route.path, [("as", "alice")]).await.status, 404);
        }
        assert!(!browser.get("/sign-in").await.body.contains("/demo"));
    }
}
