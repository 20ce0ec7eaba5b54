//! Rules, teams and history as FHIR R4, for other systems and for patients. `docs/fhir.md` gives
//! the mapping.

mod catalogue;
pub mod download;
mod loading;
mod matching;
mod query;
mod resources;

use std::collections::BTreeSet;

pub use catalogue::{Parameter, ResourceType};
pub use query::{LARGEST_PAGE, USUAL_PAGE};
use serde_json::Value;

use self::{matching::Matches, query::Query, resources::Publisher};
use crate::{
    access::{Error, Gate, Hospital, Result, System},
    audit::{Action, Event},
    decision::{Decision, Reason},
    domain::PatientId,
};

pub const MEDIA_TYPE: &str = "application/fhir+json; charset=utf-8";

pub async fn capabilities(hospital: &Hospital, public_url: &str) -> Result<Value> {
    let name = hospital.settings().await?.hospital_name;
    Ok(catalogue::capability_statement(&Publisher::new(public_url, &name, hospital.now())))
}

/// A system whose token lets it read FHIR. Nothing is handed to it until that is in the log.
#[derive(Debug, Clone, Copy)]
pub struct Reader<'a> {
    pub hospital: &'a Hospital,
    pub system: &'a System,
    pub public_url: &'a str,
}

impl Reader<'_> {
    pub async fn read(self, of: ResourceType, id: &str) -> Result<Value> {
        let (name, detail) = (self.hospital.settings().await?.hospital_name, format!("read {of}"));
        let publisher = Publisher::new(self.public_url, &name, self.hospital.now());
        let (matches, mut found) = self.fetch(of, &Query::by_id(id), &publisher).await?;
        let Some(resource) = found.pop() else {
            self.log_refusal(&format!("{detail}: not found")).await?;
            return Err(Error::not_found());
        };
        self.log(&matches, |_| detail.clone()).await?;
        Ok(resource)
    }

    /// `parameters` are form-encoded. The answer is one page, as a bundle.
    pub async fn search(self, of: ResourceType, parameters: &str) -> Result<Value> {
        let (settings, detail) = (self.hospital.settings().await?, format!("search {of}"));
        let query = match Query::parse(of, parameters, &settings.time_zone) {
            Ok(query) => query,
            Err(cause) => {
                self.log_refusal(&format!("{detail}: not understood")).await?;
                return Err(Error::invalid("search", cause));
            }
        };
        let publisher =
            Publisher::new(self.public_url, &settings.hospital_name, self.hospital.now());
        let (matches, found) = self.fetch(of, &query, &publisher).await?;
        self.log(&matches, |is_alone| query.as_logged(&detail, is_alone)).await?;

        let link = |cursor| query.link(&publisher.base, of, cursor);
        let last = matches.page.last().filter(|_| matches.has_more);
        let next = last.and_then(|(id, _)| link(Some(id.as_str())));
        let links = [("self", link(query.cursor.as_deref())), ("next", next)];
        Ok(publisher.bundle("searchset", &links, found))
    }

    /// Logs a request that gets no resource. `detail` must hold nothing that the system sent.
    pub async fn log_refusal(self, detail: &str) -> Result<()> {
        let event = Event::new(Action::Export).detail(detail);
        let gate = Gate::for_system(self.hospital, self.system, event).await?;
        match gate.refuse(Reason::NoGround).await {
            Error::Refused(_) => Ok(()),
            fault => Err(fault),
        }
    }

    /// Outside the gate, so that a long search keeps no other use case waiting.
    async fn fetch(
        self,
        of: ResourceType,
        query: &Query,
        publisher: &Publisher,
    ) -> Result<(Matches, Vec<Value>)> {
        let conn = &mut *self.hospital.db().read().await?;
        let matches = matching::find(conn, of, query, publisher).await?;
        let found = loading::load(conn, of, &matches.page, publisher).await?;
        Ok((matches, found))
    }

    /// One event for each patient concerned, or one in all where there is none. `detail` is told
    /// whether there is just the one event.
    async fn log(self, matches: &Matches, detail: impl FnOnce(bool) -> String) -> Result<()> {
        let returned = matches.page.iter().filter_map(|&(_, patient)| patient);
        let mut patients: BTreeSet<PatientId> =
            returned.chain(matches.asked_about.iter().copied()).collect();
        let detail = detail(patients.len() <= 1);
        let event = |patient| Event { patient, ..Event::new(Action::Export).detail(&detail) };
        let gate =
            Gate::for_system(self.hospital, self.system, event(patients.pop_first())).await?;
        let mut work = gate.enforce(&Decision::permit([])).await?;
        for patient in patients {
            work.log(event(Some(patient))).await?;
        }
        work.commit().await
    }
}
