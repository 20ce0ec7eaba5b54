//! Letters to print and post.

use crate::pages::prelude::*;

pub struct Letter {
    pub title: &'static str,
    /// For whoever prints it; left off the paper.
    pub instruction: &'static str,
    pub back: Action,
    /// The tag of the language that the letter itself is in.
    pub language: &'static str,
    pub date: String,
    pub greeting: String,
    pub opening: Vec<String>,
    /// Each with something to copy, such as a code.
    pub steps: Vec<(&'static str, String)>,
    pub closing: Vec<String>,
}

impl Screen for Letter {
    fn view(self) -> AnyView {
        let step = |(step, value): (&'static str, String)| {
            view! { <li>{step}{some(value).map(|value| view! { " "<strong class="to-copy">{value}</strong> })}</li> }
        };
        view! {
            <Page title=self.title back=self.back narrow=true>
                <div class="no-print"><Note><p>{self.instruction}</p></Note></div>
                <article class="letter card" lang=self.language>
                    <p><strong>{frame().hospital}</strong><br/>{self.date}</p>
                    <p>{self.greeting}</p>
                    <Paragraphs texts=self.opening/>
                    {(!self.steps.is_empty()).then(|| view! { <ol>{self.steps.into_iter().map(step).collect_view()}</ol> })}
                    <Paragraphs texts=self.closing/>
                </article>
            </Page>
        }
        .into_any()
    }
}
