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
        let title = if frame().acting_for.is_some() {
            format!("{}’s care", self.name)
        } else {
            format!("Hello, {}", self.name)
        };
        let link =
            |label: &str, path: &str| vec![Action::link(label, format!("{}/{path}", self.base))];
        let (grid, history) =
            (link("See who can see what", "grid"), link("See the full history", "history"));
        let request = |row: Row| view! { <li class="card request"><RowBody row/></li> };
        view! {
            <Page title tab="Home">
                {self.warnings.into_iter().map(|text| view! { <Note tone=Tone::Warn><p>{text}</p></Note> }).collect_view()}
                <Section title="Needs your answer">
                    {if self.requests.is_empty() {
                        view! { <Note tone=Tone::Good><p>"Nothing needs your answer."</p></Note> }.into_any()
                    } else {
                        view! { <ul class="stack">{self.requests.into_iter().map(request).collect_view()}</ul> }.into_any()
                    }}
                </Section>
                <Section title=format!("Who can see {} record now", your()) actions=grid>
                    <Rows rows=self.viewers empty="Nobody can see it now."/>
                </Section>
                <Section title="Who has looked at it" actions=history>
                    <Days days=self.recent empty="Nobody has looked at it yet." nested=true/>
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
                format!("Can {name} see more of {} record?", your()),
                "They leave all the care teams, and lose what they can see now.",
                "If you want things to stay as they are, you do not need to answer.",
            )
        } else {
            (
                format!("Can {name} join {} care team?", your()),
                "They cannot see the record. The team is asked to find someone else.",
                "They see nothing from this team until you approve.",
            )
        };
        view! {
            <Page title tab="A request" back=Action::link("Home", self.home) narrow=true>
                <div class="card"><RowBody row=self.person/></div>
                <Facts facts=self.facts/>
                <div class="sides">
                    <section class="card side good">
                        <h2><Glyph icon=Icon::Eye/>"They would see"</h2>
                        {self.would_see.is_empty().then(|| view! { <p>"Nothing that is in the record today."</p> })}
                        <Bundles bundles=self.would_see/>
                    </section>
                    <section class="card side">
                        <h2><Glyph icon=Icon::Lock/>"They would not see"</h2>
                        {self.would_not_see.is_empty().then(|| view! { <p>"Nothing in the record would be closed to them."</p> })}
                        <Bundles bundles=self.would_not_see/>
                    </section>
                </div>
                <Bullets items=self.also/>
                {(!self.tasks.is_empty()).then(|| view! {
                    <Section title="Their tasks" lead="What they would see, above, includes these."><Rows rows=self.tasks/></Section>
                })}
                <Section title="Your answer" lead=format!("{if_unanswered} You can change your mind later.")>
                    <Form hidden=self.hidden>
                        <div class="sides answers">
                            {if self.may_approve {
                                view! {
                                    <div>
                                        <button class="button answer" name="answer" value="approve" aria-describedby="if-approved"><Glyph icon=Icon::Check/>"Approve"</button>
                                        <p id="if-approved" class="muted">"They can see what is shown above, from now."</p>
                                    </div>
                                }.into_any()
                            } else {
                                view! { <p>"You cannot approve a request that is about you."</p> }.into_any()
                            }}
                            <div>
                                <button class="button answer" name="answer" value="deny" aria-describedby="if-denied"><Glyph icon=Icon::Cross/>"Deny"</button>
                                <p id="if-denied" class="muted">{if_denied}" Nobody is told why."</p>
                            </div>
                        </div>
                    </Form>
                </Section>
            </Page>
        }
        .into_any()
    }
}
