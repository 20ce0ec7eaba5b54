//! The patient's care teams, and those who act for them.

use jiff::civil::Date;

use super::{Side, tasks::journey};
use crate::{
    consent::change::Change, decision::Voice, registry::proxies, reports::signing,
    web::kit::prelude::*,
};

pub async fn all(v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let side = Side::load(&v, patient).await?;
    let Side { overview, words } = &side;
    let doctor = overview.doctor().map(|doctor| {
        side.staff_row(doctor)
            .line(fill!(words, "teams-doctor-reach"))
            .actions(side.offer_to_stop(doctor))
    });
    let (open, closed): (Vec<&Case>, Vec<&Case>) =
        overview.cases().iter().partition(|case| case.is_open());
    let href = |case: &Case| side.to(format_args!("cases/{}", case.id));
    let teams = open.into_iter().map(|case| pages::patient::TeamSummary {
        title: case.title.clone(),
        href: href(case),
        members: side.members(case),
    });
    let past = closed.into_iter().map(|case| {
        Row::new(&case.title)
            .href(href(case))
            .icon(Icon::Folder, Tone::Plain)
            .note(side.dates(case))
    });
    let proxies = overview.proxies().into_iter().map(|(proxy, ends)| {
        let removable = overview.voice == Voice::Patient && proxy.kind == ProxyKind::Representative;
        let remove = Action::link(
            v.say("form-remove"),
            side.to(format_args!("proxies/{}/remove", proxy.person)),
        );
        side.proxy_row(proxy, ends).actions(removable.then(|| remove.about(&proxy.name)))
    });
    let stopped = overview.rules().filter_map(|rule| {
        let Terms::Denial(denial) = &rule.terms else { return None };
        let staff = overview.staff(denial.who)?;
        let lift = side.offer(v.say("teams-allow-again"), &Change::Remove(rule.terms.clone()));
        Some(
            colleague_row(staff)
                .note(fill!(words, "teams-stopped-at", when = words.moment(rule.made_at)))
                .actions(lift.map(|lift| lift.about(&staff.name))),
        )
    });
    let page = pages::patient::Teams {
        base: side.base(),
        doctor: doctor.into_iter().collect(),
        teams: teams.collect(),
        past: past.collect(),
        proxies: proxies.collect(),
        stopped: stopped.collect(),
    };
    v.show(page).await
}

pub async fn one(v: Visit, Path((patient, id)): Path<(PatientId, CaseId)>) -> Reply {
    let side = Side::load(&v, patient).await?;
    let Side { overview, words } = &side;
    let case = overview.case(id).ok_or_else(Failure::not_found)?;
    let has_report = !signing::written(&v.hospital, vec![id], overview.voice != Voice::Patient)
        .await?
        .is_empty();
    let report = has_report
        .then(|| Action::link(v.say("teams-to-report"), format!("{}/report", v.path)).primary());
    let shared =
        overview.entries.iter().filter(|entry| entry.facts.shared_with.contains(&id)).cloned();
    let shared = v.listing(&v.form.query().apply(shared.collect()), |entry| {
        let unshare =
            side.offer(v.say("entry-unshare"), &Change::Unshare { case: id, entry: entry.id });
        side.entry_row(entry).actions(unshare.map(|unshare| unshare.about(&entry.title)))
    });
    let courses = overview.courses(&v.hospital, case).await?;
    let page = pages::patient::Team {
        title: case.title.clone(),
        lead: side.dates(case),
        back: Action::link(v.say("menu-team"), side.to("team")),
        open: case.is_open(),
        actions: report
            .into_iter()
            .chain([Action::link(v.say("teams-to-opinions"), format!("{}/opinions", v.path))])
            .collect(),
        members: side.members(case),
        journeys: courses.iter().map(|course| journey(words, case, course)).collect(),
        tasks: side.task_rows(case, None),
        shared,
        share_more: vec![Action::link(v.say("teams-share-more"), side.to("record"))],
        timeline: words.timeline(&overview.timeline(&v.hospital, case).await?, |role| {
            lower_first(&words.duty(role))
        }),
    };
    v.show(page).await
}

pub async fn remove_proxy(v: Visit, Path((patient, who)): Path<(PatientId, PersonId)>) -> Reply {
    let team = format!("/my/{patient}/team");
    if v.form.submitted() {
        proxies::remove(&v.hospital, &v.for_patient(patient), patient, who).await?;
        return v.done(v.say("proxy-removed"), &team).await;
    }
    let side = Side::load(&v, patient).await?;
    let proxies = side.overview.proxies();
    let found = proxies
        .iter()
        .find(|(proxy, _)| proxy.person == who && side.overview.voice == Voice::Patient);
    let consequences = [
        v.say("proxy-remove-ends"),
        v.say("proxy-remove-rules-stay"),
        v.say("proxy-remove-is-final"),
    ];
    let page = pages::common::Confirm {
        question: fill!(
            v,
            "proxy-remove-question",
            name = found.ok_or_else(Failure::not_found)?.0.name
        ),
        verb: v.say("proxy-remove"),
        caption: String::new(),
        consequences: consequences.map(String::from).into(),
        cancel: team,
    };
    v.show(page).await
}

impl Side {
    fn dates(&self, case: &Case) -> String {
        let day = |moment: Moment| self.words.day(self.words.date_of(moment));
        match case.closed_at {
            Some(closed) => fill!(
                self.words,
                "teams-lasted",
                opened = day(case.opened_at),
                closed = day(closed)
            ),
            None => fill!(self.words, "teams-started", opened = day(case.opened_at)),
        }
    }

    fn members(&self, case: &Case) -> Vec<Row> {
        let words = &self.words;
        let row = |member: &Membership| {
            let staff = self.overview.staff(member.staff)?;
            let line = member.role.map(|role| words.role(role));
            let until = member
                .delegation
                .map(|d| fill!(words, "teams-standing-in", until = words.end(d.until)));
            let row = self.staff_row(staff).note(until.unwrap_or_default());
            let row = row.line(line.unwrap_or_else(|| self.words.say("teams-waiting").to_owned()));
            Some(match &member.request {
                Some(request) => {
                    let answer = Action::link(
                        self.words.say("teams-answer"),
                        self.to(format_args!("requests/{}", request.id)),
                    );
                    row.tag(self.words.say("home-needs-answer"), Tone::Warn)
                        .actions([answer.about(&staff.name).primary()])
                }
                None => row.actions(self.offer_to_stop(staff)),
            })
        };
        case.members.iter().filter_map(row).collect()
    }

    pub(super) fn proxy_row(&self, proxy: &Proxy, ends: Option<Date>) -> Row {
        let until = ends
            .and_then(|ends| ends.yesterday().ok())
            .map(|last| fill!(self.words, "proxy-until", date = self.words.day(last)));
        Row::person(&proxy.name)
            .note(dotted([
                fill!(self.words, "proxy-kind", kind = proxy.kind.code()),
                until.unwrap_or_default(),
            ]))
            .line(fill!(self.words, "proxy-reach"))
    }
}
