//! The tokens of other systems.

use crate::pages::prelude::*;

pub struct Tokens {
    pub tokens: Vec<Row>,
    pub scopes: Vec<Choice>,
}

impl Screen for Tokens {
    fn view(self) -> AnyView {
        view! {
            <Page title="Other systems" lead="A system needs a token to ask CareCircle anything. Give each its own." back=Action::link("Settings", "/admin/settings") narrow=true>
                <Rows rows=self.tokens empty="No system has a token."/>
                <Section title="Add a system">
                    <Form>
                        <TextField name="name" label="Name of the system" hint="Patients see it in their history. Such as “X-ray viewer”."/>
                        <Options name="scopes" label="What it may do" choices=self.scopes many=true/>
                        <Submit label="Create token"/>
                    </Form>
                </Section>
            </Page>
        }
        .into_any()
    }
}

pub struct NewToken {
    pub name: String,
    pub secret: String,
}

impl Screen for NewToken {
    fn view(self) -> AnyView {
        view! {
            <Page title="Copy the token now" caption=self.name narrow=true>
                <Note tone=Tone::Warn><p>"It is not shown again. Keep it as you would a password. If it is lost, revoke it and create another."</p></Note>
                <pre class="source card">{self.secret}</pre>
                <Actions actions=vec![Action::link("Done", "/admin/settings/tokens").primary()]/>
            </Page>
        }
        .into_any()
    }
}
