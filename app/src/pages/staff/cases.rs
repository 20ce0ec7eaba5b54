//! A case, and the forms that change it.

use crate::pages::{
    common::{ClosedToProxies, SigningPassword},
    prelude::*,
    tasks::{Board, CaseWork},
};

pub struct Case {
    pub title: String,
    pub caption: String,
    pub about: String,
    pub back: Action,
    pub tags: Vec<Tag>,
    pub actions: Vec<Action>,
    /// Whether the viewer is given a code in place of the patient.
    pub coded: bool,
    pub open: bool,
    pub board: Board,
    pub entries: Listing,
    pub entry_actions: Vec<Action>,
    pub members: Vec<Row>,
    pub team_actions: Vec<Action>,
    pub timeline: Vec<Moment>,
}

impl Screen for Case {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title tab="Case" caption=self.caption lead=self.about back=self.back tags=self.tags actions=self.actions>
                {self.coded.then(|| view! { <Note><p>"In your role you work from the case code, and are not told who the patient is."</p></Note> })}
                {self.open.then(|| view! {
                    <Section title="Team" actions=self.team_actions><Rows rows=self.members empty="Nobody is on the team."/></Section>
                })}
                <CaseWork board=self.board/>
                <Section title="Shared entries" actions=self.entry_actions>
                    <Searchable listing=self.entries label="Search by title" empty="There are no entries here for you to see."/>
                </Section>
                <Section title="Timeline"><Timeline moments=self.timeline/></Section>
            </Page>
        }
        .into_any()
    }
}

pub struct NewCase {
    pub patient: String,
    pub cancel: String,
}

impl Screen for NewCase {
    fn view(self) -> AnyView {
        view! {
            <Page title="Open a case" caption=self.patient lead="You will lead it. Next you can share entries and add colleagues." narrow=true>
                <Form>
                    <TextField name="title" label="What is the case about?" hint="The whole team sees this, and so does anyone who acts for the patient. Leave out the patient’s name and anything sensitive."/>
                    <Submit label="Open case" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct Share {
    pub caption: String,
    pub cancel: String,
    pub entries: Vec<Choice>,
    pub kinds: Vec<Choice>,
    pub pager: Pager,
}

impl Screen for Share {
    fn view(self) -> AnyView {
        view! {
            <Page title="Share entries with the team" caption=self.caption lead="Advisers and coordinators never see a private entry. The patient is told when you share one." back=Action::link("Case", self.cancel.clone()) narrow=true>
                <Filters>
                    <TextField name="q" label="Search by title" kind="search"/>
                    <Select name="kind" label="Kind" any="All kinds" options=self.kinds/>
                </Filters>
                {if self.entries.is_empty() {
                    view! { <Empty text="There is nothing more that you can share."/> }.into_any()
                } else {
                    view! {
                        <Form>
                            <Options name="entries" label="Entries to share" choices=self.entries many=true/>
                            <Submit label="Share" cancel=self.cancel/>
                        </Form>
                    }.into_any()
                }}
                <Pages pager=self.pager/>
            </Page>
        }
        .into_any()
    }
}

/// Adding a member, changing one's role, or delegating: each asks only what it needs.
pub struct Membership {
    pub title: String,
    pub verb: &'static str,
    pub caption: String,
    pub lead: String,
    pub cancel: String,
    pub who: Option<Picker>,
    pub roles: Vec<Choice>,
    /// The hospital's time zone, where an end must be given.
    pub until_in: Option<String>,
}

impl Screen for Membership {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title tab=self.verb caption=self.caption lead=self.lead narrow=true>
                <Form>
                    {self.who.map(|picker| view! { <Finder name="who" label="Colleague" picker/> })}
                    {(!self.roles.is_empty()).then(|| view! { <Options name="role" label="Role on the team" choices=self.roles/> })}
                    {self.until_in.map(|zone| view! { <TextField name="until" label="Until" kind="datetime-local" hint=format!("Hospital time ({zone}).")/> })}
                    <TextArea name="why" label="Why? (optional)" rows=3 hint="The patient reads this if they are asked, so use plain words."/>
                    <Submit label=self.verb cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct Close {
    pub caption: String,
    pub cancel: String,
    pub demo_password: String,
}

impl Screen for Close {
    fn view(self) -> AnyView {
        view! {
            <Page title="Close this case?" caption=self.caption narrow=true>
                <Note tone=Tone::Warn><p>"The team loses access to its entries at once. A closed case cannot be reopened."</p></Note>
                <Form>
                    <TextArea name="body" label="Final report" hint="The patient can read it, and the team is asked to co-sign within 30 days. Leave out the patient’s name. It cannot be changed later."/>
                    <ClosedToProxies/>
                    <SigningPassword demo=self.demo_password/>
                    <div class="actions submit">
                        <button class="button danger" name="report" value="yes">"Sign report and close case"</button>
                        <button class="button" name="report" value="no">"Close without a report"</button>
                        <a class="link" href=self.cancel>"Cancel"</a>
                    </div>
                </Form>
            </Page>
        }
        .into_any()
    }
}
