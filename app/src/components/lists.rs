//! Lists of rows, with their search box and paging.

use leptos::prelude::*;

use super::{
    Actions, AsYouType, Control, Empty, Glyph, Hidden, Icon, Region, Select, Tags, TextField,
    form_state, frame, results,
};
use crate::{
    models::{Choice, Listing, Mark, Pager, Row},
    wording::say,
};

#[component]
pub fn Rows(rows: Vec<Row>, #[prop(optional, into)] empty: String) -> impl IntoView {
    if rows.is_empty() {
        return view! { <Empty text=empty/> }.into_any();
    }
    let item = |row: Row| view! { <li><RowBody row/></li> };
    view! { <ul class="rows card">{rows.into_iter().map(item).collect_view()}</ul> }.into_any()
}

/// Rows as cards, side by side.
#[component]
pub fn Cards(rows: Vec<Row>) -> impl IntoView {
    let card = |row: Row| view! { <li class="card"><RowBody row/></li> };
    (!rows.is_empty())
        .then(|| view! { <ul class="cards">{rows.into_iter().map(card).collect_view()}</ul> })
}

#[component]
pub fn RowBody(mut row: Row) -> impl IntoView {
    let lines = |lines: &mut Vec<String>| {
        lines.drain(..).map(|line| view! { <p class="line">{line}</p> }).collect_view()
    };
    let titled = !row.title.is_empty();
    let title = match row.href {
        Some(href) => view! { <a class="row-title" href=href>{row.title}</a> }.into_any(),
        None => view! { <strong class="row-title">{row.title}</strong> }.into_any(),
    };
    view! {
        <div class="row">
            <RowMark mark=row.mark/>
            <div class="row-text">
                {titled.then(|| view! { <p>{title}" "<Tags tags=row.tags/></p> })}
                {row.notes.into_iter().map(|note| view! { <p class="muted">{note}</p> }).collect_view()}
                {(!titled).then(|| lines(&mut row.lines))}
            </div>
            {(!row.lines.is_empty()).then(|| view! { <div class="row-lines">{lines(&mut row.lines)}</div> })}
            <Actions actions=row.actions small=true/>
        </div>
    }
}

#[component]
pub fn RowMark(mark: Mark) -> impl IntoView {
    match mark {
        Mark::None => ().into_any(),
        Mark::Icon(icon, tone) => {
            view! { <span class=format!("mark {}", tone.class())><Glyph icon/></span> }.into_any()
        }
        Mark::Person(name) => {
            let hue = name.bytes().fold(0_u8, u8::wrapping_add) % 5;
            view! { <span class=format!("mark hue-{hue}") aria-hidden="true">{initials(&name)}</span> }.into_any()
        }
    }
}

fn initials(name: &str) -> String {
    let titles = ["Dr", "Mr", "Mrs", "Ms", "Prof"];
    let words =
        name.split_whitespace().filter(|word| !titles.contains(&word.trim_end_matches('.')));
    let mut letters = words.filter_map(|word| word.chars().find(|c| c.is_alphabetic()));
    [letters.next(), letters.next_back()]
        .into_iter()
        .flatten()
        .flat_map(char::to_uppercase)
        .collect()
}

#[component]
pub fn Pages(pager: Pager) -> impl IntoView {
    let Pager { position, previous, next } = pager;
    (previous.is_some() || next.is_some()).then(|| {
        view! {
            <nav class="pager" aria-label=say("list-pages")>
                {previous.map(|action| view! { <Control action class="button small"/> })}
                <span class="muted">{position}</span>
                {next.map(|action| view! { <Control action class="button small"/> })}
            </nav>
        }
    })
}

/// A form that narrows the page that it is on. It posts, because what is typed may be a name,
/// and names stay out of addresses.
#[component]
pub fn Filters(
    #[prop(default = say("list-search"))] button: &'static str,
    /// Renews the page's [`Found`] list as a name is typed.
    #[prop(optional)]
    of_people: bool,
    children: Children,
) -> impl IntoView {
    let narrowed = !form_state().value("s").is_empty();
    view! {
        <form class="filters" method="post" action="/carry" role="search">
            <Hidden name="to" value=frame().path/>
            {children()}
            <div class="actions">
                <button class="button"><Glyph icon=Icon::Search/>{button}</button>
                {narrowed.then(|| view! { <a class="link" href=frame().path>{say("list-clear")}</a> })}
            </div>
            {of_people.then(|| view! { <AsYouType fields=vec!["q".into(), "only".into()] region=FOUND/> })}
        </form>
    }
}

const FOUND: &str = "found";

/// One page of what a search found. There is no list before there has been a search.
#[component]
pub fn Found(#[prop(into)] listing: Option<Listing>, #[prop(into)] empty: String) -> impl IntoView {
    let count = listing.as_ref().map(|listing| listing.rows.len());
    let says = results((count == Some(0)).then_some(&empty), count.unwrap_or_default());
    view! {
        <Region name=FOUND says>
            {listing.map(|Listing { rows, pager }| view! { <Rows rows empty/><Pages pager/> })}
        </Region>
    }
}

/// A list with paging, and a search box once there is anything to search.
#[component]
pub fn Searchable(
    listing: Listing,
    label: &'static str,
    #[prop(into)] empty: String,
    /// Offers a drop-down of kinds as well.
    #[prop(optional)]
    kinds: Vec<Choice>,
    #[prop(optional)] of_people: bool,
) -> impl IntoView {
    let narrowed = !form_state().value("s").is_empty();
    let empty = if narrowed { say("list-no-match").to_owned() } else { empty };
    view! {
        {(narrowed || listing.rows.len() > 5 || listing.pager.previous.is_some()).then(|| view! {
            <Filters of_people>
                <TextField name="q" label kind="search"/>
                {(!kinds.is_empty()).then(|| view! { <Select name="kind" label=say("list-kind") any=say("list-all-kinds") options=kinds/> })}
            </Filters>
        })}
        <Found listing empty/>
    }
}

#[cfg(test)]
mod tests {
    use super::initials;

    #[test]
    fn initials_skip_titles_and_cope_with_one_name() {
        assert_eq!(initials("Dr. Élise van der Berg"), "ÉB");
        assert_eq!(initials("Cher"), "C");
    }
}
