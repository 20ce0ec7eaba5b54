//! The audit log.

use crate::pages::prelude::*;

pub struct AuditLog {
    pub events: Vec<Event>,
    pub pager: Pager,
    pub actions: Vec<Choice>,
    pub outcomes: Vec<Choice>,
}

pub struct Event {
    pub when: String,
    pub number: String,
    pub who: String,
    /// Their capacity, and where they were.
    pub whence: String,
    pub what: String,
    pub particulars: String,
    pub patient: String,
    pub outcome: Tag,
    pub reasons: String,
}

impl Screen for AuditLog {
    fn view(self) -> AnyView {
        let event = |event: Event| {
            view! {
                <tr>
                    <td data-label="When"><div>{event.when}" "<small>{event.number}</small></div></td>
                    <td data-label="Who"><div>{event.who}" "<small>{event.whence}</small></div></td>
                    <td data-label="What"><div>{event.what}" "<small>{event.particulars}</small></div></td>
                    <td data-label="Patient"><div>{event.patient}</div></td>
                    <td data-label="Outcome"><div><Tags tags=vec![event.outcome]/><small>{event.reasons}</small></div></td>
                </tr>
            }
        };
        view! {
            <Page title="Audit log" lead="Every decision, sign-in and change, newest first. Reading it is logged too.">
                <Filters button="Filter">
                    <TextField name="patient" label="Patient" kind="search"/>
                    <TextField name="person" label="Person" kind="search"/>
                    <Select name="action" label="Action" any="All actions" options=self.actions/>
                    <Select name="outcome" label="Outcome" any="All outcomes" options=self.outcomes/>
                    <TextField name="first_day" label="From" kind="date"/>
                    <TextField name="last_day" label="To" kind="date"/>
                </Filters>
                {if self.events.is_empty() {
                    view! { <Empty text="No events match."/> }.into_any()
                } else {
                    view! {
                        <table class="table card">
                            <thead><tr>{["When", "Who", "What", "Patient", "Outcome"].map(|column| view! { <th scope="col">{column}</th> })}</tr></thead>
                            <tbody>{self.events.into_iter().map(event).collect_view()}</tbody>
                        </table>
                    }.into_any()
                }}
                <Pages pager=self.pager/>
            </Page>
        }
        .into_any()
    }
}
