//! Organisations, practitioners and their roles.

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{
    document::{Resource, Stage, Target},
    element::Element,
    identity::{PersonMemo, Traits},
    ledger::{Known, Memo, only},
    loader::Loader,
    mask::Mask,
    report::Result,
    wording::{Wording, shortened},
};
use crate::{
    access::directory,
    audit::{Action, Event},
    domain::{OrganisationId, PersonId, Role, Set, StaffId, fold, limit},
    registry::{
        organisations,
        people::Person,
        staff::{self, StaffDetails},
    },
};

/// The job title of a practitioner of whose work the files have said nothing yet.
const UNKNOWN_JOB: &str = "Practitioner";

/// How words for a job begin. A file never confers a role that opens anything by itself, such as
/// `administrator` or `billing`.
const JOB_WORDS: [(Role, &[&str]); 7] = [
    (Role::Nurse, &["nurs", "midwi"]),
    (Role::Pharmacist, &["pharmac"]),
    (Role::LabTechnician, &["laborator", "technician", "phlebotom"]),
    (Role::Paramedic, &["paramedic", "ambulance"]),
    (Role::Dispatcher, &["dispatch"]),
    (Role::Secretary, &["secretar", "clerk", "reception"]),
    (Role::Coordinator, &["coordinat", "social", "admin", "manager", "dieti", "physio", "therap"]),
];

#[derive(Serialize, Deserialize)]
pub struct OrganisationMemo {
    name: String,
}

impl Memo for OrganisationMemo {
    const KIND: &'static str = "organisation";
    type Id = OrganisationId;
}

#[derive(Default, Serialize, Deserialize)]
pub struct StaffMemo {
    versions: Vec<Traits>,
}

impl Memo for StaffMemo {
    const KIND: &'static str = "staff";
    type Id = StaffId;
}

impl PersonMemo for StaffMemo {
    fn versions(&self) -> &[Traits] {
        &self.versions
    }
}

/// The job title and role that the concepts at `path` describe.
fn job(resource: &Value, path: &str) -> Option<(String, Set<Role>)> {
    let title = Wording::new(&Mask::default()).list(resource, path)?;
    let words = fold(&title);
    let fits = |stems: &[&str]| {
        words.split(' ').any(|word| stems.iter().any(|stem| word.starts_with(stem)))
    };
    let role = if words.split(' ').any(|word| word == "rn") {
        Role::Nurse
    } else {
        JOB_WORDS.iter().find(|(_, stems)| fits(stems)).map_or(Role::Doctor, |&(role, _)| role)
    };
    Some((shortened(&title, limit::NAME), [role].into()))
}

fn organisation_name(organisation: &Resource) -> Option<String> {
    organisation.json.string("name|alias").map(|name| shortened(name, limit::NAME))
}

