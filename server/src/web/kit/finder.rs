//! Finding a member of staff by name inside a form.

use carecircle_app::models::{Choice, Picker};

use super::{Failure, Visit};
use crate::{
    access::Caller,
    domain::{Role, StaffId},
    registry::staff::{self, Colleague, Wanted},
    web::words::job_line,
};

const MOST_SHOWN: usize = 8;

impl Visit {
    /// `usual`, whoever is chosen in `field` now, and those whose names match what was typed.
    pub async fn finder(
        &self,
        caller: &Caller,
        field: &str,
        role: Option<Role>,
        usual: Vec<Choice>,
    ) -> Result<Picker, Failure> {
        let mut people = Vec::new();
        if let Some(chosen) = self.form.get::<StaffId>(field) {
            people = staff::find(&self.hospital, caller, Wanted::Exactly(chosen)).await?;
        }
        let (query, mut remark) = (self.form.text(&format!("{field}_query")).trim(), None);
        if !query.is_empty() {
            let wanted = Wanted::Named { query, role, most: MOST_SHOWN + 1 };
            let found = staff::find(&self.hospital, caller, wanted).await?;
            remark = Some(match found.len() {
                0 => self.say("finder-nobody"),
                1..=MOST_SHOWN => self.say("finder-choose"),
                _ => self.say("finder-more"),
            });
            people.extend(found.into_iter().take(MOST_SHOWN));
        }
        let mut options: Vec<Choice> = Vec::new();
        let choice = |who: Colleague| Choice::new(who.id, &who.name).hint(job_line(&who));
        let found: Vec<Choice> = people.into_iter().map(choice).collect();
        for option in if query.is_empty() { [usual, found] } else { [found, usual] }.concat() {
            if options.iter().all(|known| known.value != option.value) {
                options.push(option);
            }
        }
        Ok(Picker { options, remark: remark.map(str::to_owned) })
    }
}
