//! A page that brings itself up to date when the server says that its subject has changed.

use leptos::{prelude::*, task::spawn_local};
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;
use web_sys::Request;

use super::{
    Pulse, UNATTENDED,
    pulse::{heard, now},
    regions,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Subject {
    Board,
    Notices,
}

impl Subject {
    /// The name of its regions.
    pub fn name(self) -> &'static str {
        match self {
            Self::Board => "board",
            Self::Notices => "notices",
        }
    }

    fn mark(self, pulse: Pulse) -> String {
        match self {
            Self::Board => pulse.board,
            Self::Notices => pulse.unread.to_string(),
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct FollowingWords {
    /// Until the server has been heard, which without script is for good.
    pub resting: String,
    pub live: String,
    pub cut_off: String,
}

/// `mark` is the subject's as the page was drawn.
#[island]
pub fn Following(subject: Subject, mark: String, words: FollowingWords) -> impl IntoView {
    let shown = RwSignal::new(mark);
    let (fetching, failed) = (StoredValue::new(false), RwSignal::new(false));
    let says = RwSignal::new(String::new());
    // A failure is tried again at the next pulse.
    Effect::new(move || {
        let latest = heard().pulse.map(|pulse| subject.mark(pulse));
        let Some(latest) = latest.filter(|latest| *latest != *shown.read()) else { return };
        if fetching.get_value() {
            return;
        }
        fetching.set_value(true);
        spawn_local(async move {
            let outcome = refresh(subject).await;
            fetching.set_value(false);
            failed.set(outcome != Ok(true));
            if outcome.is_ok() {
                let regions = regions::named(subject.name());
                says.set(regions.iter().filter_map(|it| it.get_attribute("data-says")).collect());
                shown.set(latest);
            }
        });
    });
    let state = Memo::new(move |_| match heard() {
        heard if failed.get() || heard.is_cut_off(now()) => {
            ("following bad", words.cut_off.clone())
        }
        heard if heard.pulse.is_some() => ("following good", words.live.clone()),
        _ => ("following plain", words.resting.clone()),
    });
    view! {
        <div aria-live="polite">
            <p class=move || state.read().0>{move || state.get().1}</p>
            <p class="visually-hidden">{move || says.get()}</p>
        </div>
    }
}

/// False where the page is no longer theirs to see. Its regions are then emptied.
async fn refresh(subject: Subject) -> Result<bool, JsValue> {
    let request = Request::new_with_str(&regions::here())?;
    request.headers().set(UNATTENDED, "1")?;
    let page = regions::fetch(&request).await?;
    if page.status >= 429 {
        return Err(page.status.into());
    }
    let is_theirs = page.swap_in(subject.name());
    if !is_theirs {
        regions::named(subject.name()).iter().for_each(|region| region.set_text_content(None));
    }

    Ok(is_theirs)
}
