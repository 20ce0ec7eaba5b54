//! Who would gain or lose access by a change of policy. Both policies are put to the same
//! questions: every member of staff, in each part that they play today, on every sort of entry,
//! at the times and places that either policy tells apart.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    net::IpAddr,
};

use jiff::{ToSpan, civil::Time};

use crate::{
    access::{
        Caller, Error, Gate, Hospital, Result,
        directory::{self, StaffRow},
    },
    audit::Action,
    decision::{Asker, Environment, Policy, window},
    domain::*,
};

/// Past this many combinations of time and place, an even sample of them is tried.
const MOST_OCCASIONS: usize = 48;

/// How someone comes to a patient.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Footing {
    /// With no part in the patient's care.
    AnyPatient,
    /// As primary doctor, or by a grant.
    Personal,
    /// As the patient or a proxy.
    Own,
    Team(TeamRole),
    Emergency,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shift {
    Gains,
    Loses,
    /// Access stays, with different obligations.
    OtherChecks,
}

/// With the kinds that it concerns.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Difference {
    pub shift: Shift,
    pub footing: Footing,
    pub operation: Operation,
    /// If not, only at some times, from some places or for some entries of the kind.
    pub always: bool,
}

pub type Differences = BTreeMap<Difference, Set<Kind>>;

#[derive(Debug, Clone)]
pub struct Impact {
    /// People who are affected alike, by name.
    pub groups: Vec<(Vec<String>, Differences)>,
    pub sampled: bool,
}

pub async fn of(hospital: &Hospital, caller: &Caller, cedar: &str) -> Result<Impact> {
    let mut work =
        Gate::open(hospital, caller, Action::ViewPolicy).await?.admit_administrator().await?;
    let staff =
        directory::select_staff().push("AND s.active = 1 AND p.active = 1 ORDER BY p.search");
    let staff: Vec<StaffRow> = staff.all(work.db()).await?;
    let parts: Vec<(StaffId, Option<TeamRole>)> = sqlx::query_as(
        "SELECT staff_id, role FROM memberships
         WHERE role IS NOT NULL AND ended_at IS NULL AND (until IS NULL OR until > $1)
         UNION SELECT primary_doctor_id, NULL FROM patients WHERE primary_doctor_id IS NOT NULL
         UNION SELECT grantee_id, NULL FROM rules WHERE granted_until > $1",
    )
    .bind(work.now())
    .fetch_all(work.db())
    .await?;
    let acute: Vec<StaffId> = sqlx::query_scalar("SELECT DISTINCT staff_id FROM acute_members")
        .fetch_all(work.db())
        .await?;
    let (old, env, cedar) = (work.policy.clone(), work.env.clone(), cedar.to_owned());
    work.commit().await?;

    let mut footings: HashMap<StaffId, BTreeSet<Footing>> = HashMap::new();
    for (id, role) in parts {
        footings.entry(id).or_default().insert(role.map_or(Footing::Personal, Footing::Team));
    }
    let people = staff.into_iter().map(Staff::from).map(move |staff| {
        let mut theirs = footings.remove(&staff.id).unwrap_or_default();
        theirs.insert(Footing::AnyPatient);
        theirs.extend(acute.contains(&staff.id).then_some(Footing::Emergency));
        (staff, theirs)
    });
    let compare = move || Trial::new(&old, &Policy::stored(&cedar), &env).run(people);
    tokio::task::spawn_blocking(compare).await.map_err(Error::internal)
}

struct Trial<'a> {
    policies: [&'a Policy; 2],
    occasions: Vec<Environment>,
    entries: Vec<EntryFacts>,
    sampled: bool,
}

impl<'a> Trial<'a> {
    fn new(old: &'a Policy, new: &'a Policy, env: &Environment) -> Self {
        let vocabularies = [&old.vocabulary, &new.vocabulary];
        let speaks_of =
            |attribute: &str| vocabularies.iter().any(|vocabulary| vocabulary.speaks_of(attribute));
        let mut minutes = BTreeSet::from([0]);
        if speaks_of("minuteOfDay") {
            let bounds = vocabularies.iter().flat_map(|vocabulary| &vocabulary.numbers);
            minutes.extend(
                bounds
                    .flat_map(|&bound| [bound, bound.saturating_add(1)])
                    .filter(|minute| (0..24 * 60).contains(minute)),
            );
        }
        let addresses: BTreeSet<Option<IpAddr>> =
            vocabularies.iter().flat_map(|vocabulary| vocabulary.addresses()).collect();
        let mut occasions = Vec::new();
        for days in 0..if speaks_of("weekday") { 7 } else { 1 } {
            for &minute in &minutes {
                let time = env
                    .today()
                    .saturating_add(days.days())
                    .to_datetime(Time::midnight().saturating_add(minute.minutes()));
                let now = Moment::at_local(time, &env.settings.time_zone);
                occasions.extend(addresses.iter().map(|&address| Environment {
                    now,
                    address,
                    ..env.clone()
                }));
            }
        }
        let (count, sampled) = (occasions.len(), occasions.len() > MOST_OCCASIONS);
        if sampled {
            occasions = (0..MOST_OCCASIONS)
                .map(|index| occasions[index * count / MOST_OCCASIONS].clone())
                .collect();
        }

        let named = vocabularies
            .iter()
            .flat_map(|vocabulary| &vocabulary.strings)
            .filter(|_| speaks_of("labels"));
        let labels: BTreeSet<Label> = named
            .filter_map(|text| text.parse().ok().filter(|label: &Label| label.code() == text))
            .collect();
        let mut entries = Vec::new();
        for &kind in Kind::ALL {
            let plain = EntryFacts::of_kind(kind);
            entries.extend(
                kind.is_protected().then(|| EntryFacts { made_private: true, ..plain.clone() }),
            );
            entries.extend(
                labels
                    .iter()
                    .map(|label| EntryFacts { labels: [label.clone()].into(), ..plain.clone() }),
            );
            entries.push(plain);
        }
        Self { policies: [old, new], occasions, entries, sampled }
    }

