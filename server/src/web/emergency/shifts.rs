//! Administrators roster shifts, and staff extend their own.

use super::BOARD;
use crate::{
    emergency::shifts::{self, Hours, NewShift, Rostered},
    registry::settings,
    web::kit::prelude::*,
};

const SHIFTS: &str = "/admin/acute/shifts";

fn span(words: &Words, shift: &Rostered) -> String {
    let Rostered { starts_at, ends_at, .. } = *shift;
    let length = duration(ends_at.since(starts_at));
    format!("From {} until {} ({length})", words.moment(starts_at), words.later(starts_at, ends_at))
}

pub async fn all(v: Visit) -> Reply {
    let coming = shifts::coming(&v.hospital, &v.staff(), v.form.text("q"), v.form.page()).await?;
    let (words, now) = (v.words(), v.hospital.now());
    let row = |shift: &Rostered| {
        let span = span(&words, shift);
        let withdraw = Action::link("Withdraw", format!("{SHIFTS}/{}/withdraw", shift.id))
            .about(format!("{}, {span}", shift.name));
        Row::person(&shift.name)
            .tags((shift.starts_at <= now).then(|| Tag::new("On shift", Tone::Good)))
            .tags((shift.ends_at > shift.rostered_end).then(|| Tag::new("Extended", Tone::Warn)))
            .note(span)
            .actions((v.person() != Some(shift.staff_id.person())).then_some(withdraw))
    };
    let page = pages::emergency::List {
        title: "Shifts",
        lead: "Those under way and those to come.",
        actions: vec![
            Action::link("Upload a list", "/admin/shifts/import"),
            Action::link("Add a shift", format!("{SHIFTS}/new")).primary(),
        ],
        listing: v.listing(&coming, row),
        search: Some("Search by name"),
        empty: "Nobody has a shift now or later.",
    };
    v.show(page).await
}

fn read(form: &mut Form, settings: &Settings) -> Option<Vec<NewShift>> {
    let who = form.required("who", "Find and choose someone");
    let first_day = form.required("first_day", "Enter the day on which the shift starts");
    let from = form.required("from", "Enter a start time such as 07:30");
    let to = form.required("to", "Enter an end time such as 19:30");
    let days = [first_day, form.day("last_day").or(first_day)];
    let hours = Hours { from: from?, to: to? };
    let shifts = hours.daily(who?, [days[0]?, days[1]?], &settings.time_zone);
    shifts.map_err(|problems| form.absorb(&problems)).ok().filter(|_| form.is_sound())
}

pub async fn add(mut v: Visit) -> Reply {
    if v.form.submitted()
        && let Some(new) = read(&mut v.form, &v.settings)
        && let Some(added) = v.form.attempt(shifts::add(&v.hospital, &v.staff(), &new).await)?
    {
        let known = if added < new.len() { " The rest were there already." } else { "" };
        return v
            .done(format!("Added {}.{known}", counted(added, "shift", "shifts")), SHIFTS)
            .await;
    }
    settings::view(&v.hospital, &v.staff()).await?;
    v.form.start_with([("first_day", v.words().today().to_string())]);
    let page = pages::emergency::ShiftForm {
        picker: v.finder(&v.staff(), "who", None, Vec::new()).await?,
        zone: v.words().zone_name(),
        most_days: shifts::MOST_DAYS,
    };
    v.show(page).await
}

pub async fn withdraw(v: Visit, Path(id): Path<ShiftId>) -> Reply {
    if v.form.submitted() {
        shifts::withdraw(&v.hospital, &v.staff(), id).await?;
        return v.done("The shift is withdrawn.", SHIFTS).await;
    }
    let shift = shifts::open(&v.hospital, &v.staff(), id).await?;
    let page = pages::common::Confirm {
        question: "Withdraw this shift?".to_owned(),
        verb: "Withdraw shift",
        consequences: vec![
            span(&v.words(), &shift),
            "If they are working it now, their emergency access ends at once.".to_owned(),
        ],
        caption: shift.name,
        cancel: SHIFTS.to_owned(),
    };
    v.show(page).await
}

pub async fn extend(mut v: Visit, Path(during): Path<EpisodeId>) -> Reply {
    if v.form.submitted()
        && let Some(until) = v.form.required("until", "Choose until when you are staying on")
        && let reason = v.form.text("reason")
        && let extended = shifts::extend(&v.hospital, &v.staff(), during, until, reason).await
        && v.form.attempt(extended)?.is_some()
    {
        return v.done("Your shift is extended.", BOARD).await;
    }
    let found = shifts::before_extending(&v.hospital, &v.staff(), during).await?;
    let (words, ends) = (v.words(), found.ends_on_offer(v.hospital.now()));
    v.form.start_with(ends.first().map(|end| ("until", end.to_string())));
    let choice = |&end: &Moment| {
        let longer = duration(end.since(found.shift.ends));
        Choice::new(end, words.clock(end)).hint(format!("{longer} longer"))
    };
    let page = pages::emergency::Extend {
        lead: format!(
            "Your shift runs until {}. Extend it to stay with your patient.",
            words.clock(found.shift.ends)
        ),
        ends: ends.iter().map(choice).collect(),
    };
    v.show(page).await
}
