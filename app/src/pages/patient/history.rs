//! Who has looked at the record, and questioning an access.

use crate::pages::prelude::*;

pub struct Day {
    pub date: String,
    pub visits: Vec<Visit>,
}

/// What one person did on one day.
pub struct Visit {
    pub person: Row,
    pub deeds: Vec<Deed>,
}

pub struct Deed {
    pub time: String,
    pub what: String,
    pub tags: Vec<Tag>,
    /// "I don't recognise this".
    pub query: Option<Action>,
    /// Downloads proof that it is in the log.
    pub receipt: Option<Action>,
}

#[component]
pub(super) fn Days(
    days: Vec<Day>,
    empty: &'static str,
    #[prop(optional)] nested: bool,
) -> impl IntoView {
    let deed = |deed: Deed| {
        view! {
            <li>
                <span class="time">{deed.time}</span>
                <span class="what">{deed.what}" "<Tags tags=deed.tags/></span>
                <span class="asks">
                    {[deed.query, deed.receipt].map(|action| action.map(|action| view! { <Control action class="link quiet"/> }))}
                </span>
            </li>
        }
    };
    let visit = move |visit: Visit| {
        view! { <li><RowBody row=visit.person/><ul class="deeds">{visit.deeds.into_iter().map(deed).collect_view()}</ul></li> }
    };
    let day = move |day: Day| {
        let heading = if nested {
            view! { <h3>{day.date}</h3> }.into_any()
        } else {
            view! { <h2>{day.date}</h2> }.into_any()
        };
        view! { <li>{heading}<ul class="rows card">{day.visits.into_iter().map(visit).collect_view()}</ul></li> }
    };
    if days.is_empty() {
        return view! { <Empty text=empty/> }.into_any();
    }
    view! { <ol class="days">{days.into_iter().map(day).collect_view()}</ol> }.into_any()
}

pub struct History {
    pub days: Vec<Day>,
    pub pager: Pager,
    pub download: Action,
    pub emergencies: Action,
    pub outcomes: Vec<Choice>,
    pub concerns: Vec<Row>,
}

impl Screen for History {
    fn view(self) -> AnyView {
        let narrowed = !form_state().value("s").is_empty();
        let empty = if narrowed {
            "Nothing matches your search."
        } else {
            "Nobody has looked at the record yet."
        };
        view! {
            <Page title="Who has looked" lead=format!("Everyone who has opened {} record, or tried to.", your()) actions=vec![self.emergencies, self.download]>
                {(!self.concerns.is_empty()).then(|| view! {
                    <Section id="reported" title="What you have asked us about"><Rows rows=self.concerns/></Section>
                })}
                <details class="more" open=narrowed>
                    <summary>"Search the history"</summary>
                    <Filters>
                        <TextField name="person" label="Name" kind="search"/>
                        <Select name="outcome" label="Show" any="Everything" options=self.outcomes/>
                        <TextField name="first_day" label="From" kind="date"/>
                        <TextField name="last_day" label="To" kind="date"/>
                    </Filters>
                </details>
                <Days days=self.days empty/>
                <Pages pager=self.pager/>
            </Page>
        }
        .into_any()
    }
}

pub struct Query {
    pub history: String,
    pub facts: Vec<Fact>,
}

impl Screen for Query {
    fn view(self) -> AnyView {
        view! {
            <Page title="Ask us to look into this" lead="The hospital will check it and tell you what it finds. This does not change anyone’s care." back=Action::link("Who has looked", self.history.clone()) narrow=true>
                <Facts facts=self.facts/>
                <Form>
                    <TextArea name="message" label="Is there anything you want to tell us? (optional)" rows=4/>
                    <Submit label="Send to the hospital" cancel=self.history/>
                </Form>
            </Page>
        }
        .into_any()
    }
}
