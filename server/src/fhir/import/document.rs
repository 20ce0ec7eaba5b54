//! The resources of one file, and the references between them.

use std::{collections::HashMap, fmt};

use serde_json::Value;

use super::{
    element::{Element, digest},
    key::Key,
    labels,
    layouts::Layout,
    report::Result,
};
use crate::{
    domain::{Label, Set, one_line},
    fhir::systems::IMPORTED_AS,
};

/// The order of loading, in which everything comes after what it needs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Organisation,
    Practitioner,
    PractitionerRole,
    Medicine,
    Patient,
    /// Before other entries, since encounters show best who the primary doctor is.
    Encounter,
    Entry,
    Team,
    /// After the entries that it can withhold.
    Consent,
    Unused,
}

impl Stage {
    pub fn is_person(self) -> bool {
        matches!(self, Self::Practitioner | Self::PractitionerRole | Self::Patient)
    }
}

/// Where in its file a resource stands.
#[derive(Debug, Clone, Default)]
pub struct Origin {
    pub place: String,
    /// Tells the bundles of one file apart.
    pub bundle: Option<usize>,
    pub url: Option<String>,
    /// Those of the bundles around it.
    pub labels: Set<Label>,
}

#[derive(Debug)]
pub struct Resource {
    pub json: Value,
    /// The surest of its keys: `Type/id`, or else its URL, or else a digest of its content.
    pub key: Key,
    pub own_labels: Set<Label>,
    pub contained: Vec<Resource>,
    origin: Origin,
}

impl Resource {
    pub fn new(json: Value, origin: Origin) -> Result<Self> {
        let inner = json.all("contained").into_iter().map(|inner| {
            let place = format!("{}, contained", origin.place);
            let origin = Origin { place, url: None, ..origin.clone() };
            // Its `id` means nothing outside the container.
            Ok(Self { key: Key::new(&fingerprint(inner)), ..Self::new(inner.clone(), origin)? })
        });
        let contained = inner.collect::<Result<_>>()?;
        let id = json["id"].as_u64().map(|id| id.to_string());
        let relative = json.string("resourceType").zip(json.string("id").or(id.as_deref()));
        let key = relative
            .map(|(resource_type, id)| Key::relative(resource_type, id))
            .or_else(|| origin.url.as_deref().map(Key::parse))
            .unwrap_or_else(|| Key::new(&fingerprint(&json)));
        let own_labels = labels::of(&json).map_err(|fault| fault.at(&origin.place))?;
        Ok(Self { json, key, own_labels, contained, origin })
    }

    pub fn type_name(&self) -> &str {
        self.json.string("resourceType").unwrap_or_default()
    }

    pub fn stage(&self) -> Stage {
        match self.type_name() {
            "Organization" => Stage::Organisation,
            "Practitioner" => Stage::Practitioner,
            "PractitionerRole" => Stage::PractitionerRole,
            "Medication" => Stage::Medicine,
            "Patient" => Stage::Patient,
            "Encounter" => Stage::Encounter,
            "CareTeam" => Stage::Team,
            "Consent" => Stage::Consent,
            other => Layout::of(other).map_or(Stage::Unused, |_| Stage::Entry),
        }
    }

    /// Its own, and those of the bundles around it.
    pub fn labels(&self) -> Set<Label> {
        self.own_labels.union(&self.origin.labels).cloned().collect()
    }

    /// The keys that say where it is kept.
    pub fn addresses(&self) -> Vec<Key> {
        let url = self.origin.url.as_deref().map(Key::parse).filter(|url| *url != self.key);
        [self.key.clone()].into_iter().chain(url).collect()
    }

    /// Each as a system, which may be empty, and a value.
    pub fn identifiers(&self) -> impl Iterator<Item = (&str, &str)> {
        self.all_identifiers().filter(|&(system, _)| system != IMPORTED_AS)
    }

    /// The address under which the CareCircle that exported this had imported it.
    pub fn former_address(&self) -> Option<Key> {
        let (_, address) = self.all_identifiers().find(|&(system, _)| system == IMPORTED_AS)?;
        Some(Key::parse(address))
    }

