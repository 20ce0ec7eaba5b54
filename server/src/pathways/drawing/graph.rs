//! The shapes of a drawing, their sizes, and the row that each belongs in.

use std::collections::HashMap;

use itertools::Itertools;
use textwrap::core::display_width;

use super::{LINE_HEIGHT, Shape};
use crate::pathways::model::{Pathway, Step, StepId};

/// A generous average for system fonts, since the server cannot measure text.
const CHARACTER_WIDTH: i32 = 8;
const BOX_COLUMNS: usize = 20;
const PILL_COLUMNS: usize = 12;
const PADDING: i32 = 8;
const DOT: i32 = 14;

#[derive(Debug)]
pub struct Vertex {
    pub shape: Shape,
    pub lines: Vec<String>,
    pub width: i32,
    pub height: i32,
    pub row: usize,
    /// Those in later rows.
    pub next: Vec<usize>,
    /// Those that it loops back to.
    pub back: Vec<usize>,
}

impl Vertex {
    fn new(shape: Shape, label: &str) -> Self {
        let is_box = matches!(shape, Shape::Task(_) | Shape::Question(_));
        let wrapped = textwrap::wrap(label, if is_box { BOX_COLUMNS } else { PILL_COLUMNS });
        let lines = wrapped.into_iter().filter(|line| !line.is_empty()).map(String::from);
        let lines = lines.collect_vec();
        let text_height = lines.len() as i32 * LINE_HEIGHT;
        let width = |columns: usize| columns as i32 * CHARACTER_WIDTH + 2 * PADDING;
        let (width, height) = match lines.iter().map(|line| display_width(line)).max() {
            _ if is_box => (width(BOX_COLUMNS), text_height + 2 * PADDING),
            Some(longest) => (width(longest + 1), text_height + PADDING),
            None => (DOT, DOT),
        };
        Self { shape, lines, width, height, row: 0, next: Vec::new(), back: Vec::new() }
    }
}

/// Without its loops it has no cycles, and every edge leads to a later row.
#[derive(Debug)]
pub struct Graph {
    pub vertices: Vec<Vertex>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Unseen,
    Open,
    Closed,
}

impl Graph {
    pub fn of(pathway: &Pathway) -> Self {
        let mut graph = Self::unranked(pathway);
        let order = graph.separate_loops();
        for &vertex in order.iter().rev() {
            let below = graph.vertices[vertex].row + 1;
            for next in graph.vertices[vertex].next.clone() {
                graph.vertices[next].row = graph.vertices[next].row.max(below);
            }
        }
        graph
    }

    fn unranked(pathway: &Pathway) -> Self {
        let flow = pathway.steps();
        let (start, end) = (StepId::start(), StepId::end());
        let steps = [&start].into_iter().chain(flow.keys()).chain(pathway.tasks.keys());
        let steps = steps.chain([&end]).unique().collect_vec();
        let position: HashMap<&StepId, usize> = steps.iter().copied().zip(0..).collect();
        let positions = |next: &[StepId]| {
            next.iter().filter_map(|id| position.get(id).copied()).unique().collect_vec()
        };
        let vertex = |&id: &&StepId| match flow.get(id) {
            _ if pathway.tasks.contains_key(id) => {
                Vertex::new(Shape::Task(id.clone()), pathway.title(id))
            }
            _ if *id == start => Vertex::new(Shape::Start, "Start"),
            None => Vertex::new(Shape::End, "End"),
            Some(Step::Then(_)) => Vertex::new(Shape::Junction(id.clone()), ""),
            Some(Step::Join { .. }) => Vertex::new(Shape::Join(id.clone()), ""),
            Some(Step::Choice { ask, .. }) => Vertex::new(Shape::Question(id.clone()), ask),
            Some(Step::Release { release, .. }) => Vertex::new(Shape::Release(release.clone()), ""),
        };
        let mut vertices = steps.iter().map(vertex).collect_vec();
        for (id, step) in flow.iter() {
            let from = position[id];
            let Step::Choice { answers, .. } = step else {
                vertices[from].next = positions(&step.targets().cloned().collect_vec());
                continue;
            };
            for (answer, next) in answers {
                let shape = Shape::Answer { choice: id.clone(), answer: answer.clone() };
                let added = vertices.len();
                vertices.push(Vertex { next: positions(next), ..Vertex::new(shape, answer) });
                vertices[from].next.push(added);
            }
        }
        Self { vertices }
    }

    /// Moves each edge that closes a cycle to `back`. Returns the vertices, each after all that
    /// follow it.
    fn separate_loops(&mut self) -> Vec<usize> {
        let mut visits = vec![Visit::Unseen; self.vertices.len()];
        let mut order = Vec::new();
        for root in 0..self.vertices.len() {
            self.visit(root, &mut visits, &mut order);
        }
        order
    }

    fn visit(&mut self, vertex: usize, visits: &mut [Visit], order: &mut Vec<usize>) {
        if visits[vertex] != Visit::Unseen {
            return;
        }
        visits[vertex] = Visit::Open;
        let Vertex { next, back, .. } = &mut self.vertices[vertex];
        (*back, *next) = next.iter().partition(|&&next| visits[next] == Visit::Open);
        // Detours tend to be listed last. Visited first, they are drawn above what they rejoin.
        for next in next.clone().into_iter().rev() {
            self.visit(next, visits, order);
        }
        visits[vertex] = Visit::Closed;
        order.push(vertex);
    }
}
