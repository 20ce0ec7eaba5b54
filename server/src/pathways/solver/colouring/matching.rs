//! Giving each of several groups a different person, by augmenting paths.

use fixedbitset::FixedBitSet;

#[derive(Debug)]
pub struct Matching {
    group_of: Vec<Option<usize>>,
    asked: FixedBitSet,
}

impl Matching {
    pub fn new(people: usize) -> Self {
        Self { group_of: vec![None; people], asked: FixedBitSet::with_capacity(people) }
    }

    pub fn person_of(&self, group: usize) -> Option<usize> {
        self.group_of.iter().position(|&own| own == Some(group))
    }

    /// Makes sure that `group` has someone from its list, moving others if need be. If that
    /// cannot be done, nothing changes.
    pub fn seat(&mut self, group: usize, lists: &[FixedBitSet]) -> bool {
        let before = self.person_of(group);
        if before.is_some_and(|person| lists[group][person]) {
            return true;
        }
        self.unseat(group);
        self.asked.clear();
        let seated = self.augment(group, lists);
        if let Some(person) = before.filter(|_| !seated) {
            self.group_of[person] = Some(group);
        }
        seated
    }

    pub fn unseat(&mut self, group: usize) {
        if let Some(person) = self.person_of(group) {
            self.group_of[person] = None;
        }
    }

    fn augment(&mut self, group: usize, lists: &[FixedBitSet]) -> bool {
        let free = lists[group].ones().find(|&person| self.group_of[person].is_none());
        let person = free.or_else(|| {
            lists[group].ones().find(|&person| {
                !self.asked.put(person)
                    && self.group_of[person].is_some_and(|holder| self.augment(holder, lists))
            })
        });
        person.inspect(|&person| self.group_of[person] = Some(group)).is_some()
    }
}
