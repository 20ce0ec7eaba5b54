//! Which steps can be under way at the same time.
//!
//! Listing markings would take time exponential in the number of parallel branches. Flows are
//! free-choice nets, for which Kovalyov and Esparza's fixed point over pairs is enough.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::net::{Net, PlaceId};

#[derive(Debug, Clone)]
pub struct Overlap(Vec<FixedBitSet>);

impl Overlap {
    pub fn of(net: &Net) -> Self {
        let count = net.places.len();
        let mut beside = vec![FixedBitSet::with_capacity(count); count];
        let forks = net.places.iter().flat_map(|place| &place.outcomes);
        let mut forked = forks.flat_map(|branches| branches.iter().copied().array_combinations());
        let mut found: Vec<[PlaceId; 2]> = Vec::new();
        while let Some([a, b]) = found.pop().or_else(|| forked.next()) {
            if beside[a].put(b) {
                continue;
            }
            beside[b].insert(a);
            for (staying, moving) in [(a, b), (b, a)] {
                if net.moving_with(&moving).iter().all(|&place| beside[staying][place]) {
                    found.extend(net.places[moving].targets().map(|next| [staying, next]));
                }
            }
        }
        Self(beside)
    }

    /// The places that can hold a token while `place` does. If that includes `place` itself,
    /// it can hold two.
    pub fn beside(&self, place: PlaceId) -> &FixedBitSet {
        &self.0[place]
    }
}
