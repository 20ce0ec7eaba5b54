//! The hospital's policy: what is active, drafts of it, and the check before activating one.

use crate::pages::prelude::*;

pub struct Policy {
    pub version: String,
    pub usable: bool,
    pub rules: Vec<Row>,
    pub drafts: Vec<Row>,
}

impl Screen for Policy {
    fn view(self) -> AnyView {
        let tools = [
            Row::new("Why?")
                .href("/admin/why")
                .icon(Icon::Search, Tone::Info)
                .note("See each step of a decision."),
            Row::new("Scenarios")
                .href("/admin/policy/scenarios")
                .icon(Icon::Check, Tone::Info)
                .note("Tests that every draft is run against."),
            Row::new("Versions")
                .href("/admin/policy/versions")
                .icon(Icon::Clock, Tone::Info)
                .note("What changed, and rolling back."),
            Row::new("Pathways")
                .href("/admin/pathways")
                .icon(Icon::Route, Tone::Info)
                .note("Templates of care, and what their tasks open."),
        ];
        view! {
            <Page title="Hospital policy" lead="Rules for every record. No patient can lift a prohibition, and no permission overrides a patient.">
                {(!self.usable).then(|| view! {
                    <Note tone=Tone::Bad><p>"The active policy cannot be read, so every access is refused. Roll back to an earlier version."</p></Note>
                })}
                <Cards rows=tools.into()/>
                <Section title="Drafts" lead="A draft changes nothing until it is activated.">
                    {(!self.drafts.is_empty()).then(|| view! { <Rows rows=self.drafts/> })}
                    <Form>
                        <TextField name="name" label="What is the change for?" hint="Such as “Pharmacists read medicines”."/>
                        <Submit label="Start a draft"/>
                    </Form>
                </Section>
                <Section title="Active rules" lead=self.version>
                    <Rows rows=self.rules empty="There are no rules, so team roles open nothing."/>
                </Section>
            </Page>
        }
        .into_any()
    }
}

pub struct Draft {
    pub name: String,
    pub rules: Vec<Row>,
}

impl Screen for Draft {
    fn view(self) -> AnyView {
        let to = |label: &str, page: &str| Action::link(label, format!("{}/{page}", frame().path));
        let (actions, edits) = (
            vec![to("Discard", "discard"), to("Review and activate", "activate").primary()],
            vec![to("Add a rule", "rule"), to("Edit as Cedar", "cedar")],
        );
        view! {
            <Page title=self.name tab="Draft" caption="Draft" back=Action::link("Policy", "/admin/policy") actions>
                <Section title="Rules" actions=edits><Rows rows=self.rules empty="This draft has no rules."/></Section>
            </Page>
        }
        .into_any()
    }
}

pub struct Rule {
    pub draft: String,
    pub cancel: String,
    pub effects: Vec<Choice>,
    pub operations: Vec<Choice>,
    pub roles: Vec<Choice>,
    pub team_roles: Vec<Choice>,
    pub organisations: Vec<String>,
    pub kinds: Vec<Choice>,
    pub obligations: Vec<Choice>,
}

