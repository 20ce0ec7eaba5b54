//! As much of a browser as these tests need: two cookies, and pages to look into.

use std::net::SocketAddr;

use axum::{
    Router,
    body::{Body, BodyDataStream, to_bytes},
    extract::{ConnectInfo, Request},
    http::{HeaderMap, Method, StatusCode, header},
    response::Response,
};
use carecircle::web::{self, Config};
use futures_util::StreamExt;
use scraper::{Html, Selector};
use serde::Serialize;
use tower::ServiceExt;

use crate::support::{SEED, World};

pub const HOST: &str = "portal.example";

pub type Fields = Vec<(String, String)>;

/// A clone is a second tab, or a stolen cookie.
#[derive(Clone)]
pub struct Browser {
    router: Router,
    /// The session's.
    pub cookie: Option<String>,
    language_cookie: Option<String>,
    pub accepted_languages: Option<&'static str>,
}

pub fn config() -> Config {
    Config { public_url: format!("https://{HOST}"), trusted_proxies: Vec::new(), demo: None }
}

/// A form as one of the portal's own pages sends it.
pub fn form(path: &str, fields: impl Serialize) -> Request {
    let request = Request::post(path)
        .header(header::CONTENT_TYPE, "application/x-www-form-urlencoded")
        .header("sec-fetch-site", "same-origin");
    request.body(serde_html_form::to_string(fields).unwrap().into()).unwrap()
}

pub fn with_query(path: &str, fields: impl Serialize) -> String {
    match serde_html_form::to_string(fields).unwrap().as_str() {
        "" => path.to_owned(),
        query => format!("{path}?{query}"),
    }
}

impl Browser {
    pub fn new(world: &World, config: Config) -> Self {
        Self {
            router: web::router(world.hospital.clone(), config),
            cookie: None,
            language_cookie: None,
            accepted_languages: None,
        }
    }

    async fn open(&self, mut request: Request) -> Response {
        request.extensions_mut().insert(ConnectInfo(SocketAddr::from(([127, 0, 0, 1], 1))));
        request.headers_mut().insert(header::HOST, HOST.parse().unwrap());
        for cookie in self.cookie.iter().chain(&self.language_cookie) {
            request.headers_mut().append(header::COOKIE, cookie.parse().unwrap());
        }
        if let Some(accepted) = self.accepted_languages {
            request.headers_mut().insert(header::ACCEPT_LANGUAGE, accepted.parse().unwrap());
        }
        self.router.clone().oneshot(request).await.unwrap()
    }

    pub async fn listen(&mut self, path: &str) -> Events {
        let response = self.open(Request::get(path).body(Body::empty()).unwrap()).await;
        assert_eq!(response.headers()[header::CONTENT_TYPE], "text/event-stream");
        Events(response.into_body().into_data_stream())
    }

    pub async fn send(&mut self, request: Request) -> Answer {
        let (head, body) = self.open(request).await.into_parts();
        let body = String::from_utf8(to_bytes(body, usize::MAX).await.unwrap().into()).unwrap();
        let answer = Answer { status: head.status, headers: head.headers, body };
        for set in answer.headers.get_all(header::SET_COOKIE) {
            let (cookie, _) = set.to_str().unwrap().split_once(';').unwrap();
            let is_language = cookie.starts_with("carecircle-language=");
            let kept = if is_language { &mut self.language_cookie } else { &mut self.cookie };
            *kept = Some(cookie.to_owned()).filter(|cookie| !cookie.ends_with('='));
        }
        answer
    }

    pub async fn get(&mut self, path: &str) -> Answer {
        self.send(Request::get(path).body(Body::empty()).unwrap()).await
    }

    pub async fn post(&mut self, path: &str, fields: impl Serialize) -> Answer {
        self.send(form(path, fields)).await
    }

