//! Drawings are legible: nothing overlaps, and every line runs from one shape to another.

use carecircle::pathways::{
    drawing::{Drawing, Node, Point, Shape},
    model::Pathway,
    shipped,
};
use fastrand::Rng;
use itertools::Itertools;

use super::generated;

type Area = [Point; 2];

fn area(node: &Node) -> Area {
    let Node { centre: Point { x, y }, width, height, .. } = *node;
    [-1, 1].map(|side| Point { x: x + side * width / 2, y: y + side * height / 2 })
}

fn overlap([a, b]: Area, [c, d]: Area) -> bool {
    let across = a.x.min(b.x) < c.x.max(d.x) && c.x.min(d.x) < a.x.max(b.x);
    across && a.y.min(b.y) < c.y.max(d.y) && c.y.min(d.y) < a.y.max(b.y)
}

pub fn assert_legible(pathway: &Pathway) {
    let Drawing { width, height, nodes, edges } = Drawing::of(pathway);
    let tasks = nodes.iter().filter(|node| matches!(node.shape, Shape::Task(_)));
    assert_eq!(tasks.count(), pathway.tasks.len());
    let areas = nodes.iter().map(area).collect_vec();
    assert!(areas.iter().array_combinations().all(|[&a, &b]| !overlap(a, b)));
    let mut points = areas.iter().flatten().chain(edges.iter().flat_map(|edge| &edge.points));
    assert!(points.all(|point| (1..width).contains(&point.x) && (1..height).contains(&point.y)));
    for edge in &edges {
        let (from, to) = (&nodes[edge.from], &nodes[edge.to]);
        assert_eq!(edge.points[0], Point { y: area(from)[1].y, ..from.centre });
        assert_eq!(edge.points.last(), Some(&Point { y: area(to)[0].y, ..to.centre }));
        assert_eq!(edge.is_loop, to.centre.y <= from.centre.y);
        for (&a, &b) in edge.points.iter().tuple_windows() {
            assert!(a.x == b.x || a.y == b.y);
            assert!(areas.iter().all(|&shape| !overlap([a, b], shape)));
        }
    }
}

#[test]
fn no_shape_or_line_runs_through_a_shape() {
    shipped::all().iter().for_each(|shipped| assert_legible(&shipped.pathway().unwrap()));
    (0..200).for_each(|seed| assert_legible(&generated::pathway(&mut Rng::with_seed(seed))));
}

#[test]
fn a_plain_sequence_is_one_narrow_column_of_wrapped_labels() {
    let drawing = Drawing::of(super::shipped("geriatric-assessment").pathway());
    assert!(drawing.width <= 320);
    assert!(drawing.nodes.iter().map(|node| node.centre.x).all_equal());
    assert_eq!(drawing.nodes[1].lines, ["Register you with", "the clinic"]);
    assert_eq!((drawing.nodes.len(), drawing.edges.len()), (13, 12));
}
