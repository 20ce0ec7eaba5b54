//! Shifts: administrators roster them, and staff extend their own during an episode.

use std::collections::BTreeSet;

use jiff::{
    SignedDuration, ToSpan,
    civil::{Date, DateTime, Time},
    tz::{AmbiguousOffset, TimeZone},
};
use sqlx::FromRow;

use super::review;
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Work, directory},
    audit::{Action, Event},
    db::Sql,
    decision::{Decision, Reason, office, require, window},
    domain::*,
};

/// The most days that one entry in the form can repeat over.
pub const MOST_DAYS: usize = 92;
/// The most shifts that can be added at once.
pub const MOST_SHIFTS: usize = 20_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct NewShift {
    pub who: StaffId,
    pub starts: Moment,
    pub ends: Moment,
}

/// A shift as the clocks on the wall have it. An end that is not after the start is on the
/// next day.
#[derive(Debug, Clone, Copy)]
pub struct Hours {
    pub from: Time,
    pub to: Time,
}

impl Hours {
    /// The shift that starts on `day`. A time that the clocks skip is an error. One that they show
    /// twice is taken so as to make the shift longer, so that nobody at work is locked out.
    pub fn on(self, who: StaffId, day: Date, zone: &TimeZone) -> Result<NewShift, Problems> {
        let last_day = if self.to > self.from { day } else { day.saturating_add(1.day()) };
        let [starts, _] = instants("from", day.to_datetime(self.from), zone)?;
        let [_, ends] = instants("to", last_day.to_datetime(self.to), zone)?;
        Ok(NewShift { who, starts, ends })
    }

    /// One shift starting on each day, both included.
    pub fn daily(
        self,
        who: StaffId,
        [first, last]: [Date; 2],
        zone: &TimeZone,
    ) -> Result<Vec<NewShift>, Problems> {
        let days = first.series(1.day()).take_while(|day| *day <= last).take(MOST_DAYS + 1);
        let days: Vec<Date> = days.collect();
        if !(1..=MOST_DAYS).contains(&days.len()) {
            let advice = format!("Repeat for up to {MOST_DAYS} days, ending after the first day");
            return Err(Problems::one("last_day", advice));
        }
        days.into_iter().map(|day| self.on(who, day, zone)).collect()
    }
}

/// The first and the last instant at which the clocks show `time`.
fn instants(field: &'static str, time: DateTime, zone: &TimeZone) -> Result<[Moment; 2], Problems> {
    let shown = zone.to_ambiguous_timestamp(time);
    if matches!(shown.offset(), AmbiguousOffset::Gap { .. }) {
        let when = time.strftime("%H:%M on %-d %B %Y");
        let advice = format!("There is no {when}, because the clocks go forward. Use a later time");
        return Err(Problems::one(field, advice));
    }
    let both = shown.earlier().and_then(|first| Ok([first, shown.later()?].map(Moment::from)));
    both.map_err(|_| Problems::one("first_day", "Enter a real date, such as 2027-03-31"))
}

/// Adds all the shifts or none, and says how many were new.
pub async fn add(hospital: &Hospital, caller: &Caller, shifts: &[NewShift]) -> Result<usize> {
    let event = Event::new(Action::AddShifts).detail(format!("shifts: {}", shifts.len()));
    let mut gate = Gate::alone(hospital, caller, event).await?;
    let named: BTreeSet<StaffId> = shifts.iter().take(MOST_SHIFTS).map(|shift| shift.who).collect();
    let staff = directory::several(gate.db(), named.iter().copied()).await?;
    let all_active = staff.iter().filter(|staff| staff.active).count() == named.len();
    let verdict = office::not_on_self(gate.asker(), named.iter().map(|who| who.person()))
        .and(require(all_active, Reason::Unavailable));
    let (mut work, ()) = gate.admit_administrator_to(verdict).await?;
    if shifts.len() > MOST_SHIFTS {
        return Err(Error::invalid("who", format!("Add up to {MOST_SHIFTS} shifts at once")));
    }
    let mut added = 0;
    for shift in shifts {
        added += usize::from(insert(&mut work, shift).await?);
    }
    work.commit().await?;
    Ok(added)
}

async fn insert(work: &mut Work, &NewShift { who, starts, ends }: &NewShift) -> Result<bool> {
    if ends <= starts {
        return Err(Error::invalid("to", "A shift must end after it starts"));
    }
    let insert = sqlx::query(
        "INSERT INTO shifts (id, staff_id, starts_at, ends_at, rostered_end)
         VALUES ($1, $2, $3, $4, $4) ON CONFLICT DO NOTHING",
    );
    let insert = insert.bind(ShiftId::random()).bind(who).bind(starts).bind(ends);
    let new = insert.execute(work.db()).await?.rows_affected() == 1;
    if new {
        let event = Event::new(Action::AddShifts).about(who.person());
        work.log(event.detail(format!("{starts} to {ends}"))).await?;
    }
    Ok(new)
}

#[derive(Debug, Clone, FromRow)]
pub struct Rostered {
    pub id: ShiftId,
    pub staff_id: StaffId,
    pub name: String,
    pub starts_at: Moment,
    pub ends_at: Moment,
    pub rostered_end: Moment,
}

fn select() -> Sql {
    Sql::new(
        "SELECT h.id, h.staff_id, p.name, h.starts_at, h.ends_at, h.rostered_end
         FROM shifts h JOIN people p ON p.id = h.staff_id WHERE h.withdrawn_at IS NULL",
    )
}

