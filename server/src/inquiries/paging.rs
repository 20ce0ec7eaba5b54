//! Pages of a search, by key, so that a change between two pages shifts nothing.

/// Which page is wanted.
#[derive(Debug, Clone)]
pub struct Window {
    /// The [`Found::next`] of the page before. Empty for the first.
    pub after: String,
    pub limit: usize,
}

#[derive(Debug, Clone)]
pub struct Found<T> {
    pub items: Vec<T>,
    /// `None` on the last page. Any other can be short, or even empty.
    pub next: Option<String>,
}

impl<T> Default for Found<T> {
    fn default() -> Self {
        Self { items: Vec::new(), next: None }
    }
}

/// Fills one page from results that are offered in the order of their keys.
pub(super) struct Collector<T> {
    window: Window,
    items: Vec<T>,
    overflowed: bool,
}

impl<T> Collector<T> {
    pub fn new(window: &Window) -> Self {
        Self { window: window.clone(), items: Vec::new(), overflowed: false }
    }

    pub fn offer(&mut self, key: String, item: T) {
        if key <= self.window.after {
            return;
        }
        if self.items.len() == self.window.limit {
            self.overflowed = true;
        } else {
            self.items.push(item);
            self.window.after = key;
        }
    }

    pub fn is_full(&self) -> bool {
        self.overflowed
    }

    /// `paused_at` is how far the search got, if it has not looked everywhere.
    pub fn finish(self, paused_at: Option<String>) -> Found<T> {
        let next = if self.overflowed { Some(self.window.after) } else { paused_at };
        Found { items: self.items, next }
    }
}
