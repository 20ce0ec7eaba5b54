//! Signing in, and looking after one's account.

use super::{prelude::*, security::CodeField};

pub struct SignIn {
    /// Whether a form was sent after its sender had been signed out.
    pub holding_form: bool,
    /// What staff call the hospital's provider, if there is one.
    pub provider: Option<String>,
    /// Whether there have been so many wrong passwords that a code is asked for at once.
    pub with_code: bool,
}

impl Screen for SignIn {
    fn view(self) -> AnyView {
        view! {
            <Page title="Sign in" lead="Choose who sees your health record, and find out who has." narrow=true>
                {self.holding_form.then(|| view! {
                    <Note><p>"You were signed out to keep the record safe. Sign in again and you will find what you typed, not yet saved."</p></Note>
                })}
                <Form>
                    <Kept name="next"/>
                    <Kept name="held"/>
                    <TextField name="login" label="Email address or username" autocomplete="username"/>
                    <TextField name="password" label="Password" kind="password" autocomplete="current-password"/>
                    {self.with_code.then(|| view! {
                        <Hidden name="with_code" value="1".to_owned()/>
                        <CodeField label="If you use two-step sign-in, you need not wait. Add your code"/>
                    })}
                    <Submit label="Sign in"/>
                    {self.provider.map(|provider| view! {
                        <Section title="Work here?">
                            <button class="button" name="provider" value="1">{format!("Sign in with {provider}")}</button>
                        </Section>
                    })}
                </Form>
                <Section title="Need help?">
                    <p><a class="link" href="/forgotten">"I have forgotten my password"</a></p>
                    <p><a class="link" href="/code">"I have a letter with a code"</a></p>
                </Section>
            </Page>
        }
        .into_any()
    }
}

pub struct Forgotten;

impl Screen for Forgotten {
    fn view(self) -> AnyView {
        view! {
            <Page title="Get a new password" lead="We will email you a link." back=Action::link("Sign in", "/sign-in") narrow=true>
                <Form>
                    <TextField name="login" label="Email address" kind="email" autocomplete="username"/>
                    <Submit label="Send link"/>
                </Form>
                <Note><p>"If you do not use email, ask the hospital for a new letter."</p></Note>
            </Page>
        }
        .into_any()
    }
}

#[component]
fn NewPassword(label: &'static str, shortest: usize) -> impl IntoView {
    let hint = format!(
        "Use at least {shortest} characters. Three unrelated words are easy to remember and hard to guess."
    );
    view! {
        <TextField name="password" label kind="password" autocomplete="new-password" hint/>
        <TextField name="password_again" label="Type it again" kind="password" autocomplete="new-password"/>
    }
}

pub struct ChoosePassword {
    /// What they will sign in as. `None` where they have still to type the code from a letter.
    pub login: Option<String>,
    pub shortest: usize,
}

impl Screen for ChoosePassword {
    fn view(self) -> AnyView {
        let (by_code, title) = match self.login {
            None => (true, "Use the code in your letter"),
            Some(_) => (false, "Choose your password"),
        };
        let lead =
            self.login.map(|login| format!("You will sign in as {login}")).unwrap_or_default();
        view! {
            <Page title lead narrow=true>
                <Form>
                    {by_code.then(|| view! { <TextField name="code" label="Code" hint="It has 16 letters and numbers, in groups of 4."/> })}
                    <NewPassword label="Choose a password" shortest=self.shortest/>
                    <Submit label="Save password"/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct Account {
    pub facts: Vec<Fact>,
    pub safety: Vec<Row>,
    pub has_password: bool,
    pub shortest: usize,
}

impl Screen for Account {
    fn view(self) -> AnyView {
        view! {
            <Page title="Your account" lead="If any of this is wrong, ask the hospital to change it." narrow=true>
                <Facts facts=self.facts/>
                <Section title="Keep it safe"><Rows rows=self.safety/></Section>
                {self.has_password.then(|| view! {
                    <Section title="Change your password" lead="This signs you out on every other device.">
                        <Form>
                            <TextField name="current_password" label="Current password" kind="password" autocomplete="current-password"/>
                            <NewPassword label="New password" shortest=self.shortest/>
                            <Submit label="Change password"/>
                        </Form>
                    </Section>
                })}
            </Page>
        }
        .into_any()
    }
}

/// For someone who can act in several capacities.
pub struct Switch {
    pub places: Vec<Row>,
    pub empty: String,
}

impl Screen for Switch {
    fn view(self) -> AnyView {
        view! { <Page title="Where do you want to go?" narrow=true><Rows rows=self.places empty=self.empty/></Page> }.into_any()
    }
}
