//! Two-step sign-in, signed-in devices, and being asked again who one is.

use super::prelude::*;

#[component]
pub(super) fn CodeField(#[prop(default = say("code-label"))] label: &'static str) -> impl IntoView {
    view! {
        <TextField name="code" label autocomplete="one-time-code" hint=say("code-hint")/>
    }
}

pub struct EnterCode {
    pub chose_password: bool,
}

impl Screen for EnterCode {
    fn view(self) -> AnyView {
        view! {
            <Page title=say("code-title") lead=say("code-lead") narrow=true>
                {self.chose_password.then(|| view! { <Note tone=Tone::Good><p>{say("code-password-saved")}</p></Note> })}
                <Form>
                    <CodeField/>
                    <Submit label=say("signin-title") cancel="/sign-in"/>
                </Form>
                <Section title=say("code-no-phone")>
                    <p>{say("code-use-recovery")}</p>
                    <p>{say("code-all-lost")}</p>
                </Section>
            </Page>
        }
        .into_any()
    }
}

pub struct Confirm {
    /// The provider's name, for someone who signed in there.
    pub provider: Option<String>,
    pub with_code: bool,
    pub holding_form: bool,
    pub demo_password: String,
}

impl Screen for Confirm {
    fn view(self) -> AnyView {
        let hint =
            some(self.demo_password).map(|password| fill!("password-in-demo", password = password));
        let fields = match self.provider {
            Some(provider) => view! { <Submit label=fill!("confirm-with-provider", provider = provider) cancel="/"/> }.into_any(),
            None => view! {
                <TextField name="password" label=say("confirm-password") kind="password" autocomplete="current-password" hint=hint.unwrap_or_default()/>
                {self.with_code.then(|| view! { <CodeField/> })}
                <Submit label=say("confirm-button") cancel="/"/>
            }
            .into_any(),
        };
        view! {
            <Page title=say("confirm-title") lead=say("confirm-lead") narrow=true>
                {self.holding_form.then(|| view! { <Note><p>{say("confirm-holding-form")}</p></Note> })}
                <Form>{fields}</Form>
            </Page>
        }
        .into_any()
    }
}

pub struct TwoStep {
    /// Empty while it is off.
    pub facts: Vec<Fact>,
    pub few_codes: bool,
    pub actions: Vec<Action>,
}

impl Screen for TwoStep {
    fn view(self) -> AnyView {
        let on = !self.facts.is_empty();
        let tag = if on {
            Tag::new(say("twostep-on"), Tone::Good)
        } else {
            Tag::new(say("twostep-off"), Tone::Plain)
        };
        view! {
            <Page title=say("twostep-title") tags=vec![tag] lead=say("twostep-lead") back=Action::link(say("account-title"), "/account") narrow=true>
                {self.few_codes.then(|| view! { <Note tone=Tone::Warn><p>{say("twostep-few-codes")}</p></Note> })}
                {on.then(|| view! { <Facts facts=self.facts/> })}
                {(!on).then(|| view! { <p>{say("twostep-needs")}</p> })}
                <Actions actions=self.actions/>
            </Page>
        }
        .into_any()
    }
}

/// A square of modules, row by row.
pub struct QrCode {
    pub width: usize,
    pub dark: Vec<bool>,
}

#[component]
fn QrPicture(code: QrCode) -> impl IntoView {
    // Readers need a light margin of four modules.
    const MARGIN: usize = 4;
    let QrCode { width, dark } = code;
    let modules = dark.into_iter().enumerate().filter(|(_, dark)| *dark);
    let square =
        |(index, _)| format!("M{} {}h1v1h-1z", index % width + MARGIN, index / width + MARGIN);
    let (path, side): (String, _) = (modules.map(square).collect(), width + 2 * MARGIN);
    view! {
        <svg class="qr" viewBox=format!("0 0 {side} {side}") role="img" aria-label=say("setup-picture")>
            <rect width=side height=side fill="#fff"/>
            <path d=path fill="#000"/>
        </svg>
    }
}

pub struct SetUp {
    pub required: bool,
    pub replacing: bool,
    pub picture: QrCode,
    pub key: String,
    /// Opens an app on the same device.
    pub address: String,
}

impl Screen for SetUp {
    fn view(self) -> AnyView {
        let lead = match (self.required, self.replacing) {
            (true, _) => say("setup-lead-required"),
            (_, true) => say("setup-lead-replacing"),
            _ => say("setup-lead"),
        };
        let (before, after) = around("setup-on-this-device", "link");
        view! {
            <Page title=say("setup-title") lead narrow=true>
                <Section title=say("setup-get-app")>
                    <p>{say("setup-get-app-how")}</p>
                </Section>
                <Section title=say("setup-add")>
                    <p>{say("setup-add-how")}</p>
                    <QrPicture code=self.picture/>
                    <details class="more">
                        <summary>{say("setup-cannot-scan")}</summary>
                        <p>{before}<a href=self.address>{say("setup-link")}</a>{after}</p>
                        <p class="secret">{self.key}</p>
                    </details>
                </Section>
                <Section title=say("setup-type-code")>
                    <Form>
                        <TextField name="code" label=say("code-label") autocomplete="one-time-code" hint=say("setup-code-hint")/>
                        <Submit label=say("setup-turn-on")/>
                    </Form>
                    {(!self.required).then(|| view! { <p><a class="link" href="/account/two-step">{say("form-cancel")}</a></p> })}
                </Section>
            </Page>
        }
        .into_any()
    }
}

pub struct RecoveryCodes {
    pub codes: Vec<String>,
    pub just_set_up: bool,
    pub next: &'static str,
}

impl Screen for RecoveryCodes {
    fn view(self) -> AnyView {
        view! {
            <Page title=say("recovery-title") lead=say("recovery-lead") narrow=true>
                {self.just_set_up.then(|| view! { <Note tone=Tone::Good><p>{say("twostep-is-on")}</p></Note> })}
                <Note tone=Tone::Warn><p>{say("recovery-keep")}</p></Note>
                <ul class="secrets card">{self.codes.into_iter().map(|code| view! { <li class="secret">{code}</li> }).collect_view()}</ul>
                <Actions actions=vec![Action::link(say("recovery-saved"), self.next).primary()]/>
            </Page>
        }
        .into_any()
    }
}

pub struct Devices {
    pub devices: Vec<Row>,
    pub end_others: Option<Action>,
}

impl Screen for Devices {
    fn view(self) -> AnyView {
        view! {
            <Page title=say("devices-title") lead=say("devices-lead") back=Action::link(say("account-title"), "/account") narrow=true>
                <Rows rows=self.devices/>
                <Actions actions=self.end_others.into_iter().collect()/>
            </Page>
        }
        .into_any()
    }
}

/// For an administrator.
pub struct Reset {
    pub name: String,
    pub cancel: String,
}

impl Screen for Reset {
    fn view(self) -> AnyView {
        let consequences = [
            "Their app and recovery codes stop working, and any link to a work account is removed.",
            "They are signed out everywhere, and told by email.",
            "Their password stays. Whoever has it can then set up a new app.",
        ];
        view! {
            <Page title=format!("Reset two-step sign-in for {}?", self.name) tab="Reset two-step sign-in" narrow=true>
                <Note tone=Tone::Warn><p>"First check who is asking, as carefully as when they were registered. Never do this for an email or a phone call alone."</p></Note>
                <Bullets items=consequences.map(String::from).into()/>
                <Form><Kept name="back"/><Submit label="Reset" danger=true cancel=self.cancel/></Form>
            </Page>
        }
        .into_any()
    }
}
