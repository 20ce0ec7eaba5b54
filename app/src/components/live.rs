//! Where islands stand in pages. On a page that has no script, none of them is drawn.

use leptos::prelude::*;

use super::{frame, some};
use crate::{
    islands::{self, FollowingWords, IdleWords, Subject},
    models::{Live, NavItem},
    wording::{fill, say},
};

fn live() -> Option<Live> {
    use_context()
}

/// A part of the page that an island may renew. `says` is then read out.
#[component]
pub fn Region(
    #[prop(into)] name: String,
    #[prop(optional, into)] says: String,
    children: Children,
) -> impl IntoView {
    view! { <div class="region" data-live=name data-says=some(says)>{children()}</div> }
}

pub(super) fn script() -> impl IntoView {
    live().map(|live| view! { <script type="module" src=live.script></script> })
}

/// What every page of someone who is signed in has.
pub(super) fn companions() -> impl IntoView {
    let Live { stream, came_filled, .. } = live()?;
    let text = |id: &'static str| say(id).to_owned();
    let words = IdleWords {
        soon: text("idle-soon"),
        idle: text("idle-why"),
        too_long: text("idle-too-long"),
        time_left: text("idle-time-left"),
        stay: text("idle-stay"),
        close: text("live-close"),
        ended: text("idle-ended"),
        unsent: text("idle-unsent"),
        sign_in: text("idle-sign-in"),
        back_to_form: text("idle-back-to-form"),
    };
    let toast = inbox().filter(|inbox| !inbox.current).map(|NavItem { count, href, .. }| {
        view! { <islands::NewNotice count href text=text("live-new-notice") close=text("live-close")/> }
    });
    Some(view! { <islands::Listener url=stream/>{toast}<islands::IdleWarning words came_filled/> })
}

fn inbox() -> Option<NavItem> {
    frame().nav.into_iter().find(NavItem::is_inbox)
}

pub(super) fn unread_count(item: &NavItem) -> AnyView {
    let (count, suffix) = (item.count, format!(" {}", say("frame-unread")));
    if item.is_inbox() && live().is_some() {
        return view! { " "<islands::UnreadCount count suffix/> }.into_any();
    }
    let badge = view! { " "<span class="count">{count}<span class="visually-hidden">{suffix}</span></span> };
    (count > 0).then_some(badge).into_any()
}

/// Keeps the subject's regions up to date, and says whether it can. `resting` stands in till then.
#[component]
pub fn Following(subject: Subject, #[prop(optional, into)] resting: String) -> impl IntoView {
    let Some(Live { board, .. }) = live() else {
        return some(resting)
            .map(|text| view! { <p class="following plain">{text}</p> })
            .into_any();
    };
    let mark = match subject {
        Subject::Board => board,
        Subject::Notices => inbox().map_or(0, |inbox| inbox.count).to_string(),
    };
    let (live, cut_off) = (say("live-following").to_owned(), say("live-cut-off").to_owned());
    let words = FollowingWords { resting, live, cut_off };
    view! { <islands::Following subject mark words/> }.into_any()
}

#[component]
pub fn Countdowns() -> impl IntoView {
    let warn_below = crate::pages::emergency::RUNNING_OUT_SECONDS;
    live().map(|_| view! { <islands::Countdowns warn_below/> })
}

/// See [`islands::AsYouType`].
#[component]
pub fn AsYouType(
    fields: Vec<String>,
    #[prop(into)] region: String,
    #[prop(optional)] find: Option<&'static str>,
) -> impl IntoView {
    live().map(|_| view! { <islands::AsYouType fields region find=find.map(str::to_owned) failed=say("finder-failed").to_owned()/> })
}

/// What a screen reader is told of a search's results.
pub fn results(remark: Option<&str>, count: usize) -> String {
    let offered = (count > 0).then(|| fill!("finder-offered", count = count));
    [remark.map(str::to_owned), offered].into_iter().flatten().collect::<Vec<_>>().join(" ")
}
