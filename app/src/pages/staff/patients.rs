//! A clinician's patients, and their records.

use crate::pages::{common::Purpose, prelude::*};

pub struct MyPatients {
    pub patients: Listing,
}

impl Screen for MyPatients {
    fn view(self) -> AnyView {
        view! {
            <Page title="My patients">
                <Searchable of_people=true listing=self.patients label="Search by name" empty="You have no patients. They appear here when you are their primary doctor, treat them in a case, or they give you access."/>
            </Page>
        }
        .into_any()
    }
}

pub struct Patient {
    pub name: String,
    pub about: String,
    pub tags: Vec<Tag>,
    pub cases: Vec<Row>,
    pub open_case: Vec<Action>,
    pub entries: Listing,
    pub kinds: Vec<Choice>,
    pub add_entry: Vec<Action>,
}

impl Screen for Patient {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.name tab="Patient" caption="Patient" lead=self.about tags=self.tags>
                {(!self.cases.is_empty() || !self.open_case.is_empty()).then(|| view! {
                    <Section title="Cases" actions=self.open_case><Rows rows=self.cases empty="There are no cases yet."/></Section>
                })}
                <Section title="Record" actions=self.add_entry>
                    <Searchable listing=self.entries kinds=self.kinds label="Search by title" empty="There are no entries for you to see."/>
                </Section>
            </Page>
        }
        .into_any()
    }
}

pub struct NewEntry {
    pub caption: String,
    pub lead: &'static str,
    pub cancel: String,
    pub kinds: Vec<Choice>,
    pub labels: Vec<Choice>,
}

impl Screen for NewEntry {
    fn view(self) -> AnyView {
        let labelled = !form_state().value("labels").is_empty();
        view! {
            <Page title="Add an entry" caption=self.caption lead=self.lead narrow=true>
                <Form>
                    <Kept name="task"/>
                    <Options name="kind" label="Kind" choices=self.kinds columns=true/>
                    <TextField name="title" label="Title"/>
                    <TextArea name="body" label="Text" hint="The patient can read this. Leave out their name, which advisers are not told."/>
                    <details class="more" open=labelled>
                        <summary>"Mark as sensitive"</summary>
                        <Options name="labels" label="Sensitive labels" hint="A labelled entry is private, and closed to guardians and representatives." choices=self.labels many=true columns=true/>
                    </details>
                    <Purpose/>
                    <Submit label="Save entry" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}