impl Loader<'_> {
    pub async fn organisation(&mut self, resource: &Resource) -> Result<()> {
        if self.own_organisation(&resource.key).await?.is_some() {
            return Ok(());
        }
        let Some(name) = organisation_name(resource) else {
            return self.skip(resource, "it has no name");
        };
        let id = organisations::ensure(&mut self.ledger.work, &name).await?;
        let memo = self.ledger.get(id).await?.unwrap_or(OrganisationMemo { name });
        Ok(self.ledger.keep(&Known { id, memo }, &resource.keys()).await?)
    }

    pub async fn practitioner(&mut self, resource: &Resource) -> Result<()> {
        if self.own_staff(&resource.key).await?.is_some() {
            return Ok(());
        }
        let traits = Traits::of(resource)?;
        let known = self.recognise::<StaffMemo>(resource, &traits).await?;
        let has_left = resource.is_leaver();
        let mut known = match known {
            Some(known) => known,
            None if has_left => return self.skip(resource, "they are no longer active"),
            None => Known { id: self.enrol(resource, &traits).await?, memo: StaffMemo::default() },
        };
        if has_left {
            self.tally.note(resource, "is no longer active; an administrator should check");
        }
        self.add_version(resource, traits, &mut known.memo.versions);
        Ok(self.ledger.keep(&known, &resource.keys()).await?)
    }

    /// An inactive practitioner is skipped, unless a consent names them. They are then registered
    /// as deactivated, so that the rule is there if they ever come back.
    pub async fn register_leaver(&mut self, target: &Target<'_>) -> Result<()> {
        let run = self.run;
        let earlier = || {
            let named = run.leavers.iter().filter(|leaver| leaver.keys().contains(&target.key));
            only(named.unique_by(|leaver| &leaver.key).collect())
        };
        let Some(leaver) = target.resource.or_else(earlier).filter(|one| one.is_leaver()) else {
            return Ok(());
        };
        let traits = Traits::of(leaver)?;
        if self.own_staff(&leaver.key).await?.is_some()
            || self.recognise::<StaffMemo>(leaver, &traits).await?.is_some()
        {
            return Ok(());
        }
        let registered = self.tally.new.staff;
        let id = self.enrol(leaver, &traits).await?;
        // Otherwise they were registered by hand, and their standing is an administrator's business.
        if self.tally.new.staff > registered {
            let deactivate = sqlx::query("UPDATE staff SET active = 0 WHERE id = $1").bind(id);
            deactivate.execute(self.ledger.work.db()).await?;
            self.ledger
                .log(Event::new(Action::Deactivate).about(id.person()).detail("job"))
                .await?;
            self.tally.note(&leaver.key, "registered as deactivated, because a consent names them");
        }
        self.staff.remove(&target.key);
        let known = Known { id, memo: StaffMemo { versions: vec![traits] } };
        Ok(self.ledger.keep(&known, &leaver.keys()).await?)
    }

    /// Someone who was registered by hand under this name and address is the same person.
    async fn enrol(&mut self, resource: &Resource, traits: &Traits) -> Result<StaffId> {
        let (mut email, owner) = self.email(resource).await?;
        let mut id = PersonId::random();
        if let Some(owner) = owner {
            let imported = self.ledger.get::<StaffMemo>(owner.id.as_staff()).await?.is_some();
            if imported || !traits.goes_by(&owner.name) {
                self.note_address_taken(resource);
                email = None;
            } else if directory::staff(self.ledger.work.db(), owner.id.as_staff()).await?.is_some()
            {
                return Ok(owner.id.as_staff());
            } else {
                id = owner.id;
            }
        }
        let name = traits.names.first().map_or("Unnamed practitioner", String::as_str);
        let (job_title, roles) = job(&resource.json, "qualification.code")
            .unwrap_or_else(|| (UNKNOWN_JOB.to_owned(), [Role::Doctor].into()));
        let person = Person::new(name, email);
        let details = StaffDetails { person, roles, job_title, ..StaffDetails::default() };
        staff::create(&mut self.ledger.work, id, &details).await?;
        self.ledger.log(Event::new(Action::RegisterStaff).about(id).detail(&details.roles)).await?;
        self.tally.new.staff += 1;
        Ok(id.as_staff())
    }

    /// From here on, a reference to the role leads to its practitioner.
    pub async fn practitioner_role(&mut self, role: &Resource) -> Result<()> {
        if self.own_staff(&role.key).await?.is_some() {
            return Ok(());
        }
        let Some(&id) = self.staff_at(role, "practitioner").await?.first() else {
            return self.skip(role, "its practitioner has not been imported");
        };
        let is_new = self.ledger.find::<StaffMemo>(&role.key).await?.is_empty();
        if is_new && role.json["active"] != false {
            self.fill_in_job(id, role).await?;
        }
        let memo: StaffMemo = self.ledger.get(id).await?.unwrap_or_default();
        Ok(self.ledger.keep(&Known { id, memo }, &role.keys()).await?)
    }

    /// Supplies only what is unknown, so that an administrator's choices stand.
    async fn fill_in_job(&mut self, id: StaffId, role: &Resource) -> Result<()> {
        let Some(old) = directory::staff(self.ledger.work.db(), id).await? else { return Ok(()) };
        let unknown = old.job_title == UNKNOWN_JOB && old.roles == [Role::Doctor].into();
        let job = job(&role.json, "code").filter(|_| unknown);
        let employer = self.employer(role).await?.filter(|_| old.organisation.is_none());
        if job.is_none() && employer.is_none() {
            return Ok(());
        }
        let (job_title, roles) = job.unwrap_or((old.job_title, old.roles));
        let details = StaffDetails {
            person: Person::new(&old.name, old.email),
            roles,
            job_title,
            organisation: employer.or(old.organisation.map(|old| old.name)).unwrap_or_default(),
            department: old.department,
            supervisor: old.supervisor,
        };
        staff::store_job(&mut self.ledger.work, id, &details).await?;
        let event = Event::new(Action::ChangeStaff).about(id.person()).detail(&details.roles);
        Ok(self.ledger.log(event).await?)
    }

    async fn employer(&mut self, role: &Resource) -> Result<Option<String>> {
        let name = match self.document.targets(role, "organization", "Organization").pop() {
            Some(Target { resource: Some(resource), .. }) => organisation_name(resource),
            Some(Target { key, .. }) => {
                only(self.ledger.find::<OrganisationMemo>(&key).await?).map(|known| known.memo.name)
            }
            None => None,
        };
        let display = role.json.string("organization.display");
        Ok(name.or_else(|| display.map(|name| shortened(name, limit::NAME))))
    }

    /// The staff among those whom the references at `paths` name.
    pub async fn staff_at(&mut self, from: &Resource, paths: &str) -> Result<Vec<StaffId>> {
        let mut found = Vec::new();
        for target in self.document.targets(from, paths, "Practitioner") {
            found.extend(self.member_of_staff(from, target).await?);
        }
        Ok(found)
    }

    /// A practitioner who cannot be found is noted once for each file.
    pub async fn member_of_staff(
        &mut self,
        from: &Resource,
        target: Target<'_>,
    ) -> Result<Option<StaffId>> {
        if let Some(&known) = self.staff.get(&target.key) {
            return Ok(known);
        }
        if let Some(own) = self.own_staff(&target.key).await? {
            return Ok(Some(own));
        }
        let is_contained = from.contained.iter().any(|inner| inner.key == target.key);
        let inner = target.resource.filter(|_| is_contained);
        if let Some(inner) = inner.filter(|inner| inner.stage() == Stage::Practitioner) {
            self.practitioner(inner).await?;
        }
        let trusted = target.resource.is_some() || !self.run.refused.contains(&target.key);
        let known = only(self.ledger.find::<StaffMemo>(&target.key).await?);
        let id = known.filter(|_| trusted).map(|known| known.id);
        if id.is_none() && target.is_any(&["Practitioner", "PractitionerRole"]) {
            let key = &target.key;
            self.tally
                .note(from, format!("{key} is left out: it names no one imported practitioner"));
        }
        self.staff.insert(target.key, id);
        Ok(id)
    }
}
