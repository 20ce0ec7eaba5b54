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
        let receipts = Action::link(say("receipt-list"), to("receipts"));
        let offers = [
            Row::new(say("hide-title"))
                .href(to("rules/hide"))
                .icon(Icon::Lock, Tone::Info)
                .note(say("choices-hide-note")),
            Row::new(say("choices-stop"))
                .href(to("rules/stop"))
                .icon(Icon::Stop, Tone::Info)
                .note(say("choices-stop-note")),
            Row::new(say("allow-title"))
                .href(to("rules/allow"))
                .icon(Icon::Eye, Tone::Info)
                .note(say("choices-allow-note")),
        ];
        view! {
            <Page title=say("menu-choices") lead=fill!("choices-lead") actions=vec![receipts]>
                <Section title=say("choices-rules")>
                    <Cards rows=offers.into()/>
                    <Searchable listing=self.rules label=say("choices-search") empty=say("choices-no-rules")/>
                </Section>
                <Section title=say("mode-heading")>
                    <Form>
                        <Options name="mode" label=say("mode-question") choices=self.modes/>
                        <Submit label=say("form-save")/>
                    </Form>
                </Section>
                <Section title=say("policy-heading") lead=say("policy-lead")>
                    <Rows rows=self.hospital_rules empty=say("policy-none")/>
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
            <summary>{say("hide-emergency")}</summary>
            <p>{say("hide-emergency-usual")}</p>
            <Note tone=Tone::Warn>
                <p><strong>{say("hide-emergency-warning")}</strong>" "{say("hide-emergency-danger")}</p>
            </Note>
            <Checkbox name="in_emergency" label=say("hide-emergency-keep") hint=say("hide-emergency-understood")/>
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
            <Page title=say("hide-title") lead=say("hide-lead") back=Action::link(say("menu-choices"), self.cancel.clone()) narrow=true>
                <Form>
                    <Kept name="rule"/>
                    <Kept name="entry"/>
                    <Options name="what" label=say("hide-what") hint=say("hide-what-hint") choices=self.parts columns=true/>
                    <Finder name="from" label=say("hide-from") prompt=say("hide-from-prompt") picker=self.audience/>
                    <details class="more" open=narrowed>
                        <summary>{say("hide-narrow")}</summary>
                        <TextField name="first_day" label=say("hide-first-day") kind="date"/>
                        <TextField name="last_day" label=say("hide-last-day") kind="date" hint=say("hide-last-day-hint")/>
                        <Checkbox name="writing_only" label=say("hide-writing-only")/>
                    </details>
                    {self.offer_emergency.then(|| view! { <EvenInAnEmergency/> })}
                    <Submit label=say("form-continue") cancel=self.cancel/>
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
            <Page title=say("stop-title") lead=say("hide-lead") back=Action::link(say("menu-choices"), self.cancel.clone()) narrow=true>
                <Form>
                    <Kept name="rule"/>
                    <Finder name="who" label=say("stop-who") picker=self.who/>
                    {self.offer_emergency.then(|| view! { <EvenInAnEmergency/> })}
                    <Submit label=say("form-continue") cancel=self.cancel/>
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
            <Page title=say("allow-title") lead=say("hide-lead") back=Action::link(say("menu-choices"), self.cancel.clone()) narrow=true>
                <Form>
                    <Kept name="rule"/>
                    <Finder name="who" label=say("allow-who") picker=self.who/>
                    <Options name="reads" label=say("allow-reads") hint=say("allow-reads-hint") choices=self.kinds.clone() many=true columns=true/>
                    <details class="more" open=writes>
                        <summary>{say("allow-writing")}</summary>
                        <Options name="writes" label=say("allow-writes") choices=self.kinds many=true columns=true/>
                    </details>
                    <TextField name="last_day" label=say("allow-last-day") kind="date" hint=say("allow-last-day-hint")/>
                    <Submit label=say("form-continue") cancel=self.cancel/>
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
            <Page title=self.title caption=say("check-caption") narrow=true>
                <p class="sentence card">{self.sentence}</p>
                {self.warnings.into_iter().map(|text| view! { <Note tone=Tone::Warn><p>{text}</p></Note> }).collect_view()}
                <Bullets items=self.notes/>
                <Section title=say("check-affected")>
                    {if self.effects.is_empty() {
                        view! { <Empty text=say("check-nobody-affected")/> }.into_any()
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
            <Page title=say("receipt-list") caption=self.patient lead=say("receipt-list-lead") back=self.back actions=vec![self.download]>
                <Searchable listing=self.receipts label=say("receipt-search") empty=say("receipt-none")/>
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
            <Page title=self.title tab=say("receipt-title") caption=say("receipt-title") narrow=true>
                <p class="sentence card">{self.sentence}</p>
                <Facts facts=self.facts/>
                <Section title=say("receipt-undo")>
                    <p>{self.undo}</p>
                    <Actions actions=self.next/>
                    <p class="muted no-print">{say("receipt-print")}</p>
                </Section>
            </Page>
        }
        .into_any()
    }
}
