//! Notices that arrive while a page is open.

use leptos::prelude::*;

use super::pulse::heard;

fn unread(at_first: i64) -> Memo<i64> {
    Memo::new(move |before| {
        heard().pulse.map_or(before.copied().unwrap_or(at_first), |pulse| pulse.unread)
    })
}

/// `suffix` is read out after the number.
#[island]
pub fn UnreadCount(count: i64, suffix: String) -> impl IntoView {
    let count = unread(count);
    view! {
        <span class="count" hidden=move || count.get() == 0>
            {move || count.get().to_string()}<span class="visually-hidden">{suffix}</span>
        </span>
    }
}

/// Stays until it is closed, so that nobody has to be quick.
#[island]
pub fn NewNotice(count: i64, href: String, text: String, close: String) -> impl IntoView {
    let (count, shown) = (unread(count), RwSignal::new(false));
    Effect::watch(
        move || count.get(),
        move |&now, before, _| {
            if now == 0 || before.is_some_and(|&before| now > before) {
                shown.set(now > 0);
            }
        },
        true,
    );
    let toast = move || {
        shown.get().then(|| {
            view! {
                <div class="toast card">
                    <a class="link" href=href.clone()>{text.clone()}</a>
                    <button class="button small" on:click=move |_| shown.set(false)>{close.clone()}</button>
                </div>
            }
        })
    };
    view! { <div class="toasts" aria-live="polite">{toast}</div> }
}
