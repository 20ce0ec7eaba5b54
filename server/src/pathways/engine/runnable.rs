//! The checks that a pathway must pass before a case can follow it.

use itertools::Itertools;

use super::{
    Unsound, contradictions,
    net::{Net, PlaceId},
    overlap::Overlap,
    soundness,
};
use crate::{
    domain::{Role, RoleRules, Set, limit},
    pathways::model::{Duty, Mistake, Omission, Pathway, ReleaseId, Step, StepId},
};

/// A pathway with real staff roles, a sound flow and constraints that can be met.
#[derive(Debug, Clone)]
pub struct Runnable {
    pathway: Pathway,
    duties: Vec<Duty>,
    net: Net,
    overlap: Overlap,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error(transparent)]
    Mistake(Mistake),
    #[error("cannot run {0}")]
    Unsupported(Omission),
    #[error("the pathway needs a `name`")]
    Unnamed,
    #[error("the pathway has no tasks")]
    NoTasks,
    #[error("the name of {0} is longer than {max} characters", max = limit::TITLE)]
    LongName(String),
    #[error("task `{0}` needs a `role`")]
    NoRole(StepId),
    #[error("task `{task}` has the role `{role}`, which is not one of {}", .known.iter().join(", "))]
    UnknownRole { task: StepId, role: String, known: Set<Role> },
    #[error(transparent)]
    Unsound(Unsound),
    #[error("a constraint is released by `{0}`, but no step of the flow has `release: {0}`")]
    NeverReleased(ReleaseId),
    #[error("the flow releases `{0}`, but no constraint has `release: {0}`")]
    ReleasesNothing(ReleaseId),
    #[error(
        "`{}` and `{}` need both the same person and different people: {}",
        .tasks[0], .tasks[1], .constraints.iter().join("; ")
    )]
    Contradiction { tasks: [StepId; 2], constraints: Vec<Duty> },
}

/// Everything that stands in the way of activating a pathway.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.iter().join("\n"))]
pub struct Faults(pub Vec<Fault>);

impl Runnable {
    /// For a hospital that has only the shipped staff roles.
    pub fn new(pathway: Pathway) -> Result<Self, Faults> {
        Self::with_roles(pathway, &RoleRules::default().all())
    }

    pub fn with_roles(pathway: Pathway, roles: &Set<Role>) -> Result<Self, Faults> {
        let references =
            pathway.check_references().and_then(|()| pathway.check_flow(&pathway.steps()));
        references.map_err(|mistake| Faults(vec![Fault::Mistake(mistake)]))?;

        let duties = pathway.duties();
        let mut faults = naming_faults(&pathway);
        faults.extend(role_faults(&pathway, roles));
        faults.extend(release_faults(&pathway, &duties));
        // A flow with parts missing would only repeat what `unsupported` says.
        let analysed = if pathway.unsupported.is_empty() {
            let unsound = |found: Vec<_>| found.into_iter().map(Fault::Unsound).collect_vec();
            soundness::analyse(&pathway).map_err(unsound)
        } else {
            Err(pathway.unsupported.iter().cloned().map(Fault::Unsupported).collect())
        };
        let (net, overlap) = analysed.map_err(|first| Faults([&first[..], &faults].concat()))?;

        let runnable = Self { pathway, duties, net, overlap };
        faults.extend(contradictions::find(&runnable.duties, |duty, a, b| {
            runnable.can_follow(duty, a, b) || runnable.can_follow(duty, b, a)
        }));
        if faults.is_empty() { Ok(runnable) } else { Err(Faults(faults)) }
    }

    pub fn pathway(&self) -> &Pathway {
        &self.pathway
    }

    pub fn duties(&self) -> &[Duty] {
        &self.duties
    }

    pub(in crate::pathways) fn net(&self) -> &Net {
        &self.net
    }

    /// Whether `then` can be done after `first` while `duty` still remembers `first`.
    pub(super) fn can_follow(&self, duty: &Duty, first: &StepId, then: &StepId) -> bool {
        let places = self.net.place_of(first).zip(self.net.place_of(then));
        places.is_some_and(|(first, then)| {
            let tokens = self.overlap.beside(first).ones().chain([first]);
            self.net.reach(tokens, |place| place.fires(duty.release()))[then]
        })
    }

    /// The places that release `duty` in parallel with one of its tasks, so that the order in
    /// which people work decides what it remembers.
    pub(in crate::pathways) fn racing_releases(&self, duty: &Duty) -> Vec<PlaceId> {
        let tasks = duty.tasks().filter_map(|task| self.net.place_of(task));
        let beside = tasks.flat_map(|task| self.overlap.beside(task).ones());
        beside.filter(|&place| self.net.places[place].fires(duty.release())).unique().collect()
    }
}

fn naming_faults(pathway: &Pathway) -> Vec<Fault> {
    let is_long = |name: &str| name.chars().count() > limit::TITLE;
    let long_tasks = pathway.tasks.keys().filter(|task| is_long(pathway.title(task)));
    let whole = [
        pathway.name.trim().is_empty().then_some(Fault::Unnamed),
        is_long(&pathway.name).then(|| Fault::LongName("the pathway".to_owned())),
        pathway.tasks.is_empty().then_some(Fault::NoTasks),
    ];
    let long_tasks = long_tasks.map(|task| Fault::LongName(format!("task `{task}`")));
    whole.into_iter().flatten().chain(long_tasks).collect()
}

fn role_faults(pathway: &Pathway, roles: &Set<Role>) -> impl Iterator<Item = Fault> {
    let unstaffed = pathway
        .tasks
        .iter()
        .filter(|(_, task)| task.staff_role().is_none_or(|role| !roles.contains(&role)));
    unstaffed.map(|(id, task)| match task.role.clone() {
        Some(role) => Fault::UnknownRole { task: id.clone(), role, known: roles.clone() },
        None => Fault::NoRole(id.clone()),
    })
}

fn release_faults(pathway: &Pathway, duties: &[Duty]) -> Vec<Fault> {
    let steps = pathway.steps();
    let fired = steps.values().filter_map(Step::release).unique().collect_vec();
    let awaited = duties.iter().filter_map(Duty::release).unique().collect_vec();
    let never = awaited.iter().filter(|event| !fired.contains(event));
    let idle = fired.iter().filter(|event| !awaited.contains(event));
    let never = never.map(|&event| Fault::NeverReleased(event.clone()));
    never.chain(idle.map(|&event| Fault::ReleasesNothing(event.clone()))).collect()
}
