//! Administrators' pages for pathway templates.

use super::{Diagram, runs::Steps};
use crate::pages::prelude::*;

pub struct Templates {
    pub templates: Listing,
}

impl Screen for Templates {
    fn view(self) -> AnyView {
        let typed = !form_state().value("yaml").is_empty();
        view! {
            <Page title="Pathways" lead="Templates of care that a lead can start in a case." back=Action::link("Policy", "/admin/policy")>
                <Searchable listing=self.templates label="Search by name" empty="There are no pathways."/>
                <Section title="Add a pathway" lead="Nobody can start it until you activate it.">
                    <Form with_file=true>
                        <TextField name="file" label="File" kind="file" hint="YAML, or BPMN 2.0 from a modelling tool. Up to 5 MB and 200 tasks."/>
                        <details class="more" open=typed>
                            <summary>"Type it instead"</summary>
                            <TextArea name="yaml" label="The pathway, as YAML" rows=12 code=true/>
                        </details>
                        <Submit label="Add pathway"/>
                    </Form>
                </Section>
            </Page>
        }
        .into_any()
    }
}

pub struct Template {
    pub name: String,
    pub caption: String,
    pub description: String,
    pub standing: Tag,
    pub actions: Vec<Action>,
    pub faults: Vec<String>,
    /// Parts of an imported model that are not carried out, and need not be.
    pub ignored: Vec<String>,
    pub steps: Vec<Row>,
    pub rules: Vec<String>,
    pub diagram: Diagram,
    pub versions: Vec<Row>,
}

impl Screen for Template {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.name caption=self.caption lead=self.description back=Action::link("Pathways", "/admin/pathways") tags=vec![self.standing] actions=self.actions>
                {(!self.faults.is_empty()).then(|| view! {
                    <Note tone=Tone::Warn><p><strong>"To put right before it can be activated"</strong></p><Bullets items=self.faults/></Note>
                })}
                {(!self.ignored.is_empty()).then(|| view! {
                    <details class="more"><summary>"Left out when it was imported"</summary><Bullets items=self.ignored/></details>
                })}
                <Steps steps=self.steps rules=self.rules diagram=self.diagram/>
                <Section title="Versions" lead="A case keeps the version that it began with."><Rows rows=self.versions/></Section>
            </Page>
        }
        .into_any()
    }
}

pub struct EditTemplate {
    pub caption: String,
    pub cancel: String,
}

impl Screen for EditTemplate {
    fn view(self) -> AnyView {
        view! {
            <Page title="Edit the pathway" caption=self.caption lead="Saving makes a new version, which is not used until you activate it.">
                <Form>
                    <TextArea name="yaml" label="The pathway, as YAML" rows=28 code=true hint="Each task has a name and a role, and may have reads, writes and due. Patients read the names."/>
                    <Submit label="Save as a new version" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct Coverage {
    pub caption: String,
    pub back: Action,
    pub tasks: Vec<Covered>,
    pub unused: Vec<String>,
}

pub struct Covered {
    pub task: String,
    /// Its subject, action, resource and environment.
    pub aspects: [String; 4],
    pub extent: Tag,
    pub rules: String,
    pub gaps: String,
}

impl Screen for Coverage {
    fn view(self) -> AnyView {
        const ASPECTS: [&str; 4] = ["Subject", "Action", "Resource", "Environment"];
        let row = |covered: Covered| {
            let cell = |(label, text): (&'static str, String)| view! { <td data-label=label><div>{text}</div></td> };
            view! {
                <tr>
                    <td data-label="Task"><strong>{covered.task}</strong></td>
                    {ASPECTS.into_iter().zip(covered.aspects).map(cell).collect_view()}
                    <td data-label="Coverage"><div><Tags tags=vec![covered.extent]/><small>{covered.rules}</small><small>{covered.gaps}</small></div></td>
                </tr>
            }
        };
        let columns = ["Task"].into_iter().chain(ASPECTS).chain(["Coverage"]);
        view! {
            <Page title="Coverage by the hospital’s rules" caption=self.caption back=self.back lead="Which active rules speak of each task’s role and kinds of entry, whether to permit or to forbid. A task that no rule covers still opens what it names.">
                <table class="table card coverage">
                    <thead><tr>{columns.map(|column| view! { <th scope="col">{column}</th> }).collect_view()}</tr></thead>
                    <tbody>{self.tasks.into_iter().map(row).collect_view()}</tbody>
                </table>
                <Section title="Rules that no task uses" lead="A rule about team roles alone is always among these.">
                    {self.unused.is_empty().then(|| view! { <Empty text="Every rule is used."/> })}
                    <Bullets items=self.unused/>
                </Section>
            </Page>
        }
        .into_any()
    }
}
