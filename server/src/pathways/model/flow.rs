//! The order of a pathway: each step, and what follows it.

use std::{borrow::Cow, fmt, iter};

use indexmap::IndexMap;
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{
        self, IntoDeserializer,
        value::{MapAccessDeserializer, SeqAccessDeserializer},
    },
};

use super::{OneOrMany, Pathway, ReleaseId, StepId};

pub type Flow = IndexMap<StepId, Step>;

/// Several steps run side by side, and `end` ends a branch.
type Next = OneOrMany<StepId>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Step {
    /// What follows the start or a task. Under any other name, a junction that takes no time.
    Then(Next),
    /// A person picks one answer. One that leads back makes a loop.
    Choice {
        ask: String,
        answers: IndexMap<String, Next>,
    },
    /// Goes on once a branch has arrived from each of these steps.
    Join {
        wait_for: Vec<StepId>,
        then: Next,
    },
    Release {
        release: ReleaseId,
        then: Next,
    },
}

impl Step {
    /// The ways on: one for each answer of a choice, and otherwise just one.
    pub fn outcomes(&self) -> Vec<&Next> {
        match self {
            Self::Choice { answers, .. } => answers.values().collect(),
            Self::Then(then) | Self::Join { then, .. } | Self::Release { then, .. } => vec![then],
        }
    }

    pub fn outcomes_mut(&mut self) -> Vec<&mut Next> {
        match self {
            Self::Choice { answers, .. } => answers.values_mut().collect(),
            Self::Then(then) | Self::Join { then, .. } | Self::Release { then, .. } => vec![then],
        }
    }

    pub fn targets(&self) -> impl Iterator<Item = &StepId> {
        self.outcomes().into_iter().flat_map(|next| next.iter())
    }

    /// The steps of `flow` from which `id` can follow directly.
    pub fn leading_to(flow: &Flow, id: &StepId) -> Vec<StepId> {
        let before = flow.iter().filter(|(_, step)| step.targets().any(|to| to == id));
        before.map(|(from, _)| from.clone()).collect()
    }

    pub fn release(&self) -> Option<&ReleaseId> {
        match self {
            Self::Release { release, .. } => Some(release),
            _ => None,
        }
    }
}

impl Pathway {
    /// The flow as stated, or else the tasks one after another.
    pub fn steps(&self) -> Cow<'_, Flow> {
        let in_order = || {
            let from = iter::once(StepId::start()).chain(self.tasks.keys().cloned());
            let to = self.tasks.keys().cloned().chain([StepId::end()]);
            Cow::Owned(from.zip(to.map(|next| Step::Then(Next::one(next)))).collect())
        };
        self.flow.as_ref().map_or_else(in_order, Cow::Borrowed)
    }
}

/// A step written as a mapping, whose keys tell which kind it is.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Keys {
    #[serde(skip_serializing_if = "Option::is_none")]
    ask: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    answers: Option<IndexMap<String, Next>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    wait_for: Option<Vec<StepId>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    release: Option<ReleaseId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    then: Option<Next>,
}

impl Keys {
    fn into_step(self) -> Option<Step> {
        match (self.ask, self.answers, self.wait_for, self.release, self.then) {
            (Some(ask), Some(answers), None, None, None) => Some(Step::Choice { ask, answers }),
            (None, None, Some(wait_for), None, Some(then)) => Some(Step::Join { wait_for, then }),
            (None, None, None, Some(release), Some(then)) => Some(Step::Release { release, then }),
            (None, None, None, None, Some(then)) => Some(Step::Then(then)),
            _ => None,
        }
    }
}

impl Serialize for Step {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let none = Keys::default();
        let keys = match self.clone() {
            Self::Then(next) => return next.serialize(serializer),
            Self::Choice { ask, answers } => {
                Keys { ask: Some(ask), answers: Some(answers), ..none }
            }
            Self::Join { wait_for, then } => {
                Keys { wait_for: Some(wait_for), then: Some(then), ..none }
            }
            Self::Release { release, then } => {
                Keys { release: Some(release), then: Some(then), ..none }
            }
        };
        keys.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Step {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;

        impl<'de> de::Visitor<'de> for Visitor {
            type Value = Step;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("the next step, a list of them, or a choice, join or release")
            }

            fn visit_str<E: de::Error>(self, next: &str) -> Result<Step, E> {
                Next::deserialize(next.into_deserializer()).map(Step::Then)
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, next: A) -> Result<Step, A::Error> {
                Next::deserialize(SeqAccessDeserializer::new(next)).map(Step::Then)
            }

            fn visit_map<A: de::MapAccess<'de>>(self, keys: A) -> Result<Step, A::Error> {
                Keys::deserialize(MapAccessDeserializer::new(keys))?.into_step().ok_or_else(|| {
                    de::Error::custom(
                        "a step has `ask` and `answers`, `wait_for` and `then`, or `release` and `then`",
                    )
                })
            }
        }

        deserializer.deserialize_any(Visitor)
    }
}
