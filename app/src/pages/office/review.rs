//! The review queue, and one item of it.

use crate::pages::prelude::*;

pub struct Reviews {
    pub items: Listing,
    pub matters: Vec<Choice>,
}

impl Screen for Reviews {
    fn view(self) -> AnyView {
        view! {
            <Page title="Review" lead="What needs an administrator’s judgement, the most pressing first. Anything that concerns you goes to a colleague.">
                <Filters button="Filter"><Select name="only" label="Show" any="Everything" options=self.matters/></Filters>
                <Rows rows=self.items.rows empty="There is nothing to review."/>
                <Pages pager=self.items.pager/>
            </Page>
        }
        .into_any()
    }
}

pub struct Review {
    pub title: &'static str,
    pub actions: Vec<Action>,
    pub facts: Vec<Fact>,
    pub events: Vec<Row>,
    /// Empty once it has been answered.
    pub findings: Vec<Choice>,
    /// Whether the patient gets a reply, in place of a note for other administrators.
    pub to_patient: bool,
}

impl Screen for Review {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title back=Action::link("Review", "/admin/review") actions=self.actions narrow=true>
                <Facts facts=self.facts/>
                {(!self.events.is_empty()).then(|| view! { <Rows rows=self.events/> })}
                {(!self.findings.is_empty()).then(|| view! {
                    <Form>
                        <Options name="finding" label="What did you find?" choices=self.findings/>
                        {if self.to_patient {
                            view! { <TextArea name="reply" label="Reply to the patient" rows=4 hint="They read this as you write it, so use plain words."/> }.into_any()
                        } else {
                            view! { <TextArea name="note" label="Note (optional)" rows=3/> }.into_any()
                        }}
                        <Submit label="Save finding"/>
                    </Form>
                })}
            </Page>
        }
        .into_any()
    }
}
