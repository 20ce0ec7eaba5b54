//! Who a resource is about, and whether that is someone whom we have met.
//!
//! A shared key is never enough: every system has a `Patient/1`, and clerks type `000000`.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{
    document::{Resource, Stage, fingerprint},
    element::Element,
    key::Key,
    ledger::{Known, Memo},
    loader::Loader,
    report::{Fault, Result},
};
use crate::{
    accounts::account::Login,
    domain::{Email, PartialDate, fold, one_line},
    registry::people,
};

const PLACEHOLDERS: [&str; 8] =
    ["unknown", "unk", "none", "null", "na", "tbd", "pending", "123456789"];

/// One version of a person, as a file gave it.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Traits {
    /// The current name comes first.
    pub names: Vec<String>,
    born: Option<String>,
    /// The preferred address comes first.
    emails: Vec<String>,
    /// System and value.
    pub identifiers: BTreeSet<(String, String)>,
    fingerprint: String,
}

impl Traits {
    pub fn of(person: &Resource) -> Result<Self> {
        let mut names = person.json.all("name");
        names.sort_by_key(|name| match name.string("use") {
            Some("official") => 0,
            None | Some("usual") => 1,
            Some("old" | "maiden") => 3,
            Some(_) => 2,
        });
        let born = person.json.date("birthDate").map_err(|fault| fault.at("birthDate"))?;
        Ok(Self {
            names: names.into_iter().filter_map(written_out).collect(),
            born: born.map(|born| born.to_string()),
            emails: emails(&person.json),
            identifiers: person.identifiers().map(|(s, v)| (s.to_owned(), v.to_owned())).collect(),
            fingerprint: fingerprint(&person.json),
        })
    }

    pub fn named(name: String) -> Self {
        Self { names: vec![name], ..Self::default() }
    }

    pub fn born(&self) -> Option<PartialDate> {
        self.born.as_ref()?.parse().ok()
    }

    /// Whether this has a name, birth date or email address that earlier versions did not.
    fn is_news(&self, versions: &[Self]) -> bool {
        let same = |old: &Self| {
            (old.names.first(), &old.born, old.emails.first())
                == (self.names.first(), &self.born, self.emails.first())
        };
        !versions.is_empty() && !versions.iter().any(same)
    }

    pub fn goes_by(&self, name: &str) -> bool {
        self.names.iter().any(|own| same_name(own, name))
    }

    /// `None` where either does not say.
    fn names_agree(&self, other: &Self) -> Option<bool> {
        let comparable = !self.names.is_empty() && !other.names.is_empty();
        comparable.then(|| other.names.iter().any(|name| self.goes_by(name)))
    }

    fn births_agree(&self, other: &Self) -> Option<bool> {
        let (a, b) = self.born().zip(other.born())?;
        Some(a.earliest() <= b.latest() && b.earliest() <= a.latest())
    }

    /// Whether they agree in every system that has numbered both.
    fn identifiers_agree(&self, other: &Self) -> Option<bool> {
        let (ours, theirs) = (self.real_identifiers(), other.real_identifiers());
        let in_both = ours.iter().filter(|(system, _)| theirs.iter().any(|(s, _)| s == system));
        let agreeing =
            in_both.map(|(system, _)| ours.intersection(&theirs).any(|(s, _)| s == system));
        agreeing.reduce(|all, one| all && one)
    }

    fn real_identifiers(&self) -> BTreeSet<&(String, String)> {
        self.identifiers.iter().filter(|(_, value)| !is_placeholder(value)).collect()
    }

    fn first_name(&self) -> Option<String> {
        fold(self.names.first()?).split(' ').next().map(str::to_owned)
    }

