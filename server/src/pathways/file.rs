//! Reading a pathway from a file or an upload, and writing it back as YAML.

use std::path::Path;

use super::{
    bpmn::{self, BpmnError},
    model::{Mistake, Pathway},
};
use crate::files::{self, Unreadable};

/// In bytes.
pub const LARGEST_FILE: u64 = 5_000_000;

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
    #[error("is empty")]
    Empty,
    #[error("{0}")]
    Yaml(String),
    #[error(transparent)]
    Bpmn(#[from] BpmnError),
    #[error(transparent)]
    Mistake(#[from] Mistake),
}

pub fn from_path(path: &Path) -> Result<Pathway, ReadError> {
    from_bytes(&files::read_bytes(path, LARGEST_FILE)?)
}

/// YAML, JSON or BPMN 2.0, told apart by content rather than by a file's name.
pub fn from_bytes(bytes: &[u8]) -> Result<Pathway, ReadError> {
    check_size(bytes)?;
    if bpmn::looks_like_xml(bytes) {
        Ok(bpmn::import(bytes)?)
    } else {
        from_yaml(&files::decode(bytes.to_vec())?)
    }
}

pub fn from_yaml(text: &str) -> Result<Pathway, ReadError> {
    check_size(text.as_bytes())?;
    if text.trim().is_empty() {
        return Err(ReadError::Empty);
    }
    // Strictly, `yes` and `no` are names like any other, and answers are often called that.
    let options = serde_saphyr::options! { strict_booleans: true, with_snippet: false };
    let pathway: Pathway = serde_saphyr::from_str_with_options(text, options).map_err(|error| {
        ReadError::Yaml(error.render_with_formatter(&serde_saphyr::UserMessageFormatter))
    })?;
    pathway.check_references()?;
    Ok(pathway)
}

/// Text that [`from_yaml`] reads back as the same pathway.
pub fn to_yaml(pathway: &Pathway) -> Result<String, serde_saphyr::SerializeError> {
    serde_saphyr::to_string(pathway)
}

fn check_size(bytes: &[u8]) -> Result<(), Unreadable> {
    if bytes.len() as u64 > LARGEST_FILE { Err(Unreadable::TooLarge(LARGEST_FILE)) } else { Ok(()) }
}
