//! The patient's home page: what needs an answer, who can see the record, and who has.

use jiff::ToSpan;

use super::Side;
use crate::{
    history::accesses::{self, History, Narrowing},
    review::approvals,
    web::kit::prelude::*,
};

const RECENT_EVENTS: usize = 40;
const RECENT_VISITS: usize = 3;
const RECENT_DEEDS: usize = 3;

pub async fn home(v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let caller = v.for_patient(patient);
    let History { overview, mut page, concerns } =
        accesses::load(&v.hospital, &caller, patient, &Narrowing::default(), RECENT_EVENTS).await?;
    let side = Side::of(&v, overview);
    let Side { overview, words } = &side;

    let requests = overview.requests().into_iter().filter_map(|(case, member, request)| {
        let staff = overview.staff(member.staff)?;
        let wish = if member.role.is_some() { "home-would-see-more" } else { "home-would-join" };
        let answer =
            Action::link(v.say("home-answer"), side.to(format_args!("requests/{}", request.id)));
        Some(
            colleague_row(staff)
                .line(fill!(words, wish, team = words.team(overview, Some(case.id))))
                .actions([answer.about(&staff.name).primary()]),
        )
    });
    let proxies = overview.proxies().into_iter().map(|(proxy, ends)| side.proxy_row(proxy, ends));
    let (people, roles): (Vec<_>, Vec<_>) =
        overview.viewers().into_iter().partition(|viewer| viewer.id().is_some());

    let soon = words.today().saturating_add(30.days());
    let warnings = overview.proxies().into_iter().filter_map(|(proxy, ends)| {
        let ends =
            words.day(ends.filter(|&ends| ends <= soon && Some(proxy.person) == v.person())?);
        Some(fill!(words, "home-guardianship-ends", date = ends))
    });

    page.events.retain(|event| event.actor_id != v.person());
    let mut recent = side.days(&page.events, &concerns);
    let mut room = RECENT_VISITS;
    recent.retain_mut(|day| {
        day.visits.truncate(room);
        room -= day.visits.len();
        for visit in &mut day.visits {
            visit.deeds.truncate(RECENT_DEEDS);
            visit.deeds.iter_mut().for_each(|deed| (deed.query, deed.receipt) = (None, None));
        }
        !day.visits.is_empty()
    });

    let wanted = approvals::current(&v.hospital, overview).await?;
    let (waiting, approved): (Vec<_>, Vec<_>) =
        wanted.iter().partition(|wanted| wanted.answered_at.is_none());
    let approval_row = |wanted| side.approval_row(wanted);
    let in_emergency = side.emergency_rows(&v).await?.into_iter();
    let page = pages::patient::Home {
        name: overview.patient().name.clone(),
        base: side.base(),
        requests: requests.chain(waiting.into_iter().map(approval_row)).collect(),
        warnings: warnings.collect(),
        viewers: in_emergency
            .chain(side.viewer_rows(&people))
            .chain(approved.into_iter().map(approval_row))
            .chain(proxies)
            .chain(side.viewer_rows(&roles))
            .collect(),
        recent,
    };
    v.show(page).await
}