    /// Whether `self` is the person `known`, with whom they share an address or an identifier.
    fn is(&self, known: &Self, shared: Shared, stage: Stage) -> Result<(), Doubt> {
        let same_address = shared == Shared::Address;
        if same_address && self.fingerprint == known.fingerprint {
            return Ok(());
        }
        let (names, births) = (self.names_agree(known), self.births_agree(known));
        let identifiers = self.identifiers_agree(known);
        let signs = [Some(same_address), names, births, identifiers];
        let agreeing = signs.into_iter().filter(|&sign| sign == Some(true)).count();
        // People change their family name, but twins do not share a first name.
        let renamed = agreeing == 3 && self.first_name() == known.first_name();
        let wary = identifiers == Some(false) || (stage == Stage::Patient && !same_address);
        match (names, births) {
            (_, Some(false)) => Err(Doubt::Birth),
            (Some(false), _) if !renamed => Err(Doubt::Name),
            _ if agreeing < 2 + usize::from(wary) => Err(Doubt::TooLittle),
            _ => Ok(()),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Shared {
    Address,
    Identifier,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
enum Doubt {
    #[error("someone with another birth date")]
    Birth,
    #[error("someone with another name")]
    Name,
    #[error("someone with too little else in common to be sure that it is the same person")]
    TooLittle,
}

/// A `HumanName` without its titles.
fn written_out(name: &Value) -> Option<String> {
    let parts = name.strings("given|family").collect::<Vec<_>>().join(" ");
    let text = name
        .string("text")
        .filter(|_| name.string("given").is_none() || name.string("family").is_none());
    Some(one_line(text.unwrap_or(&parts))).filter(|name| !name.is_empty())
}

fn emails(person: &Value) -> Vec<String> {
    let mut points = person.all("telecom");
    points.retain(|point| {
        point.string("system") == Some("email") && point.string("use") != Some("old")
    });
    points.sort_by_key(|point| point["rank"].as_u64().unwrap_or(u64::MAX));
    points.into_iter().filter_map(|point| point.string("value")).map(str::to_lowercase).collect()
}

/// A title or a middle name may be missing from one, but a family name alone says too little.
fn same_name(a: &str, b: &str) -> bool {
    let (a, b) = (fold(a), fold(b));
    let [a, b] = [&a, &b].map(|name| name.split(' ').collect::<BTreeSet<_>>());
    a == b || (a.len().min(b.len()) > 1 && (a.is_subset(&b) || b.is_subset(&a)))
}

fn is_placeholder(value: &str) -> bool {
    let value = fold(value).replace(' ', "");
    let monotone = value.as_bytes().windows(2).all(|pair| pair[0] == pair[1]);
    (monotone && value.len() > 3)
        || value.trim_matches('0').is_empty()
        || PLACEHOLDERS.contains(&value.as_str())
}

pub trait PersonMemo: Memo<Id: PartialEq> {
    fn versions(&self) -> &[Traits];
}

impl Loader<'_> {
    /// The person from an earlier resource whom this one describes, if any.
    pub async fn recognise<M: PersonMemo>(
        &mut self,
        person: &Resource,
        traits: &Traits,
    ) -> Result<Option<Known<M>>> {
        let addresses = person.addresses().into_iter().map(|key| (key, Shared::Address));
        let identifiers =
            person.identifiers().filter(|(system, _)| !system.is_empty()).map(|(system, value)| {
                (Key::identifier(person.type_name(), system, value), Shared::Identifier)
            });
        let mut found: Option<Known<M>> = None;
        for (key, shared) in addresses.chain(identifiers).collect::<Vec<_>>() {
            for known in self.ledger.find::<M>(&key).await? {
                if found.as_ref().is_some_and(|found| found.id == known.id) {
                    continue;
                }
                let verdicts = known.memo.versions().iter();
                let verdict =
                    verdicts.map(|old| traits.is(old, shared, person.stage())).reduce(Result::or);
                match verdict.unwrap_or(Err(Doubt::TooLittle)) {
                    Ok(()) if found.is_none() => found = Some(known),
                    Ok(()) => return Err(clash(&key, shared, "a second person imported earlier")),
                    // Keeping two colleagues apart exposes nothing, and registers do repeat numbers.
                    Err(doubt)
                        if shared == Shared::Identifier && person.stage() != Stage::Patient =>
                    {
                        self.tally
                            .note(person, format!("{key} also belongs to {doubt}; kept apart"));
                    }
                    Err(doubt) => return Err(clash(&key, shared, &doubt.to_string())),
                }
            }
        }
        let Some(former) = person.former_address().filter(|_| found.is_none()) else {
            return Ok(found);
        };
        // It is another hospital's key, so here it may well stand for somebody else.
        let is_them = |old: &Traits| traits.is(old, Shared::Address, person.stage()).is_ok();
        let namesakes = self.ledger.find::<M>(&former).await?;
        Ok(namesakes.into_iter().find(|known| known.memo.versions().iter().any(is_them)))
    }

    /// Their email address, if they have a usable one, and whoever has it already.
    pub async fn email(&mut self, person: &Resource) -> Result<(Option<Email>, Option<Login>)> {
        let given = emails(&person.json);
        let email = given.iter().find_map(|text| text.trim_start_matches("mailto:").parse().ok());
        if email.is_none() && !given.is_empty() {
            self.tally.note(person, "imported without their email address, which is not usable");
        }
        let owner = people::owner_of(&mut self.ledger.work, email.as_ref()).await?;
        Ok((email, owner))
    }

    /// The register is the administrators' to change, so they are told what is different.
    pub fn add_version(&mut self, person: &Resource, traits: Traits, versions: &mut Vec<Traits>) {
        if traits.is_news(versions) {
            let note = "has a new name, birth date or email address; the register is unchanged";
            self.tally.note(person, note);
        }
        if versions.iter().all(|version| version.fingerprint != traits.fingerprint) {
            versions.push(traits);
        }
    }

    pub fn note_address_taken(&mut self, person: &Resource) {
        self.tally.note(person, "imported without their email address, which someone else has");
    }
}

fn clash(key: &Key, shared: Shared, whom: &str) -> Fault {
    Fault::unusable(match shared {
        Shared::Address => format!(
            "{key} already stands for {whom}. If this file comes from another system, import it \
             and every file that refers to it with --source NAME"
        ),
        Shared::Identifier => {
            format!("{key} already belongs to {whom}. Correct or remove that identifier")
        }
    })
}

#[cfg(test)]
mod tests {
    use super::{Doubt::*, Shared::*, *};

    fn patient(name: &str, born: &str, number: &str) -> Traits {
        Traits {
            names: vec![name.to_owned()],
            born: Some(born.to_owned()),
            emails: Vec::new(),
            identifiers: [("urn:mrn".to_owned(), number.to_owned())].into(),
            fingerprint: format!("{name} {born} {number}"),
        }
    }

    #[test]
    fn a_shared_key_needs_support_and_no_contradiction() {
        let known = patient("Zoë O'Neil", "1970-05-01", "41");
        for (new, shared, verdict) in [
            (patient("Zoe Ann ONeil", "1970", "41"), Identifier, Ok(())),
            (patient("Zoë Park", "1970-05-01", "41"), Address, Ok(())),
            (patient("Zoë Park", "1970-05-01", "41"), Identifier, Err(Name)),
            (patient("Amy O'Neil", "1970-05-01", "41"), Address, Err(Name)),
            (patient("Zoë O'Neil", "1995-05-01", "41"), Address, Err(Birth)),
            (patient("Zoë O'Neil", "", "42"), Address, Err(TooLittle)),
        ] {
            assert_eq!(new.is(&known, shared, Stage::Patient), verdict, "{new:?}");
        }
    }

    #[test]
    fn a_placeholder_does_not_make_two_unknown_patients_one() {
        let unknown = patient("John Doe", "1900-01-01", "999-99-9999");
        assert_eq!(unknown.is(&unknown, Identifier, Stage::Patient), Err(TooLittle));
    }
}
