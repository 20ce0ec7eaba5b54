//! The administrators' pages: teams, shifts, temporary identities, reviews and time limits.

use super::{Chart, Episodes};
use crate::pages::prelude::*;

const AREA: [(&str, &str); 5] = [
    ("Teams", "/admin/acute"),
    ("Shifts", "/admin/acute/shifts"),
    ("Unidentified patients", "/admin/acute/unidentified"),
    ("Emergency reviews", "/admin/emergencies"),
    ("Time limits", "/admin/acute/settings"),
];

#[component]
fn Area() -> impl IntoView {
    let here = frame().path;
    let tab = move |(label, href): (&'static str, &'static str)| {
        view! { <li><a href=href aria-current=(href == here).then_some("page")>{label}</a></li> }
    };
    view! { <nav aria-label="Acute care"><ul class="tabs">{AREA.map(tab)}</ul></nav> }
}

/// One of the area's lists.
pub struct List {
    pub title: &'static str,
    pub lead: &'static str,
    pub actions: Vec<Action>,
    pub listing: Listing,
    /// The label of the search box, if the list has one.
    pub search: Option<&'static str>,
    pub empty: &'static str,
}

impl Screen for List {
    fn view(self) -> AnyView {
        let Self { title, lead, actions, listing, search, empty } = self;
        view! {
            <Page title caption="Acute care" lead actions>
                <Area/>
                {match search {
                    Some(label) => view! { <Searchable listing label empty/> }.into_any(),
                    None => view! { <Found listing empty/> }.into_any(),
                }}
            </Page>
        }
        .into_any()
    }
}

pub struct TeamForm {
    /// Empty for a team that exists, whose type cannot change.
    pub types: Vec<Choice>,
    pub organisations: Vec<String>,
    pub cancel: String,
}