    fn run(&self, people: impl Iterator<Item = (Staff, BTreeSet<Footing>)>) -> Impact {
        let mut groups: Vec<(Vec<String>, Differences)> = Vec::new();
        let mut note = |name: String, differences: Differences| match groups
            .iter_mut()
            .find(|(_, known)| *known == differences)
        {
            Some((names, _)) => names.push(name),
            None if differences.is_empty() => {}
            None => groups.push((vec![name], differences)),
        };
        // People whom no rule can tell apart are tried once.
        let mut tried: HashMap<_, Differences> = HashMap::new();
        let speaks_of = |attribute: &str| {
            self.policies.iter().any(|policy| policy.vocabulary.speaks_of(attribute))
        };
        for (staff, footings) in people {
            let singled_out = self
                .policies
                .iter()
                .any(|policy| !policy.rules_naming(staff.id.person()).is_empty());
            let likeness = (
                staff.roles.clone(),
                speaks_of("department").then(|| staff.department.clone()),
                speaks_of("organisation").then(|| {
                    staff.organisation.as_ref().map(|organisation| organisation.name.clone())
                }),
                singled_out.then_some(staff.id),
            );
            let (name, asker, mut all) =
                (staff.name.clone(), Asker::Staff(staff), Differences::new());
            for footing in footings {
                let key = (likeness.clone(), footing);
                all.extend(
                    tried.entry(key).or_insert_with(|| self.compare(&asker, footing)).clone(),
                );
            }
            note(name, all);
        }
        let anyone = PersonId::random();
        note(
            "Every patient".to_owned(),
            self.compare(&Asker::Patient { person: anyone, born: None }, Footing::Own),
        );
        note(
            "Every guardian and representative".to_owned(),
            self.compare(&Asker::Proxy(anyone), Footing::Own),
        );
        Impact { groups, sampled: self.sampled }
    }

    fn compare(&self, asker: &Asker, footing: Footing) -> Differences {
        let team_roles: Set<TeamRole> =
            if let Footing::Team(role) = footing { [role].into() } else { Set::default() };
        let mut differences = Differences::new();
        for &operation in Operation::ALL {
            for entries in self.entries.chunk_by(|a, b| a.kind == b.kind) {
                let kind = entries[0].kind;
                let has_ground = match footing {
                    Footing::Team(_) if !kind.is_clinical() => continue,
                    Footing::Own if operation == Operation::Write => continue,
                    Footing::AnyPatient | Footing::Team(_) => false,
                    Footing::Personal => kind.is_clinical(),
                    Footing::Own => true,
                    Footing::Emergency => window::covers(kind),
                };
                let cases = entries
                    .iter()
                    .flat_map(|entry| self.occasions.iter().map(move |env| (entry, env)));
                let shifts = cases.map(|(entry, env)| {
                    let [old, new] = self.policies.map(|policy| {
                        let stance = policy.stance(
                            asker,
                            env,
                            operation,
                            entry,
                            &team_roles,
                            footing == Footing::Emergency,
                        );
                        (!stance.prohibits && (has_ground || stance.gives_ground))
                            .then_some(stance.obligations)
                    });
                    match (old, new) {
                        (None, Some(_)) => Some(Shift::Gains),
                        (Some(_), None) => Some(Shift::Loses),
                        (old, new) => (old != new).then_some(Shift::OtherChecks),
                    }
                });
                let shifts: BTreeSet<Option<Shift>> = shifts.collect();
                for &shift in shifts.iter().flatten() {
                    differences
                        .entry(Difference { shift, footing, operation, always: shifts.len() == 1 })
                        .or_default()
                        .insert(kind);
                }
            }
        }
        differences
    }
}
