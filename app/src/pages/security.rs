//! Two-step sign-in, signed-in devices, and being asked again who one is.

use super::prelude::*;

#[component]
pub(super) fn CodeField(#[prop(default = "Code")] label: &'static str) -> impl IntoView {
    view! {
        <TextField name="code" label autocomplete="one-time-code" hint="The 6 numbers in your authenticator app, or one of your recovery codes."/>
    }
}

pub struct EnterCode {
    pub chose_password: bool,
}

impl Screen for EnterCode {
    fn view(self) -> AnyView {
        view! {
            <Page title="Enter your code" lead="Open the authenticator app on your phone, and find CareCircle." narrow=true>
                {self.chose_password.then(|| view! { <Note tone=Tone::Good><p>"Your password is saved. You still need a code to sign in."</p></Note> })}
                <Form>
                    <CodeField/>
                    <Submit label="Sign in" cancel="/sign-in"/>
                </Form>
                <Section title="No phone with you?">
                    <p>"Type one of the recovery codes that you saved. Each works once."</p>
                    <p>"If you have lost those too, ask the hospital. They will check who you are, and let you set it up again."</p>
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
            some(self.demo_password).map(|password| format!("In this demo it is: {password}"));
        let fields = match self.provider {
            Some(provider) => view! { <Submit label=format!("Confirm with {provider}") cancel="/"/> }.into_any(),
            None => view! {
                <TextField name="password" label="Your password" kind="password" autocomplete="current-password" hint=hint.unwrap_or_default()/>
                {self.with_code.then(|| view! { <CodeField/> })}
                <Submit label="Confirm" cancel="/"/>
            }
            .into_any(),
        };
        view! {
            <Page title="Confirm that it is you" lead="We ask before important changes, in case someone else is at your screen." narrow=true>
                {self.holding_form.then(|| view! { <Note><p>"What you sent has been kept. You can finish it on the next page."</p></Note> })}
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
        let tag = if on { Tag::new("On", Tone::Good) } else { Tag::new("Off", Tone::Plain) };
        view! {
            <Page title="Two-step sign-in" tags=vec![tag] lead="You sign in with your password and a code from your phone. Someone who learns your password still cannot get in." back=Action::link("Your account", "/account") narrow=true>
                {self.few_codes.then(|| view! { <Note tone=Tone::Warn><p>"You are running out of recovery codes. Get new ones now."</p></Note> })}
                {on.then(|| view! { <Facts facts=self.facts/> })}
                {(!on).then(|| view! { <p>"You need a smartphone or a tablet. It takes about 5 minutes to set up."</p> })}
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
        <svg class="qr" viewBox=format!("0 0 {side} {side}") role="img" aria-label="A QR code for your app to scan">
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
            (true, _) => {
                "Staff sign in with a code as well as a password. You only set this up once."
            }
            (_, true) => "Your old phone keeps working until you finish.",
            _ => "Nothing changes until you finish.",
        };
        view! {
            <Page title="Set up two-step sign-in" lead narrow=true>
                <Section title="1. Get an authenticator app">
                    <p>"Any will do, such as Google Authenticator or Microsoft Authenticator. They are free in your phone’s app store."</p>
                </Section>
                <Section title="2. Add CareCircle to the app">
                    <p>"In the app, choose to add an account. Then point your camera at this picture."</p>
                    <QrPicture code=self.picture/>
                    <details class="more">
                        <summary>"I cannot scan it"</summary>
                        <p>"If the app is on this device, "<a href=self.address>"open it with this link"</a>". Or type this key into it:"</p>
                        <p class="secret">{self.key}</p>
                    </details>
                </Section>
                <Section title="3. Type the code that the app shows">
                    <Form>
                        <TextField name="code" label="Code" autocomplete="one-time-code" hint="It has 6 numbers, and changes every 30 seconds."/>
                        <Submit label="Turn on two-step sign-in"/>
                    </Form>
                    {(!self.required).then(|| view! { <p><a class="link" href="/account/two-step">"Cancel"</a></p> })}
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
            <Page title="Save your recovery codes" lead="If you lose your phone, each of these signs you in once, in place of a code from the app." narrow=true>
                {self.just_set_up.then(|| view! { <Note tone=Tone::Good><p>"Two-step sign-in is on."</p></Note> })}
                <Note tone=Tone::Warn><p>"Print this page, or write them down, and keep them away from your phone. They are not shown again."</p></Note>
                <ul class="secrets card">{self.codes.into_iter().map(|code| view! { <li class="secret">{code}</li> }).collect_view()}</ul>
                <Actions actions=vec![Action::link("I have saved them", self.next).primary()]/>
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
            <Page title="Where you are signed in" lead="If one of these is not you, sign it out and change your password." back=Action::link("Your account", "/account") narrow=true>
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
