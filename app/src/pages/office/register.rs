//! Lists, files and forms of staff, patients and proxies.

use crate::pages::prelude::*;

pub struct Directory {
    pub title: &'static str,
    pub actions: Vec<Action>,
    pub people: Listing,
    pub empty: &'static str,
    /// Offers to show only the patients who need a primary doctor.
    pub of_patients: bool,
}

impl Screen for Directory {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title actions=self.actions>
                <Filters of_people=true>
                    <TextField name="q" label="Search by name" kind="search"/>
                    {self.of_patients.then(|| view! {
                        <Select name="only" label="Show" any="All patients" options=vec![Choice::new("no_doctor", "Those who need a doctor")]/>
                    })}
                </Filters>
                <Found listing=self.people empty=self.empty/>
            </Page>
        }
        .into_any()
    }
}

/// One person as the office sees them.
pub struct File {
    pub name: String,
    pub kind: &'static str,
    pub back: Action,
    pub tags: Vec<Tag>,
    pub warnings: Vec<String>,
    pub actions: Vec<Action>,
    pub facts: Vec<Fact>,
    pub sign_in: Row,
    /// For a patient.
    pub proxies: Option<(Vec<Row>, Vec<Action>)>,
}

impl Screen for File {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.name tab=self.kind caption=self.kind back=self.back tags=self.tags actions=self.actions>
                {self.warnings.into_iter().map(|text| view! { <Note tone=Tone::Warn><p>{text}</p></Note> }).collect_view()}
                <Facts facts=self.facts/>
                <Section title="Signing in"><Rows rows=vec![self.sign_in]/></Section>
                {self.proxies.map(|(rows, actions)| view! {
                    <Section title="Guardians and representatives" actions><Rows rows empty="Nobody acts for this patient."/></Section>
                })}
            </Page>
        }
        .into_any()
    }
}

#[component]
fn NameAndEmail() -> impl IntoView {
    let state = form_state();
    let in_use = state.error("same_person").is_some() || !state.value("same_person").is_empty();
    view! {
        <TextField name="name" label="Full name"/>
        <TextField name="email" label="Email address (optional)" kind="email" hint="With no address, print them a letter with a code."/>
        {in_use.then(|| view! { <Checkbox name="same_person" label="This is the same person" hint="They keep their name and password, and get one account for both."/> })}
    }
}

pub struct StaffForm {
    pub title: &'static str,
    pub button: &'static str,
    pub cancel: String,
    pub roles: Vec<Choice>,
    pub organisations: Vec<String>,
    pub supervisor: Picker,
}

impl Screen for StaffForm {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title narrow=true>
                <Form>
                    <NameAndEmail/>
                    <TextField name="job_title" label="Job title" hint="Patients see this, so use words that they know."/>
                    <TextField name="organisation" label="Organisation (optional)" suggestions=self.organisations/>
                    <TextField name="department" label="Department (optional)" hint="Hospital rules can name it."/>
                    <Options name="roles" label="Roles" choices=self.roles many=true columns=true/>
                    <Finder name="supervisor" label="Supervisor (optional)" picker=self.supervisor/>
                    <Submit label=self.button cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct PatientForm {
    pub title: &'static str,
    pub button: &'static str,
    pub cancel: String,
    pub doctor: Picker,
    pub existing: bool,
}

impl Screen for PatientForm {
    fn view(self) -> AnyView {
        let state = form_state();
        let has_contact =
            ["contact_name", "contact_email"].iter().any(|field| !state.value(field).is_empty());
        view! {
            <Page title=self.title narrow=true>
                <Form>
                    <NameAndEmail/>
                    <RememberedDate name="born" label="Date of birth" hint="For example, 27 3 1942"/>
                    <Finder name="doctor" label="Primary doctor" picker=self.doctor/>
                    <details class="more" open=has_contact>
                        <summary>"Contact person"</summary>
                        <p>"They are told when an answer is taken down by phone or on paper. They cannot see the record."</p>
                        <TextField name="contact_name" label="Contact’s name (optional)"/>
                        <TextField name="contact_email" label="Contact’s email address (optional)" kind="email"/>
                    </details>
                    {self.existing.then(|| view! { <Checkbox name="deceased" label="The patient has died" hint="Their account closes, and they get no more mail."/> })}
                    <Submit label=self.button cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct ProxyForm {
    pub patient: String,
    pub cancel: String,
    pub kinds: Vec<Choice>,
}

impl Screen for ProxyForm {
    fn view(self) -> AnyView {
        view! {
            <Page title="Add a guardian or representative" caption=self.patient lead="Check their right to act first. They get their own sign-in, and the patient is told." narrow=true>
                <Form>
                    <NameAndEmail/>
                    <TextField name="username" label="Username (optional)" hint="Only if they have no email address and already sign in for someone else."/>
                    <Options name="kind" label="They are a" choices=self.kinds/>
                    <Submit label="Add" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

/// The requests of a patient who does not use the portal.
pub struct Questions {
    pub patient: String,
    pub back: Action,
    pub questions: Vec<Row>,
}

impl Screen for Questions {
    fn view(self) -> AnyView {
        view! {
            <Page title="Requests to put to the patient" caption=self.patient back=self.back narrow=true>
                <Rows rows=self.questions empty="No requests are waiting."/>
            </Page>
        }
        .into_any()
    }
}

pub struct TakeAnswer {
    pub patient: String,
    pub cancel: String,
    pub facts: Vec<Fact>,
    pub answers: Vec<Choice>,
    pub channels: Vec<Choice>,
}

impl Screen for TakeAnswer {
    fn view(self) -> AnyView {
        view! {
            <Page title="Record the patient’s answer" caption=self.patient lead="Check who you are speaking to, and read this out. The answer is marked as taken down by you." narrow=true>
                <Facts facts=self.facts/>
                <Form>
                    <Options name="answer" label="What did they answer?" choices=self.answers/>
                    <Options name="channel" label="How did they answer?" choices=self.channels/>
                    <Submit label="Record answer" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}
