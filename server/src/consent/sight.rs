//! Who can see what, asked of the real decision module on each person's behalf.

use std::collections::BTreeSet;

use jiff::SignedDuration;

use super::overview::Overview;
use crate::{
    access::Scene,
    decision::{Asker, Decision, Environment, Facts, Judge, Reason, teams},
    domain::*,
    records::Heading,
};

/// Someone whose access a patient can be shown.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Viewer {
    Person(Staff),
    /// Anyone with a role to which a hospital rule opens part of every record.
    AnyWith(Role),
}

impl Viewer {
    pub fn id(&self) -> Option<StaffId> {
        match self {
            Self::Person(staff) => Some(staff.id),
            Self::AnyWith(_) => None,
        }
    }

    /// `organisation` is where the stand-in for a role works.
    pub(super) fn asker(&self, organisation: Option<OrganisationId>) -> Asker {
        Asker::from_staff(match self {
            Self::Person(staff) => staff.clone(),
            Self::AnyWith(role) => Staff {
                organisation: organisation.map(|id| Organisation { id, name: String::new() }),
                ..Staff::with_role(*role)
            },
        })
    }
}

/// What one viewer may do with one entry.
#[derive(Debug, Clone)]
pub struct Access<'a> {
    pub entry: &'a Heading,
    pub read: Decision,
    pub write: Decision,
    /// Whether it is shared with an open case in which they are in force.
    pub shared_with_their_team: bool,
}

/// What one viewer may do with the whole record.
#[derive(Debug, Clone)]
pub struct Sight<'a> {
    /// In the order of the entries that it was worked out for.
    pub entries: Vec<Access<'a>>,
    /// The kinds of which they could read a new, unshared entry.
    pub reads_new: Set<Kind>,
    /// The kinds that they could add, in the record or in one of their cases.
    pub adds: Set<Kind>,
    pub knows_name: bool,
}

/// What one viewer may read, kind by kind. It takes a fraction of the work of a [`Sight`].
#[derive(Debug, Clone)]
pub(crate) struct Reach {
    /// The kinds of which they can read an entry, or could read a new one.
    pub open: Set<Kind>,
    /// The kinds of which they cannot read some entry.
    pub closed: Set<Kind>,
    pub knows_name: bool,
}

/// Staff can go to another network and can give a reason, so the patient is shown what they could
/// see at best.
struct AtBest<'a>(Vec<Judge<'a>>);

impl<'a> AtBest<'a> {
    fn new(scene: &'a Scene, asker: &'a Asker, places: &'a [Environment]) -> Self {
        let judge = |env| Judge::new(Facts { asker, env, ..scene.facts() }, &scene.policy);
        Self(places.iter().map(|env| judge(env).with_purpose(true)).collect())
    }

    fn reads_new(&self) -> Set<Kind> {
        let reads = |&kind: &Kind| self.permits(Operation::Read, &EntryFacts::of_kind(kind));
        Kind::ALL.iter().copied().filter(reads).collect()
    }

    fn decide(&self, operation: Operation, entry: &EntryFacts) -> Decision {
        let decisions = self.0.iter().map(|judge| judge.decide(operation, entry));
        let best = decisions
            .min_by_key(|decision| (decision.outcome, decision.because(Reason::HospitalForbids)));
        best.unwrap_or_else(|| Decision::deny(Reason::NoGround))
    }

    fn permits(&self, operation: Operation, entry: &EntryFacts) -> bool {
        self.decide(operation, entry).permits()
    }
}

impl<'a> Sight<'a> {
    /// `facts` holds each entry's facts as they would be, in the order of `entries`.
    pub(super) fn of(
        scene: &Scene,
        asker: &Asker,
        entries: &'a [Heading],
        facts: &[EntryFacts],
    ) -> Self {
        let theirs = Facts { asker, ..scene.facts() };
        let places = scene.policy.places(&scene.env);
        let judge = AtBest::new(scene, asker, &places);
        let in_force =
            |case: &&Case| theirs.staff().is_ok_and(|staff| case.role_of(staff.id).is_some());
        let teams: Vec<CaseId> =
            scene.circle.open_cases().filter(in_force).map(|case| case.id).collect();
        let entries = entries.iter().zip(facts).map(|(entry, facts)| Access {
            entry,
            read: judge.decide(Operation::Read, facts),
            write: judge.decide(Operation::Write, facts),
            shared_with_their_team: teams.iter().any(|case| facts.shared_with.contains(case)),
        });
        let cases = scene.circle.open_cases().map(|case| Some(case.id));
        let places: Vec<Option<CaseId>> = cases.chain([None]).collect();
        let adds = |&kind: &Kind| {
            let mut fitting = places.iter().filter(|case| case.is_none() || kind.is_clinical());
            fitting
                .any(|&case| judge.permits(Operation::Write, &EntryFacts::written_in(kind, case)))
        };
        let reads_new = judge.reads_new();
        Self {
            entries: entries.collect(),
            adds: Kind::ALL.iter().copied().filter(adds).collect(),
            knows_name: knows_name(scene, asker, &reads_new),
            reads_new,
        }
    }