    fn all_identifiers(&self) -> impl Iterator<Item = (&str, &str)> {
        self.json.all("identifier").into_iter().filter_map(|identifier| {
            Some((identifier.string("system").unwrap_or_default(), identifier.string("value")?))
        })
    }

    /// Every key by which a reference can name it.
    pub fn keys(&self) -> Vec<Key> {
        let mut keys = self.addresses();
        for (system, value) in self.identifiers() {
            keys.extend(
                [system, ""].map(|system| Key::identifier(self.type_name(), system, value)),
            );
        }
        keys.sort();
        keys.dedup();
        keys
    }

    pub fn is_leaver(&self) -> bool {
        self.stage() == Stage::Practitioner && self.json["active"] == false
    }

    pub fn is_entered_in_error(&self) -> bool {
        let paths = "status|docStatus|lifecycleStatus|verificationStatus.coding.code";
        self.json.strings(paths).any(|status| status == "entered-in-error")
    }
}

/// As messages point at it: `line 1, entry 4 (Condition/123)`.
impl fmt::Display for Resource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (place, name) = (&self.origin.place, one_line(self.type_name()));
        match self.json.string("id") {
            Some(id) => write!(f, "{place} ({name}/{id:.64})"),
            None => write!(f, "{place} ({name})"),
        }
    }
}

/// The same for the same content, whichever server last handled it.
pub fn fingerprint(resource: &Value) -> String {
    let mut content = resource.clone();
    if let Some(fields) = content.as_object_mut() {
        fields.retain(|name, _| name != "meta" && name != "text");
    }
    content.sort_all_objects();
    digest(&content.to_string())
}

pub struct Document {
    resources: Vec<Resource>,
    /// By key, within each bundle and (under `None`) within the file. A key that several
    /// resources claim leads nowhere.
    index: HashMap<(Option<usize>, Key), Option<usize>>,
}

impl Document {
    pub fn new(mut resources: Vec<Resource>) -> Self {
        resources.sort_by_key(Resource::stage);
        let mut index = HashMap::new();
        for (position, resource) in resources.iter().enumerate() {
            for key in resource.keys() {
                for scope in [resource.origin.bundle, None] {
                    let claim = index.entry((scope, key.clone())).or_insert(Some(position));
                    *claim = claim.filter(|&first| first == position);
                }
            }
        }
        Self { resources, index }
    }

    /// In the order of their stages.
    pub fn resources(&self) -> &[Resource] {
        &self.resources
    }

    pub fn into_resources(self) -> Vec<Resource> {
        self.resources
    }

    /// Follows a `Reference` in `from`. It is `None` where the reference is only words.
    pub fn follow<'a>(
        &'a self,
        from: &'a Resource,
        reference: &Value,
        likely_type: &str,
    ) -> Option<Target<'a>> {
        let key = Key::of_reference(reference, likely_type)?;
        let resource = match key.as_str().strip_prefix('#') {
            Some(id) => from.contained.iter().find(|inner| inner.json.string("id") == Some(id)),
            None => [from.origin.bundle, None]
                .into_iter()
                .find_map(|scope| *self.index.get(&(scope, key.clone()))?)
                .and_then(|position| self.resources.get(position)),
        };
        Some(Target { key: resource.map_or(key, |found| found.key.clone()), resource })
    }

    /// Follows each reference at `paths`.
    pub fn targets<'a>(&'a self, from: &'a Resource, paths: &str, likely: &str) -> Vec<Target<'a>> {
        let references = from.json.all(paths).into_iter();
        references.filter_map(|reference| self.follow(from, reference, likely)).collect()
    }

    /// Whom a resource is about.
    pub fn subject<'a>(&'a self, of: &'a Resource) -> Option<Target<'a>> {
        self.follow(of, of.json.first("subject|patient")?, "Patient")
    }
}

/// Where a reference leads.
#[derive(Debug)]
pub struct Target<'a> {
    pub key: Key,
    /// `None` where it is not in this file.
    pub resource: Option<&'a Resource>,
}

impl Target<'_> {
    /// Whether it is certainly of one of these types.
    pub fn is_any(&self, types: &[&str]) -> bool {
        match self.resource {
            Some(resource) => types.contains(&resource.type_name()),
            None => self.key.as_str().split(['/', '?']).any(|part| types.contains(&part)),
        }
    }
}
