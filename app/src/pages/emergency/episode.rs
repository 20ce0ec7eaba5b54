//! One episode: the record, and the forms that lead from it.

use super::{
    Card, Episodes, Shift,
    board::{ShiftNote, Windows},
};
use crate::pages::prelude::*;

fn to_board() -> Action {
    Action::link("Emergencies", "/emergencies")
}

pub struct Episode {
    pub card: Card,
    /// Shown where the shift needs attention.
    pub shift: Option<Shift>,
    /// Missing in the extra time.
    pub record: Option<Record>,
}

pub struct Record {
    pub partly_closed: bool,
    pub unidentified: bool,
    pub essentials: [Essentials; 3],
    pub entries: Listing,
    pub kinds: Vec<Choice>,
}

/// The entries of one sort that a team needs first.
pub struct Essentials {
    pub title: &'static str,
    pub icon: Icon,
    pub tone: Tone,
    pub entries: Vec<Action>,
    /// How many more the whole record has.
    pub more: usize,
}

fn essentials(Essentials { title, icon, tone, entries, more }: Essentials) -> impl IntoView {
    let entry = |action: Action| view! { <li><Control action class="link"/></li> };
    view! {
        <section class=format!("card side {}", tone.class())>
            <h2><Glyph icon/>{title}</h2>
            {if entries.is_empty() {
                view! { <p class="muted">"None found here. Ask, if you can."</p> }.into_any()
            } else {
                view! { <ul class="essentials">{entries.into_iter().map(entry).collect_view()}</ul> }.into_any()
            }}
            {(more > 0).then(|| view! { <p><a class="link" href="#record">{format!("{more} more in the whole record")}</a></p> })}
        </section>
    }
}

impl Screen for Episode {
    fn view(self) -> AnyView {
        let Card { name, about, state, tags, background, windows, actions, chart, .. } = self.card;
        let closed = self.record.as_ref().is_some_and(|record| record.partly_closed);
        let unidentified = self.record.as_ref().is_some_and(|record| record.unidentified);
        let (first, whole) = self.record.map(|r| (r.essentials, (r.entries, r.kinds))).unzip();
        view! {
            <Page title=name tab="Emergency" lead=about back=to_board() tags=[state].into_iter().chain(tags).collect()>
                <div><Paragraphs texts=background/></div>
                {self.shift.map(|shift| view! { <ShiftNote shift/> })}
                {closed.then(|| view! {
                    <Note tone=Tone::Bad>
                        <p><strong>"Something in this record is closed to you."</strong></p>
                        <p>"The patient chose to keep it closed even in an emergency. What you see may be incomplete, so ask them if you can."</p>
                    </Note>
                })}
                {unidentified.then(|| view! {
                    <Note tone=Tone::Warn>
                        <p><strong>"This patient’s history is not here."</strong></p>
                        <p>"You see only what teams have written in this emergency. Once you know who it is, give an administrator the code above."</p>
                    </Note>
                })}
                {match first {
                    Some(first) => view! { <div class="sides essential">{first.map(essentials)}</div> }.into_any(),
                    None => view! { <Note><p>"Your team’s part is over, so the record is closed to you."</p></Note> }.into_any(),
                }}
                <div class="card emergency"><Windows windows/><Actions actions/></div>
                <Section title="Timeline"><div class="card padded"><Episodes chart/></div></Section>
                {whole.map(|(listing, kinds)| view! {
                    <Section id="record" title="Whole record" lead="An emergency never opens therapy notes, paperwork or payments.">
                        <Searchable listing kinds label="Search by title" empty="There are no entries for you to see."/>
                    </Section>
                })}
            </Page>
        }
        .into_any()
    }
}

pub struct Invite {
    pub caption: String,
    pub teams: Listing,
}

impl Screen for Invite {
    fn view(self) -> AnyView {
        view! {
            <Page title="Invite a team" caption=self.caption lead="They can read the record at once." back=to_board()>
                <ul class="bullets">
                    <li><strong>"Hand over:"</strong>" your team’s part ends when they begin treatment."</li>
                    <li><strong>"Consult:"</strong>" your team carries on beside them."</li>
                </ul>
                <Searchable listing=self.teams label="Search by team or organisation" empty="There is no other team to invite."/>
            </Page>
        }
        .into_any()
    }
}

/// What was typed when a window closed, so that it can be copied or sent again.
pub struct Unsaved;

impl Screen for Unsaved {
    fn view(self) -> AnyView {
        let labels: Fields =
            form_state().values.into_iter().filter(|(field, _)| field == "labels").collect();
        view! {
            <Page title="Your note is not saved" narrow=true>
                <p>"Keep this page open. Once you have access again, send the note from here."</p>
                <p><a class="link" href="/emergencies" target="_blank">"Open the board in a new tab"</a></p>
                <Form hidden=labels>
                    <Kept name="kind"/>
                    {(!form_state().value("title").is_empty()).then(|| view! { <TextField name="title" label="Title"/> })}
                    <TextArea name="body" label="Text"/>
                    <Submit label="Try again"/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct Extend {
    pub lead: String,
    pub ends: Vec<Choice>,
}

impl Screen for Extend {
    fn view(self) -> AnyView {
        view! {
            <Page title="Extend your shift" lead=self.lead back=to_board() narrow=true>
                <Form>
                    <Options name="until" label="Stay on until" choices=self.ends columns=true/>
                    <TextField name="reason" label="Reason" hint="An administrator reviews every extension."/>
                    <Submit label="Extend shift" cancel="/emergencies"/>
                </Form>
            </Page>
        }
        .into_any()
    }
}
