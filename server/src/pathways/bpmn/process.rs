//! Turning the processes of a model into tasks and one flat flow.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use itertools::Itertools;

use super::{
    BpmnError,
    elements::{Element, Part},
};
use crate::pathways::{
    engine::Unsound,
    model::{Flow, MOST_STEPS, Mistake, OneOrMany, Pathway, Step, StepId, Task},
};

/// Before events and merges are bypassed, a model may have this many times [`MOST_STEPS`].
const SLACK: usize = 3;

pub struct Importer<'a> {
    pub pathway: Pathway,
    root: Element<'a>,
    by_id: HashMap<String, Element<'a>>,
    /// The name of the innermost named lane that holds each element.
    lanes: HashMap<String, String>,
    flow: Flow,
}

/// A process or sub-process, as seen from its steps.
struct Level<'a> {
    outgoing: HashMap<&'a str, Vec<Element<'a>>>,
    incoming: HashMap<&'a str, usize>,
    /// Where a branch goes when it ends here.
    exit: StepId,
    /// For steps that no lane holds themselves.
    role: Option<String>,
}

impl<'a> Importer<'a> {
    pub fn new(root: Element<'a>) -> Result<Self, BpmnError> {
        let mut by_id = HashMap::new();
        for element in root.descendants().filter(|element| element.part().is_step()) {
            if by_id.insert(element.id(), element).is_some() {
                return Err(BpmnError::RepeatedId { line: element.line(), id: element.id() });
            }
        }
        if by_id.len() > SLACK * MOST_STEPS {
            return Err(Mistake::TooManySteps(by_id.len()).into());
        }
        let mut lanes = HashMap::new();
        for lane in root.descendants().filter(|element| element.tag() == "lane") {
            let members = lane.all("flowNodeRef").filter_map(Element::text);
            lanes.extend(members.filter_map(|member| Some((member, lane.name()?))));
        }
        Ok(Self { pathway: Pathway::default(), root, by_id, lanes, flow: Flow::new() })
    }

    /// Fills in the pathway, and returns its flow.
    pub fn read_model(&mut self) -> Flow {
        let processes =
            self.root.all("process").filter(|process| process.has_steps()).collect_vec();
        self.flow.insert(StepId::start(), Step::Then(OneOrMany::one(StepId::end())));
        let mut entries = Vec::new();
        for (number, &process) in processes.iter().enumerate() {
            if number > 0 {
                self.refuse(process, "a pathway is one process; use lanes in place of pools");
            }
            entries.extend(self.read_level(process, StepId::end(), None));
        }
        if !entries.is_empty() {
            self.flow.insert(StepId::start(), Step::Then(OneOrMany(entries)));
        }

        for element in self.root.children() {
            match element.tag() {
                "collaboration" => self.read_collaboration(element),
                "choreography" => self.refuse(element, "only processes can be run"),
                _ => {}
            }
        }
        let first = processes.first();
        let name = first.and_then(|process| process.name()).or_else(|| self.root.name());
        self.pathway.name = name.unwrap_or_else(|| "Imported pathway".to_owned());
        self.pathway.description = first.and_then(|process| process.text_of("documentation"));
        std::mem::take(&mut self.flow)
    }

    fn read_collaboration(&mut self, collaboration: Element<'a>) {
        for element in collaboration.children() {
            match element.tag() {
                "messageFlow" => self.refuse(element, "messages between pools cannot be sent"),
                "participant" if element.attribute("processRef").is_some() => {}
                "documentation" | "extensionElements" => {}
                _ => self.ignore(element, "it has no bearing on the order of work"),
            }
        }
    }

    /// Reads a process or a sub-process, and returns the steps with which it begins.
    fn read_level(
        &mut self,
        within: Element<'a>,
        exit: StepId,
        role: Option<String>,
    ) -> Vec<StepId> {
        let steps = within.children().filter(|child| child.part().is_step()).collect_vec();
        let ids: HashSet<String> = steps.iter().map(|step| step.id()).collect();
        let mut level = Level { outgoing: HashMap::new(), incoming: HashMap::new(), exit, role };
        for element in within.children() {
            let end = |name| element.attribute(name).filter(|&id| ids.contains(id));
            match (element.part(), end("sourceRef").zip(end("targetRef"))) {
                (Part::SequenceFlow, Some((source, target))) => {
                    level.outgoing.entry(source).or_default().push(element);
                    *level.incoming.entry(target).or_default() += 1;
                }
                (Part::SequenceFlow, None) => self.refuse(element, "it does not join two steps"),
                (Part::Illustration, _) => {
                    self.ignore(element, "it has no bearing on the order of work");
                }
                (Part::Unknown, _) => self.refuse(element, "this kind of element cannot be run"),
                _ => {}
            }
        }
        steps.iter().for_each(|&step| self.read_step(step, &level));
        self.entries(within, &steps, &level)
    }

