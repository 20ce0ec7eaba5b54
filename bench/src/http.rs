//! The load generator. It shares its cores with the server, so it does as little as it can.

use std::{
    net::SocketAddr,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use futures_util::future::try_join_all;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
};

const PATIENCE: Duration = Duration::from_secs(60);

/// A request, and what its answer must be. Any other answer ends the run.
#[derive(Debug, Clone)]
pub struct Call {
    request: String,
    status: u16,
    holds: Vec<String>,
}

impl Call {
    pub fn get(path: &str, cookie: &str) -> Self {
        Self::new(&format!("GET {path}"), &format!("Cookie: {cookie}"), "")
    }

    pub fn json(path: &str, token: &str, body: &str) -> Self {
        let headers = format!("Authorization: Bearer {token}\r\nContent-Type: application/json");
        Self::new(&format!("POST {path}"), &headers, body)
    }

    pub fn form(path: &str, cookie: &str, body: &str) -> Self {
        let headers = format!(
            "Cookie: {cookie}\r\nSec-Fetch-Site: same-origin\r\n\
             Content-Type: application/x-www-form-urlencoded"
        );
        Self::new(&format!("POST {path}"), &headers, body)
    }

    fn new(line: &str, headers: &str, body: &str) -> Self {
        let length = body.len();
        let request = format!(
            "{line} HTTP/1.1\r\nHost: localhost\r\n{headers}\r\nContent-Length: {length}\r\n\r\n{body}"
        );
        Self { request, status: 200, holds: Vec::new() }
    }

    pub fn answered(self, status: u16) -> Self {
        Self { status, ..self }
    }

    pub fn expecting(mut self, text: impl Into<String>) -> Self {
        self.holds.push(text.into());
        self
    }
}

pub struct Client {
    stream: TcpStream,
    buffer: Vec<u8>,
}

impl Client {
    pub async fn connect(address: SocketAddr) -> Result<Self> {
        let stream = TcpStream::connect(address).await?;
        stream.set_nodelay(true)?;
        Ok(Self { stream, buffer: Vec::with_capacity(1 << 16) })
    }

    /// How long the whole answer took.
    pub async fn time(&mut self, call: &Call) -> Result<Duration> {
        let began = Instant::now();
        let (status, start, length) = self.begin(call).await?;
        while self.buffer.len() < start + length.context("the answer has no length")? {
            self.read_more().await?;
        }
        let took = began.elapsed();
        let body = str::from_utf8(&self.buffer[start..])?;
        let is_right = status == call.status && call.holds.iter().all(|text| body.contains(text));
        let shown = || body.split_once("<main").map_or(body, |(_, main)| main);
        ensure!(is_right, "{call:?} was answered {status}: {:.1500}", shown());
        Ok(took)
    }

    /// When a download of JSON lines passed each of the `marks`. It is broken off at the last.
    pub async fn download(mut self, call: &Call, marks: &[usize]) -> Result<Vec<Duration>> {
        let began = Instant::now();
        let (status, ..) = self.begin(call).await?;
        ensure!(status == call.status, "{call:?} was answered {status}");
        let (mut lines, mut times) = (0, Vec::new());
        for &mark in marks {
            while lines < mark {
                // Each line is one object, with none inside it.
                lines += self.buffer.drain(..).filter(|&byte| byte == b'}').count();
                if lines < mark {
                    self.read_more().await?;
                }
            }
            times.push(began.elapsed());
        }
        Ok(times)
    }

    /// The status, where the body starts, and its length.
    async fn begin(&mut self, call: &Call) -> Result<(u16, usize, Option<usize>)> {
        self.buffer.clear();
        self.stream.write_all(call.request.as_bytes()).await?;
        loop {
            self.read_more().await?;
            let mut headers = [httparse::EMPTY_HEADER; 32];
            let mut head = httparse::Response::new(&mut headers);
            if let httparse::Status::Complete(start) = head.parse(&self.buffer)? {
                let length = head.headers.iter().find(|header| header.name == "content-length");
                let length = length.and_then(|it| str::from_utf8(it.value).ok()?.parse().ok());
                return Ok((head.code.unwrap_or_default(), start, length));
            }
        }
    }

    async fn read_more(&mut self) -> Result<()> {
        let read = tokio::time::timeout(PATIENCE, self.stream.read_buf(&mut self.buffer)).await;
        ensure!(read.context("the server does not answer")?? > 0, "the server hung up");
        Ok(())
    }
}

#[derive(Debug, Default)]
pub struct Timings(pub Vec<Duration>);

impl Timings {
    /// In milliseconds.
    pub fn percentile(&mut self, share: f64) -> f64 {
        self.0.sort();
        let rank = (self.0.len() as f64 * share).ceil() as usize;
        self.0.get(rank.saturating_sub(1)).map_or(f64::NAN, |took| took.as_secs_f64() * 1e3)
    }

    pub fn median(&mut self) -> f64 {
        self.percentile(0.5)
    }
}

pub struct Load {
    pub timings: Timings,
    pub per_second: f64,
}

/// Each client sends its next call as soon as its last is answered, until the time is up.
pub async fn load(
    address: SocketAddr,
    clients: usize,
    duration: Duration,
    next: impl Fn(&mut Rng) -> Call,
) -> Result<Load> {
    let clients = try_join_all((0..clients).map(|_| Client::connect(address))).await?;
    let began = Instant::now();
    let work = async |mut client: Client| {
        let (mut rng, mut times) = (Rng::new(), Vec::new());
        while began.elapsed() < duration {
            times.push(client.time(&next(&mut rng)).await?);
        }
        anyhow::Ok(times)
    };
    let times = try_join_all(clients.into_iter().map(work)).await?.concat();
    let per_second = times.len() as f64 / began.elapsed().as_secs_f64();
    Ok(Load { timings: Timings(times), per_second })
}
