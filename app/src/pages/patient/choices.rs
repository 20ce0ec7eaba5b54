//! The patient's own rules: the list, the forms, the check before saving, and receipts.

use crate::pages::prelude::*;

pub struct Choices {
    pub base: String,
    pub modes: Vec<Choice>,
    pub rules: Listing,
    pub hospital_rules: Vec<Row>,
}

impl Screen for Choices {
    fn view(self) -> AnyView {
        let to = |path: &str| format!("{}/{path}", self.base);
        let receipts = Action::link("Past choices", to("receipts"));
        let offers = [
            Row::new("Hide part of the record")
                .href(to("rules/hide"))
                .icon(Icon::Lock, Tone::Info)
                .note("From one person, an organisation or all staff."),
            Row::new("Stop someone")
                .href(to("rules/stop"))
                .icon(Icon::Stop, Tone::Info)
                .note("They cannot see anything, or join a team."),
            Row::new("Let someone see more")
                .href(to("rules/allow"))
                .icon(Icon::Eye, Tone::Info)
                .note("For a second opinion, say, until a date."),
        ];
        view! {
            <Page title="Choices" lead=format!("You decide who sees {} record. You can change any of this at any time.", your()) actions=vec![receipts]>
                <Section title="Your rules">
                    <Cards rows=offers.into()/>
                    <Searchable listing=self.rules label="Search your rules" empty="You have not made any rules."/>
                </Section>
                <Section title="New people on a team">
                    <Form>
                        <Options name="mode" label="What should happen when someone is added?" choices=self.modes/>
                        <Submit label="Save"/>
                    </Form>
                </Section>
                <Section title="The hospital’s rules" lead="These are the same for every patient, and cannot be changed here.">
                    <Rows rows=self.hospital_rules empty="The hospital has no rules of its own."/>
                </Section>
            </Page>
        }
        .into_any()
    }
}

#[component]
fn EvenInAnEmergency() -> impl IntoView {
    let open = !form_state().value("in_emergency").is_empty();
    view! {
        <details class="more" open=open>
            <summary>"What about emergencies?"</summary>
            <p>"An emergency team that is treating you can normally see your record, whatever your rules say. You are told afterwards."</p>
            <Note tone=Tone::Warn>
                <p><strong>"You can block this too, but it could put your life at risk."</strong>" The team may miss an allergy, a medicine or an illness, at a time when you cannot speak for yourself."</p>
            </Note>
            <Checkbox name="in_emergency" label="Keep this rule even in an emergency" hint="I understand the danger."/>
        </details>
    }
}

pub struct Hide {
    pub cancel: String,
    pub parts: Vec<Choice>,
    pub audience: Picker,
    /// Only the patient can make a rule hold in an emergency.
    pub offer_emergency: bool,
}

