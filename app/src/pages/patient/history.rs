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
        let empty = if narrowed { say("list-no-match") } else { say("history-empty") };
        view! {
            <Page title=say("history-title") lead=fill!("history-lead") actions=vec![self.emergencies, self.download]>
                {(!self.concerns.is_empty()).then(|| view! {
                    <Section id="reported" title=say("concern-list")><Rows rows=self.concerns/></Section>
                })}
                <details class="more" open=narrowed>
                    <summary>{say("history-search")}</summary>
                    <Filters>
                        <TextField name="person" label=say("fact-name") kind="search"/>
                        <Select name="outcome" label=say("history-show") any=say("history-everything") options=self.outcomes/>
                        <TextField name="first_day" label=say("history-from") kind="date"/>
                        <TextField name="last_day" label=say("history-to") kind="date"/>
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
            <Page title=say("concern-title") lead=say("concern-lead") back=Action::link(say("history-title"), self.history.clone()) narrow=true>
                <Facts facts=self.facts/>
                <Form>
                    <TextArea name="message" label=say("concern-message") rows=4/>
                    <Submit label=say("concern-send") cancel=self.history/>
                </Form>
            </Page>
        }
        .into_any()
    }
}
