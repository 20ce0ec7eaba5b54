//! Emergencies, for the patient: which teams had access, when, and what they opened.

use pages::patient::EmergencyTeam;

use super::Side;
use crate::{
    emergency::story::{self, Chapter, Overridden},
    history::{
        accesses::{self, History, Narrowing},
        concerns::Concern,
    },
    web::kit::prelude::*,
};

pub async fn all(v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let side = Side::load(&v, patient).await?;
    let mut episodes = story::episodes(&v.hospital, &side.overview).await?;
    episodes.sort_by_key(|episode| episode.emergency);
    let mut sessions: Vec<_> = episodes.chunk_by(|a, b| a.emergency == b.emergency).collect();
    sessions.sort_by_key(|session| std::cmp::Reverse(session[0].invited));
    let row = |session: &&[Episode]| {
        let open = session.iter().any(|episode| episode.is_open(side.overview.now()));
        Row::new(side.words.moment(session[0].invited))
            .href(side.to_session(&session[0]))
            .icon(Icon::Pulse, if open { Tone::Warn } else { Tone::Plain })
            .tags(open.then(|| Tag::new(v.say("emergency-going-on"), Tone::Warn)))
            .line(side.words.list(session.iter().map(|episode| &episode.team.name)))
    };
    let sessions = v.listing(&Paged::cut(sessions, v.form.page()), row);
    let back = Action::link(v.say("history-title"), side.to("history"));
    v.show(pages::patient::Emergencies { back, sessions }).await
}

pub async fn one(v: Visit, Path((patient, id)): Path<(PatientId, EpisodeId)>) -> Reply {
    let History { mut overview, concerns, .. } =
        accesses::load(&v.hospital, &v.for_patient(patient), patient, &Narrowing::default(), 0)
            .await?;
    let chapters = story::session(&v.hospital, &mut overview, id).await?;
    let side = Side::of(&v, overview);
    let (words, now) = (&side.words, side.overview.now());
    let episodes: Vec<Episode> = chapters.iter().map(|chapter| chapter.episode.clone()).collect();
    let began = episodes.first().ok_or_else(Failure::not_found)?.invited;
    let open = episodes.iter().filter(|episode| episode.is_open(now));
    let teams: Vec<&String> = open.map(|episode| &episode.team.name).collect();
    let status = match teams.len() {
        0 => (Tone::Good, fill!(words, "emergency-over")),
        count => (Tone::Warn, fill!(words, "emergency-open", count, teams = words.list(&teams))),
    };
    let page = pages::patient::Emergency {
        title: fill!(words, "emergency-on-day", date = words.day(words.date_of(began))),
        back: Action::link(v.say("emergency-title"), side.to("emergencies")),
        status,
        chart: words.chart(&episodes),
        teams: chapters.iter().map(|chapter| side.emergency_team(chapter, &concerns)).collect(),
    };
    v.show(page).await
}

impl Side {
    fn to_session(&self, episode: &Episode) -> String {
        self.to(format_args!("emergencies/{}", episode.id))
    }

    /// For the home page: the teams that have access now.
    pub(super) async fn emergency_rows(&self, v: &Visit) -> Result<Vec<Row>, Failure> {
        let episodes = story::episodes(&v.hospital, &self.overview).await?;
        let open = episodes.iter().filter(|episode| episode.is_open(self.overview.now()));
        let row = |episode: &Episode| {
            Row::new(&episode.team.name)
                .href(self.to_session(episode))
                .icon(Icon::Pulse, Tone::Warn)
                .tag(self.words.say("emergency-tag"), Tone::Warn)
                .note(self.words.about_team(&episode.team))
                .line(fill!(
                    self.words,
                    "emergency-reach",
                    time = self.words.clock(episode.revoked)
                ))
        };
        Ok(open.map(row).collect())
    }

    fn emergency_team(&self, chapter: &Chapter, concerns: &[Concern]) -> EmergencyTeam {
        let Chapter { episode, accesses, overridden } = chapter;
        let choice = |choice: &Overridden| match choice {
            Overridden::Rule(terms) => self.words.rule(&self.overview, terms),
            Overridden::Request(name) => fill!(self.words, "emergency-unanswered", name),
        };
        EmergencyTeam {
            name: episode.team.name.clone(),
            about: vec![self.words.about_team(&episode.team), self.words.origin(episode)],
            overridden: overridden.iter().map(choice).collect(),
            days: self.days(accesses, concerns),
        }
    }
}