/// The shifts that have not ended, soonest first.
pub async fn coming(
    hospital: &Hospital,
    caller: &Caller,
    name: &str,
    page: usize,
) -> Result<Paged<Rostered>> {
    let work =
        Gate::open(hospital, caller, Action::ViewAcuteTeams).await?.admit_administrator().await?;
    let query = select().push("AND h.ends_at >=").bind(work.now()).and_person_named(name);
    let query = query.push("ORDER BY h.starts_at, p.search, h.id");
    Ok(query.paged(&mut *work.then_read().await?, page).await?)
}

async fn administer(mut gate: Gate, id: ShiftId) -> Result<(Work, Rostered)> {
    let found: Option<Rostered> = select().push("AND h.id =").bind(id).all(gate.db()).await?.pop();
    let named = found.as_ref().map(|shift| shift.staff_id.person());
    let times = found.as_ref().map(|shift| format!("{} to {}", shift.starts_at, shift.ends_at));
    gate.note(|event| Event { subject: named, ..event.detail(times.unwrap_or_default()) });
    let verdict = office::not_on_self(gate.asker(), named);
    gate.admit_administrator_to(verdict.and(found.ok_or(Reason::NoGround))).await
}

/// The shift, for an administrator who may withdraw it.
pub async fn open(hospital: &Hospital, caller: &Caller, id: ShiftId) -> Result<Rostered> {
    let (work, shift) =
        administer(Gate::open(hospital, caller, Action::OpenPage).await?, id).await?;
    work.commit().await?;
    Ok(shift)
}

/// From now on it counts for nothing, and cannot be extended.
pub async fn withdraw(hospital: &Hospital, caller: &Caller, id: ShiftId) -> Result<()> {
    let (mut work, _) =
        administer(Gate::alone(hospital, caller, Action::WithdrawShift).await?, id).await?;
    let update = sqlx::query("UPDATE shifts SET withdrawn_at = $2 WHERE id = $1");
    update.bind(id).bind(work.now()).execute(work.db()).await?;
    work.commit().await
}

/// A shift that its holder may extend.
#[derive(Debug, Clone, Copy)]
pub struct Extendable {
    pub shift: Shift,
    pub latest_end: Moment,
    emergency: EmergencyId,
}

async fn extendable(gate: Gate, during: EpisodeId, permit: Decision) -> Result<(Work, Extendable)> {
    let (gate, scene, episode) = super::aim(gate, during).await?;
    let acute = scene.facts().acute().map_err(Decision::from);
    let verdict = acute.and_then(|acute| acute.duty.may_extend(&episode, &scene.env));
    let (work, shift) = gate.admit(verdict, |_| permit).await?;
    let latest_end = scene.env.settings.emergency.latest_end(&shift);
    Ok((work, Extendable { shift, latest_end, emergency: episode.emergency }))
}

/// The check behind the form. It names no patient, since the caller may be off shift.
pub async fn before_extending(
    hospital: &Hospital,
    caller: &Caller,
    during: EpisodeId,
) -> Result<Extendable> {
    let gate = Gate::open(hospital, caller, Action::OpenPage).await?;
    let (work, found) = extendable(gate, during, Decision::permit([])).await?;
    work.commit().await?;
    Ok(found)
}

/// Moves the end of the caller's shift to `until`, and puts that in the review queue.
pub async fn extend(
    hospital: &Hospital,
    caller: &Caller,
    during: EpisodeId,
    until: Moment,
    reason: &str,
) -> Result<()> {
    let event = Event::new(Action::ExtendShift).detail(format!("until {until}"));
    let gate = Gate::alone(hospital, caller, event).await?;
    let (mut work, Extendable { shift, latest_end, emergency }) =
        extendable(gate, during, window::permit(during)).await?;
    let mut problems = Problems::default();
    if until <= shift.ends.max(work.now()) || until > latest_end {
        let most = latest_end.since(shift.rostered_end).as_mins();
        let advice = format!("Choose a later end, up to {most} minutes after your rostered one");
        problems.add("until", advice);
    }
    let reason = problems.line("reason", "why you are staying on", reason, limit::REASON);
    problems.into_result()?;

    let update = sqlx::query("UPDATE shifts SET ends_at = $2 WHERE id = $1");
    update.bind(shift.id).bind(until).execute(work.db()).await?;
    let id = ExtensionId::random();
    let insert = sqlx::query(
        "INSERT INTO shift_extensions (id, shift_id, was_until, now_until, reason)
         VALUES ($1, $2, $3, $4, $5)",
    );
    let insert = insert.bind(id).bind(shift.id).bind(shift.ends).bind(until).bind(reason);
    insert.execute(work.db()).await?;
    review::raise(&mut work, emergency, Some(id)).await?;
    work.commit().await
}

impl Extendable {
    /// A few ends to choose from, all after `now`. They do not depend on it otherwise, so a form
    /// that is shown again offers the same ones.
    pub fn ends_on_offer(&self, now: Moment) -> Vec<Moment> {
        let ends = [30, 60, 120, 180].map(|by| self.shift.ends.plus(SignedDuration::from_mins(by)));
        let sooner = ends.into_iter().filter(|&end| now < end && end < self.latest_end);
        sooner.chain([self.latest_end]).collect()
    }
}
