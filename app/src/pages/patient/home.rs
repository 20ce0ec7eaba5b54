//! The home page, and the request that it most often leads to.

use super::{Day, Days};
use crate::pages::prelude::*;

pub struct Home {
    pub name: String,
    pub base: String,
    pub requests: Vec<Row>,
    /// Such as that a guardian's access ends soon.
    pub warnings: Vec<String>,
    pub viewers: Vec<Row>,
    pub recent: Vec<Day>,
}

impl Screen for Home {
    fn view(self) -> AnyView {
        let title = fill!("home-title", name = self.name);
        let link =
            |label: &str, path: &str| vec![Action::link(label, format!("{}/{path}", self.base))];
        let (grid, history) =
            (link(say("home-to-grid"), "grid"), link(say("home-to-history"), "history"));
        let request = |row: Row| view! { <li class="card request"><RowBody row/></li> };
        view! {
            <Page title tab=say("menu-home")>
                {self.warnings.into_iter().map(|text| view! { <Note tone=Tone::Warn><p>{text}</p></Note> }).collect_view()}
                <Section title=say("home-needs-answer")>
                    {if self.requests.is_empty() {
                        view! { <Note tone=Tone::Good><p>{say("home-nothing-waits")}</p></Note> }.into_any()
                    } else {
                        view! { <ul class="stack">{self.requests.into_iter().map(request).collect_view()}</ul> }.into_any()
                    }}
                </Section>
                <Section title=fill!("home-viewers") actions=grid>
                    <Rows rows=self.viewers empty=say("home-no-viewers")/>
                </Section>
                <Section title=say("home-recent") actions=history>
                    <Days days=self.recent empty=say("home-none-recent") nested=true/>
                </Section>
            </Page>
        }
        .into_any()
    }
}

pub struct Request {
    pub name: String,
    pub home: String,
    /// Whether they are on the team already, and are asking for more.
    pub widening: bool,
    pub person: Row,
    pub facts: Vec<Fact>,
    pub would_see: Vec<Bundle>,
    pub would_not_see: Vec<Bundle>,
    pub also: Vec<String>,
    pub tasks: Vec<Row>,
    pub hidden: Fields,
    /// A proxy cannot approve themself.
    pub may_approve: bool,
}

impl Screen for Request {
    fn view(self) -> AnyView {
        let name = self.name;
        let (title, if_denied, if_unanswered) = if self.widening {
            (
                fill!("request-title-more", name = name),
                say("request-more-if-denied"),
                say("request-more-if-unanswered"),
            )
        } else {
            (
                fill!("request-title-join", name = name),
                say("request-join-if-denied"),
                say("request-join-if-unanswered"),
            )
        };
        view! {
            <Page title tab=say("request-tab") back=Action::link(say("menu-home"), self.home) narrow=true>
                <div class="card"><RowBody row=self.person/></div>
                <Facts facts=self.facts/>
                <div class="sides">
                    <section class="card side good">
                        <h2><Glyph icon=Icon::Eye/>{say("request-would-see")}</h2>
                        {self.would_see.is_empty().then(|| view! { <p>{say("request-would-see-nothing")}</p> })}
                        <Bundles bundles=self.would_see/>
                    </section>
                    <section class="card side">
                        <h2><Glyph icon=Icon::Lock/>{say("request-would-not-see")}</h2>
                        {self.would_not_see.is_empty().then(|| view! { <p>{say("request-nothing-closed")}</p> })}
                        <Bundles bundles=self.would_not_see/>
                    </section>
                </div>
                <Bullets items=self.also/>
                {(!self.tasks.is_empty()).then(|| view! {
                    <Section title=say("request-tasks") lead=say("request-tasks-lead")><Rows rows=self.tasks/></Section>
                })}
                <Section title=say("request-your-answer") lead=if_unanswered>
                    <Form hidden=self.hidden>
                        <div class="sides answers">
                            {if self.may_approve {
                                view! {
                                    <div>
                                        <button class="button answer" name="answer" value="approve" aria-describedby="if-approved"><Glyph icon=Icon::Check/>{say("form-approve")}</button>
                                        <p id="if-approved" class="muted">{say("request-if-approved")}</p>
                                    </div>
                                }.into_any()
                            } else {
                                view! { <p>{say("request-about-you")}</p> }.into_any()
                            }}
                            <div>
                                <button class="button answer" name="answer" value="deny" aria-describedby="if-denied"><Glyph icon=Icon::Cross/>{say("form-deny")}</button>
                                <p id="if-denied" class="muted">{if_denied}</p>
                            </div>
                        </div>
                    </Form>
                </Section>
            </Page>
        }
        .into_any()
    }
}
