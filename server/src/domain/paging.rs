//! Lists that come a page at a time.

pub const PAGE_SIZE: usize = 25;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Paged<T> {
    pub items: Vec<T>,
    /// Counted from 1.
    pub page: usize,
    pub total: usize,
}

impl<T> Paged<T> {
    /// Cuts one page out of a whole list. A page past the end is the last one.
    pub fn cut(all: Vec<T>, page: usize) -> Self {
        let total = all.len();
        let (page, skipped) = page_start(page, total);
        Self { items: all.into_iter().skip(skipped).take(PAGE_SIZE).collect(), page, total }
    }

    pub fn map<U>(self, convert: impl FnMut(T) -> U) -> Paged<U> {
        Paged {
            items: self.items.into_iter().map(convert).collect(),
            page: self.page,
            total: self.total,
        }
    }

    pub fn pages(&self) -> usize {
        self.total.div_ceil(PAGE_SIZE).max(1)
    }
}

/// The nearest page that exists, and how many items come before it.
pub fn page_start(page: usize, total: usize) -> (usize, usize) {
    let page = page.clamp(1, total.div_ceil(PAGE_SIZE).max(1));
    (page, (page - 1) * PAGE_SIZE)
}
