//! List colouring: each vertex takes a person from its list, and neighbours take different ones.
//!
//! The problem is NP-hard, and no one search suits all of it. [`by_person`] is quick when lists
//! are short and unlike, and [`by_pattern`] when people are much alike. They take turns.

mod by_pattern;
mod by_person;
mod matching;

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use self::matching::Matching;
use super::budget::{Budget, Exhausted, Found};

/// The steps in each search's first turn. Every round doubles them.
const FIRST_TURN: usize = 500;

/// The person for each vertex.
type Colouring = Vec<usize>;

#[derive(Debug)]
pub struct Graph {
    lists: Vec<FixedBitSet>,
    neighbours: Vec<FixedBitSet>,
}

impl Graph {
    /// All the lists must have the same capacity.
    pub fn new(lists: Vec<FixedBitSet>, edges: impl IntoIterator<Item = [usize; 2]>) -> Self {
        let mut neighbours = vec![FixedBitSet::with_capacity(lists.len()); lists.len()];
        for [a, b] in edges {
            neighbours[a].insert(b);
            neighbours[b].insert(a);
        }
        Self { lists, neighbours }
    }

    pub fn colour(&self, budget: &mut Budget) -> Found<Colouring> {
        if (0..self.len()).any(|v| self.lists[v].is_clear() || self.neighbours[v][v]) {
            return Ok(None);
        }
        let (hard, easy) = self.peel();
        let mut colours = vec![None; self.len()];
        for vertices in self.components(hard) {
            let (part, people) = self.part(&vertices);
            let Some(found) = part.search(budget)? else { return Ok(None) };
            for (&vertex, person) in vertices.iter().zip(found) {
                colours[vertex] = Some(people[person]);
            }
        }
        for &vertex in easy.iter().rev() {
            let taken = self.neighbours[vertex].ones().filter_map(|v| colours[v]).collect_vec();
            colours[vertex] = self.lists[vertex].ones().find(|person| !taken.contains(person));
        }
        Ok(colours.into_iter().collect())
    }

    fn len(&self) -> usize {
        self.lists.len()
    }

    fn people(&self) -> usize {
        self.lists.first().map_or(0, FixedBitSet::len)
    }

    /// Sets aside, one by one, each vertex with more people than neighbours: coloured in the
    /// reverse order, they always have someone left. Returns the rest, and those set aside.
    fn peel(&self) -> (FixedBitSet, Vec<usize>) {
        let mut hard: FixedBitSet = (0..self.len()).collect();
        let mut easy = Vec::new();
        while let Some(vertex) = hard.ones().rev().find(|&vertex| {
            self.lists[vertex].count_ones(..) > self.neighbours[vertex].intersection_count(&hard)
        }) {
            hard.remove(vertex);
            easy.push(vertex);
        }
        (hard, easy)
    }

    /// The groups of `vertices` that have no bearing on one another, smallest first. Neighbours
    /// with nobody in common have none.
    fn components(&self, mut vertices: FixedBitSet) -> Vec<Vec<usize>> {
        let mut components = Vec::new();
        while let Some(first) = vertices.minimum() {
            vertices.remove(first);
            let (mut component, mut pending) = (Vec::new(), vec![first]);
            while let Some(vertex) = pending.pop() {
                component.push(vertex);
                for next in self.neighbours[vertex].ones() {
                    if vertices[next] && !self.lists[vertex].is_disjoint(&self.lists[next]) {
                        vertices.remove(next);
                        pending.push(next);
                    }
                }
            }
            components.push(component);
        }
        components.sort_by_key(Vec::len);
        components
    }

    /// The graph on `vertices` alone, and the people on its lists. Both are numbered afresh.
    fn part(&self, vertices: &[usize]) -> (Self, Vec<usize>) {
        let people = vertices.iter().flat_map(|&v| self.lists[v].ones()).sorted().dedup();
        let people = people.collect_vec();
        let select = |set: &FixedBitSet, members: &[usize]| {
            let mut selected = FixedBitSet::with_capacity(members.len());
            selected.extend(members.iter().positions(|&member| set[member]));
            selected
        };
        let lists = vertices.iter().map(|&v| select(&self.lists[v], &people)).collect();
        let neighbours = vertices.iter().map(|&v| select(&self.neighbours[v], vertices)).collect();
        (Self { lists, neighbours }, people)
    }

