//! Who can see what: the grid, and the page behind each of its rows.

use crate::pages::prelude::*;

pub struct Grid {
    pub back: Action,
    pub parts: Vec<&'static str>,
    pub rows: Vec<GridRow>,
}

pub struct GridRow {
    pub name: String,
    pub about: String,
    pub href: String,
    pub cells: Vec<Cell>,
}

pub struct Cell {
    pub extent: Extent,
    pub can_add: bool,
    /// The cell in a sentence.
    pub meaning: String,
    pub href: String,
}

/// How much of one part of the record someone can see.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    All,
    Some {
        seen: usize,
        of: usize,
    },
    None,
    /// There is nothing in this part.
    Empty,
}

impl Extent {
    pub fn look(self) -> (Icon, Tone, String) {
        match self {
            Self::All => (Icon::Check, Tone::Good, say("grid-all").to_owned()),
            Self::Some { seen, of } => {
                (Icon::Half, Tone::Info, fill!("grid-some", seen = seen, of = of))
            }
            Self::None => (Icon::Lock, Tone::Plain, say("grid-none").to_owned()),
            Self::Empty => (Icon::File, Tone::Plain, say("grid-empty").to_owned()),
        }
    }
}

impl Screen for Grid {
    fn view(self) -> AnyView {
        let parts = self.parts.clone();
        let cell = |(cell, part): (Cell, &'static str)| {
            let (icon, tone, word) = cell.extent.look();
            view! {
                <td>
                    <a class=format!("cell {}", tone.class()) href=cell.href title=cell.meaning.clone()>
                        <span class="part">{part}</span>
                        <span class="extent"><Glyph icon/>{word}</span>
                        {cell.can_add.then(|| view! { <small>{say("grid-can-add")}</small> })}
                        <span class="visually-hidden">{format!(". {}", cell.meaning)}</span>
                    </a>
                </td>
            }
        };
        let row = move |row: GridRow| {
            view! {
                <tr>
                    <th scope="row"><a href=row.href>{row.name}</a>" "<small>{row.about}</small></th>
                    {row.cells.into_iter().zip(parts.clone()).map(cell).collect_view()}
                </tr>
            }
        };
        view! {
            <Page title=say("grid-title") lead=say("grid-lead") back=self.back>
                <table class="grid card">
                    <thead>
                        <tr><th scope="col">{say("grid-person")}</th>{self.parts.into_iter().map(|part| view! { <th scope="col">{part}</th> }).collect_view()}</tr>
                    </thead>
                    <tbody>{self.rows.into_iter().map(row).collect_view()}</tbody>
                </table>
                <Note><p>{say("grid-anyone-else")}</p></Note>
            </Page>
        }
        .into_any()
    }
}

/// What one person can see, part by part, and why.
pub struct Viewer {
    pub name: String,
    pub about: String,
    pub back: Action,
    pub summary: Vec<String>,
    pub actions: Vec<Action>,
    pub parts: Vec<Part>,
}

pub struct Part {
    pub id: &'static str,
    pub label: &'static str,
    pub extent: Extent,
    pub meaning: String,
    /// The entries, grouped by why they are open or closed.
    pub reasons: Vec<Bundle>,
}

impl Screen for Viewer {
    fn view(self) -> AnyView {
        let part = |part: Part| {
            let (icon, tone, _) = part.extent.look();
            view! {
                <li id=part.id>
                    <div class="row">
                        <RowMark mark=Mark::Icon(icon, tone)/>
                        <div class="row-text">
                            <h3>{part.label}</h3>
                            <p>{part.meaning}</p>
                            <Bundles bundles=part.reasons folded=true/>
                        </div>
                    </div>
                </li>
            }
        };
        view! {
            <Page title=self.name tab=say("sight-tab") lead=self.about back=self.back narrow=true>
                <Paragraphs texts=self.summary/>
                <Actions actions=self.actions/>
                <Section title=say("sight-heading")>
                    <ul class="rows card">{self.parts.into_iter().map(part).collect_view()}</ul>
                </Section>
            </Page>
        }
        .into_any()
    }
}
