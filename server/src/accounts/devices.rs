//! Where someone is signed in, and ending those sessions.

use std::collections::HashMap;

use serde_json::Value;

use super::{account::Login, proof::Proof, sessions, two_step};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result},
    audit::{Action, Event},
    db::Json,
    domain::{Moment, PersonId},
};

#[derive(Debug, Clone)]
pub struct Device {
    /// Names the session, and is of no use as its cookie.
    pub key: String,
    pub proof: Proof,
    pub since: Moment,
    pub seen_at: Moment,
}

type Data = Json<HashMap<String, Value>>;

/// The caller's own sessions, the latest used first.
pub async fn list(hospital: &Hospital, caller: &Caller) -> Result<Vec<Device>> {
    let (person, now) = (caller.person().ok_or_else(Error::not_found)?, hospital.now());
    let rows: Vec<(String, Data, Moment, Moment)> = sqlx::query_as(
        "SELECT id_hash, json, created_at, seen_at FROM sessions
         WHERE person_id = $1 AND seen_at > $2 AND created_at > $3 ORDER BY seen_at DESC, id_hash",
    )
    .bind(person)
    .bind(now.minus(sessions::IDLE_TIME_OUT))
    .bind(now.minus(sessions::ABSOLUTE_TIME_OUT))
    .fetch_all(&mut *hospital.db().read().await?)
    .await?;
    let signed_in =
        rows.into_iter().filter(|(_, Json(data), ..)| data.contains_key(sessions::PERSON));
    let device = |(key, Json(data), since, seen_at)| Device {
        key,
        proof: sessions::proof_in(&data),
        since,
        seen_at,
    };
    Ok(signed_in.map(device).collect())
}

#[derive(Debug, Clone, Copy)]
pub enum Which<'a> {
    One(&'a str),
    AllBut(&'a str),
}

/// Ends some of the caller's own sessions, by their keys.
pub async fn end(hospital: &Hospital, caller: &Caller, which: Which<'_>) -> Result<()> {
    let (statement, key, detail) = match which {
        Which::One(key) => {
            ("DELETE FROM sessions WHERE person_id = $1 AND id_hash = $2", key, "one")
        }
        Which::AllBut(key) => {
            ("DELETE FROM sessions WHERE person_id = $1 AND id_hash <> $2", key, "all others")
        }
    };
    let event = Event::new(Action::EndSessions).detail(detail);
    let mut gate = Gate::open(hospital, caller, event).await?;
    let login = Login::of_caller(gate.db(), caller).await?;
    let (mut work, login) = gate.pass(login).await?;
    let key = key.replace('\0', "");
    sqlx::query(statement).bind(login.id).bind(key).execute(work.db()).await?;
    work.commit().await
}

/// An administrator signs someone out everywhere.
pub async fn end_all_of(hospital: &Hospital, caller: &Caller, person: PersonId) -> Result<()> {
    let (mut work, _) = two_step::on_behalf(hospital, caller, person, Action::EndSessions).await?;
    sessions::end_all(work.db(), person).await?;
    work.commit().await
}

const UNKNOWN_BROWSER: &str = "A browser";

/// Enough of a `User-Agent` for someone to tell their devices apart. The header is not kept.
pub fn describe(user_agent: &str) -> String {
    // Browsers claim to be those that came before them, so the order matters.
    const BROWSERS: [(&str, &str); 8] = [
        ("Edg", "Edge"),
        ("OPR/", "Opera"),
        ("SamsungBrowser/", "Samsung Internet"),
        ("Firefox/", "Firefox"),
        ("FxiOS/", "Firefox"),
        ("CriOS/", "Chrome"),
        ("Chrome/", "Chrome"),
        ("Safari/", "Safari"),
    ];
    const SYSTEMS: [(&str, &str); 7] = [
        ("iPhone", "an iPhone"),
        ("iPad", "an iPad"),
        ("Android", "Android"),
        ("Windows", "Windows"),
        ("CrOS", "a Chromebook"),
        ("Macintosh", "a Mac"),
        ("Linux", "Linux"),
    ];
    let first = |names: &[(&str, &'static str)]| {
        names.iter().find(|(mark, _)| user_agent.contains(mark)).map(|(_, name)| *name)
    };
    let browser = first(&BROWSERS).unwrap_or(UNKNOWN_BROWSER);
    first(&SYSTEMS).map_or(browser.to_owned(), |system| format!("{browser} on {system}"))
}

/// The names of the browser and the system in what [`describe`] gave, to be worded in any language.
pub(crate) fn parts_of(described: &str) -> (Option<&str>, Option<&str>) {
    let (browser, system) = match described.split_once(" on ") {
        Some((browser, system)) => (browser, system.rsplit(' ').next()),
        None => (described, None),
    };
    (Some(browser).filter(|name| !["", UNKNOWN_BROWSER].contains(name)), system)
}

#[cfg(test)]
mod tests {
    use super::{describe, parts_of};

    #[test]
    fn a_device_is_named_by_its_browser_and_system() {
        let edge = "Mozilla/5.0 (Windows NT 10.0; Win64; x64) Chrome/140.0 Safari/537.36 Edg/140.0";
        assert_eq!(describe(edge), "Edge on Windows");
        let phone = "Mozilla/5.0 (Linux; Android 10; K) Chrome/140.0 Mobile Safari/537.36";
        assert_eq!(describe(phone), "Chrome on Android");
        assert_eq!(describe("curl/8"), "A browser");
        assert_eq!(parts_of(&describe(edge)), (Some("Edge"), Some("Windows")));
        assert_eq!(parts_of(&describe("curl/8 (iPad)")), (None, Some("iPad")));
    }
}