    pub async fn request(&mut self, method: &Method, path: &str, fields: &Fields) -> Answer {
        match *method {
            Method::POST => self.post(path, fields).await,
            _ => self.get(&with_query(path, fields)).await,
        }
    }

    /// With a code too, for staff, who are given an app that has yet to be used.
    pub async fn sign_in(&mut self, world: &World, login: &str, password: &str) {
        let is_staff = world.give_app_if_staff(login).await;
        let mut answer = self.post("/sign-in", [("login", login), ("password", password)]).await;
        if is_staff {
            answer = self.post("/sign-in/code", [("code", world.code(SEED))]).await;
        }
        assert_eq!(answer.status, 303, "{login}: {}", answer.summary());
    }

    /// Lets the router be given more, such as a provider.
    pub fn with_router(self, change: impl FnOnce(Router) -> Router) -> Self {
        Self { router: change(self.router), ..self }
    }

    /// The page that `answer` is, or redirects to.
    pub async fn follow(&mut self, mut answer: Answer) -> Answer {
        for _ in 0..5 {
            if answer.status != StatusCode::SEE_OTHER {
                return answer;
            }
            answer = self.get(answer.header("location")).await;
        }
        panic!("the redirects do not end: {}", answer.header("location"))
    }

    pub async fn is_signed_in(&mut self) -> bool {
        let answer = self.get("/account").await;
        assert!(answer.status == 200 || answer.asks_to_sign_in(), "{}", answer.summary());
        answer.status == 200
    }
}

pub struct Events(BodyDataStream);

impl Events {
    /// `None` once the server has ended the stream.
    pub async fn next(&mut self) -> Option<serde_json::Value> {
        let event = self.0.next().await?.unwrap();
        Some(serde_json::from_slice(event.strip_prefix(b"data: ").unwrap()).unwrap())
    }
}

pub struct Answer {
    pub status: StatusCode,
    pub headers: HeaderMap,
    pub body: String,
}

impl Answer {
    /// Empty where there is none.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    /// Something from each element that matches.
    pub fn each<T>(&self, selector: &str, take: impl Fn(scraper::ElementRef) -> T) -> Vec<T> {
        let page = Html::parse_document(&self.body);
        page.select(&Selector::parse(selector).unwrap()).map(take).collect()
    }

    pub fn text(&self, selector: &str) -> String {
        self.each(selector, |element| element.text().collect::<String>()).concat()
    }

    pub fn attributes(&self, selector: &str, name: &str) -> Vec<String> {
        self.each(selector, |element| element.attr(name).unwrap().to_owned())
    }

    /// The hidden fields of each form that matches.
    pub fn forms(&self, selector: &str) -> Vec<Fields> {
        let hidden = Selector::parse("input[type=hidden]").unwrap();
        self.each(selector, |form| {
            let inputs = form.select(&hidden).map(|input| {
                ["name", "value"].map(|name| input.attr(name).unwrap().to_owned()).into()
            });
            inputs.collect()
        })
    }

    /// The page's main form, with `typed` filled in.
    pub fn filled_in(&self, typed: &[(&str, &str)]) -> Fields {
        let mut fields = self.forms("form#form").remove(0);
        fields.extend(typed.iter().map(|&(name, value)| (name.to_owned(), value.to_owned())));
        fields
    }

    /// The page without its header and footer, as it was sent.
    pub fn main(&self) -> &str {
        let from_main = self.body.split_once("<main").map_or("", |(_, rest)| rest);
        from_main.split_once("</main>").map_or("", |(main, _)| main)
    }

    /// By a redirect, or by a sign-in page that holds on to the form.
    pub fn asks_to_sign_in(&self) -> bool {
        self.header("location").starts_with("/sign-in?")
            || (self.status == 403 && self.main().contains(r#"action="/sign-in""#))
    }

    /// For a failure's message.
    pub fn summary(&self) -> String {
        format!("{} {}{}", self.status, self.header("location"), self.text("h1, [role=alert] li"))
    }
}
