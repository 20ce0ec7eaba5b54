//! Colouring by trying people for one vertex after another, the most pressed vertex first.

use fixedbitset::FixedBitSet;

use super::{Colouring, Graph};
use crate::pathways::solver::budget::{Budget, Exhausted, Found};

pub fn colour(graph: &Graph, trouble: &mut [usize], budget: &mut Budget) -> Found<Colouring> {
    let mut open_to = vec![FixedBitSet::with_capacity(graph.len()); graph.people()];
    for (vertex, list) in graph.lists.iter().enumerate() {
        list.ones().for_each(|person| open_to[person].insert(vertex));
    }
    let mut search = Search {
        graph,
        waiting: (0..graph.len()).collect(),
        options: graph.lists.iter().map(|list| list.count_ones(..)).collect(),
        open_to,
        barred: Vec::new(),
        colours: vec![0; graph.len()],
        trouble,
    };
    Ok(search.complete(budget)?.then_some(search.colours))
}

struct Search<'a> {
    graph: &'a Graph,
    waiting: FixedBitSet,
    /// How many people each vertex has left.
    options: Vec<usize>,
    /// For each person, the vertices that they can still take.
    open_to: Vec<FixedBitSet>,
    /// The vertices that lost a person on the way here, to give them back in turn.
    barred: Vec<usize>,
    colours: Colouring,
    trouble: &'a mut [usize],
}

impl Search<'_> {
    fn complete(&mut self, budget: &mut Budget) -> Result<bool, Exhausted> {
        let Some(vertex) = self.most_pressed() else { return Ok(true) };
        self.waiting.remove(vertex);
        for person in self.graph.lists[vertex].ones() {
            if !self.open_to[person][vertex] {
                continue;
            }
            budget.spend(1)?;
            let mark = self.barred.len();
            if self.give(vertex, person) && self.complete(budget)? {
                return Ok(true);
            }
            // If this choice took nothing from anyone, no other can do better.
            if self.barred.len() == mark {
                break;
            }
            for neighbour in self.barred.drain(mark..) {
                self.open_to[person].insert(neighbour);
                self.options[neighbour] += 1;
            }
        }
        self.waiting.insert(vertex);
        Ok(false)
    }

    /// A vertex with no choice, or else the one with the fewest options for its trouble.
    fn most_pressed(&self) -> Option<usize> {
        let choice = |vertex: usize| self.options[vertex] - 1;
        let order = |&a: &usize, &b: &usize| {
            (choice(a) * self.trouble[b]).cmp(&(choice(b) * self.trouble[a]))
        };
        self.waiting.ones().min_by(order)
    }

    /// Returns whether every neighbour still has someone.
    fn give(&mut self, vertex: usize, person: usize) -> bool {
        self.colours[vertex] = person;
        for neighbour in self.graph.neighbours[vertex].ones() {
            if self.waiting[neighbour] && self.open_to[person][neighbour] {
                self.open_to[person].remove(neighbour);
                self.options[neighbour] -= 1;
                self.barred.push(neighbour);
                if self.options[neighbour] == 0 {
                    self.trouble[neighbour] += 1;
                    self.trouble[vertex] += 1;
                    return false;
                }
            }
        }
        true
    }
}
