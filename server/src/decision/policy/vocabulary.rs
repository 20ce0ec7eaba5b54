//! What a policy's rules speak of, which says what is worth varying when trying it out.

use std::{collections::BTreeSet, net::IpAddr};

use serde_json::Value;

#[derive(Debug, Clone, Default)]
pub struct Vocabulary {
    pub attributes: BTreeSet<String>,
    pub numbers: BTreeSet<i64>,
    pub strings: BTreeSet<String>,
}

impl Vocabulary {
    pub(super) fn of<'a>(rules: impl Iterator<Item = &'a cedar_policy::Policy>) -> Self {
        let mut vocabulary = Self::default();
        rules
            .filter_map(|rule| rule.to_json().ok())
            .for_each(|tree| vocabulary.learn(&tree["conditions"]));
        vocabulary
    }

    fn learn(&mut self, node: &Value) {
        match node {
            Value::Array(nodes) => nodes.iter().for_each(|node| self.learn(node)),
            Value::Object(fields) => {
                self.attributes.extend(node["attr"].as_str().map(str::to_owned));
                self.numbers.extend(node["Value"].as_i64());
                self.strings.extend(node["Value"].as_str().map(str::to_owned));
                fields.values().for_each(|node| self.learn(node));
            }
            _ => {}
        }
    }

    pub fn speaks_of(&self, attribute: &str) -> bool {
        self.attributes.contains(attribute)
    }

    /// An unknown address, and then one in each network that the rules name.
    pub fn addresses(&self) -> Vec<Option<IpAddr>> {
        let named = self.strings.iter().filter_map(|text| text.split('/').next()?.parse().ok());
        [None].into_iter().chain(named.map(Some)).collect()
    }
}
