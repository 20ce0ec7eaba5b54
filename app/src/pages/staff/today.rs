//! The staff home page: today's work.

use crate::pages::prelude::*;

pub struct Today {
    pub date: String,
    pub emergencies: Vec<Row>,
    pub tasks: Vec<Row>,
    pub all_tasks: Vec<Action>,
    pub to_sign: Vec<Row>,
    pub waiting: Vec<Row>,
    pub cases: Listing,
    /// Where the rest of an office job is done.
    pub shortcuts: Vec<Row>,
}

impl Screen for Today {
    fn view(self) -> AnyView {
        view! {
            <Page title="Today" caption=self.date>
                {(!self.emergencies.is_empty()).then(|| view! { <Section title="Emergencies"><Rows rows=self.emergencies/></Section> })}
                <Cards rows=self.shortcuts/>
                {(!self.tasks.is_empty() || !self.all_tasks.is_empty()).then(|| view! {
                    <Section title="My tasks" actions=self.all_tasks><Rows rows=self.tasks empty="None of your tasks has its turn yet."/></Section>
                })}
                {(!self.to_sign.is_empty()).then(|| view! { <Section title="Reports to sign"><Rows rows=self.to_sign/></Section> })}
                {(!self.waiting.is_empty()).then(|| view! { <Section title="Waiting for the patient"><Rows rows=self.waiting/></Section> })}
                <Section title="My cases">
                    <Searchable listing=self.cases label="Search by patient, title or code" empty="You are not on any open case."/>
                </Section>
            </Page>
        }
        .into_any()
    }
}
