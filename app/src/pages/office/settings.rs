//! The hospital's settings.

use crate::pages::prelude::*;

pub struct Settings {
    pub zones: Vec<String>,
    pub modes: Vec<Choice>,
}

impl Screen for Settings {
    fn view(self) -> AnyView {
        view! {
            <Page title="Settings" lead="Changes take effect at once." narrow=true>
                <Form>
                    <TextField name="hospital_name" label="Hospital name"/>
                    <TextField name="time_zone" label="Time zone" hint="Such as Europe/London. Days begin and end by it." suggestions=self.zones/>
                    <Options name="consent_mode" label="What a new patient starts with" hint="Each patient can change their own." choices=self.modes/>
                    <TextField name="age_of_consent" label="Age at which patients act for themselves" kind="number"/>
                    <TextField name="max_members" label="Most members on a team" kind="number"/>
                    <TextField name="max_main_members" label="Most leads among them" kind="number"/>
                    <Submit label="Save settings"/>
                </Form>
            </Page>
        }
        .into_any()
    }
}
