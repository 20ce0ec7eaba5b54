//! The pathways that come with CareCircle.

use super::{
    file::{self, ReadError},
    model::Pathway,
};
use crate::domain::PathwayId;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shipped {
    /// Its file's name without the extension, which stays the same from release to release.
    pub key: &'static str,
    pub yaml: &'static str,
    number: u128,
}

impl Shipped {
    pub fn id(&self) -> PathwayId {
        PathwayId::fixed(self.number)
    }

    pub fn pathway(&self) -> Result<Pathway, ReadError> {
        file::from_yaml(self.yaml)
    }
}

macro_rules! embed {
    ($($number:literal: $key:literal),*) => {
        [$(Shipped {
            key: $key,
            yaml: include_str!(concat!("../../../pathways/", $key, ".yaml")),
            number: $number,
        }),*]
    };
}

pub fn all() -> [Shipped; 3] {
    embed![1: "geriatric-assessment", 2: "diagnosis-and-deductible", 3: "prescription-review"]
}
