//! Tasks and pathways in a hospital, through the feature functions.

mod dead_ends;
mod duties;
mod running;
mod tasks;
mod templates;
mod unknown;

use std::ops::Deref;

use carecircle::{
    access::Result,
    domain::*,
    tasks::{
        outlook::Outlook,
        runs, templates as kept,
        view::{self, RunPage},
        work,
    },
};

use crate::rules::ward::*;

/// Two nurses' tasks side by side, under `constraints`.
fn side_by_side(constraints: &str) -> String {
    format!(
        "name: Double check
tasks:
  a: {{name: Draw up, role: nurse, reads: [lab_report]}}
  b: {{name: Check, role: nurse}}
flow: {{start: [a, b], a: end, b: end}}
{constraints}"
    )
}

const SEPARATE: &str = "separate: [{between: [[a], [b]]}]";
const BOUND: &str = "bind: [{tasks: [a, b]}]";

/// Alice's case following a pathway, with the nurse Bob on the team. The nurse Nina is not on it.
struct Following {
    ward: Ward,
    nina: StaffId,
    template: PathwayId,
    run: RunId,
}

impl Deref for Following {
    type Target = Ward;

    fn deref(&self) -> &Ward {
        &self.ward
    }
}

impl Following {
    async fn new(yaml: &str) -> Self {
        let ward = Ward::in_mode(ConsentMode::TellMe).await;
        let (hospital, ruth) = (&ward.hospital, by(ward.ruth));
        ward.enlist(ward.bob, TeamRole::TaskOnly).await;
        let address = kept::write(hospital, &ruth, None, yaml).await.unwrap();
        kept::activate(hospital, &ruth, address).await.unwrap();
        let run = runs::start(hospital, &by(ward.dean), ward.case, address.0).await.unwrap();
        ward.forget_news().await;
        Self { nina: ward.staff("Nina Rossi", Role::Nurse).await, template: address.0, run, ward }
    }

    async fn with_both_nurses(yaml: &str) -> Self {
        let case = Self::new(yaml).await;
        case.enlist(case.nina, TeamRole::TaskOnly).await;
        case
    }

    async fn page(&self) -> RunPage {
        view::run(&self.hospital, &by(self.dean), self.run).await.unwrap()
    }

    async fn outlook(&self) -> Outlook {
        self.page().await.run.outlook.unwrap()
    }

    async fn task(&self, step: &str) -> TaskId {
        self.page().await.run.course.task_for(&step.into()).unwrap()
    }

    async fn assign(&self, step: &str, who: StaffId) -> Result<()> {
        work::assign(&self.hospital, &by(self.dean), self.task(step).await, who).await
    }

    async fn start(&self, step: &str, who: StaffId) -> Result<()> {
        work::start(&self.hospital, &by(who), self.task(step).await).await
    }

    async fn carry_out(&self, step: &str, who: StaffId) {
        self.assign(step, who).await.unwrap();
        self.start(step, who).await.unwrap();
        work::finish(&self.hospital, &by(who), self.task(step).await).await.unwrap();
    }

    async fn answer(&self, who: StaffId, choice: &str, answer: &str) -> Result<()> {
        runs::answer(&self.hospital, &by(who), self.run, choice, answer).await
    }
}
