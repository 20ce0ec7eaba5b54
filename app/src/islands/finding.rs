//! Finding people as their name is typed. It sends the form just as its Find or Search button
//! would, so the same rules decide and the same events are logged.

use std::{cell::Cell, rc::Rc, time::Duration};

use leptos::{ev, html, prelude::*, task::spawn_local};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Element, Event, FormData, HtmlFormElement, Request, RequestInit, UrlSearchParams};

use super::regions;

const PAUSE: Duration = Duration::from_millis(300);

/// Stands in a form. Typing in one of its `fields` renews `region`. `find` is the value of the
/// form's Find button, if searching is not all that the form does.
#[island]
pub fn AsYouType(
    fields: Vec<String>,
    region: String,
    find: Option<String>,
    failed: String,
) -> impl IntoView {
    let (node, says) = (NodeRef::<html::Span>::new(), RwSignal::new(String::new()));
    Effect::new(move || {
        let form = node.get().and_then(|node| node.closest("form").ok()??.dyn_into().ok());
        let (fields, region, find) = (fields.clone(), region.clone(), find.clone());
        if let Some(form) = form {
            let (failed, progress) = (failed.clone(), Progress::default());
            Rc::new(Search { form, fields, region, find, failed, says, progress }).attend();
        }
    });
    view! { <span class="visually-hidden" aria-live="polite" node_ref=node>{move || says.get()}</span> }
}

struct Search {
    form: HtmlFormElement,
    fields: Vec<String>,
    region: String,
    find: Option<String>,
    failed: String,
    says: RwSignal<String>,
    progress: Progress,
}

#[derive(Default)]
struct Progress {
    /// Goes up with each change, so that the answer to an earlier one is dropped.
    edition: Cell<u32>,
    /// What is shown does not answer what is typed.
    is_behind: Cell<bool>,
    /// One request at a time, since each saves the session.
    is_asking: Cell<bool>,
    owes_focus: Cell<bool>,
}

impl Search {
    fn attend(self: Rc<Self>) {
        let search = self.clone();
        window_event_listener(ev::input, move |event| {
            // Choosing from results that are about to go must be sent along too.
            if search.is_typed(&event) || search.progress.is_behind.get() {
                search.clone().fall_behind();
            }
        });
        let search = self.clone();
        window_event_listener(ev::keydown, move |event| {
            let target = event_target::<Element>(&event);
            let in_search_box = target.get_attribute("type").as_deref() == Some("search");
            if event.key() == "ArrowDown" && in_search_box && search.is_typed(&event) {
                event.prevent_default();
                search.progress.owes_focus.set(true);
                search.hand_over_focus();
            }
        });
        window_event_listener(ev::submit, move |_| {
            self.progress.edition.update(|it| it + 1);
            self.set_behind(false);
        });
    }

    fn is_typed(&self, event: &Event) -> bool {
        let target = event_target::<Element>(event);
        self.form.contains(Some(&target))
            && target.get_attribute("name").is_some_and(|name| self.fields.contains(&name))
    }

    fn fall_behind(self: Rc<Self>) {
        self.progress.edition.update(|it| it + 1);
        self.progress.owes_focus.set(false);
        self.set_behind(true);
        self.ask_after_pause();
    }

    /// Results that are about to change take no click, which could land on the wrong person.
    fn set_behind(&self, is_behind: bool) {
        self.progress.is_behind.set(is_behind);
        for region in regions::named(&self.region) {
            _ = region.set_attribute("aria-busy", if is_behind { "true" } else { "false" });
        }
    }

    fn ask_after_pause(self: Rc<Self>) {
        let edition = self.progress.edition.get();
        let ask = async move {
            if self.progress.edition.get() != edition {
                return;
            }
            if self.progress.is_asking.replace(true) {
                return self.ask_after_pause();
            }
            let page = self.ask().await;
            self.progress.is_asking.set(false);
            if self.progress.edition.get() == edition {
                self.show(page.ok());
            }
        };
        set_timeout(|| spawn_local(ask), PAUSE);
    }

    async fn ask(&self) -> Result<regions::Page, JsValue> {
        let typed = FormData::new_with_form(&self.form)?;
        let fields = UrlSearchParams::new_with_str_sequence_sequence(&typed)?;
        if let Some(find) = &self.find {
            fields.set("find", find);
        }
        let options = RequestInit::new();
        options.set_method("POST");
        options.set_body(&fields);
        let action = self.form.get_attribute("action").unwrap_or_default();
        regions::fetch(&Request::new_with_str_and_init(&action, &options)?).await
    }

    fn show(&self, page: Option<regions::Page>) {
        let page = page.filter(|page| page.swap_in(&self.region));
        if let (Some(page), None, Ok(history)) = (&page, &self.find, window().history()) {
            // So that the back button returns to these results.
            _ = history.replace_state_with_url(&JsValue::NULL, "", Some(&page.url));
        }
        for region in regions::named(&self.region) {
            if page.is_none() {
                _ = self.withdraw_results(&region);
            }
            self.says.set(region.get_attribute("data-says").unwrap_or_default());
        }
        self.set_behind(false);
        self.hand_over_focus();
    }

    /// They answer another name. Whoever has been chosen stays, being part of the form.
    fn withdraw_results(&self, region: &Element) -> Result<(), JsValue> {
        let stale = region.query_selector_all("p, ul, nav, label:not(:has(:checked))");
        regions::all(stale).iter().for_each(Element::remove);
        let remark = document().create_element("p")?;
        remark.set_class_name("error");
        remark.set_text_content(Some(&self.failed));
        region.prepend_with_node_1(&remark)?;
        region.set_attribute("data-says", &self.failed)
    }

    fn hand_over_focus(&self) {
        if !self.progress.is_behind.get() && self.progress.owes_focus.take() {
            regions::focus(regions::named(&self.region).iter().flat_map(regions::controls).next());
        }
    }
}
