//! Patients, and finding the patient whom a resource is about.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{
    document::Resource,
    element::Element,
    entries::{Draft, EntryMemo},
    identity::{PersonMemo, Traits},
    key::Key,
    layouts,
    ledger::{Known, Memo, only},
    loader::Loader,
    mask::Mask,
    report::{Fault, Result},
    wording::Wording,
};
use crate::{
    accounts::account::Login,
    audit::{Action, Event},
    domain::{Kind, Label, PatientId, PersonId, Set},
    registry::{
        patients::{self, PatientDetails},
        people::Person,
    },
};

#[derive(Default, Serialize, Deserialize)]
pub struct PatientMemo {
    versions: Vec<Traits>,
    labels: Set<Label>,
    deceased: bool,
}

impl Memo for PatientMemo {
    const KIND: &'static str = "patient";
    type Id = PatientId;
}

impl PersonMemo for PatientMemo {
    fn versions(&self) -> &[Traits] {
        &self.versions
    }
}

fn has_died(patient: &Value) -> bool {
    patient.first("deceased[x]").is_some_and(|deceased| *deceased != false && *deceased != "false")
}

impl Loader<'_> {
    pub async fn patient(&mut self, resource: &Resource) -> Result<()> {
        if self.own_patient(&resource.key).await?.is_some() {
            return Ok(());
        }
        let traits = Traits::of(resource)?;
        let known = self.recognise::<PatientMemo>(resource, &traits).await?;
        let mut known = match known {
            Some(known) => known,
            None => Known { id: self.register(resource, &traits).await?, memo: Default::default() },
        };
        let memo = &mut known.memo;
        if has_died(&resource.json)
            && !memo.deceased
            && !self.scene(known.id).await?.circle.patient.deceased
        {
            self.tally.note(resource, "has died; an administrator should update the register");
        }
        self.add_version(resource, traits, &mut memo.versions);
        memo.deceased |= has_died(&resource.json);
        memo.labels.extend(resource.own_labels.iter().cloned());
        self.ledger.keep(&known, &resource.keys()).await?;
        self.open_chart(&known);

        let named = self.staff_at(resource, "generalPractitioner").await?;
        self.chart(known.id).doctors.named.extend(named);
        self.personal_information(known.id, resource).await
    }

    async fn register(&mut self, resource: &Resource, traits: &Traits) -> Result<PatientId> {
        let (mut email, owner) = self.email(resource).await?;
        let mut id = PersonId::random();
        if let Some(owner) = owner {
            match self.owner_of_address(&owner, traits).await? {
                Owner::ThisPatient => return Ok(owner.id.as_patient()),
                Owner::ThisPerson => id = owner.id,
                Owner::SomeoneElse => {
                    self.note_address_taken(resource);
                    email = None;
                }
            }
        }
        let name = traits.names.first().map_or("Unnamed patient", String::as_str);
        if traits.names.is_empty() {
            self.tally.note(resource, format!("has no name, and is registered as \"{name}\""));
        }
        let details = PatientDetails {
            person: Person::new(name, email),
            born: traits.born(),
            deceased: has_died(&resource.json),
            ..PatientDetails::default()
        };
        patients::create(&mut self.ledger.work, id, &details).await?;
        self.ledger.log(Event::new(Action::RegisterPatient).patient(id.as_patient())).await?;
        self.tally.new.patients += 1;
        Ok(id.as_patient())
    }

    /// Families share addresses and hand names down, so a birth date must support the match.
    async fn owner_of_address(&mut self, owner: &Login, traits: &Traits) -> Result<Owner> {
        let (id, born) = (owner.id.as_patient(), traits.born());
        if !traits.goes_by(&owner.name) || self.ledger.get::<PatientMemo>(id).await?.is_some() {
            return Ok(Owner::SomeoneElse);
        }
        Ok(match self.ledger.work.scene(id).await? {
            Some(scene) if born.is_some() && scene.circle.patient.born == born => {
                Owner::ThisPatient
            }
            None if self.ledger.work.env.is_of_age(born) => Owner::ThisPerson,
            _ => Owner::SomeoneElse,
        })
    }

    /// The one entry that may say who the patient is.
    async fn personal_information(
        &mut self,
        patient: PatientId,
        resource: &Resource,
    ) -> Result<()> {
        let lines = Wording::new(&Mask::default()).lines(&resource.json, layouts::PERSONAL_DETAILS);
        if lines.is_empty() {
            return Ok(());
        }
        let key = Key::new(&format!("urn:carecircle:personal-information:{patient}"));
        let draft = Draft {
            keys: vec![key.clone()],
            key,
            kind: Kind::PersonalInformation,
            title: "Personal details".to_owned(),
            body: lines.join("\n"),
            dated: None,
            author: None,
            memo: EntryMemo::new(patient, resource),
        };
        self.write(resource, draft).await
    }

    /// A patient of ours, whose name is kept out of imported text like any other's.
    async fn registered(&mut self, id: PatientId) -> Result<Known<PatientMemo>> {
        let mut memo: PatientMemo = self.ledger.get(id).await?.unwrap_or_default();
        memo.versions.push(Traits::named(self.scene(id).await?.circle.patient.name));
        Ok(Known { id, memo })
    }

    fn open_chart(&mut self, Known { id, memo }: &Known<PatientMemo>) {
        let chart = self.chart(*id);
        chart.mask = Mask::of(&memo.versions);
        chart.labels = memo.labels.clone();
        chart.deceased = memo.deceased;
    }

    /// The patient whom a resource is about. It is `None`, and the resource is skipped, where it
    /// is about something else. A patient who cannot be found makes the file unusable.
    pub async fn subject(&mut self, resource: &Resource) -> Result<Option<PatientId>> {
        let target = self.document.subject(resource);
        let Some(target) = target.filter(|target| !target.is_any(&["Group", "Device", "Location"]))
        else {
            return self.skip(resource, "it refers to no patient").map(|()| None);
        };
        let key = target.key;
        if let Some(&id) = self.patients.get(&key) {
            return Ok(Some(id));
        }
        let refuse = |cause: &str| Fault::unusable(format!("its patient, {key}, {cause}"));
        if resource.contained.iter().any(|inner| inner.key == key) {
            return self.skip(resource, "its patient is only contained in it").map(|()| None);
        }
        if target.resource.is_none() && self.run.refused.contains(&key) {
            return Err(refuse("is in a file that was refused"));
        }
        let found = match self.own_patient(&key).await? {
            Some(id) => vec![self.registered(id).await?],
            None => self.ledger.find::<PatientMemo>(&key).await?,
        };
        if found.is_empty() {
            return Err(refuse("is neither in these files nor imported already"));
        }
        let known = only(found).ok_or_else(|| refuse("could be one of several people"))?;
        self.open_chart(&known);
        self.patients.insert(key, known.id);
        Ok(Some(known.id))
    }
}

/// Who has the email address that a new patient brings.
enum Owner {
    /// Registered by hand already.
    ThisPatient,
    /// So far only a member of staff or a proxy.
    ThisPerson,
    SomeoneElse,
}
