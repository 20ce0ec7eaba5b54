//! A pathway in a case: starting it, where it stands, and who does what.

use super::{Diagram, diagram::Picture};
use crate::pages::prelude::*;

pub struct StartPathway {
    pub caption: String,
    pub cancel: String,
    pub pathways: Vec<Choice>,
}

impl Screen for StartPathway {
    fn view(self) -> AnyView {
        view! {
            <Page title="Start a pathway" caption=self.caption lead="Its tasks are added to the case, for you to assign." back=Action::link("Case", self.cancel) narrow=true>
                {if self.pathways.is_empty() {
                    view! { <Empty text="No pathway is in use. An administrator can activate one."/> }.into_any()
                } else {
                    view! {
                        <Form>
                            <Options name="pathway" label="Pathway" choices=self.pathways/>
                            <Submit label="Start pathway"/>
                        </Form>
                    }.into_any()
                }}
            </Page>
        }
        .into_any()
    }
}

/// Whether the team can still finish.
pub struct Forecast {
    pub tone: Tone,
    pub headline: &'static str,
    pub detail: String,
}

#[component]
fn Outlook(forecast: Option<Forecast>) -> impl IntoView {
    forecast.map(|Forecast { tone, headline, detail }| {
        view! { <Note tone><p><strong>{headline}</strong>" "{detail}</p></Note> }
    })
}

pub struct Run {
    pub name: String,
    pub caption: String,
    pub about: String,
    pub back: Action,
    pub tags: Vec<Tag>,
    pub actions: Vec<Action>,
    pub forecast: Option<Forecast>,
    pub helpers: Vec<Row>,
    pub questions: Vec<Row>,
    pub steps: Vec<Row>,
    pub rules: Vec<String>,
    pub diagram: Diagram,
}

impl Screen for Run {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.name tab="Pathway" caption=self.caption lead=self.about back=self.back tags=self.tags actions=self.actions>
                <Outlook forecast=self.forecast/>
                {(!self.helpers.is_empty()).then(|| view! { <Section title="Who could help"><Rows rows=self.helpers/></Section> })}
                {(!self.questions.is_empty()).then(|| view! { <Section title="To decide"><Rows rows=self.questions/></Section> })}
                <Steps steps=self.steps rules=self.rules diagram=self.diagram/>
            </Page>
        }
        .into_any()
    }
}

#[component]
pub(super) fn Steps(steps: Vec<Row>, rules: Vec<String>, diagram: Diagram) -> impl IntoView {
    view! {
        <Section title="Steps">
            <div class="pathway"><Rows rows=steps empty="There are no tasks."/><Picture diagram/></div>
        </Section>
        {(!rules.is_empty()).then(|| view! { <Section title="Rules on who does what"><Bullets items=rules/></Section> })}
    }
    .into_any()
}

pub struct Plan {
    pub caption: String,
    pub cancel: String,
    pub suggest: Action,
    pub forecast: Option<Forecast>,
    pub slots: Vec<Slot>,
}

pub struct Slot {
    pub field: String,
    pub task: String,
    pub hint: String,
    pub people: Vec<Choice>,
}

impl Screen for Plan {
    fn view(self) -> AnyView {
        let warned = form_state().error("anyway").is_some();
        let slot = |Slot { field, task, hint, people }: Slot| {
            view! { <Select name=field label=task hint any="Nobody yet" options=people/> }
        };
        view! {
            <Page title="Assign the tasks" caption=self.caption lead="Each task opens the record only on its turn, and while it is being done." narrow=true>
                <Outlook forecast=self.forecast/>
                <Actions actions=vec![self.suggest]/>
                <Form>
                    {self.slots.into_iter().map(slot).collect_view()}
                    {warned.then(|| view! { <Checkbox name="anyway" label="Save it anyway"/> })}
                    <Submit label="Save assignments" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

/// A pathway as the patient sees it.
pub struct Journey {
    pub name: String,
    pub about: String,
    pub steps: Vec<Moment>,
}

#[component]
pub(crate) fn Journeys(journeys: Vec<Journey>) -> impl IntoView {
    let journey = |Journey { name, about, steps }: Journey| {
        view! { <Section title=name lead=about><div class="journey"><Timeline moments=steps/></div></Section> }
    };
    journeys.into_iter().map(journey).collect_view()
}
