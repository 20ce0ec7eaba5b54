//! Carrying fields to the next page in the session, so that names and choices stay out of URLs.

use axum::response::{IntoResponse, Redirect};
use carecircle_app::models::Fields;

use super::{Failure, Reply, Visit};
use crate::accounts::secrets;

const SESSION_KEY: &str = "carried";
/// The query parameter that names what was carried.
pub(super) const TICKET: &str = "s";
/// Enough for the back button to find earlier searches.
const KEPT: usize = 12;
/// Older ones are dropped to stay under this many bytes. The newest is always kept.
const ROOM: usize = 32 * 1024;

type Carried = Vec<(String, Fields)>;

/// Where search boxes and "check this first" buttons post to.
pub async fn carry(visit: Visit) -> Reply {
    let mut fields = visit.form.fields().clone();
    fields.retain(|(name, _)| name != "to" && name != "once");
    visit.carry(visit.form.local_path("to"), fields).await
}

impl Visit {
    /// Goes to the page at `path`, whose form starts with `fields`.
    pub async fn carry(&self, path: &str, fields: Fields) -> Reply {
        let ticket = secrets::readable::<2>()?;
        let mut carried: Carried = self.recall(SESSION_KEY).await?.unwrap_or_default();
        let mut used = 0;
        carried.retain(|(_, fields)| {
            used += fields.iter().map(|(name, value)| name.len() + value.len()).sum::<usize>();
            used <= ROOM
        });
        carried.insert(0, (ticket.clone(), fields));
        carried.truncate(KEPT);
        self.remember(SESSION_KEY, &carried).await?;
        let joint = if path.contains('?') { '&' } else { '?' };
        Ok(Redirect::to(&format!("{path}{joint}{TICKET}={ticket}")).into_response())
    }

    pub(super) async fn with_carried(&self, mut query: Fields) -> Result<Fields, Failure> {
        let Some((_, ticket)) = query.iter().find(|(name, _)| name == TICKET).cloned() else {
            return Ok(query);
        };
        let carried: Carried = self.recall(SESSION_KEY).await?.unwrap_or_default();
        query.extend(
            carried
                .into_iter()
                .filter(|(known, _)| *known == ticket)
                .flat_map(|(_, fields)| fields),
        );
        Ok(query)
    }
}
