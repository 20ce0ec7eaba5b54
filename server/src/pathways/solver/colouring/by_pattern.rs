//! Colouring by deciding only which vertices share a person. Who that is comes from a matching,
//! so swapping two people is never tried as if it were something new.

use fixedbitset::FixedBitSet;

use super::{Colouring, Graph, matching::Matching};
use crate::pathways::solver::budget::{Budget, Found};

/// It keeps its own stack, so that it can stop when its turn ends and go on from there.
pub struct Search<'a> {
    graph: &'a Graph,
    clique: &'a [usize],
    waiting: FixedBitSet,
    /// How many groups each vertex can no longer join.
    pressure: Vec<usize>,
    /// For each group, the vertices that can still join it.
    groups: Vec<FixedBitSet>,
    /// The groups from this one on are still empty.
    founded: usize,
    /// For each group, the people who can take all of it.
    people: Vec<FixedBitSet>,
    matching: Matching,
    placed: Vec<Placed>,
    /// The vertices that lost a group on the way here, to give them back in turn.
    barred: Vec<usize>,
    next: Move,
    /// Room to pick out vertices in, so that a step allocates nothing.
    picked: FixedBitSet,
}

#[derive(Clone, Copy)]
struct Move {
    vertex: usize,
    group: usize,
}

/// A move, and what it takes to undo it.
struct Placed {
    made: Move,
    founded: usize,
    barred: usize,
    /// The group's people before, if the move ruled any out.
    people: Option<FixedBitSet>,
}

impl Move {
    fn following(self) -> Self {
        Self { group: self.group + 1, ..self }
    }
}

impl<'a> Search<'a> {
    /// The members of `clique` go first, since each needs a group of its own. `graph` has a vertex.
    pub fn new(graph: &'a Graph, clique: &'a [usize]) -> Self {
        let vertices: FixedBitSet = (0..graph.len()).collect();
        let groups = graph.people().min(graph.len());
        Self {
            graph,
            clique,
            pressure: vec![0; graph.len()],
            groups: vec![vertices.clone(); groups],
            founded: 0,
            people: vec![(0..graph.people()).collect(); groups],
            matching: Matching::new(graph.people()),
            placed: Vec::new(),
            barred: Vec::new(),
            next: Move { vertex: clique.first().copied().unwrap_or(0), group: 0 },
            picked: vertices.clone(),
            waiting: vertices,
        }
    }

    pub fn resume(&mut self, budget: &mut Budget) -> Found<Colouring> {
        loop {
            budget.spend(1)?;
            let mut from = if !self.place(self.next) {
                self.next.following()
            } else if let Some(vertex) = self.most_pressed() {
                Move { vertex, group: 0 }
            } else {
                return Ok(self.colouring());
            };
            self.next = loop {
                if let Some(next) = self.first_open(from) {
                    break next;
                }
                let Some(undone) = self.undo() else { return Ok(None) };
                from = undone.following();
            };
        }
    }

    /// Empty groups are all the same, so only the first of them counts.
    fn first_open(&self, from: Move) -> Option<Move> {
        let mut groups = from.group..self.groups.len().min(self.founded + 1);
        groups.find(|&group| self.groups[group][from.vertex]).map(|group| Move { group, ..from })
    }

    /// The vertex with the fewest groups to join. Of several, it is the one that would take the
    /// most options from the others, and then the one with the most neighbours waiting.
    fn most_pressed(&mut self) -> Option<usize> {
        if let Some(&member) = self.clique.get(self.placed.len()) {
            return Some(member);
        }
        let mut most = 0;
        self.picked.clear();
        for vertex in self.waiting.ones() {
            if self.pressure[vertex] > most {
                most = self.pressure[vertex];
                self.picked.clear();
            }
            self.picked.set(vertex, self.pressure[vertex] == most);
        }
        if most + 1 >= self.groups.len() {
            return self.picked.minimum();
        }
        self.picked.ones().max_by_key(|&vertex| {
            let neighbours = &self.graph.neighbours[vertex];
            let open = self.groups[..self.founded].iter().filter(|group| group[vertex]);
            let taken: u32 =
                open.map(|group| in_all_three([group, neighbours, &self.picked])).sum();
            (taken, neighbours.intersection_count(&self.waiting))
        })
    }

    /// Changes nothing if the groups could not then each have a person.
    fn place(&mut self, made: Move) -> bool {
        let (Move { vertex, group }, Graph { lists, neighbours }) = (made, self.graph);
        let before = (!self.people[group].is_subset(&lists[vertex])).then(|| {
            let narrowed = &self.people[group] & &lists[vertex];
            std::mem::replace(&mut self.people[group], narrowed)
        });
        let needs_seat = before.is_some() || group == self.founded;
        if needs_seat && !self.matching.seat(group, &self.people) {
            before.into_iter().for_each(|people| self.people[group] = people);
            return false;
        }

        self.waiting.remove(vertex);
        let (open, barred) = (&mut self.groups[group], self.barred.len());
        self.picked.clone_from(&self.waiting);
        self.picked.intersect_with(open);
        if before.is_some() {
            let clashes = |&other: &usize| {
                neighbours[vertex][other] || self.people[group].is_disjoint(&lists[other])
            };
            self.barred.extend(self.picked.ones().filter(clashes));
        } else {
            self.picked.intersect_with(&neighbours[vertex]);
            self.barred.extend(self.picked.ones());
        }
        for &other in &self.barred[barred..] {
            open.remove(other);
            self.pressure[other] += 1;
        }
        self.placed.push(Placed { made, founded: self.founded, barred, people: before });
        self.founded = self.founded.max(group + 1);
        true
    }

    fn undo(&mut self) -> Option<Move> {
        let Placed { made, founded, barred, people } = self.placed.pop()?;
        for other in self.barred.drain(barred..) {
            self.groups[made.group].insert(other);
            self.pressure[other] -= 1;
        }
        if let Some(people) = people {
            self.people[made.group] = people;
        }
        if made.group == founded {
            self.matching.unseat(made.group);
        }
        self.founded = founded;
        self.waiting.insert(made.vertex);
        Some(made)
    }

    fn colouring(&self) -> Option<Colouring> {
        let mut colours = vec![0; self.graph.len()];
        for Placed { made, .. } in &self.placed {
            colours[made.vertex] = self.matching.person_of(made.group)?;
        }
        Some(colours)
    }
}

fn in_all_three(sets: [&FixedBitSet; 3]) -> u32 {
    let [a, b, c] = sets.map(FixedBitSet::as_slice);
    itertools::izip!(a, b, c).map(|(a, b, c)| (a & b & c).count_ones()).sum()
}
