//! Reading and writing the entries of a patient's record.

mod content;
mod reading;
mod writing;

pub use content::{Heading, Query, Text};
pub(crate) use content::{NewText, add_labels, append, create, headings, page};
pub use reading::{CaseLink, Entry, Record, before_writing, read, read_for, record};
pub(crate) use writing::writable_kinds;
pub use writing::{AMENDMENT, NewEntry, Place, add, amend, amend_for, set_private};
