//! The teams' episodes as a picture, one lane for each, with the same facts in words beneath.

use crate::pages::prelude::*;

pub struct Chart {
    pub lanes: Vec<Lane>,
    /// What the left and right edges stand for.
    pub from: String,
    pub to: String,
}

pub struct Lane {
    pub team: String,
    pub state: Tag,
    pub bars: Vec<Bar>,
    pub in_words: String,
}

/// Its ends are percentages of the chart's width.
pub struct Bar {
    pub phase: Phase,
    pub from: f64,
    pub to: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Invited,
    Treating,
    Notes,
}

impl Phase {
    fn label(self) -> &'static str {
        match self {
            Self::Invited => say("episode-key-invited"),
            Self::Treating => say("episode-key-treating"),
            Self::Notes => say("episode-key-notes"),
        }
    }

    /// The phases differ in height and fill, so that colour is never the only clue.
    fn shape(self) -> (&'static str, u8, u8) {
        match self {
            Self::Invited => ("phase-invited", 4, 16),
            Self::Treating => ("phase-treating", 1, 22),
            Self::Notes => ("phase-notes", 8, 8),
        }
    }
}

/// The thinnest bar that can still be seen on a phone.
const THINNEST: f64 = 1.2;

/// With percentages and no `viewBox`, bars stretch to any width while their height stays.
fn bar(Bar { phase, from, to }: Bar) -> impl IntoView {
    let (class, y, height) = phase.shape();
    let width = (to - from).max(THINNEST);
    let x = from.min(100.0 - width);
    view! { <rect class=class x=format!("{x:.2}%") width=format!("{width:.2}%") y=y height=height rx="3"/> }
}

#[component]
pub fn Episodes(chart: Chart) -> impl IntoView {
    let lane = |lane: Lane| {
        view! {
            <li>
                <p><strong>{lane.team}</strong>" "<Tags tags=vec![lane.state]/></p>
                <svg class="lane" aria-hidden="true">
                    <line x1="0" x2="100%" y1="12" y2="12"/>
                    {lane.bars.into_iter().map(bar).collect_view()}
                </svg>
                <p class="muted">{lane.in_words}</p>
            </li>
        }
    };
    let key = |phase: Phase| {
        view! { <li><svg class="key">{bar(Bar { phase, from: 0.0, to: 100.0 })}</svg>{phase.label()}</li> }
    };
    view! {
        <div class="episodes">
            <p class="axis" aria-hidden="true"><span>{chart.from}</span><span>{chart.to}</span></p>
            <ol class="lanes">{chart.lanes.into_iter().map(lane).collect_view()}</ol>
            <ul class="legend" aria-hidden="true">{[Phase::Invited, Phase::Treating, Phase::Notes].map(key)}</ul>
        </div>
    }
}
