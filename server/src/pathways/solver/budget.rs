//! The limit on a search. It counts steps, not seconds, so that every machine gives one answer.

/// How many steps a search may take. A step is about the work of trying one person for one task.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StepLimit(pub usize);

impl StepLimit {
    pub const STANDARD: Self = Self(2_000_000);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Exhausted;

/// A search that ends with what it looked for, with `None` if there is no such thing, or early.
pub type Found<T> = Result<Option<T>, Exhausted>;

#[derive(Debug)]
pub struct Budget {
    left: usize,
}

impl Budget {
    pub fn new(StepLimit(left): StepLimit) -> Self {
        Self { left }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        let left = self.left.checked_sub(steps);
        self.left = left.unwrap_or(0);
        left.map(drop).ok_or(Exhausted)
    }

    pub fn is_spent(&self) -> bool {
        self.left == 0
    }

    /// Lets `work` spend at most `steps` of what is left.
    pub fn lend<T>(&mut self, steps: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let lent = steps.min(self.left);
        let mut loan = Self { left: lent };
        let result = work(&mut loan);
        self.left -= lent - loan.left;
        result
    }
}
