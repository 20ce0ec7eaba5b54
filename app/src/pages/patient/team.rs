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
            let more = Action::link(say("teams-about"), team.href).about(&team.title);
            view! {
                <Section title=fill!("teams-heading", title = team.title) actions=vec![more]>
                    <Rows rows=team.members empty=say("teams-empty")/>
                </Section>
            }
        };
        let grid = Action::link(say("home-to-grid"), format!("{}/grid", self.base));
        let stop = Action::link(say("teams-stop-another"), format!("{}/rules/stop", self.base));
        view! {
            <Page title=say("menu-team") lead=fill!("teams-lead") actions=vec![grid]>
                <Section title=say("teams-doctor")>
                    <Rows rows=self.doctor empty=say("teams-no-doctor")/>
                </Section>
                {self.teams.into_iter().map(team).collect_view()}
                {(!self.proxies.is_empty()).then(|| view! {
                    <Section id="proxies" title=say("proxy-heading") lead=say("proxy-lead")>
                        <Rows rows=self.proxies/>
                    </Section>
                })}
                <Section id="stopped" title=say("teams-stopped") actions=vec![stop]>
                    <Rows rows=self.stopped empty=say("teams-none-stopped")/>
                </Section>
                {(!self.past.is_empty()).then(|| view! { <Section title=say("teams-past")><Rows rows=self.past/></Section> })}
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
            <Page title=self.title tab=say("menu-team") caption=say("menu-team") lead=self.lead back=self.back actions=self.actions>
                <Journeys journeys=self.journeys/>
                {self.open.then(|| view! {
                    <Section title=say("teams-members")><Rows rows=self.members empty=say("teams-empty")/></Section>
                    {(!self.tasks.is_empty()).then(|| view! {
                        <Section title=say("teams-tasks") lead=say("teams-tasks-lead")><Rows rows=self.tasks/></Section>
                    })}
                    <Section title=say("teams-shared") actions=self.share_more>
                        <Searchable listing=self.shared label=say("list-search-by-title") empty=say("teams-none-shared")/>
                    </Section>
                })}
                <Section title=say("teams-timeline")><Timeline moments=self.timeline/></Section>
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
            <Page title=say("record-title") lead=say("record-lead")>
                <Searchable listing=self.entries kinds=self.kinds label=say("list-search-by-title") empty=say("record-empty")/>
            </Page>
        }
        .into_any()
    }
}
