//! "Why?": asking about one decision, and its steps.

use crate::pages::prelude::*;

pub struct WhyWhom {
    pub patients: Listing,
}

impl Screen for WhyWhom {
    fn view(self) -> AnyView {
        view! {
            <Page title="Why?" lead="See each step of a decision. First, whose record is it?" back=Action::link("Policy", "/admin/policy") narrow=true>
                <Filters of_people=true><TextField name="q" label="Patient’s name" kind="search"/></Filters>
                <Found listing=self.patients empty="No patients found."/>
            </Page>
        }
        .into_any()
    }
}

pub struct Why {
    pub patient: String,
    pub who: Picker,
    pub entries: Vec<Choice>,
    pub operations: Vec<Choice>,
    pub answer: Option<Answer>,
}

pub struct Answer {
    pub sentence: String,
    pub tone: Tone,
    pub steps: Vec<Row>,
}

impl Screen for Why {
    fn view(self) -> AnyView {
        view! {
            <Page title="Why?" caption=self.patient lead="It uses today’s teams and rules, with the clock set to your time. Nothing is opened, and the patient can see that you asked." back=Action::link("Another patient", "/admin/why") narrow=true>
                {self.answer.map(|Answer { sentence, tone, steps }| view! {
                    <Note tone><p><strong>{sentence}</strong></p></Note>
                    <Rows rows=steps/>
                })}
                {if self.entries.is_empty() {
                    view! { <Empty text="This record has no entries to ask about."/> }.into_any()
                } else {
                    view! {
                        <Form>
                            <Finder name="who" label="Person" picker=self.who/>
                            <Select name="entry" label="Entry" options=self.entries/>
                            <Select name="operation" label="Action" options=self.operations/>
                            <TextField name="at" label="Time" kind="datetime-local"/>
                            <TextField name="address" label="Network address (optional)"/>
                            <Checkbox name="has_purpose" label="They give a reason"/>
                            <Submit label="Explain"/>
                        </Form>
                    }.into_any()
                }}
            </Page>
        }
        .into_any()
    }
}