    fn search(&self, budget: &mut Budget) -> Found<Colouring> {
        let cliques = (0..self.len()).map(|vertex| self.clique_around(vertex)).collect_vec();
        budget.spend(cliques.iter().map(Vec::len).sum())?;
        if !cliques.iter().all(|clique| self.has_people_enough(clique)) {
            return Ok(None);
        }
        let largest = cliques.into_iter().max_by_key(Vec::len).unwrap_or_default();

        // How often each vertex has been the one to fail. It is kept from turn to turn.
        let mut trouble = self.neighbours.iter().map(|set| set.count_ones(..)).collect_vec();
        let mut patterns = by_pattern::Search::new(self, &largest);
        // Trying people one by one repeats itself for all who are alike, so it then gets less.
        let sorts = self.sorts_of_people();
        let mut turn = FIRST_TURN;
        while !budget.is_spent() {
            let share = (turn / self.people() * sorts).max(FIRST_TURN);
            let answer = budget
                .lend(share, |budget| by_person::colour(self, &mut trouble, budget))
                .or_else(|Exhausted| budget.lend(turn, |budget| patterns.resume(budget)));
            if answer.is_ok() {
                return answer;
            }
            turn = turn.saturating_mul(2);
        }
        Err(Exhausted)
    }

    /// People are of one sort if they are on the same lists.
    fn sorts_of_people(&self) -> usize {
        let lists_of = |person| self.lists.iter().map(|list| list[person]).collect_vec();
        (0..self.people()).map(lists_of).unique().count()
    }

    /// Vertices that all neighbour one another, gathered greedily.
    fn clique_around(&self, first: usize) -> Vec<usize> {
        let mut clique = vec![first];
        let mut common = self.neighbours[first].clone();
        while let Some(next) =
            common.ones().min_by_key(|&v| Reverse(self.neighbours[v].intersection_count(&common)))
        {
            clique.push(next);
            common.intersect_with(&self.neighbours[next]);
        }
        clique
    }

    fn has_people_enough(&self, clique: &[usize]) -> bool {
        let lists = clique.iter().map(|&vertex| self.lists[vertex].clone()).collect_vec();
        let mut matching = Matching::new(self.people());
        (0..lists.len()).all(|member| matching.seat(member, &lists))
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::pathways::solver::StepLimit;

    fn random_graph(rng: &mut Rng) -> Graph {
        let (vertices, people) = (rng.usize(3..8), rng.usize(2..5));
        let list = |_| {
            let mut list = FixedBitSet::with_capacity(people);
            list.insert(rng.usize(..people));
            list.extend((0..people).filter(|_| rng.bool()));
            list
        };
        let lists = (0..vertices).map(list).collect();
        Graph::new(lists, (0..vertices).array_combinations().filter(|_| rng.bool()))
    }

    fn is_proper(graph: &Graph, colours: &[usize]) -> bool {
        (0..graph.len()).all(|v| {
            graph.lists[v][colours[v]]
                && graph.neighbours[v].ones().all(|n| colours[n] != colours[v])
        })
    }

    fn one_step_at_a_time(graph: &Graph) -> Found<Colouring> {
        let mut search = by_pattern::Search::new(graph, &[]);
        let mut turns = (0..10_000).map(|_| search.resume(&mut Budget::new(StepLimit(1))));
        turns.find(Result::is_ok).unwrap()
    }

    /// Small pathways are settled before the second search gets its turn, so it is tested here.
    #[test]
    fn each_search_agrees_with_brute_force_by_itself() {
        let mut colourable = 0;
        for seed in 0..500 {
            let graph = random_graph(&mut Rng::with_seed(seed));
            let lists = graph.lists.iter().map(|list| list.ones().collect_vec());
            let expected = lists.multi_cartesian_product().any(|all| is_proper(&graph, &all));
            colourable += usize::from(expected);
            let budget = &mut Budget::new(StepLimit::STANDARD);
            for found in [
                by_person::colour(&graph, &mut vec![1; graph.len()], budget),
                by_pattern::Search::new(&graph, &graph.clique_around(0)).resume(budget),
                one_step_at_a_time(&graph),
            ] {
                let is_right = found.unwrap().map(|colours| is_proper(&graph, &colours));
                assert_eq!(is_right, expected.then_some(true), "seed {seed}");
            }
        }
        assert!((100..400).contains(&colourable), "{colourable}");
    }
}
