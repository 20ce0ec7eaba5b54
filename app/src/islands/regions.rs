//! Asking for the page again, and putting its new `data-live` regions in place of the old.

use std::time::Duration;

use js_sys::Date;
use leptos::prelude::{document, set_timeout, window};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    AbortSignal, Document, DomParser, Element, HtmlElement, NodeList, Request, RequestInit,
    Response, SupportedType,
};

/// The header of a request that nobody made, which therefore keeps no session alive.
pub const UNATTENDED: &str = "x-unattended";

/// In milliseconds. A change of network can leave a request hanging for minutes.
const PATIENCE: u32 = 10_000;
/// Long enough for someone to notice that what they were about to press has moved.
const SETTLING: Duration = Duration::from_secs(1);
const CONTROLS: &str = "a, button, input, summary";

pub(super) struct Page {
    pub url: String,
    pub status: u16,
    content: Document,
}

/// The address of the page that is shown.
pub(super) fn here() -> String {
    let location = window().location();
    location.pathname().unwrap_or_default() + &location.search().unwrap_or_default()
}

pub(super) async fn fetch(request: &Request) -> Result<Page, JsValue> {
    let options = RequestInit::new();
    options.set_signal(Some(&AbortSignal::timeout_with_u32(PATIENCE)));
    let response = window().fetch_with_request_and_init(request, &options);
    let response: Response = JsFuture::from(response).await?.into();
    let html = JsFuture::from(response.text()?).await?.as_string().unwrap_or_default();
    let content = DomParser::new()?.parse_from_string(&html, SupportedType::TextHtml)?;
    Ok(Page { url: response.url(), status: response.status(), content })
}

pub(super) fn all(found: Result<NodeList, JsValue>) -> Vec<Element> {
    let Ok(list) = found else { return Vec::new() };
    (0..list.length()).filter_map(|index| list.item(index)?.dyn_into().ok()).collect()
}

pub(super) fn named(name: &str) -> Vec<Element> {
    within(&document(), name)
}

fn within(page: &Document, name: &str) -> Vec<Element> {
    all(page.query_selector_all(&format!("[data-live='{name}']")))
}

impl Page {
    /// False where this page lacks the regions, as an error page does.
    pub fn swap_in(&self, name: &str) -> bool {
        let (shown, fresh) = (named(name), within(&self.content, name));
        let fits = shown.len() == fresh.len();
        if fits {
            shown.iter().zip(&fresh).for_each(|(shown, fresh)| replace(shown, fresh));
            settle();
        }
        fits
    }
}

/// Marks the page for a moment, in which the style sheet lets no emergency button take a click.
fn settle() -> Option<()> {
    let (main, stamp) = (document().get_element_by_id("main")?, Date::now().to_string());
    main.set_attribute("data-settling", &stamp).ok()?;
    let end = move || {
        if main.get_attribute("data-settling") == Some(stamp) {
            _ = main.remove_attribute("data-settling");
        }
    };
    set_timeout(end, SETTLING);
    Some(())
}

/// Keeps the focus, and what has been folded or unfolded.
fn replace(shown: &Element, fresh: &Element) {
    let summaries = |region: &Element| all(region.query_selector_all("summary"));
    for before in summaries(shown) {
        let same = summaries(fresh).into_iter().find(|after| identity(after) == identity(&before));
        if let Some((before, after)) =
            before.parent_element().zip(same.and_then(|s| s.parent_element()))
        {
            _ = after.toggle_attribute_with_force("open", before.has_attribute("open"));
        }
    }
    let focused = document().active_element().filter(|active| shown.contains(Some(active)));
    let focused = focused.as_ref().map(identity);
    _ = shown.replace_with_with_node_1(fresh);
    if let Some(focused) = focused {
        // Never the control that has taken its place, which may be for another patient.
        let same = controls(fresh).into_iter().find(|control| identity(control) == focused);
        focus(same.or_else(|| document().get_element_by_id("main")));
    }
}

pub(super) fn controls(region: &Element) -> Vec<Element> {
    all(region.query_selector_all(CONTROLS))
}

pub(super) fn focus(element: Option<Element>) {
    if let Some(element) = element.and_then(|element| element.dyn_into::<HtmlElement>().ok()) {
        _ = element.focus();
    }
}

/// What makes a control the same one in the next drawing of the page.
fn identity(control: &Element) -> [Option<String>; 4] {
    let owner = control.closest("[data-key]").ok().flatten();
    [
        owner.and_then(|owner| owner.get_attribute("data-key")),
        control.get_attribute("href"),
        control.get_attribute("value"),
        control.text_content(),
    ]
}
