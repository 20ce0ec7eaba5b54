//! The staff home page: today's work.

use crate::pages::prelude::*;

pub struct Today {
    pub date: String,
    pub emergencies: Vec<Row>,
    pub to_sign: Vec<Row>,
    pub waiting: Vec<Row>,
    pub cases: Listing,
    /// Where the rest of an office job is done.
    pub shortcuts: Vec<Row>,
}

impl Screen for Today {
    fn view(self) -> AnyView {
        let card = |row: Row| view! { <li class="card"><RowBody row/></li> };
        view! {
            <Page title="Today" caption=self.date>
                {(!self.emergencies.is_empty()).then(|| view! { <Section title="Emergencies"><Rows rows=self.emergencies/></Section> })}
                {(!self.shortcuts.is_empty()).then(|| view! { <ul class="cards">{self.shortcuts.into_iter().map(card).collect_view()}</ul> })}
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
