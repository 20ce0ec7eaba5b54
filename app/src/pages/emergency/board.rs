//! The emergency board: invitations, the team's patients, and starting a session.

use super::{Chart, Episodes};
use crate::pages::prelude::*;

/// With less than this left, a window or a shift is shown as a warning.
pub const RUNNING_OUT_SECONDS: u32 = 30 * 60;

pub struct Board {
    pub teams: String,
    /// The times left are as of this one.
    pub as_of: String,
    pub shift: Shift,
    pub invitations: Vec<Card>,
    pub patients: Vec<Card>,
    /// What to say where there are none.
    pub empty: &'static str,
    pub start: Option<Start>,
}

pub struct Shift {
    pub tone: Tone,
    pub text: String,
    pub extend: Option<Action>,
}

/// One team's episode for one patient.
pub struct Card {
    /// The episode's identifier.
    pub id: String,
    pub name: String,
    pub about: String,
    pub state: Tag,
    pub tags: Vec<Tag>,
    /// Why the session was started, and who called this team in.
    pub background: Vec<String>,
    pub windows: [Window; 2],
    pub actions: Vec<Action>,
    pub chart: Chart,
}

/// One thing that the team may or may not do now.
pub struct Window {
    pub what: &'static str,
    pub tone: Tone,
    pub left: String,
    /// `None` where it is not open.
    pub seconds_left: Option<i64>,
    pub until: String,
}

pub struct Start {
    /// Offered where there is more than one.
    pub teams: Vec<Choice>,
    pub found: Vec<Choice>,
    pub remark: Option<&'static str>,
}

#[component]
pub(super) fn ShiftNote(shift: Shift) -> impl IntoView {
    view! {
        <Note tone=shift.tone>
            <div class="shift"><p>{shift.text}</p><Actions actions=shift.extend.into_iter().collect() small=true/></div>
        </Note>
    }
}

#[component]
pub(super) fn Windows(windows: [Window; 2]) -> impl IntoView {
    let window = |window: Window| {
        view! {
            <div class=window.tone.class()>
                <dt>{window.what}</dt>
                <dd><strong role=window.seconds_left.map(|_| "timer") data-seconds-left=window.seconds_left>{window.left}</strong>" "<small>{window.until}</small></dd>
            </div>
        }
    };
    view! { <dl class="windows">{windows.map(window)}</dl> }
}

#[component]
fn Cards(title: &'static str, cards: Vec<Card>, unfolded: bool) -> impl IntoView {
    let card = move |card: Card| {
        let class = format!("card emergency {}", card.state.tone.class());
        view! {
            <li class=class data-key=card.id>
                <div>
                    <h3>{card.name}" "<Tags tags=[card.state].into_iter().chain(card.tags).collect()/></h3>
                    <p class="muted">{card.about}</p>
                </div>
                <div><Paragraphs texts=card.background/></div>
                <Windows windows=card.windows/>
                <Actions actions=card.actions/>
                <details class="more" open=unfolded>
                    <summary>"Timeline"</summary>
                    <Episodes chart=card.chart/>
                </details>
            </li>
        }
    };
    (!cards.is_empty()).then(|| {
        view! { <Section title><ul class="stack">{cards.into_iter().map(card).collect_view()}</ul></Section> }
    })
}

/// "Find" is the first button, so that Enter never starts a session for the wrong patient.
#[component]
fn StartForm(start: Start) -> impl IntoView {
    let found = |patient: Choice| {
        let context = format!(" for {}, {}", patient.label, patient.hint);
        view! {
            <li class="found">
                <p><strong>{patient.label}</strong>" "<small>{patient.hint}</small></p>
                <button class="button primary" name="patient" value=patient.value>"Start"<span class="visually-hidden">{context}</span></button>
            </li>
        }
    };
    let says = results(start.remark, start.found.len());
    view! {
        <Section id="start" title="Start an emergency">
            <div class="card padded">
                <Form>
                    {(start.teams.len() > 1).then(|| view! { <Options name="team" label="As which team?" choices=start.teams columns=true/> })}
                    <TextField name="reason" label="Reason" hint="In a few words. The next teams, the patient and a reviewer read this."/>
                    <div class="filters">
                        <TextField name="name" label="Patient’s name" kind="search"/>
                        <TextField name="born" label="Date of birth" kind="date"/>
                        <button class="button" name="find" value="patient"><Glyph icon=Icon::Search/>"Find"</button>
                        <AsYouType fields=vec!["name".into(), "born".into()] region="patient" find="patient"/>
                    </div>
                    <Region name="patient" says>
                        {start.remark.map(|remark| view! { <p class="hint" role="status">{remark}</p> })}
                        {(!start.found.is_empty()).then(|| view! { <ul class="rows card">{start.found.into_iter().map(found).collect_view()}</ul> })}
                    </Region>
                    <div class="unknown">
                        <p class="muted">"Cannot tell who it is, or not registered here?"</p>
                        <button class="button" name="unidentified" value="yes">"Start with a temporary identity"</button>
                    </div>
                </Form>
            </div>
        </Section>
    }
}

impl Screen for Board {
    fn view(self) -> AnyView {
        let count = self.invitations.len() + self.patients.len();
        let (name, called, treating) =
            (Subject::Board.name(), self.invitations.len(), self.patients.len());
        let says = format!("The board has changed. Called in: {called}. In your care: {treating}.");
        // Someone who has used the form gets its answer without scrolling.
        let in_use = form_state().values.iter().any(|(field, _)| field == "reason");
        let jump = (self.start.is_some() && count > 0 && !in_use)
            .then(|| Action::link("Start an emergency", "#start"));
        let actions = jump.into_iter().chain([Action::link("Refresh", frame().path)]).collect();
        let to_start =
            self.start.is_some().then(|| Action::link("Show the form for starting", frame().path));
        let form = self.start.map(|start| view! { <StartForm start/> });
        let (first, last) = if in_use { (form, None) } else { (None, form) };
        view! {
            <Page title="Emergencies" caption=self.teams actions>
                <Following subject=Subject::Board resting=format!("As of {}.", self.as_of)/>
                <Region name>
                    <ShiftNote shift=self.shift/>
                    {to_start.map(|action| view! { <div class="to-start"><Control action class="button"/></div> })}
                </Region>
                {first}
                <Region name says>
                    <Cards title="Your team is called in" cards=self.invitations unfolded=count == 1/>
                    <Cards title="Your team’s patients" cards=self.patients unfolded=count == 1/>
                    {(count == 0 && !in_use).then(|| view! { <Empty text=self.empty/> })}
                </Region>
                <Countdowns/>
                {last}
            </Page>
        }
        .into_any()
    }
}
