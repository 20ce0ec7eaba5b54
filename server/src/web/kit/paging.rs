//! Links between the pages of a list.

use carecircle_app::models::{Action, Listing, Pager, Row};

use super::{Visit, carried::TICKET};
use crate::{
    audit::EventId,
    domain::{PAGE_SIZE, Paged},
    language::fill,
};

impl Visit {
    /// `path` with the present search, and `more` parameters.
    pub fn keeping_search(&self, path: &str, more: &[(&str, String)]) -> String {
        let search = Some((TICKET, self.form.text(TICKET).to_owned()))
            .filter(|(_, ticket)| !ticket.is_empty());
        let parameters: Vec<_> = search.iter().chain(more).collect();
        match serde_html_form::to_string(parameters).unwrap_or_default().as_str() {
            "" => path.to_owned(),
            query => format!("{path}?{query}"),
        }
    }

    pub fn pager<T>(&self, paged: &Paged<T>) -> Pager {
        let link = |label: &str, page: usize| {
            Action::link(label, self.keeping_search(&self.path, &[("page", page.to_string())]))
        };
        let before = (paged.page - 1) * PAGE_SIZE;
        Pager {
            position: fill!(
                self,
                "list-position",
                first = before + 1,
                last = before + paged.items.len(),
                total = paged.total
            ),
            previous: (paged.page > 1).then(|| link(self.say("list-previous"), paged.page - 1)),
            next: (paged.page < paged.pages()).then(|| link(self.say("list-next"), paged.page + 1)),
        }
    }

    pub fn listing<T>(&self, paged: &Paged<T>, row: impl FnMut(&T) -> Row) -> Listing {
        Listing { rows: paged.items.iter().map(row).collect(), pager: self.pager(paged) }
    }

    /// For the log, which is paged by key.
    pub fn log_pager(&self, older: Option<EventId>) -> Pager {
        Pager {
            position: String::new(),
            previous: self.form.has("before").then(|| {
                Action::link(self.say("list-newest"), self.keeping_search(&self.path, &[]))
            }),
            next: older.map(|id| {
                Action::link(
                    self.say("list-older"),
                    self.keeping_search(&self.path, &[("before", id.to_string())]),
                )
            }),
        }
    }
}
