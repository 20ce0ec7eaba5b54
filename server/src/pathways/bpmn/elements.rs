//! The elements of BPMN, and what each one is to a pathway.

use roxmltree::Node;

use crate::{domain::one_line, pathways::model::Omission};

pub const NAMESPACE: &str = "http://www.omg.org/spec/BPMN/20100524/MODEL";

/// An element in BPMN's own namespace, under whatever prefix.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Element<'a>(Node<'a, 'a>);

/// What an element of a process is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Task,
    SubProcess,
    Start,
    /// An event further on, or the call of another process.
    Waypoint,
    ExclusiveGateway,
    ParallelGateway,
    OtherGateway,
    SequenceFlow,
    /// Data and annotations, which have no bearing on the order of work.
    Illustration,
    /// Structure and settings of the process itself.
    Housekeeping,
    Unknown,
}

impl Part {
    pub fn is_step(self) -> bool {
        !matches!(
            self,
            Self::SequenceFlow | Self::Illustration | Self::Housekeeping | Self::Unknown
        )
    }
}

impl<'a> Element<'a> {
    pub fn new(node: Node<'a, 'a>) -> Option<Self> {
        (node.tag_name().namespace() == Some(NAMESPACE)).then_some(Self(node))
    }

    pub fn tag(self) -> &'a str {
        self.0.tag_name().name()
    }

    pub fn line(self) -> u32 {
        self.0.document().text_pos_at(self.0.range().start).row
    }

    /// Only an attribute with no prefix is BPMN's own.
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        let own = self.0.attributes().find(|a| a.namespace().is_none() && a.name() == name);
        own.map(|attribute| attribute.value().trim()).filter(|value| !value.is_empty())
    }

    /// An id is optional where nothing refers to the element. Its position then stands in.
    pub fn id(self) -> String {
        let positional = || format!("{}#{}", self.tag(), self.0.id().get());
        self.attribute("id").map_or_else(positional, str::to_owned)
    }

    pub fn name(self) -> Option<String> {
        self.attribute("name").map(one_line).filter(|name| !name.is_empty())
    }

    pub fn text(self) -> Option<String> {
        let pieces = self.0.children().filter(Node::is_text).filter_map(|piece| piece.text());
        Some(one_line(&pieces.collect::<String>())).filter(|text| !text.is_empty())
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        self.0.children().filter_map(Self::new)
    }

    pub fn all(self, tag: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.tag() == tag)
    }

    /// In document order, so that an inner lane comes after the lane around it.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.0.descendants().filter_map(Self::new)
    }

    pub fn text_of(self, tag: &str) -> Option<String> {
        self.all(tag).find_map(Self::text)
    }

    pub fn omission(self, reason: impl ToString) -> Omission {
        let name = self.name().or_else(|| self.text_of("text")).unwrap_or_else(|| self.id());
        Omission { id: self.id(), name, element: self.tag().to_owned(), reason: reason.to_string() }
    }

    pub fn part(self) -> Part {
        match self.tag() {
            "task" | "userTask" | "manualTask" | "serviceTask" | "scriptTask" | "sendTask"
            | "receiveTask" | "businessRuleTask" => Part::Task,
            "subProcess" | "transaction" | "adHocSubProcess" => Part::SubProcess,
            "startEvent" => Part::Start,
            "endEvent"
            | "intermediateThrowEvent"
            | "intermediateCatchEvent"
            | "boundaryEvent"
            | "callActivity" => Part::Waypoint,
            "exclusiveGateway" => Part::ExclusiveGateway,
            "parallelGateway" => Part::ParallelGateway,
            "inclusiveGateway" | "complexGateway" | "eventBasedGateway" => Part::OtherGateway,
            "sequenceFlow" => Part::SequenceFlow,
            "dataObject"
            | "dataObjectReference"
            | "dataStoreReference"
            | "textAnnotation"
            | "group"
            | "association" => Part::Illustration,
            "laneSet"
            | "documentation"
            | "extensionElements"
            | "incoming"
            | "outgoing"
            | "auditing"
            | "monitoring"
            | "property"
            | "supports"
            | "categoryValueRef"
            | "supportedInterfaceRef"
            | "ioSpecification"
            | "ioBinding"
            | "dataInputAssociation"
            | "dataOutputAssociation"
            | "resourceRole"
            | "performer"
            | "humanPerformer"
            | "potentialOwner"
            | "standardLoopCharacteristics"
            | "multiInstanceLoopCharacteristics"
            | "completionCondition" => Part::Housekeeping,
            _ => Part::Unknown,
        }
    }

    /// Why a pathway cannot run this step as it was modelled.
    pub fn obstacle(self) -> Option<String> {
        let has = |tag| self.all(tag).next().is_some();
        let is_set = |name| matches!(self.attribute(name), Some("true" | "1"));
        let is_several = |name| self.attribute(name).is_some_and(|number| number != "1");
        let reason = match self.tag() {
            "boundaryEvent" => "an event cannot interrupt a task or branch off from it",
            "callActivity" => "a pathway cannot call another process; draw its steps in place",
            "inclusiveGateway" | "complexGateway" | "eventBasedGateway" => {
                "only exclusive and parallel gateways can be run"
            }
            "transaction" => "work cannot be rolled back",
            "adHocSubProcess" => "tasks need a stated order",
            _ if let Some(trigger) = self.trigger() => {
                return Some(format!("{trigger} events cannot be run; only plain ones can"));
            }
            _ if is_set("triggeredByEvent") => "a sub-process cannot be started by an event",
            _ if is_set("isForCompensation") => "work cannot be rolled back",
            _ if has("multiInstanceLoopCharacteristics") => "a step cannot run once for each item",
            _ if has("standardLoopCharacteristics") => "draw the loop with an exclusive gateway",
            _ if is_several("startQuantity") || is_several("completionQuantity") => {
                "a step takes one branch in and sends one on"
            }
            _ if self.is_automated() => "a pathway's tasks are done by people, not by software",
            _ if self.part() == Part::SubProcess && !self.has_steps() => "it has no steps inside",
            _ => return None,
        };
        Some(reason.to_owned())
    }

    pub fn has_steps(self) -> bool {
        self.children().any(|child| child.part().is_step())
    }

    /// What sets an event off, or what it throws: `timer`, `message` and so on.
    fn trigger(self) -> Option<&'a str> {
        self.children().find_map(|child| match child.tag() {
            "eventDefinitionRef" => Some("predefined"),
            tag => tag.strip_suffix("EventDefinition"),
        })
    }

    /// A task's type alone is only an icon. It is automated once it says what software is to do,
    /// which each engine puts in attributes or extensions of its own.
    fn is_automated(self) -> bool {
        const CALLS: [&str; 9] = [
            "operationRef",
            "messageRef",
            "class",
            "expression",
            "delegateExpression",
            "topic",
            "decisionRef",
            "taskDefinition",
            "calledDecision",
        ];
        let extensions = self.all("extensionElements").flat_map(|all| all.0.children());
        let settings = self.0.attributes().map(|attribute| attribute.name());
        let mut names = settings.chain(extensions.map(|extension| extension.tag_name().name()));
        self.part() == Part::Task
            && (self.text_of("script").is_some() || names.any(|name| CALLS.contains(&name)))
    }
}
