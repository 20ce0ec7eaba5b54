//! The pathways that come with CareCircle.

use super::{
    file::{self, ReadError},
    model::Pathway,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shipped {
    /// Its file's name without the extension, which stays the same from release to release.
    pub key: &'static str,
    pub yaml: &'static str,
}

impl Shipped {
    pub fn pathway(&self) -> Result<Pathway, ReadError> {
        file::from_yaml(self.yaml)
    }
}

macro_rules! embed {
    ($($key:literal),*) => {
        [$(Shipped { key: $key, yaml: include_str!(concat!("../../../pathways/", $key, ".yaml")) }),*]
    };
}

pub fn all() -> [Shipped; 3] {
    embed!["geriatric-assessment", "diagnosis-and-deductible", "prescription-review"]
}
