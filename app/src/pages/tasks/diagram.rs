//! A pathway as a picture. It keeps its size, so that its text stays legible, and scrolls sideways
//! where it has to. The list of steps beside it says the same in words.

use crate::pages::prelude::*;

pub struct Diagram {
    pub summary: String,
    pub width: i32,
    pub height: i32,
    pub font_size: i32,
    pub line_height: i32,
    pub figures: Vec<Figure>,
    /// The corners of each. All end pointing down.
    pub arrows: Vec<Vec<(i32, i32)>>,
}

pub struct Figure {
    pub outline: Outline,
    pub standing: Standing,
    pub centre: (i32, i32),
    pub width: i32,
    pub height: i32,
    pub lines: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outline {
    Task,
    Question,
    Pill,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Ahead,
    Now,
    Done,
    Skipped,
}

/// Room for the badges that stand on a corner.
const MARGIN: i32 = 10;

#[component]
pub(super) fn Picture(diagram: Diagram) -> impl IntoView {
    let Diagram { summary, font_size, line_height, figures, arrows, .. } = diagram;
    let (width, height) = (diagram.width + 2 * MARGIN, diagram.height + 2 * MARGIN);
    let line = |corners: &Vec<(i32, i32)>| {
        let corners: Vec<String> = corners.iter().map(|(x, y)| format!("{x} {y}")).collect();
        format!("M{}", corners.join("L"))
    };
    let lines: String = arrows.iter().map(line).collect();
    let heads: String = arrows
        .iter()
        .filter_map(|corners| corners.last())
        .map(|(x, y)| format!("M{x} {y}l-4-7h8z"))
        .collect();
    view! {
        <div class="diagram card" role="region" aria-label="Picture of the pathway" tabindex="0">
            <svg role="img" aria-label=summary width=width height=height font-size=font_size viewBox=format!("-{MARGIN} -{MARGIN} {width} {height}")>
                <path class="lines" d=lines/>
                <path class="heads" d=heads/>
                {figures.into_iter().map(|figure| draw(figure, line_height)).collect_view()}
            </svg>
        </div>
    }
}

fn draw(figure: Figure, line_height: i32) -> AnyView {
    let Figure { outline, standing, centre: (x, y), width, height, lines } = figure;
    let (left, top) = (x - width / 2, y - height / 2);
    let (shape, radius) = match outline {
        Outline::Task => ("task", 6),
        Outline::Question => ("question", 16),
        Outline::Pill => ("pill", 13),
    };
    // A badge says it too, for those who cannot tell the colours apart.
    let (tone, badge) = match standing {
        Standing::Ahead => ("ahead", None),
        Standing::Skipped => ("skipped", None),
        Standing::Now => ("info", Some("m-2-4 4 4-4 4")),
        Standing::Done => ("good", Some("m-4 0 3 3 5-6")),
    };
    let first = y - (lines.len() as i32 - 1) * line_height / 2;
    let text = |(index, line): (i32, String)| view! { <text x=x y={first + index * line_height}>{line}</text> };
    view! {
        <g class=format!("{shape} {tone}")>
            <rect x=left y=top width=width height=height rx=radius/>
            {(0..).zip(lines).map(text).collect_view()}
            {badge.filter(|_| outline != Outline::Pill).map(|mark| view! {
                <circle cx=left cy=top r="9"/>
                <path d=format!("M{left} {top}{mark}")/>
            })}
        </g>
    }
    .into_any()
}