impl Screen for TeamForm {
    fn view(self) -> AnyView {
        let new = !self.types.is_empty();
        view! {
            <Page title=if new { "Add an acute team" } else { "Rename the team" } narrow=true>
                <Form>
                    <TextField name="name" label="Team name"/>
                    <TextField name="organisation" label="Organisation (optional)" hint="Such as the hospital or ambulance service." suggestions=self.organisations/>
                    {new.then(|| view! { <Options name="type" label="Type" hint="This cannot be changed later." choices=self.types/> })}
                    <Submit label="Save team" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct Team {
    pub name: String,
    pub about: String,
    pub rename: Action,
    pub members: Vec<Row>,
    pub picker: Picker,
}

impl Screen for Team {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.name caption="Acute team" lead=self.about back=Action::link("Teams", "/admin/acute") actions=vec![self.rename]>
                <Section title="Members" lead="A member can act only while on shift.">
                    <Rows rows=self.members empty="Nobody is in this team yet."/>
                </Section>
                <Section title="Add a member">
                    <Form>
                        <Finder name="who" label="Who?" picker=self.picker/>
                        <Submit label="Add to team"/>
                    </Form>
                </Section>
            </Page>
        }
        .into_any()
    }
}

pub struct ShiftForm {
    pub picker: Picker,
    pub zone: String,
    pub most_days: usize,
}

impl Screen for ShiftForm {
    fn view(self) -> AnyView {
        let repeat = format!("The same hours every day, for up to {} days.", self.most_days);
        view! {
            <Page title="Add a shift" lead=format!("Times are as the clocks show them in {}.", self.zone) narrow=true>
                <Form>
                    <Finder name="who" label="Who?" picker=self.picker/>
                    <TextField name="first_day" label="Day on which it starts" kind="date"/>
                    <TextField name="from" label="Start time" kind="time"/>
                    <TextField name="to" label="End time" kind="time" hint="If this is not after the start, the shift ends the next day."/>
                    <TextField name="last_day" label="Repeat until (optional)" kind="date" hint=repeat/>
                    <p class="hint">"When the clocks go back, some times come twice. A shift then starts at the first and ends at the second."</p>
                    <Submit label="Add shift" cancel="/admin/acute/shifts"/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct Identify {
    pub name: String,
    pub facts: Vec<Fact>,
    /// Missing until a name has been typed.
    pub patients: Option<Listing>,
}

impl Screen for Identify {
    fn view(self) -> AnyView {
        view! {
            <Page title=format!("Who is “{}”?", self.name) tab="Temporary identity" back=Action::link("Unidentified patients", "/admin/acute/unidentified") narrow=true>
                <Facts facts=self.facts/>
                <Section title="Find them in the register" lead="If they are new here, register them first." actions=vec![Action::link("Register a patient", "/register/new")]>
                    <Filters of_people=true><TextField name="q" label="Patient’s name" kind="search"/></Filters>
                    <Found listing=self.patients empty="Nobody has that name. Try fewer letters."/>
                </Section>
            </Page>
        }
        .into_any()
    }
}

pub struct Review {
    pub title: &'static str,
    pub tags: Vec<Tag>,
    pub facts: Vec<Fact>,
    pub chart: Chart,
    pub events: Vec<Moment>,
    pub verdict: Verdict,
}

pub enum Verdict {
    Given,
    /// The session is still going on.
    TooEarly,
    Wanted {
        findings: Vec<Choice>,
        involved: Vec<Choice>,
    },
}

impl Screen for Review {
    fn view(self) -> AnyView {
        let verdict = match self.verdict {
            Verdict::Given => ().into_any(),
            Verdict::TooEarly => view! {
                <Note><p>"You can give a finding once every team’s access has ended."</p></Note>
            }
            .into_any(),
            Verdict::Wanted { findings, involved } => view! {
                <Section title="Your finding">
                    <Form>
                        <Options name="finding" label="What did you find?" choices=findings/>
                        {(involved.len() > 1).then(|| view! { <Options name="at_fault" label="If it was misuse, whose?" choices=involved many=true columns=true/> })}
                        <TextArea name="note" label="Note" rows=3 hint="For other administrators."/>
                        <Submit label="Save finding"/>
                    </Form>
                </Section>
            }
            .into_any(),
        };
        view! {
            <Page title=self.title tags=self.tags back=Action::link("Emergency reviews", "/admin/emergencies") narrow=true>
                <Facts facts=self.facts/>
                <Section title="Teams"><div class="card padded"><Episodes chart=self.chart/></div></Section>
                <Section title="What was done"><Timeline moments=self.events/></Section>
                {verdict}
            </Page>
        }
        .into_any()
    }
}

pub struct Limits {
    pub longest_time_out: u32,
    pub longest_extra: u32,
}

impl Screen for Limits {
    fn view(self) -> AnyView {
        let by_type = |names: [&'static str; 3]| {
            let fields = names.into_iter().zip(["Call centre", "Ambulance", "Hospital team"]);
            let fields =
                fields.map(|(name, label)| view! { <TextField name label kind="number"/> });
            view! { <div class="filters">{fields.collect_view()}</div> }
        };
        view! {
            <Page title="Time limits" caption="Acute care" lead="All in minutes. An episode that has begun keeps the limits that it began with.">
                <Area/>
                <Form>
                    <fieldset>
                        <legend>"Time-out"</legend>
                        <p class="hint">{format!("From the invitation until access ends by itself. Up to {} days.", self.longest_time_out / (24 * 60))}</p>
                        {by_type(["call_centre_time_out", "ambulance_time_out", "hospital_time_out"])}
                    </fieldset>
                    <fieldset>
                        <legend>"Extra time"</legend>
                        <p class="hint">{format!("To finish notes afterwards, without reading the record. Up to {} hours.", self.longest_extra / 60)}</p>
                        {by_type(["call_centre_extra_time", "ambulance_extra_time", "hospital_extra_time"])}
                    </fieldset>
                    <TextField name="longest_extension" label="Longest extension of a shift" kind="number" hint=format!("In all, for a shift that ends during an emergency. Up to {} hours.", self.longest_extra / 60)/>
                    <Submit label="Save limits"/>
                </Form>
            </Page>
        }
        .into_any()
    }
}
