//! The times that emergency teams had access, and what each of them did.

use super::{Day, Days};
use crate::pages::{
    emergency::{Chart, Episodes},
    prelude::*,
};

pub struct Emergencies {
    pub back: Action,
    pub sessions: Listing,
}

impl Screen for Emergencies {
    fn view(self) -> AnyView {
        let lead = fill!("emergency-lead");
        view! {
            <Page title=say("emergency-title") lead back=self.back>
                <Rows rows=self.sessions.rows empty=say("emergency-none")/>
                <Pages pager=self.sessions.pager/>
            </Page>
        }
        .into_any()
    }
}

pub struct Emergency {
    pub title: String,
    pub back: Action,
    pub status: (Tone, String),
    pub chart: Chart,
    pub teams: Vec<EmergencyTeam>,
}

pub struct EmergencyTeam {
    pub name: String,
    pub about: Vec<String>,
    pub overridden: Vec<String>,
    pub days: Vec<Day>,
}

impl Screen for Emergency {
    fn view(self) -> AnyView {
        let team = |team: EmergencyTeam| {
            view! {
                <Section title=team.name>
                    <div><Paragraphs texts=team.about/></div>
                    {(!team.overridden.is_empty()).then(|| view! {
                        <Note tone=Tone::Warn>
                            <p><strong>{say("emergency-set-aside")}</strong></p>
                            <Bullets items=team.overridden/>
                        </Note>
                    })}
                    <Days days=team.days empty=say("emergency-nothing-opened") nested=true/>
                </Section>
            }
        };
        let (tone, status) = self.status;
        view! {
            <Page title=self.title tab=say("emergency-title") back=self.back>
                <Note tone><p>{status}</p></Note>
                <Section title=say("emergency-teams")><div class="card padded"><Episodes chart=self.chart/></div></Section>
                {self.teams.into_iter().map(team).collect_view()}
            </Page>
        }
        .into_any()
    }
}
