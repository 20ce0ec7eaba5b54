//! The warning before a session ends, and the curtain once it has.

use js_sys::Date;
use leptos::{ev, html, prelude::*, task::spawn_local};
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;
use web_sys::{Request, RequestInit};

use super::{
    pulse::{heard, now},
    regions,
};

/// A post to this counts as activity, and does nothing else.
pub const STAY: &str = "/live/stay";
const WARNING_SECONDS: u32 = 180;
/// Typing is activity too, and is reported this often, in milliseconds.
const REPORT_TYPING: f64 = 60_000.0;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct IdleWords {
    pub soon: String,
    pub idle: String,
    pub too_long: String,
    pub time_left: String,
    pub stay: String,
    pub close: String,
    pub ended: String,
    pub unsent: String,
    pub sign_in: String,
    pub back_to_form: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stage {
    Idle,
    /// The session is as old as one can be.
    TooLong,
    Ended,
}

impl Stage {
    fn at(seconds_left: Option<u32>, renewable: bool) -> Option<Self> {
        match seconds_left? {
            0 => Some(Self::Ended),
            1..=WARNING_SECONDS if renewable => Some(Self::Idle),
            1..=WARNING_SECONDS => Some(Self::TooLong),
            _ => None,
        }
    }
}

/// `came_filled` says that the page was drawn from what someone had typed.
#[island]
pub fn IdleWarning(words: IdleWords, came_filled: bool) -> impl IntoView {
    let left = Memo::new(|_| heard().ends.map(|ends| ((ends - now()) / 1000.0) as u32));
    let renewable = || heard().pulse.is_some_and(|pulse| pulse.renewable);
    let stage = Memo::new(move |_| Stage::at(left.get(), renewable()));
    let (dialog, typed) = (NodeRef::<html::Dialog>::new(), RwSignal::new(false));
    Effect::new(move || {
        typed.set(came_filled && document().get_element_by_id("form").is_some());
        report_typing(typed);
    });
    let present = move || match (dialog.get(), stage.get()) {
        (Some(dialog), Some(_)) => _ = dialog.show_modal(),
        (Some(dialog), None) => dialog.close(),
        (None, _) => {}
    };
    Effect::new(present);

    // The button and the Escape key both close the dialog, and mean the same.
    let closed = move |_| match stage.get_untracked() {
        Some(Stage::Idle) => spawn_local(async move {
            if stay().await != Ok(true) {
                untrack(present);
            }
        }),
        Some(Stage::Ended) if !typed.get_untracked() => {
            _ = window().location().replace(&regions::here())
        }
        _ => {}
    };
    let wording = Memo::new(move |_| {
        let IdleWords { soon, ended, .. } = &words;
        let (title, text, button) = match (stage.get(), typed.get()) {
            (Some(Stage::Ended), true) => (ended, &*words.unsent, &words.back_to_form),
            (Some(Stage::Ended), false) => (ended, "", &words.sign_in),
            (Some(Stage::TooLong), _) => (soon, &*words.too_long, &words.close),
            (Some(Stage::Idle) | None, _) => (soon, &*words.idle, &words.stay),
        };
        (title.clone(), text.to_owned(), button.clone(), words.time_left.clone())
    });
    let has_ended = move || stage.get() == Some(Stage::Ended);
    let clock = move || {
        let left = left.get().unwrap_or_default();
        format!("{} {}:{:02}", wording.read().3, left / 60, left % 60)
    };
    let close = move |_| dialog.get().iter().for_each(|dialog| dialog.close());
    view! {
        <dialog class="idle card" class:ended=has_ended node_ref=dialog on:close=closed
            role="alertdialog" aria-labelledby="idle_title" aria-describedby="idle_text">
            <h2 id="idle_title">{move || wording.get().0}</h2>
            <p id="idle_text">{move || wording.get().1}</p>
            <p role="timer" hidden=has_ended>{clock}</p>
            <button class="button primary" on:click=close>{move || wording.get().2}</button>
        </dialog>
    }
}

fn report_typing(typed: RwSignal<bool>) {
    let reported = StoredValue::new(Date::now());
    window_event_listener(ev::input, move |event| {
        // Only a page's main form is held over a new sign-in.
        let form = event_target::<web_sys::Element>(&event).closest("#form").ok().flatten();
        typed.update(|typed| *typed |= form.is_some());
        if Date::now() - reported.get_value() > REPORT_TYPING {
            reported.set_value(Date::now());
            spawn_local(async { _ = stay().await });
        }
    });
}

async fn stay() -> Result<bool, JsValue> {
    let options = RequestInit::new();
    options.set_method("POST");
    Ok(regions::fetch(&Request::new_with_str_and_init(STAY, &options)?).await?.status == 200)
}

#[cfg(test)]
mod tests {
    use super::Stage::{self, *};

    #[test]
    fn the_warning_comes_three_minutes_before_the_end() {
        let left = [None, Some(181), Some(180), Some(1), Some(0)];
        assert_eq!(
            left.map(|left| Stage::at(left, true)),
            [None, None, Some(Idle), Some(Idle), Some(Ended)]
        );
        assert_eq!(Stage::at(Some(180), false), Some(TooLong));
    }
}