impl Screen for Rule {
    fn view(self) -> AnyView {
        let used =
            |fields: &[&str]| fields.iter().any(|field| !form_state().value(field).is_empty());
        let places = vec![Choice::new("yes", "Outside these networks")];
        let emergencies = vec![
            Choice::new("true", "Only in an emergency"),
            Choice::new("false", "Only outside an emergency"),
        ];
        view! {
            <Page title="Add a rule" caption=self.draft lead="Leave a part empty to mean “any”. Everything that you fill in must hold." narrow=true>
                <Form>
                    <Options name="effect" label="What does the rule do?" choices=self.effects/>
                    <Options name="operations" label="For which actions?" choices=self.operations many=true columns=true/>
                    <Options name="roles" label="For which roles?" choices=self.roles many=true columns=true/>
                    <details class="more" open=used(&["department", "organisation", "team_roles"])>
                        <summary>"By department, organisation or team role"</summary>
                        <TextField name="department" label="Department" hint="Exactly as it is in their staff details."/>
                        <TextField name="organisation" label="Organisation" suggestions=self.organisations/>
                        <Options name="team_roles" label="Team role" hint="In an open case with which the entry is shared." choices=self.team_roles many=true columns=true/>
                    </details>
                    <Options name="kinds" label="For which parts of a record?" choices=self.kinds many=true columns=true/>
                    <details class="more" open=used(&["networks", "from", "to", "emergency"])>
                        <summary>"By network, hours or emergency"</summary>
                        <TextField name="networks" label="Networks" hint="Such as 10.0.0.0/8, or 91.91.1.1-91.91.1.5. Put commas between several."/>
                        <Select name="outside" label="Where it holds" any="Inside these networks" options=places/>
                        <TextField name="from" label="From" kind="time" hint="Hospital time. 22:00 to 06:00 runs over midnight."/>
                        <TextField name="to" label="Up to" kind="time"/>
                        <Select name="emergency" label="Emergencies" any="In an emergency or not" options=emergencies/>
                    </details>
                    <Options name="obligations" label="What else must happen?" choices=self.obligations many=true/>
                    <Submit label="Add to draft" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct Cedar {
    pub draft: String,
    pub cancel: String,
    pub schema: &'static str,
    /// The lines that have errors, as they were typed.
    pub faulty: Vec<CodeLine>,
}

impl Screen for Cedar {
    fn view(self) -> AnyView {
        view! {
            <Page title="Edit as Cedar" caption=self.draft lead="The text is checked against the schema before it is saved.">
                {(!self.faulty.is_empty()).then(|| view! { <Code lines=self.faulty/> })}
                <Form>
                    <Kept name="revision"/>
                    <TextArea name="cedar" label="Policy" rows=28 code=true hint="Give each rule an @id, and a @says sentence for patients."/>
                    <Submit label="Save draft" cancel=self.cancel/>
                </Form>
                <details class="more"><summary>"The schema"</summary><pre class="card source">{self.schema}</pre></details>
            </Page>
        }
        .into_any()
    }
}

/// A line of a diff, or one with an error.
pub struct CodeLine {
    /// A sign or a line number.
    pub margin: String,
    pub text: String,
    pub tone: Option<Tone>,
}

#[component]
fn Code(lines: Vec<CodeLine>) -> impl IntoView {
    let line = |line: CodeLine| {
        view! { <div class=line.tone.map(Tone::class)><span class="margin">{line.margin}</span><span>{line.text}</span></div> }
    };
    if lines.is_empty() {
        return view! { <Empty text="The text is the same."/> }.into_any();
    }
    view! { <div class="card listing code">{lines.into_iter().map(line).collect_view()}</div> }
        .into_any()
}

pub struct Activate {
    pub draft: String,
    pub cancel: String,
    pub warnings: Vec<String>,
    pub changes: Vec<Row>,
    pub diff: Vec<CodeLine>,
    pub people: Vec<Row>,
    pub runs: Vec<Row>,
    pub failing: bool,
    pub hidden: Fields,
}

impl Screen for Activate {
    fn view(self) -> AnyView {
        view! {
            <Page title="Review and activate" caption=self.draft back=Action::link("Draft", self.cancel.clone())>
                {self.warnings.into_iter().map(|text| view! { <Note tone=Tone::Warn><p>{text}</p></Note> }).collect_view()}
                <Section title="What changes">
                    <Rows rows=self.changes empty="No rule changes."/>
                    <details class="more"><summary>"The difference in Cedar"</summary><Code lines=self.diff/></details>
                </Section>
                <Section title="Who would gain or lose access" lead="Patients’ own rules and risk still apply on top of this.">
                    <Rows rows=self.people empty="Nobody’s access changes today."/>
                </Section>
                <Section title="Saved scenarios">
                    <Rows rows=self.runs empty="No scenarios are saved, so none was run."/>
                </Section>
                <Form hidden=self.hidden>
                    {self.failing.then(|| view! { <Checkbox name="regardless" label="Activate although scenarios fail"/> })}
                    <Submit label="Activate now" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct Versions {
    pub versions: Listing,
}

impl Screen for Versions {
    fn view(self) -> AnyView {
        view! {
            <Page title="Versions" back=Action::link("Policy", "/admin/policy")>
                <Rows rows=self.versions.rows/>
                <Pages pager=self.versions.pager/>
            </Page>
        }
        .into_any()
    }
}

pub struct Version {
    pub title: String,
    pub about: String,
    pub actions: Vec<Action>,
    pub diff: Option<Vec<CodeLine>>,
    pub rules: Vec<Row>,
    pub cedar: String,
}

impl Screen for Version {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title tab="Version" lead=self.about back=Action::link("Versions", "/admin/policy/versions") actions=self.actions>
                {self.diff.map(|lines| view! { <Section title="Changed from the version before"><Code lines/></Section> })}
                <Section title="Rules">
                    <Rows rows=self.rules empty="It has no rules."/>
                    <details class="more"><summary>"As Cedar"</summary><pre class="card source">{self.cedar}</pre></details>
                </Section>
            </Page>
        }
        .into_any()
    }
}

pub struct Scenarios {
    pub saved: Vec<Row>,
}

impl Screen for Scenarios {
    fn view(self) -> AnyView {
        view! {
            <Page title="Scenarios" lead="Stories with their right answers. Each is run against a draft before it is activated." back=Action::link("Policy", "/admin/policy") narrow=true>
                <Rows rows=self.saved empty="No scenarios are saved."/>
                <Section title="Save a scenario" lead="It replaces one with the same name.">
                    <Form with_file=true>
                        <TextField name="file" label="Choose a YAML file" kind="file"/>
                        <TextArea name="yaml" label="Or type it" rows=12 code=true/>
                        <Submit label="Save scenario"/>
                    </Form>
                </Section>
            </Page>
        }
        .into_any()
    }
}