    pub fn readable(&self) -> impl Iterator<Item = &'a Heading> {
        self.entries.iter().filter(|access| access.read.permits()).map(|access| access.entry)
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Access<'a>> {
        self.entries.iter().filter(move |access| access.entry.facts.kind == kind)
    }
}

fn knows_name(scene: &Scene, asker: &Asker, reads_new: &Set<Kind>) -> bool {
    !reads_new.is_empty()
        || asker.staff().is_ok_and(|staff| teams::knows_patient(&scene.circle, staff.id))
}

impl Overview {
    /// The primary doctor, then members, then those whom a rule lets in, then roles.
    pub fn viewers(&self) -> Vec<Viewer> {
        self.viewers_with(None)
    }

    pub(super) fn viewers_with(&self, also: Option<StaffId>) -> Vec<Viewer> {
        let Scene { circle, env, policy, .. } = &self.scene;
        let members = circle.memberships().map(|(_, member)| member.staff);
        // Being named in a restriction is no part in anyone's care, and so no reason to be listed.
        let by_role = |id: StaffId| {
            self.staff(id).is_some_and(|staff| {
                policy.permits_by_role_somewhere(&Asker::from_staff(staff.clone()), env)
            })
        };
        let named = self.rules().filter_map(|rule| {
            rule.terms.person().filter(|&id| !rule.terms.is_restriction() || by_role(id))
        });
        let mut seen = BTreeSet::new();
        let people = circle.acting_doctor().into_iter().chain(members).chain(named).chain(also);
        let people = people.filter(|id| seen.insert(*id)).filter_map(|id| self.staff(id));
        let roles =
            env.settings.roles.all().iter().map(|&role| Viewer::AnyWith(role)).collect::<Vec<_>>();
        let roles = roles
            .into_iter()
            .filter(|viewer| policy.permits_by_role_somewhere(&viewer.asker(None), env));
        people.filter(|staff| staff.active).cloned().map(Viewer::Person).chain(roles).collect()
    }

    /// The kinds that the patient's side can be shown.
    pub fn kinds(&self) -> Vec<Kind> {
        let judge = self.scene.judge();
        Kind::ALL
            .iter()
            .copied()
            .filter(|&kind| judge.permits(Operation::Read, &EntryFacts::of_kind(kind)))
            .collect()
    }

    pub fn sight(&self, viewer: &Viewer) -> Sight<'_> {
        self.sight_in(&self.scene, &viewer.asker(None), &self.facts())
    }

    /// `kinds` are [those that can be shown](Overview::kinds).
    pub(crate) fn reach(&self, viewer: &Viewer, kinds: &[Kind]) -> Reach {
        let (scene, asker) = (&self.scene, viewer.asker(None));
        let places = scene.policy.places(&scene.env);
        let judge = AtBest::new(scene, &asker, &places);
        let reads_new = judge.reads_new();
        let mut reach = Reach {
            open: kinds.iter().copied().filter(|kind| reads_new.contains(kind)).collect(),
            closed: Set::default(),
            knows_name: knows_name(scene, &asker, &reads_new),
        };
        for entry in scene.circle.group(self.entries.iter().map(|heading| &heading.facts)).firsts {
            let is_open = judge.permits(Operation::Read, entry);
            if is_open { &mut reach.open } else { &mut reach.closed }.insert(entry.kind);
        }
        reach
    }

    /// What the person asked about would see, were this one request approved and were they at
    /// work on each of their tasks in that case.
    pub fn sight_once_approved(&self, request: RequestId) -> Option<Sight<'_>> {
        let (team, waiting) = self.scene.circle.waiting(request)?;
        let viewer = Viewer::Person(self.staff(waiting.staff)?.clone());
        let mut scene = self.scene.clone();
        let members = scene.circle.cases.iter_mut().flat_map(|case| &mut case.members);
        for member in members.filter(|member| member.id == waiting.id) {
            member.role = member.request.take().map(|request| request.role);
        }
        let cases = scene.circle.cases.iter_mut().filter(|case| case.id == team.id);
        // A role that only advises sends the tasks back.
        let keeps_tasks = waiting.held_or_awaited().last().is_some_and(|role| !role.is_advisory());
        let until = scene.env.now.plus(SignedDuration::from_secs(1));
        for task in cases
            .flat_map(|case| &mut case.tasks)
            .filter(|task| task.assignee == Some(waiting.staff))
        {
            task.times_out_at = keeps_tasks.then_some(until);
        }
        Some(self.sight_in(&scene, &viewer.asker(None), &self.facts()))
    }

    pub(super) fn facts(&self) -> Vec<EntryFacts> {
        self.entries.iter().map(|heading| heading.facts.clone()).collect()
    }

    pub(super) fn sight_in(&self, scene: &Scene, asker: &Asker, facts: &[EntryFacts]) -> Sight<'_> {
        let kinds = self.kinds();
        let shown =
            |all: Set<Kind>| all.iter().copied().filter(|kind| kinds.contains(kind)).collect();
        let sight = Sight::of(scene, asker, &self.entries, facts);
        Sight { reads_new: shown(sight.reads_new), adds: shown(sight.adds), ..sight }
    }
}
