//! Pages for administrators, secretaries and the front desk.

pub mod answers;
pub mod imports;
pub mod invitations;
pub mod log;
pub mod patients;
pub mod policy;
pub mod proxies;
pub mod review;
pub mod roles;
pub mod settings;
pub mod sign_ins;
pub mod staff;
pub mod standing;
pub mod tokens;
pub mod trust;
pub mod why;

use super::kit::Form;
use crate::registry::people::{Identity, Person, SAME_PERSON};

fn read_person(form: &mut Form) -> Person {
    let email = form.email("email");
    Person::new(form.text("name"), email)
}

fn read_identity(form: &Form) -> Identity {
    if form.has(SAME_PERSON) { Identity::SameAsEmail } else { Identity::New }
}

fn text(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
