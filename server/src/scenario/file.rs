//! The shape of a scenario file.

use std::collections::BTreeMap;

use anyhow::{anyhow, ensure};
use serde::Deserialize;
use serde_saphyr::{Spanned, UserMessageFormatter};

use super::fields::{Fields, Offset};
use crate::domain::{Kind, Label, Moment, ProxyKind, Role, Set, Settings, TeamType};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    /// For whoever reads the file.
    #[serde(rename = "name")]
    _name: Option<String>,
    pub start: Moment,
    #[serde(default)]
    pub settings: Settings,
    #[serde(default)]
    pub staff: BTreeMap<String, StaffMember>,
    #[serde(default)]
    pub patients: BTreeMap<String, Patient>,
    #[serde(default)]
    pub entries: BTreeMap<String, Entry>,
    #[serde(default)]
    pub acute_teams: BTreeMap<String, AcuteTeam>,
    pub steps: Vec<Spanned<Fields>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StaffMember {
    pub roles: Set<Role>,
    #[serde(default)]
    pub shifts: Vec<(Offset, Offset)>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AcuteTeam {
    #[serde(rename = "type")]
    pub team_type: TeamType,
    #[serde(default)]
    pub members: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Patient {
    pub born: String,
    pub doctor: String,
    #[serde(default)]
    pub proxies: BTreeMap<String, ProxyKind>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub patient: String,
    pub kind: Kind,
    #[serde(default)]
    pub labels: Set<Label>,
    #[serde(default)]
    pub private: bool,
}

impl File {
    pub fn parse(text: &str) -> anyhow::Result<Self> {
        let options = serde_saphyr::options! { with_snippet: false };
        let file: Self = serde_saphyr::from_str_with_options(text, options)
            .map_err(|error| anyhow!(error.render_with_formatter(&UserMessageFormatter)))?;
        ensure!(!file.steps.is_empty(), "there are no steps, so nothing would be tested");
        Ok(file)
    }
}
