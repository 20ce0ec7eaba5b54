//! Who has looked at the record: the timeline, its download, and questioning an access.

use pages::patient::{Day, Deed};

use super::Side;
use crate::{
    access::Error,
    audit::{EventId, Logged, system_in},
    decision::{Outcome, Reason},
    history::{
        accesses::{self, History, Narrowing},
        concerns::{self, Concern},
    },
    web::kit::{attachment, prelude::*, spreadsheet},
};

fn narrowing(form: &mut Form) -> Narrowing {
    Narrowing {
        person: form.text("person").to_owned(),
        outcome: form.get("outcome"),
        first_day: form.day("first_day"),
        last_day: form.day("last_day"),
        before: form.get("before"),
    }
}

async fn load(
    v: &Visit,
    patient: PatientId,
    narrowing: &Narrowing,
    size: usize,
) -> Result<History, Failure> {
    Ok(accesses::load(&v.hospital, &v.for_patient(patient), patient, narrowing, size).await?)
}

pub async fn timeline(mut v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let narrowing = narrowing(&mut v.form);
    let History { overview, page, concerns } =
        load(&v, patient, &narrowing, accesses::PAGE).await?;
    let side = Side::of(&v, overview);
    let page = pages::patient::History {
        days: side.days(&page.events, &concerns),
        pager: v.log_pager(page.older),
        download: Action::link(
            v.say("history-download"),
            v.keeping_search(&side.to("history.csv"), &[]),
        ),
        emergencies: Action::link(v.say("emergency-title"), side.to("emergencies")),
        outcomes: side.words.outcome_choices(),
        concerns: concerns.iter().map(|concern| side.concern_row(concern)).collect(),
    };
    v.show(page).await
}

pub async fn download(mut v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let narrowing = narrowing(&mut v.form);
    let History { overview, page, .. } = load(&v, patient, &narrowing, accesses::DOWNLOAD).await?;
    if page.older.is_some() {
        let advice = phrase!("history-download-too-long", most = accesses::DOWNLOAD);
        return Err(Error::from(Problems::phrased("first_day", advice)).into());
    }
    let words = v.words();
    let rows = page.events.iter().map(|event| {
        let (date, outcome) =
            (words.date_of(event.at).to_string(), words.outcome_tag(event.outcome).text);
        [
            date,
            words.time(event.at),
            actor(&words, event).to_owned(),
            capacity(&words, event).to_owned(),
            words.deed(&overview, event),
            dotted([outcome, dotted(words.emergency_marks(event))]),
        ]
    });
    let csv = spreadsheet(
        [
            v.say("history-column-date"),
            v.say("history-column-time"),
            v.say("fact-who"),
            v.say("history-column-job"),
            v.say("fact-what"),
            v.say("history-column-outcome"),
        ],
        rows,
    )?;
    Ok(attachment("who-looked.csv", "text/csv; charset=utf-8", csv))
}

pub async fn query(mut v: Visit, Path((patient, id)): Path<(PatientId, EventId)>) -> Reply {
    let history = format!("/my/{patient}/history");
    if v.form.submitted()
        && v.form
            .attempt(
                concerns::raise(
                    &v.hospital,
                    &v.for_patient(patient),
                    patient,
                    id,
                    v.form.text("message"),
                )
                .await,
            )?
            .is_some()
    {
        return v.done(v.say("concern-sent"), &history).await;
    }
    let just_this = Narrowing { before: Some(id.saturating_add(1)), ..Narrowing::default() };
    let History { overview, page, .. } = load(&v, patient, &just_this, 1).await?;
    let (event, words) = (
        page.events.first().filter(|event| event.id == id).ok_or_else(Failure::not_found)?,
        v.words(),
    );
    let facts = vec![
        Fact(v.say("fact-who"), dotted([actor(&words, event), capacity(&words, event)])),
        Fact(v.say("fact-what"), words.deed(&overview, event)),
        Fact(v.say("fact-when"), words.moment(event.at)),
    ];
    v.show(pages::patient::Query { history, facts }).await
}

fn actor<'a>(words: &Words, event: &'a Logged) -> &'a str {
    event.actor_name.as_deref().or(event.system()).unwrap_or(words.say("history-own-system"))
}

