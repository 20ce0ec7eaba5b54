//! The whole audit log, for administrators. Reading it is itself logged.

use crate::{
    access::{Caller, Gate, Hospital, Result},
    audit::{self, Action, EventId, Filter, Logged},
    db::Conn,
    decision::office,
};

pub const PAGE: usize = 50;

#[derive(Debug, Clone)]
pub struct Page {
    /// Newest first.
    pub events: Vec<Logged>,
    /// Where the next page starts, if there is one.
    pub older: Option<EventId>,
}

impl Page {
    pub(super) async fn read(conn: &mut Conn, filter: &Filter, size: usize) -> Result<Self> {
        let mut events = audit::search(conn, filter, size + 1).await?;
        let more = events.len() > size;
        events.truncate(size);
        Ok(Self { older: events.last().map(|event| event.id).filter(|_| more), events })
    }
}

pub async fn review(hospital: &Hospital, caller: &Caller, filter: &Filter) -> Result<Page> {
    let gate = Gate::open(hospital, caller, Action::ViewLog).await?;
    let verdict = office::administer(gate.asker());
    gate.check(verdict).await?.commit().await?;
    Page::read(&mut *hospital.db().read().await?, filter, PAGE).await
}