impl Screen for Hide {
    fn view(self) -> AnyView {
        let state = form_state();
        let narrowed = ["writing_only", "first_day", "last_day"]
            .iter()
            .any(|field| !state.value(field).is_empty());
        view! {
            <Page title="Hide part of the record" lead="You will see what this changes before it is saved." back=Action::link("Choices", self.cancel.clone()) narrow=true>
                <Form>
                    <Kept name="rule"/>
                    <Kept name="entry"/>
                    <Options name="what" label="What do you want to hide?" hint="To hide just one thing, open it in the record." choices=self.parts columns=true/>
                    <Finder name="from" label="Who from?" prompt="Choose below, or type the name of a person or organisation" picker=self.audience/>
                    <details class="more" open=narrowed>
                        <summary>"Only for a time, or only for writing"</summary>
                        <TextField name="first_day" label="First day (optional)" kind="date"/>
                        <TextField name="last_day" label="Last day (optional)" kind="date" hint="The rule holds until the end of this day."/>
                        <Checkbox name="writing_only" label="They can still read it, but not add to it"/>
                    </details>
                    {self.offer_emergency.then(|| view! { <EvenInAnEmergency/> })}
                    <Submit label="Continue" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct Stop {
    pub cancel: String,
    pub who: Picker,
    pub offer_emergency: bool,
}

impl Screen for Stop {
    fn view(self) -> AnyView {
        view! {
            <Page title="Stop someone seeing the record" lead="You will see what this changes before it is saved." back=Action::link("Choices", self.cancel.clone()) narrow=true>
                <Form>
                    <Kept name="rule"/>
                    <Finder name="who" label="Who do you want to stop?" picker=self.who/>
                    {self.offer_emergency.then(|| view! { <EvenInAnEmergency/> })}
                    <Submit label="Continue" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct Allow {
    pub cancel: String,
    pub who: Picker,
    pub kinds: Vec<Choice>,
}

impl Screen for Allow {
    fn view(self) -> AnyView {
        let writes = !form_state().value("writes").is_empty();
        view! {
            <Page title="Let someone see more" lead="You will see what this changes before it is saved." back=Action::link("Choices", self.cancel.clone()) narrow=true>
                <Form>
                    <Kept name="rule"/>
                    <Finder name="who" label="Who?" picker=self.who/>
                    <Options name="reads" label="What can they read?" hint="Anything that you have hidden from them stays hidden." choices=self.kinds.clone() many=true columns=true/>
                    <details class="more" open=writes>
                        <summary>"Let them add to the record too"</summary>
                        <Options name="writes" label="What can they add to?" choices=self.kinds many=true columns=true/>
                    </details>
                    <TextField name="last_day" label="Last day" kind="date" hint="They can see it until the end of this day."/>
                    <Submit label="Continue" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

/// A change in words, with who would lose or gain what.
pub struct Check {
    pub title: &'static str,
    pub sentence: String,
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
    pub effects: Vec<Effect>,
    pub button: &'static str,
    pub cancel: String,
}

pub struct Effect {
    pub person: Row,
    pub changes: Vec<Bundle>,
}

impl Screen for Check {
    fn view(self) -> AnyView {
        let effect = |effect: Effect| {
            view! { <li><RowBody row=effect.person/><div class="indented"><Bundles bundles=effect.changes/></div></li> }
        };
        view! {
            <Page title=self.title caption="Check before you save" narrow=true>
                <p class="sentence card">{self.sentence}</p>
                {self.warnings.into_iter().map(|text| view! { <Note tone=Tone::Warn><p>{text}</p></Note> }).collect_view()}
                <Bullets items=self.notes/>
                <Section title="Who this affects">
                    {if self.effects.is_empty() {
                        view! { <Empty text="Nobody’s access changes today."/> }.into_any()
                    } else {
                        view! { <ul class="rows card">{self.effects.into_iter().map(effect).collect_view()}</ul> }.into_any()
                    }}
                </Section>
                <Form>
                    <Kept name="change"/>
                    <Submit label=self.button cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct Receipts {
    pub patient: String,
    pub back: Action,
    pub download: Action,
    pub receipts: Listing,
}

impl Screen for Receipts {
    fn view(self) -> AnyView {
        view! {
            <Page title="Past choices" caption=self.patient lead="Every choice, with who made it and when. You can print this page from your browser’s menu." back=self.back actions=vec![self.download]>
                <Searchable listing=self.receipts label="Search past choices" empty="No choices have been made yet."/>
            </Page>
        }
        .into_any()
    }
}

pub struct Receipt {
    pub title: String,
    pub sentence: String,
    pub facts: Vec<Fact>,
    /// How to change one's mind.
    pub undo: String,
    pub next: Vec<Action>,
}

impl Screen for Receipt {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title tab="Receipt" caption="Receipt" narrow=true>
                <p class="sentence card">{self.sentence}</p>
                <Facts facts=self.facts/>
                <Section title="If you change your mind">
                    <p>{self.undo}</p>
                    <Actions actions=self.next/>
                    <p class="muted no-print">"To keep this receipt, print it from your browser’s menu."</p>
                </Section>
            </Page>
        }
        .into_any()
    }
}
