//! The demo's welcome page and its mailbox.

use super::prelude::*;

pub struct Welcome {
    /// Of the tour.
    pub start: Action,
    pub steps: Vec<Action>,
    /// Headings, each with people to sign in as.
    pub groups: Vec<(&'static str, Vec<Row>)>,
    pub password: String,
    /// The shell variables that the manual's API examples use.
    pub variables: String,
}

impl Screen for Welcome {
    fn view(self) -> AnyView {
        let group = move |(title, people): (&'static str, Vec<Row>)| {
            view! { <Section title><Cards rows=people/></Section> }
        };
        let step = |action: Action| view! { <li><Control action class="link"/></li> };
        view! {
            <Page title="Try CareCircle" lead="Alice has stomach cancer, and her doctor is putting a team together. ">
                <section class="card padded invitation">
                    <h2>"Take the tour"</h2>
                    <p>"Six short steps, as a patient, her doctors, an emergency team and an administrator."</p>
                    <ol class="itinerary">{self.steps.into_iter().map(step).collect_view()}</ol>
                    <Actions actions=vec![self.start]/>
                </section>
                {self.groups.into_iter().map(group).collect_view()}
                <Note><p>"Everyone’s password is "<code>{self.password}</code>", should you want to use the "<a href="/sign-in">"real sign-in page"</a>"."</p></Note>
                <Section title="For developers" lead="Other systems can ask CareCircle for decisions. Paste this into a shell, and the examples in docs/api.md work against this demo.">
                    <pre class="source card">{self.variables}</pre>
                </Section>
            </Page>
        }
        .into_any()
    }
}

pub struct Mailbox {
    pub mails: Vec<Mail>,
    pub pager: Pager,
}

pub struct Mail {
    pub to: String,
    pub subject: String,
    pub when: String,
    pub body: String,
    pub link: Option<String>,
}

impl Screen for Mailbox {
    fn view(self) -> AnyView {
        let mail = |mail: Mail| {
            view! {
                <article class="passage card">
                    <h2>{mail.subject}</h2>
                    <p class="muted">{format!("To {} · {}", mail.to, mail.when)}</p>
                    <p class="as-written">{mail.body}</p>
                    <Actions actions=mail.link.map(|link| Action::link("Open the link", link)).into_iter().collect() small=true/>
                </article>
            }
        };
        view! {
            <Page title="Mailbox" lead="The mail that would have gone out, newest first." narrow=true>
                {self.mails.is_empty().then(|| view! { <Empty text="No mail has been sent."/> })}
                {self.mails.into_iter().map(mail).collect_view()}
                <Pages pager=self.pager/>
            </Page>
        }
        .into_any()
    }
}
