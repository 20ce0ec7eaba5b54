//! Care teams, and the record.

use crate::pages::{
    prelude::*,
    tasks::{Journey, Journeys},
};

pub struct Teams {
    pub base: String,
    pub doctor: Vec<Row>,
    pub teams: Vec<TeamSummary>,
    pub past: Vec<Row>,
    pub proxies: Vec<Row>,
    pub stopped: Vec<Row>,
}

pub struct TeamSummary {
    pub title: String,
    pub href: String,
    pub members: Vec<Row>,
}

impl Screen for Teams {
    fn view(self) -> AnyView {
        let team = |team: TeamSummary| {
            let more = Action::link("About this team", team.href).about(&team.title);
            view! {
                <Section title=format!("Team: {}", team.title) actions=vec![more]>
                    <Rows rows=team.members empty="Nobody is on this team now."/>
                </Section>
            }
        };
        let grid = Action::link("See who can see what", format!("{}/grid", self.base));
        let stop = Action::link("Stop someone else", format!("{}/rules/stop", self.base));
        view! {
            <Page title="Care team" lead=format!("The people who look after {} care, and what each can see.", your()) actions=vec![grid]>
                <Section title="Main doctor">
                    <Rows rows=self.doctor empty="There is no main doctor now. The hospital will name one."/>
                </Section>
                {self.teams.into_iter().map(team).collect_view()}
                {(!self.proxies.is_empty()).then(|| view! {
                    <Section id="proxies" title="Family and others who can act" lead="They can see most of the record and answer requests. They never see therapy notes or anything marked sensitive.">
                        <Rows rows=self.proxies/>
                    </Section>
                })}
                <Section id="stopped" title="People who have been stopped" actions=vec![stop]>
                    <Rows rows=self.stopped empty="Nobody has been stopped."/>
                </Section>
                {(!self.past.is_empty()).then(|| view! { <Section title="Past teams"><Rows rows=self.past/></Section> })}
            </Page>
        }
        .into_any()
    }
}

pub struct Team {
    pub title: String,
    pub lead: String,
    pub back: Action,
    pub open: bool,
    pub actions: Vec<Action>,
    pub members: Vec<Row>,
    pub journeys: Vec<Journey>,
    pub tasks: Vec<Row>,
    pub shared: Listing,
    pub share_more: Vec<Action>,
    pub timeline: Vec<Moment>,
}

impl Screen for Team {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title tab="Care team" caption="Care team" lead=self.lead back=self.back actions=self.actions>
                <Journeys journeys=self.journeys/>
                {self.open.then(|| view! {
                    <Section title="Who is on the team"><Rows rows=self.members empty="Nobody is on this team now."/></Section>
                    {(!self.tasks.is_empty()).then(|| view! {
                        <Section title="Who is doing what" lead="A task opens only what is shared with this team and not hidden."><Rows rows=self.tasks/></Section>
                    })}
                    <Section title="Shared with this team" actions=self.share_more>
                        <Searchable listing=self.shared label="Search by title" empty="Nothing is shared with this team."/>
                    </Section>
                })}
                <Section title="Who joined and left"><Timeline moments=self.timeline/></Section>
            </Page>
        }
        .into_any()
    }
}

pub struct Record {
    pub entries: Listing,
    pub kinds: Vec<Choice>,
}

impl Screen for Record {
    fn view(self) -> AnyView {
        view! {
            <Page title="Health record" lead="Open anything to read it, to see who else can, or to hide or share it.">
                <Searchable listing=self.entries kinds=self.kinds label="Search by title" empty="There is nothing in the record yet."/>
            </Page>
        }
        .into_any()
    }
}
