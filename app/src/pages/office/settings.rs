//! The hospital's settings.

use crate::pages::prelude::*;

pub struct Settings {
    /// Settings that have pages of their own.
    pub elsewhere: Vec<Row>,
    pub zones: Vec<String>,
    pub modes: Vec<Choice>,
}

impl Screen for Settings {
    fn view(mut self) -> AnyView {
        let systems = Row::new("Other systems").href("/admin/settings/tokens");
        self.elsewhere.push(systems.icon(Icon::Lock, Tone::Info).note("Tokens for the APIs."));
        view! {
            <Page title="Settings" lead="Changes take effect at once." narrow=true>
                <Cards rows=self.elsewhere/>
                <Form>
                    <TextField name="hospital_name" label="Hospital name"/>
                    <TextField name="time_zone" label="Time zone" hint="Such as Europe/London. Days begin and end by it." suggestions=self.zones/>
                    <Options name="consent_mode" label="What a new patient starts with" hint="Each patient can change their own." choices=self.modes/>
                    <TextField name="age_of_consent" label="Age at which patients act for themselves" kind="number"/>
                    <TextField name="max_members" label="Most members on a team" kind="number"/>
                    <TextField name="max_main_members" label="Most leads among them" kind="number"/>
                    <TextField name="task_hours" label="Hours until a started task lapses" kind="number"/>
                    <Submit label="Save settings"/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct RiskSettings {
    /// What the figures come to for someone who has never been reviewed.
    pub examples: Vec<Fact>,
}

impl Screen for RiskSettings {
    fn view(self) -> AnyView {
        let figures = [
            (
                "appetite",
                "Appetite",
                "Up to this risk, access is permitted. Above it, a reason is needed.",
            ),
            (
                "threshold",
                "Threshold",
                "From this risk, access needs approval. Risk runs from 0.27 to 0.73.",
            ),
            ("base_trust", "Trust to start with", "From 0 to 1."),
            ("reward", "Reward", "What a finding of “justified” adds to trust."),
            ("reward_decay", "Share of a reward left after each day", ""),
            ("penalty", "Penalty", "What a finding of “misuse” takes away."),
            ("penalty_decay", "Share of a penalty left after each day", ""),
            ("approval_hours", "Hours that an approval lasts", ""),
            ("refusals_to_review", "Refusals in an hour that go to review", ""),
        ];
        view! {
            <Page title="Risk and trust" lead="Risk weighs how sensitive an entry is against how far the person is trusted." back=Action::link("Settings", "/admin/settings") narrow=true>
                <Section title="For someone who has not been reviewed"><Facts facts=self.examples/></Section>
                <Form>
                    {figures.map(|(name, label, hint)| view! { <TextField name label hint kind="number"/> })}
                    <Submit label="Save settings"/>
                </Form>
            </Page>
        }
        .into_any()
    }
}
