//! A pathway laid out from top to bottom, as plain shapes and lines for a page to draw.
//!
//! Lengths are SVG user units from the top left, made for text of [`FONT_SIZE`].

mod graph;
mod placing;

use self::{graph::Graph, placing::Placing};
use super::model::{Pathway, ReleaseId, StepId};

pub const FONT_SIZE: i32 = 14;
pub const LINE_HEIGHT: i32 = 18;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Drawing {
    pub width: i32,
    pub height: i32,
    /// In reading order.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Node {
    pub shape: Shape,
    pub centre: Point,
    pub width: i32,
    pub height: i32,
    /// The wrapped label, to be centred in the node.
    pub lines: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Shape {
    Start,
    End,
    Task(StepId),
    Question(StepId),
    /// A node of its own, so that no line runs through a label.
    Answer {
        choice: StepId,
        answer: String,
    },
    /// Where parallel branches wait for one another.
    Join(StepId),
    Release(ReleaseId),
    Junction(StepId),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edge {
    /// Indices into [`Drawing::nodes`].
    pub from: usize,
    pub to: usize,
    /// Horizontal and vertical stretches, from the bottom of one node to the top of the other.
    pub points: Vec<Point>,
    /// Whether it leads back up, closing a loop.
    pub is_loop: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

impl Drawing {
    /// Draws any pathway, so that an administrator can see what is wrong with one.
    pub fn of(pathway: &Pathway) -> Self {
        Placing::of(&Graph::of(pathway)).draw()
    }
}
