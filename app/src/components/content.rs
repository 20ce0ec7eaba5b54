//! Notes, tags, facts, passages and timelines.

use leptos::prelude::*;

use super::{Glyph, Icon};
use crate::{
    models::{Bundle, Fact, Moment, Passage, Tag, Tone},
    wording::say,
};

#[component]
pub fn Note(#[prop(default = Tone::Info)] tone: Tone, children: Children) -> impl IntoView {
    let icon = match tone {
        Tone::Good => Icon::Check,
        Tone::Warn | Tone::Bad => Icon::Alert,
        Tone::Plain | Tone::Info => Icon::Info,
    };
    view! { <div class=format!("note {}", tone.class())><Glyph icon/><div>{children()}</div></div> }
}

#[component]
pub fn Tags(tags: Vec<Tag>) -> impl IntoView {
    let tag =
        |tag: Tag| view! { <span class=format!("tag {}", tag.tone.class())>{tag.text}</span>" " };
    (!tags.is_empty())
        .then(|| view! { <span class="tags">{tags.into_iter().map(tag).collect_view()}</span> })
}

#[component]
pub fn Paragraphs(texts: Vec<String>) -> impl IntoView {
    texts.into_iter().map(|text| view! { <p>{text}</p> }).collect_view()
}

#[component]
pub fn Bullets(items: Vec<String>) -> impl IntoView {
    let item = |text: String| view! { <li>{text}</li> };
    (!items.is_empty())
        .then(|| view! { <ul class="bullets">{items.into_iter().map(item).collect_view()}</ul> })
}

/// Facts with no value are left out.
#[component]
pub fn Facts(facts: Vec<Fact>) -> impl IntoView {
    let fact = |Fact(term, value): Fact| {
        (!value.is_empty()).then(|| view! { <div><dt>{term}</dt><dd>{value}</dd></div> })
    };
    view! { <dl class="facts card">{facts.into_iter().map(fact).collect_view()}</dl> }
}

#[component]
pub fn Empty(#[prop(into)] text: String) -> impl IntoView {
    view! { <p class="empty">{text}</p> }
}

#[component]
pub fn Passages(passages: Vec<Passage>) -> impl IntoView {
    let passage = |passage: Passage| {
        view! {
            <article class="passage card">
                <h2>{passage.heading}" "<Tags tags=passage.tags/></h2>
                <p class="muted">{passage.byline}</p>
                <p class="as-written">{passage.text}</p>
            </article>
        }
    };
    passages.into_iter().map(passage).collect_view()
}

#[component]
pub fn Timeline(moments: Vec<Moment>) -> impl IntoView {
    let moment = |moment: Moment| {
        view! { <li class=moment.tone.class()><p>{moment.what}</p><p class="muted">{moment.when}</p></li> }
    };
    if moments.is_empty() {
        return view! { <Empty text=say("list-nothing-happened")/> }.into_any();
    }
    view! { <ol class="timeline card">{moments.into_iter().map(moment).collect_view()}</ol> }
        .into_any()
}

/// Short bundles start open, so that nothing has to be found by clicking.
#[component]
pub fn Bundles(bundles: Vec<Bundle>, #[prop(optional)] folded: bool) -> impl IntoView {
    let bundle = move |Bundle { label, titles }: Bundle| {
        if titles.is_empty() {
            return view! { <p class="bundle">{label}</p> }.into_any();
        }
        let (open, count) = (!folded && titles.len() <= 5, titles.len());
        view! {
            <details class="bundle" open=open>
                <summary>{format!("{label} ({count})")}</summary>
                <Bullets items=titles/>
            </details>
        }
        .into_any()
    };
    bundles.into_iter().map(bundle).collect_view()
}