fn capacity<'a>(words: &Words, event: &'a Logged) -> &'a str {
    match (event.capacity, event.outcome) {
        (Some(Capacity::Proxy), Outcome::Permit) => words.say("history-proxy"),
        (None, _) if event.system().is_some() => words.say("history-other-system"),
        _ => event.actor_job.as_deref().unwrap_or_default(),
    }
}

impl Side {
    /// Events by day and then by person. What one person did several times in a day is one line.
    pub(super) fn days(&self, events: &[Logged], concerns: &[Concern]) -> Vec<Day> {
        let words = &self.words;
        let days = events.chunk_by(|a, b| words.date_of(a.at) == words.date_of(b.at)).map(|day| {
            let visits =
                grouped(day.iter(), |event| (event.actor_id, actor(words, event).to_owned()));
            let visits = visits.into_iter().map(|events| {
                let (name, job) = (actor(words, events[0]), capacity(words, events[0]));
                let deeds = grouped(events.into_iter(), |event| {
                    let marks = words.emergency_marks(event).len();
                    (words.deed(&self.overview, event), event.outcome, marks)
                });
                let deeds = deeds.iter().map(|same| self.deed(same, concerns)).collect();
                pages::patient::Visit { person: Row::person(name).note(job), deeds }
            });
            Day { date: words.named_day(words.date_of(day[0].at)), visits: visits.collect() }
        });
        days.collect()
    }

    fn deed(&self, same: &[&Logged], concerns: &[Concern]) -> Deed {
        let (latest, words) = (same[0], &self.words);
        let what = words.deed(&self.overview, latest);
        let asked =
            concerns.iter().any(|concern| same.iter().any(|event| event.id == concern.event_id));
        let tags = (latest.outcome != Outcome::Permit
            && !latest.reasons.contains(&Reason::PurposeRequired))
        .then(|| words.outcome_tag(latest.outcome));
        let query = Action::link(
            self.words.say("concern-raise"),
            self.to(format_args!("history/{}", latest.id)),
        );
        Deed {
            time: words.time(latest.at),
            tags: tags
                .into_iter()
                .chain(
                    words
                        .emergency_marks(latest)
                        .into_iter()
                        .map(|mark| Tag::new(mark, Tone::Warn)),
                )
                .chain(asked.then(|| Tag::new(self.words.say("concern-raised"), Tone::Info)))
                .collect(),
            receipt: Some(
                Action::link(self.words.say("receipt-title"), format!("{}/receipt", query.href))
                    .about(format!("{}, {what}", actor(words, latest))),
            ),
            query: (!asked).then(|| query.about(format!("{}, {what}", actor(words, latest)))),
            what: fill!(words, "deed-repeated", deed = what, count = same.len()),
        }
    }

    fn concern_row(&self, concern: &Concern) -> Row {
        let system = system_in(&concern.origin);
        let who =
            concern.actor_name.as_deref().or(system).unwrap_or(self.words.say("fact-hospital"));
        let row = Row::new(format!("{who}, {}", self.words.moment(concern.accessed_at)))
            .icon(Icon::Flag, Tone::Info);
        match concern.finding {
            None => row.tag(self.words.say("concern-open"), Tone::Warn),
            Some(Finding::Justified) => row.tag(self.words.say("concern-justified"), Tone::Good),
            Some(Finding::Misuse) => row.tag(self.words.say("concern-misuse"), Tone::Bad),
        }
        .line(concern.reply.clone().unwrap_or_default())
    }
}

/// Groups in order of first appearance.
fn grouped<'a, K: PartialEq>(
    events: impl Iterator<Item = &'a Logged>,
    key: impl Fn(&Logged) -> K,
) -> Vec<Vec<&'a Logged>> {
    let mut groups: Vec<(K, Vec<&Logged>)> = Vec::new();
    for event in events {
        let key = key(event);
        match groups.iter_mut().find(|(known, _)| *known == key) {
            Some((_, group)) => group.push(event),
            None => groups.push((key, vec![event])),
        }
    }
    groups.into_iter().map(|(_, group)| group).collect()
}
