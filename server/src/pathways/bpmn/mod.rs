//! Importing BPMN 2.0. Every task is read, and whatever the pathway would not carry out is
//! listed by name.

mod elements;
mod process;
mod xml;

use itertools::Itertools;

pub use self::xml::{DEEPEST, looks_like_xml};
use self::{elements::Element, process::Importer};
use super::{
    engine::flow_faults,
    model::{Flow, Mistake, OneOrMany, Pathway, Step, StepId},
};

#[derive(Debug, thiserror::Error)]
pub enum BpmnError {
    #[error("declares the encoding `{0}`, which is unknown; save the file as UTF-8")]
    UnknownEncoding(String),
    #[error("line {line} is not valid {encoding}; save the file as UTF-8, or declare its encoding")]
    Undecodable { line: usize, encoding: &'static str },
    #[error("has a DTD (<!DOCTYPE ...>), which BPMN does not use; remove it")]
    Dtd,
    #[error("is not well-formed XML: {0}")]
    Malformed(roxmltree::Error),
    #[error("line {0}: elements are nested more than {DEEPEST} deep")]
    TooDeep(u32),
    #[error("has {what}, and the limit is {limit}")]
    TooMuch { what: &'static str, limit: usize },
    #[error("is not BPMN 2.0: its root must be `definitions` in {}", elements::NAMESPACE)]
    NotBpmn,
    #[error("line {line}: the id `{id}` is used twice")]
    RepeatedId { line: u32, id: String },
    #[error(transparent)]
    Mistake(#[from] Mistake),
}

pub(super) fn import(bytes: &[u8]) -> Result<Pathway, BpmnError> {
    let text = xml::decode(bytes)?;
    let document = xml::parse(&text)?;
    let root = Element::new(document.root_element()).filter(|root| root.tag() == "definitions");
    let root = root.ok_or(BpmnError::NotBpmn)?;
    xml::check_extent(root)?;

    let mut importer = Importer::new(root)?;
    let mut flow = importer.read_model();
    bypass_junctions(&mut flow, &importer.pathway);
    name_arrivals(&mut flow);
    importer.pathway.flow = Some(flow);
    importer.pathway.check_references()?;
    // With parts missing, faults in the flow would only repeat what is listed already.
    if importer.pathway.unsupported.is_empty() {
        flow_faults(&importer.pathway).iter().for_each(|fault| importer.refuse_step(fault));
    }
    Ok(importer.pathway)
}

/// Plain events and merging gateways only pass a branch on, and would clutter the file.
fn bypass_junctions(flow: &mut Flow, pathway: &Pathway) {
    let is_listed = |id: &StepId| pathway.unsupported.iter().any(|part| part.id == id.as_str());
    for id in flow.keys().cloned().collect_vec() {
        let Some(Step::Then(OneOrMany(next))) = flow.get(&id) else { continue };
        let Ok(next) = next.iter().cloned().exactly_one() else { continue };
        // A join counts the steps that lead to it, so they have to stay.
        let is_needed = next == id || matches!(flow.get(&next), Some(Step::Join { .. }));
        if is_needed || id.is_reserved() || pathway.tasks.contains_key(&id) || is_listed(&id) {
            continue;
        }
        flow.shift_remove(&id);
        let targets = flow.values_mut().flat_map(Step::outcomes_mut).flat_map(|to| &mut to.0);
        targets.filter(|target| **target == id).for_each(|target| target.clone_from(&next));
    }
}

fn name_arrivals(flow: &mut Flow) {
    for id in flow.keys().cloned().collect_vec() {
        let arrivals = Step::leading_to(flow, &id);
        if let Step::Join { wait_for, .. } = &mut flow[&id] {
            *wait_for = arrivals;
        }
    }
}
