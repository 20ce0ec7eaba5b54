//! The baseline: a route that appends one durable row to the audit log, and does nothing else.
//! Concurrent rows share a commit. No token is checked, and nothing is decided or sealed.

use anyhow::{Context, Result};
use axum::{Router, extract::State, http::StatusCode, routing::post};
use carecircle::{
    access::Hospital,
    audit::{self, Action, Event, Row, Stamp},
    db::Location,
    decision::{Decision, Reason},
    domain::{Capacity, Clock},
};
use tokio::{
    net::TcpListener,
    sync::{mpsc, oneshot},
};

use crate::{http::Call, questions::Question};

const PATH: &str = "/log";
/// The address to listen on, and then the PostgreSQL URL or the SQLite file.
pub type Arguments = [String; 2];

type Append = (Stamp, Event, oneshot::Sender<()>);

pub fn call(Question { staff, patient, entry, .. }: Question) -> Call {
    let entry = patient.entry(entry.unwrap_or_default());
    Call::json(PATH, "none", &format!(r#"["{}","{}","{entry}"]"#, staff.id(), patient.id()))
}

#[tokio::main]
pub async fn serve() -> Result<()> {
    let arguments = Arguments::try_from(std::env::args().skip(1).collect::<Vec<_>>());
    let [address, database] = arguments.ok().context("give an address and a database")?;
    let location = match database.starts_with("postgres://") {
        true => Location::Postgres(database),
        false => Location::Sqlite(database.into()),
    };
    let hospital = Hospital::open(&location, Clock::System).await?;
    let (queue, queued) = mpsc::unbounded_channel();
    let router = Router::new().route(PATH, post(append)).with_state(queue);
    let writer = tokio::spawn(write(hospital, queued));
    tokio::select! {
        served = axum::serve(TcpListener::bind(address).await?, router) => Ok(served?),
        failed = writer => failed?,
    }
}

async fn append(State(queue): State<mpsc::UnboundedSender<Append>>, body: String) -> StatusCode {
    let Ok((person, patient, entry)) = serde_json::from_str(&body) else {
        return StatusCode::BAD_REQUEST;
    };
    let (capacity, origin) = (Some(Capacity::Staff), "Records (127.0.0.1)".to_owned());
    let stamp = Stamp { at: Clock::System.now(), person, capacity, origin };
    let (done, durable) = oneshot::channel();
    _ = queue.send((stamp, Event::new(Action::Read).patient(patient).entry(entry), done));
    durable.await.map_or(StatusCode::INTERNAL_SERVER_ERROR, |()| StatusCode::OK)
}

async fn write(hospital: Hospital, mut queued: mpsc::UnboundedReceiver<Append>) -> Result<()> {
    let (mut conn, mut batch) = (hospital.db().writer().acquire().await?, Vec::new());
    let decision = &Decision::permit([Reason::TeamRole]);
    while queued.recv_many(&mut batch, 1_000).await > 0 {
        let rows = batch.iter().map(|(stamp, event, _)| Row { stamp, event, decision });
        audit::record_all(&mut conn, &rows.collect::<Vec<_>>()).await?;
        batch.drain(..).for_each(|(.., done)| _ = done.send(()));
    }
    Ok(())
}
