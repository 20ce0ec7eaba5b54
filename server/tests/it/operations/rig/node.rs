//! A `carecircle serve` process.

use std::{
    process::{Child, Command, Stdio},
    time::Duration,
};

use reqwest::{RequestBuilder, redirect::Policy};
use serde::Serialize;
use serde_json::Value;
use tempfile::NamedTempFile;

use super::{PATIENCE, until};
use crate::{support::World, web::browser::Answer};

pub struct Node {
    process: Child,
    log: NamedTempFile,
    /// What it printed on starting.
    pub said: Value,
    pub client: Client,
}

/// Sends requests to one node.
#[derive(Clone)]
pub struct Client {
    http: reqwest::Client,
    pub url: String,
}

fn http() -> reqwest::Client {
    let builder = reqwest::Client::builder().no_proxy().tls_built_in_root_certs(false);
    let builder = builder.pool_idle_timeout(Duration::from_millis(500));
    builder.redirect(Policy::none()).timeout(PATIENCE).build().unwrap()
}

impl Node {
    pub fn serve(world: &World, options: &[&str]) -> Self {
        Self::serve_by(world.command(), options)
    }

    pub fn serve_by(mut command: Command, options: &[&str]) -> Self {
        let anywhere = ["--listen", "127.0.0.1:0", "--metrics-listen", "127.0.0.1:0"];
        Self::start(command.arg("serve").args(anywhere).args(options))
    }

    pub fn start(command: &mut Command) -> Self {
        let log = NamedTempFile::new().unwrap();
        command.arg("--json").stdout(Stdio::piped()).stderr(log.reopen().unwrap());
        let mut process = command.spawn().unwrap();
        let output = serde_json::Deserializer::from_reader(process.stdout.take().unwrap());
        let said: Value = output.into_iter().next().and_then(Result::ok).unwrap_or_default();
        let url = said["url"].as_str().unwrap_or_default().to_owned();
        let node = Self { process, log, said, client: Client { http: http(), url } };
        assert!(!node.client.url.is_empty(), "it did not start: {}", node.log());
        node
    }

    pub fn address(&self) -> &str {
        self.client.url.trim_start_matches("http://")
    }

    pub fn id(&self) -> u32 {
        self.process.id()
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(self.log.path()).unwrap()
    }

    pub async fn logs(&self, words: &str) {
        until(&format!("the log says {words}"), async || self.log().contains(words)).await;
    }

    pub async fn metrics(&self) -> String {
        let request = self.client.http.get(self.said["metrics_url"].as_str().unwrap());
        request.send().await.unwrap().text().await.unwrap()
    }

    /// `series` is the name, without `carecircle_`, and the labels.
    pub async fn metric(&self, series: &str) -> Option<i64> {
        let (metrics, start) = (self.metrics().await, format!("carecircle_{series} "));
        metrics
            .lines()
            .find_map(|line| line.strip_prefix(&start))
            .map(|value| value.parse().unwrap())
    }

    pub async fn shows(&self, series: &str, value: i64) {
        let what = format!("{series} is {value}");
        until(&what, async || self.metric(series).await == Some(value)).await;
    }

    pub fn ask_to_stop(&self) {
        let kill = format!("kill -TERM {}", self.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Waits for it to end, which it must do cleanly, and returns its log.
    pub async fn ended(mut self) -> String {
        until("the server ends", async || self.process.try_wait().unwrap().is_some()).await;
        assert_eq!(self.process.wait().unwrap().code(), Some(0), "{}", self.log());
        self.log()
    }

    pub async fn stop(self) -> String {
        self.ask_to_stop();
        self.ended().await
    }
}

/// With SIGKILL.
impl Drop for Node {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

impl Client {
    pub async fn get(&self, cookie: &str, path: &str) -> Answer {
        self.try_get(cookie, path).await.unwrap()
    }

    pub async fn post(&self, cookie: &str, path: &str, fields: impl Serialize) -> Answer {
        self.try_post(cookie, path, fields).await.unwrap()
    }

    /// The answer, with its body still to come.
    pub async fn listen(&self, cookie: &str, path: &str) -> reqwest::Response {
        self.http.get(format!("{}{path}", self.url)).header("cookie", cookie).send().await.unwrap()
    }

    pub async fn try_get(&self, cookie: &str, path: &str) -> reqwest::Result<Answer> {
        send(self.http.get(format!("{}{path}", self.url)).header("cookie", cookie)).await
    }

    pub async fn try_post(
        &self,
        cookie: &str,
        path: &str,
        fields: impl Serialize,
    ) -> reqwest::Result<Answer> {
        let request = self.http.post(format!("{}{path}", self.url)).header("cookie", cookie);
        send(request.header("sec-fetch-site", "same-origin").form(&fields)).await
    }

    pub async fn evaluate(&self, token: &str, question: &Value) -> reqwest::Result<Answer> {
        let request = self.http.post(format!("{}/access/v1/evaluation", self.url));
        send(request.bearer_auth(token).json(question)).await
    }
}

async fn send(request: RequestBuilder) -> reqwest::Result<Answer> {
    let response = request.send().await?;
    let (status, headers) = (response.status(), response.headers().clone());
    Ok(Answer { status, headers, body: response.text().await? })
}