    /// Start events are alternatives. Without any, all that nothing leads to starts at once.
    fn entries(
        &mut self,
        within: Element<'a>,
        steps: &[Element<'a>],
        level: &Level<'a>,
    ) -> Vec<StepId> {
        let starts = steps.iter().filter(|step| step.part() == Part::Start).collect_vec();
        match starts[..] {
            [] => {
                let first = steps.iter().filter(|step| {
                    step.tag() != "boundaryEvent" && !level.incoming.contains_key(&*step.id())
                });
                first.map(|step| self.step_id(&step.id())).collect()
            }
            [start] => vec![self.step_id(&start.id())],
            _ => {
                let id = self.spare_id(format!("{}_start", within.id()));
                let ways = starts.iter().map(|start| (start.name(), self.step_id(&start.id())));
                let choice = choice("How does it begin?".to_owned(), ways.collect());
                self.flow.insert(id.clone(), choice);
                vec![id]
            }
        }
    }

    fn read_step(&mut self, element: Element<'a>, level: &Level<'a>) {
        if let Some(reason) = element.obstacle() {
            self.refuse(element, reason);
        }
        let own_id = element.id();
        let id = self.step_id(&own_id);
        let role = self.lanes.get(&own_id).or(level.role.as_ref()).cloned();
        let outgoing = level.outgoing.get(&*own_id).map_or(&[][..], Vec::as_slice);
        let is_choice = element.part() == Part::ExclusiveGateway && outgoing.len() > 1;
        self.note_conditions(element, outgoing, is_choice);

        let targets = outgoing.iter().filter_map(|flow| flow.attribute("targetRef"));
        let mut then: OneOrMany<StepId> = targets.map(|target| self.step_id(target)).collect();
        if then.is_empty() {
            then = OneOrMany::one(level.exit.clone());
        }
        let step = match element.part() {
            Part::Task => {
                self.read_task(element, id.clone(), role);
                Step::Then(then)
            }
            Part::SubProcess => {
                let exit = self.spare_id(format!("{own_id}_end"));
                let entries = self.read_level(element, exit.clone(), role);
                self.flow.insert(exit.clone(), Step::Then(then));
                Step::Then(OneOrMany(if entries.is_empty() { vec![exit] } else { entries }))
            }
            Part::ParallelGateway if level.incoming.get(&*own_id) > Some(&1) => {
                Step::Join { wait_for: Vec::new(), then }
            }
            _ if is_choice => {
                let ask = element.name().unwrap_or_else(|| "What comes next?".to_owned());
                choice(ask, outgoing.iter().map(|&flow| self.label(flow)).zip(then.0).collect())
            }
            _ => Step::Then(then),
        };
        self.flow.insert(id, step);
    }

    fn read_task(&mut self, element: Element<'a>, id: StepId, role: Option<String>) {
        let performers = ["performer", "humanPerformer", "potentialOwner"];
        if element.children().any(|child| performers.contains(&child.tag())) {
            self.ignore(element, "its performer is not used: a task's role is its lane");
        }
        let (name, description) = (element.name(), element.text_of("documentation"));
        self.pathway.tasks.insert(id, Task { name, description, role, ..Task::default() });
    }

    fn note_conditions(&mut self, source: Element<'a>, outgoing: &[Element<'a>], is_choice: bool) {
        for &flow in outgoing {
            let condition = flow.all("conditionExpression").next();
            match condition.map(Element::text) {
                Some(Some(text)) if is_choice => {
                    self.ignore(flow, format!("a person picks the branch, in place of `{text}`"));
                }
                // The gateway itself is listed, which covers its conditions.
                _ if is_choice || source.part() == Part::OtherGateway => {}
                Some(None) if outgoing.len() == 1 || source.part() == Part::ParallelGateway => {}
                Some(_) => self.refuse(flow, "only a gateway's branches can have conditions"),
                None => {}
            }
        }
    }

    /// What to call a branch: its own name, its condition, or the step that it leads to.
    fn label(&self, flow: Element<'a>) -> Option<String> {
        let target = || self.by_id.get(flow.attribute("targetRef")?)?.name();
        flow.name().or_else(|| flow.text_of("conditionExpression")).or_else(target)
    }

    /// The model's own id, unless it is `start` or `end`, which a flow reserves.
    fn step_id(&self, id: &str) -> StepId {
        if StepId::from(id).is_reserved() { self.spare_id(format!("{id}_")) } else { id.into() }
    }

    fn spare_id(&self, mut id: String) -> StepId {
        while self.by_id.contains_key(&id) {
            id.push('_');
        }
        id.into()
    }

    pub fn refuse_step(&mut self, fault: &Unsound) {
        let element = self.by_id.get(fault.step().as_str()).copied();
        self.refuse(element.unwrap_or(self.root), fault);
    }

    fn refuse(&mut self, element: Element<'a>, reason: impl ToString) {
        self.pathway.unsupported.push(element.omission(reason));
    }

    fn ignore(&mut self, element: Element<'a>, reason: impl ToString) {
        self.pathway.ignored.push(element.omission(reason));
    }
}

/// Answers are told apart by their labels, so a missing or repeated one gets a number.
fn choice(ask: String, ways: Vec<(Option<String>, StepId)>) -> Step {
    let mut answers = IndexMap::new();
    for (number, (label, next)) in (1..).zip(ways) {
        let mut label = label.unwrap_or_else(|| format!("Option {number}"));
        while answers.contains_key(&label) {
            label = format!("{label} ({number})");
        }
        answers.insert(label, OneOrMany::one(next));
    }
    Step::Choice { ask, answers }
}
