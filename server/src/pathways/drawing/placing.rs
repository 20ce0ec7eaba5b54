//! Where shapes and lines go. The longest way through runs straight down the left, and each other
//! branch is a straight strand as close to its left as there is room for.

use std::{cmp::Reverse, collections::HashMap, ops::Range};

use itertools::Itertools;

use super::{Drawing, Edge, Node, Point, Shape, graph::Graph};

const MARGIN: i32 = 16;
const ROW_GAP: i32 = 42;
/// How far below a row, or above one, lines turn.
const TURN_BELOW: i32 = 12;
const TURN_ABOVE: i32 = 16;

pub struct Placing<'a> {
    graph: &'a Graph,
    /// For each vertex, whether it leads to the end without looping, and its longest way on.
    promise: Vec<(bool, usize)>,
    xs: Vec<Option<i32>>,
    /// Where each edge runs between the rows of its two ends.
    lanes: HashMap<(usize, usize), i32>,
    /// How far to the right each row is taken.
    skyline: Vec<i32>,
}

impl<'a> Placing<'a> {
    pub fn of(graph: &'a Graph) -> Self {
        let vertices = &graph.vertices;
        let downwards = (0..vertices.len()).sorted_by_key(|&v| vertices[v].row).collect_vec();
        let mut promise = vec![(false, 0); vertices.len()];
        for &vertex in downwards.iter().rev() {
            let best = vertices[vertex].next.iter().map(|&next| promise[next]).max();
            let last = (vertices[vertex].shape == Shape::End, 0);
            promise[vertex] = best.map_or(last, |(ends, length)| (ends, length + 1));
        }
        let rows = vertices.iter().map(|vertex| vertex.row + 1).max().unwrap_or(0);
        let (xs, lanes, skyline) = (vec![None; vertices.len()], HashMap::new(), vec![0; rows]);
        let mut placing = Self { graph, promise, xs, lanes, skyline };
        for vertex in downwards {
            if placing.xs[vertex].is_none() {
                placing.place_strand(None, vertex);
            }
        }
        placing
    }

    /// Places `first` and the best way on from it in one line, up to a vertex that has its place.
    fn place_strand(&mut self, from: Option<usize>, first: usize) {
        let vertices = &self.graph.vertices;
        let mut path = Vec::from_iter(from);
        let mut own = Vec::new();
        let mut onward = Some(first);
        while let Some(vertex) = onward.take() {
            path.push(vertex);
            if self.xs[vertex].is_none() {
                own.push(vertex);
                let next = vertices[vertex].next.iter().copied();
                onward = next.min_by_key(|&next| Reverse(self.promise[next]));
            }
        }

        let edges = path.iter().copied().tuple_windows().collect_vec();
        let shapes = own.iter().map(|&vertex| (vertices[vertex].row, vertices[vertex].width));
        let passed = edges.iter().flat_map(|&(a, b): &(usize, usize)| self.rows_between(a, b));
        let needs = shapes.chain(passed.map(|row| (row, 0))).collect_vec();
        let x = self.claim(&needs, from.and_then(|from| self.xs[from]));
        own.iter().for_each(|&vertex| self.xs[vertex] = Some(x));
        self.lanes.extend(edges.into_iter().map(|edge| (edge, x)));

        // From the bottom up, so that inner branches and loops end up inside outer ones.
        for &vertex in own.iter().rev() {
            for &target in &vertices[vertex].back {
                let rows = vertices[target].row..=vertices[vertex].row;
                let lane = self.claim(&rows.map(|row| (row, 0)).collect_vec(), None);
                self.lanes.insert((vertex, target), lane);
            }
            for &next in &vertices[vertex].next {
                if !self.lanes.contains_key(&(vertex, next)) {
                    self.place_strand(Some(vertex), next);
                }
            }
        }
    }

    fn rows_between(&self, above: usize, below: usize) -> Range<usize> {
        self.graph.vertices[above].row + 1..self.graph.vertices[below].row
    }

    /// The leftmost centre line, from `least` on, with the given width free in each given row.
    fn claim(&mut self, needs: &[(usize, i32)], least: Option<i32>) -> i32 {
        let fits = needs.iter().map(|&(row, width)| self.skyline[row] + MARGIN + width / 2);
        let x = fits.chain(least).max().unwrap_or(MARGIN);
        needs.iter().for_each(|&(row, width)| self.skyline[row] = x + width / 2);
        x
    }

    pub fn draw(&self) -> Drawing {
        let vertices = &self.graph.vertices;
        let mut heights = vec![0; self.skyline.len()];
        vertices.iter().for_each(|v| heights[v.row] = heights[v.row].max(v.height));
        let mut top = MARGIN + TURN_ABOVE;
        let mut rows = Vec::new();
        for height in heights {
            rows.push(top..top + height);
            top += height + ROW_GAP;
        }

        let order = (0..vertices.len()).sorted_by_key(|&v| (vertices[v].row, self.xs[v]));
        let order = order.collect_vec();
        let position: HashMap<usize, usize> = order.iter().copied().zip(0..).collect();
        let node = |&index: &usize| {
            let vertex = &vertices[index];
            let y = rows[vertex.row].start.midpoint(rows[vertex.row].end);
            Node {
                shape: vertex.shape.clone(),
                centre: Point { x: self.xs[index].unwrap_or(MARGIN), y },
                width: vertex.width,
                height: vertex.height,
                lines: vertex.lines.clone(),
            }
        };
        let nodes = order.iter().map(node).collect_vec();
        let edge = |(&(source, target), &lane): (&(usize, usize), &i32)| {
            let (from, to) = (position[&source], position[&target]);
            let (source, target) = (vertices[source].row, vertices[target].row);
            let turns = [rows[source].end + TURN_BELOW, rows[target].start - TURN_ABOVE];
            let points = route(&nodes[from], &nodes[to], lane, turns);
            Edge { from, to, points, is_loop: target <= source }
        };
        let edges =
            self.lanes.iter().map(edge).sorted_by_key(|edge| (edge.from, edge.to)).collect();
        let width = self.skyline.iter().max().map_or(0, |right| right + MARGIN);
        Drawing { width, height: top - ROW_GAP + TURN_BELOW + MARGIN, nodes, edges }
    }
}

/// Down from `from`, across to `lane`, along it, and across and down to `to`.
fn route(from: &Node, to: &Node, lane: i32, [leave, arrive]: [i32; 2]) -> Vec<Point> {
    let corners = [
        (from.centre.x, from.centre.y + from.height / 2),
        (from.centre.x, leave),
        (lane, leave),
        (lane, arrive),
        (to.centre.x, arrive),
        (to.centre.x, to.centre.y - to.height / 2),
    ];
    let mut points: Vec<Point> = Vec::new();
    for (x, y) in corners.into_iter().dedup() {
        if let [.., before, last] = points[..]
            && before.x == x
            && last.x == x
        {
            points.pop();
        }
        points.push(Point { x, y });
    }
    points
}
