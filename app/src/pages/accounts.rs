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
            <Page title=say("signin-title") lead=say("signin-lead") narrow=true>
                {self.holding_form.then(|| view! {
                    <Note><p>{say("signin-holding-form")}</p></Note>
                })}
                <Form>
                    <Kept name="next"/>
                    <Kept name="held"/>
                    <TextField name="login" label=say("signin-login") autocomplete="username"/>
                    <TextField name="password" label=say("signin-password") kind="password" autocomplete="current-password"/>
                    {self.with_code.then(|| view! {
                        <Hidden name="with_code" value="1".to_owned()/>
                        <CodeField label=say("signin-code-at-once")/>
                    })}
                    <Submit label=say("signin-title")/>
                    {self.provider.map(|provider| view! {
                        <Section title=say("signin-work-here")>
                            <button class="button" name="provider" value="1">{fill!("signin-with-provider", provider = provider)}</button>
                        </Section>
                    })}
                </Form>
                <Section title=say("signin-help")>
                    <p><a class="link" href="/forgotten">{say("signin-forgotten")}</a></p>
                    <p><a class="link" href="/code">{say("signin-letter")}</a></p>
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
            <Page title=say("forgotten-title") lead=say("forgotten-lead") back=Action::link(say("signin-title"), "/sign-in") narrow=true>
                <Form>
                    <TextField name="login" label=say("account-email") kind="email" autocomplete="username"/>
                    <Submit label=say("forgotten-send")/>
                </Form>
                <Note><p>{say("forgotten-no-email")}</p></Note>
            </Page>
        }
        .into_any()
    }
}

#[component]
fn NewPassword(label: &'static str, shortest: usize) -> impl IntoView {
    let hint = fill!("password-hint", shortest = shortest);
    view! {
        <TextField name="password" label kind="password" autocomplete="new-password" hint/>
        <TextField name="password_again" label=say("password-again") kind="password" autocomplete="new-password"/>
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
            None => (true, say("password-title-by-letter")),
            Some(_) => (false, say("password-title")),
        };
        let lead =
            self.login.map(|login| fill!("password-sign-in-as", login = login)).unwrap_or_default();
        view! {
            <Page title lead narrow=true>
                <Form>
                    {by_code.then(|| view! { <TextField name="code" label=say("code-label") hint=say("password-letter-hint")/> })}
                    <NewPassword label=say("password-choose") shortest=self.shortest/>
                    <Submit label=say("password-save")/>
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
            <Page title=say("account-title") lead=say("account-lead") narrow=true>
                <Facts facts=self.facts/>
                <Section title=say("account-safety")><Rows rows=self.safety/></Section>
                {self.has_password.then(|| view! {
                    <Section title=say("account-change-title") lead=say("account-change-lead")>
                        <Form>
                            <TextField name="current_password" label=say("account-current-password") kind="password" autocomplete="current-password"/>
                            <NewPassword label=say("account-new-password") shortest=self.shortest/>
                            <Submit label=say("account-change")/>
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
        view! { <Page title=say("switch-title") narrow=true><Rows rows=self.places empty=self.empty/></Page> }.into_any()
    }
}
