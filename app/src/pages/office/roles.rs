//! Roles, separation of duty, and limits on holders.

use crate::pages::prelude::*;

pub struct Roles {
    pub roles: Vec<Row>,
    pub separations: Vec<Row>,
    pub team_roles: Vec<Row>,
}

impl Screen for Roles {
    fn view(self) -> AnyView {
        let offer =
            |label: &str, page: &str| vec![Action::link(label, format!("/admin/roles/{page}"))];
        view! {
            <Page title="Roles" lead="A role opens nothing by itself. Hospital policy says what each one may do." back=Action::link("Settings", "/admin/settings")>
                <Section title="Roles that are kept apart" actions=offer("Keep roles apart", "apart")>
                    <Rows rows=self.separations empty="Anyone can hold any roles together."/>
                </Section>
                <Section title="Staff roles" actions=offer("Add a role", "new")><Rows rows=self.roles/></Section>
                <Section title="Team roles" lead="Each member has exactly one."><Rows rows=self.team_roles/></Section>
            </Page>
        }
        .into_any()
    }
}

/// Each of the three small forms asks only what it needs.
pub struct RoleForm {
    pub title: String,
    pub asks_name: bool,
    pub roles: Vec<Choice>,
    /// The label and hint of a number.
    pub most: Option<(&'static str, &'static str)>,
}

impl Screen for RoleForm {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title narrow=true>
                <Form>
                    {self.asks_name.then(|| view! { <TextField name="name" label="Name of the role" hint="Such as midwife, or social worker."/> })}
                    {(!self.roles.is_empty()).then(|| view! { <Options name="roles" label="Roles" choices=self.roles many=true columns=true/> })}
                    {self.most.map(|(label, hint)| view! { <TextField name="most" label hint kind="number"/> })}
                    <Submit label="Save" cancel="/admin/roles"/>
                </Form>
            </Page>
        }
        .into_any()
    }
}
