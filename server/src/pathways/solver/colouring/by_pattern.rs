//! Colouring by deciding only which vertices share a person. Who that is comes from a matching,
//! so swapping two people is never tried as if it were something new.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;

use super::{Colouring, Graph, matching::Matching};
use crate::pathways::solver::budget::{Budget, Exhausted, Found};

/// The members of `clique` go first, since each needs a group of its own.
pub fn colour(graph: &Graph, clique: &[usize], budget: &mut Budget) -> Found<Colouring> {
    let mut search = Search {
        graph,
        clique,
        waiting: (0..graph.len()).collect(),
        options: vec![0; graph.len()],
        people: Vec::new(),
        open_to: Vec::new(),
        barred: Vec::new(),
        group_of: vec![0; graph.len()],
        matching: Matching::new(graph.people()),
    };
    let complete = search.complete(0, budget)?;
    let colours = search.group_of.iter().map(|&group| search.matching.person_of(group));
    Ok(if complete { colours.collect() } else { None })
}

struct Search<'a> {
    graph: &'a Graph,
    clique: &'a [usize],
    waiting: FixedBitSet,
    /// How many groups each vertex can still join.
    options: Vec<usize>,
    /// For each group, the people who can take all of it.
    people: Vec<FixedBitSet>,
    /// For each group, the vertices that can still join it.
    open_to: Vec<FixedBitSet>,
    /// The vertices that lost a group on the way here, to give them back in turn.
    barred: Vec<usize>,
    group_of: Vec<usize>,
    matching: Matching,
}

impl Search<'_> {
    fn complete(&mut self, placed: usize, budget: &mut Budget) -> Result<bool, Exhausted> {
        let next = self.clique.get(placed).copied().or_else(|| self.most_pressed());
        let Some(vertex) = next else { return Ok(true) };
        self.waiting.remove(vertex);
        for group in 0..self.people.len() {
            if self.open_to[group][vertex] && self.join(vertex, group, placed, budget)? {
                return Ok(true);
            }
        }
        if self.people.len() < self.graph.people() && self.found(vertex, placed, budget)? {
            return Ok(true);
        }
        self.waiting.insert(vertex);
        Ok(false)
    }

    /// The vertex with the fewest groups to join, and of those the most neighbours waiting.
    fn most_pressed(&self) -> Option<usize> {
        let fewest = self.waiting.ones().map(|vertex| self.options[vertex]).min()?;
        let pressed = self.waiting.ones().filter(|&vertex| self.options[vertex] == fewest);
        pressed.min_by_key(|&v| Reverse(self.graph.neighbours[v].intersection_count(&self.waiting)))
    }

    /// Tries `vertex` as the first of a new group.
    fn found(
        &mut self,
        vertex: usize,
        placed: usize,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let group = self.people.len();
        self.people.push((0..self.graph.people()).collect());
        self.open_to.push(self.waiting.clone());
        self.waiting.ones().for_each(|other| self.options[other] += 1);
        if self.join(vertex, group, placed, budget)? {
            return Ok(true);
        }
        self.waiting.ones().for_each(|other| self.options[other] -= 1);
        self.matching.unseat(group);
        self.open_to.pop();
        self.people.pop();
        Ok(false)
    }

    /// Tries `vertex` in `group`, and takes it out again unless that leads to a colouring.
    fn join(
        &mut self,
        vertex: usize,
        group: usize,
        placed: usize,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        budget.spend(1)?;
        let Graph { lists, neighbours } = self.graph;
        let mut people = self.people[group].clone();
        people.intersect_with(&lists[vertex]);
        let before = std::mem::replace(&mut self.people[group], people);
        if self.matching.seat(group, &self.people) {
            self.group_of[vertex] = group;
            let mark = self.barred.len();
            let (people, open_to) = (&self.people[group], &mut self.open_to[group]);
            let narrowed = *people != before;
            for other in self.waiting.ones() {
                if open_to[other]
                    && (neighbours[vertex][other] || narrowed && people.is_disjoint(&lists[other]))
                {
                    open_to.remove(other);
                    self.options[other] -= 1;
                    self.barred.push(other);
                }
            }
            if self.complete(placed + 1, budget)? {
                return Ok(true);
            }
            for other in self.barred.drain(mark..) {
                self.open_to[group].insert(other);
                self.options[other] += 1;
            }
        }
        self.people[group] = before;
        Ok(false)
    }
}
