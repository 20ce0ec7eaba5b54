//! The page's one line to the server, and what has been heard on it.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    time::Duration,
};

use js_sys::Date;
use leptos::{ev, prelude::*};
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, closure::Closure};
use web_sys::{EventSource, MessageEvent};

// Times are the browser's, in milliseconds.
/// The server speaks every 15 seconds, so a line that is silent for this long is dead.
const SILENCE: f64 = 35_000.0;
const RETRY: f64 = 2_000.0;
/// A shorter gap, such as a node's restart, is not worth an alarm.
const ALARM: f64 = 6_000.0;

/// A server-sent event. In its place, `null` says that the session is over.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pulse {
    pub unread: i64,
    /// Changes whenever the emergency board does.
    pub board: String,
    /// Of the session.
    pub seconds_left: i32,
    /// Whether activity would put the session's end off.
    pub renewable: bool,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Heard {
    pub pulse: Option<Pulse>,
    /// When the session ends, if that is known.
    pub ends: Option<f64>,
    waiting_since: Option<f64>,
}

impl Heard {
    pub fn is_cut_off(&self, now: f64) -> bool {
        self.waiting_since.is_some_and(|since| now - since > ALARM)
    }
}

thread_local! {
    static HEARD: ArcRwSignal<Heard> = ArcRwSignal::default();
    static NOW: ArcRwSignal<f64> = ArcRwSignal::default();
}

pub(super) fn heard() -> Heard {
    HEARD.with(Get::get)
}

/// Moves on every second.
pub(super) fn now() -> f64 {
    NOW.with(Get::get)
}

fn note(change: impl FnOnce(&mut Heard)) {
    HEARD.with(|heard| heard.update(change));
}

fn begin_waiting() {
    note(|heard| _ = heard.waiting_since.get_or_insert_with(Date::now));
}

/// Listens at `url` for the page's other islands.
#[island]
pub fn Listener(url: String) -> impl IntoView {
    Effect::new(move || {
        let (url, line) = (url.clone(), RefCell::new(None));
        let tend = Rc::new(move || tend(&url, &mut line.borrow_mut()));
        tend();
        let at_once = tend.clone();
        window_event_listener(ev::visibilitychange, move |_| at_once());
        set_interval(move || tend(), Duration::from_secs(1));
    });
}

/// A hidden tab gives its line up, because a browser has only six for all its tabs.
fn tend(url: &str, line: &mut Option<Line>) {
    let now = Date::now();
    NOW.with(|signal| signal.set(now));
    if document().hidden() {
        if line.take().is_some() {
            note(|heard| heard.waiting_since = None);
        }
    } else if line.as_ref().is_none_or(|line| line.good_until.get() <= now) {
        begin_waiting();
        *line = Line::open(url);
    }
}

struct Line {
    source: EventSource,
    good_until: Rc<Cell<f64>>,
    _handler: Closure<dyn Fn(web_sys::Event)>,
}

impl Line {
    fn open(url: &str) -> Option<Self> {
        let source = EventSource::new(url).ok()?;
        let good_until = Rc::new(Cell::new(Date::now() + SILENCE));
        let (ours, until) = (source.clone(), good_until.clone());
        let handler = Closure::<dyn Fn(web_sys::Event)>::new(move |event: web_sys::Event| {
            let data = event.dyn_ref().and_then(|event: &MessageEvent| event.data().as_string());
            let now = Date::now();
            match data.and_then(|data| serde_json::from_str::<Option<Pulse>>(&data).ok()) {
                Some(Some(pulse)) => {
                    let ends = Some(now + f64::from(pulse.seconds_left) * 1000.0);
                    note(|heard| *heard = Heard { pulse: Some(pulse), ends, waiting_since: None });
                    until.set(now + SILENCE);
                }
                Some(None) => {
                    note(|heard| *heard = Heard { ends: Some(0.0), ..Heard::default() });
                    until.set(f64::INFINITY);
                    ours.close();
                }
                // The browser would retry some failures by itself, but not a 503.
                None => {
                    begin_waiting();
                    until.set(now + RETRY);
                    ours.close();
                }
            }
        });
        source.set_onmessage(Some(handler.as_ref().unchecked_ref()));
        source.set_onerror(Some(handler.as_ref().unchecked_ref()));
        Some(Self { source, good_until, _handler: handler })
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        self.source.close();
    }
}
