//! Playing a file's steps in order on a set clock, and noting what each was answered.

use std::fmt;

use anyhow::{Context, Result, ensure};
use jiff::SignedDuration;
use serde::Serialize;

use super::{
    actions::{Step, Verb},
    cast::Cast,
    fields::{Fields, Offset},
    file::File,
};
use crate::{
    access::{Error, Hospital},
    audit::{self, Action, EventId, Filter, Logged},
    db::Location,
    decision::{Outcome, Policy, Reason},
    domain::{Clock, ManualClock, Moment, Set},
    policy::versions,
};

/// What one step expected, and what it was answered.
#[derive(Debug, Clone, Serialize)]
pub struct Played {
    /// Counted from 1.
    pub step: usize,
    pub line: u64,
    pub expected: Outcome,
    pub because: Option<Reason>,
    pub got: Outcome,
    pub reasons: Set<Reason>,
}

impl fmt::Display for Played {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { step, line, expected, because, got, reasons } = self;
        write!(f, "step {step} (line {line}): expected {expected}")?;
        if let Some(reason) = because {
            write!(f, " ({reason})")?;
        }
        write!(f, ", got {got}")?;
        if reasons.is_empty() { Ok(()) } else { write!(f, " ({reasons})") }
    }
}

impl Played {
    pub fn passed(&self) -> bool {
        self.got == self.expected && self.because.is_none_or(|code| self.reasons.contains(&code))
    }
}

pub(super) async fn on(
    location: &Location,
    file: File,
    policy: Option<&Policy>,
) -> Result<Vec<Played>> {
    let clock = ManualClock::new(file.start);
    let hospital = Hospital::open(location, Clock::Manual(clock.clone())).await?;
    let played = async {
        if let Some(policy) = policy {
            versions::install(&hospital, policy, "Under test").await?;
        }
        let cast = Cast::register(&hospital, &file).await?;
        let mut stage = Stage { hospital: &hospital, clock, start: file.start, cast };
        let mut played = Vec::new();
        for (step, fields) in (1..).zip(file.steps) {
            let line = fields.referenced.line();
            let answer = stage.play(step, line, fields.value).await;
            played.push(answer.with_context(|| format!("step {step} (line {line})"))?);
        }
        Ok(played)
    };
    let played = played.await;
    hospital.db().close().await;
    played
}

struct Stage<'a> {
    hospital: &'a Hospital,
    clock: ManualClock,
    start: Moment,
    cast: Cast,
}

impl Stage<'_> {
    async fn play(&mut self, step: usize, line: u64, mut fields: Fields) -> Result<Played> {
        let verb: Verb = fields.required("do")?;
        let expected = fields.optional("expect")?.unwrap_or(Outcome::Permit);
        let because = fields.optional("because")?;
        self.wind(fields.optional("at")?, step == 1)?;
        let earlier = self.logged_now().await?.first().map(|row| row.id);

        let (hospital, start, cast) = (self.hospital, self.start, &mut self.cast);
        let done = Step { hospital, start, cast, fields: &mut fields }.perform(verb).await;
        let (got, reasons) = match done.map_err(anyhow::Error::downcast) {
            Ok(()) => self.logged_after(earlier).await?,
            Err(Ok(Error::Refused(refusal))) => (refusal.outcome, refusal.reasons),
            Err(Ok(failure)) => return Err(failure.into()),
            Err(Err(fault)) => return Err(fault),
        };
        fields.finish(verb)?;
        Ok(Played { step, line, expected, because, got, reasons })
    }

    fn wind(&self, at: Option<Offset>, first: bool) -> Result<()> {
        let before = self.clock.now().since(self.start);
        let at = at.map_or(before + SignedDuration::from_secs(1), |Offset(at)| at);
        ensure!(
            first || at > before,
            "`at` must be later than the step before, which was at {}s",
            before.as_secs()
        );
        self.clock.set(self.start.plus(at));
        Ok(())
    }

    /// A permitted action returns no decision, so it is read from the step's first audit row.
    async fn logged_after(&self, earlier: Option<EventId>) -> Result<(Outcome, Set<Reason>)> {
        // `approve` opens the patient's page first.
        let own = |row: &Logged| Some(row.id) > earlier && row.action != Action::ViewCircle;
        let row = self.logged_now().await?.into_iter().rfind(own);
        let row = row.context("the action was carried out, but is not in the audit log")?;
        Ok((row.outcome, row.reasons))
    }

    /// The rows of this instant, newest first. The set-up's can be among them.
    async fn logged_now(&self) -> Result<Vec<Logged>> {
        let now = Filter { from: Some(self.clock.now()), ..Filter::default() };
        Ok(audit::search(&mut *self.hospital.db().read().await?, &now, usize::MAX).await?)
    }
}
