//! The review queue, and one item of it.

use crate::pages::prelude::*;

pub struct Reviews {
    pub items: Listing,
}

impl Screen for Reviews {
    fn view(self) -> AnyView {
        view! {
            <Page title="Review" lead="Accesses that need looking into. Those that concern you go to another administrator.">
                <Rows rows=self.items.rows empty="There is nothing to review."/>
                <Pages pager=self.items.pager/>
            </Page>
        }
        .into_any()
    }
}

pub struct Review {
    pub title: &'static str,
    pub facts: Vec<Fact>,
    /// Empty once it has been answered.
    pub findings: Vec<Choice>,
}

impl Screen for Review {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title back=Action::link("Review", "/admin/review") narrow=true>
                <Facts facts=self.facts/>
                {(!self.findings.is_empty()).then(|| view! {
                    <Form>
                        <Options name="finding" label="What did you find?" choices=self.findings/>
                        <TextArea name="reply" label="Reply to the patient" rows=4 hint="They read this as you write it, so use plain words."/>
                        <Submit label="Save finding"/>
                    </Form>
                })}
            </Page>
        }
        .into_any()
    }
}
