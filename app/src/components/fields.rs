//! Fields that are typed into. Each shows its hint and error, and keeps what was typed.

use leptos::prelude::*;

use super::{form_state, some};
use crate::wording::say;

/// A field's hint and error, and the attributes that tie them to it.
pub(super) struct Guidance {
    pub class: &'static str,
    pub invalid: Option<&'static str>,
    pub described_by: Option<String>,
    pub view: AnyView,
}

impl Guidance {
    pub(super) fn of(name: &str, hint: String) -> Self {
        let (hint, error) = (some(hint), form_state().error(name).map(str::to_owned));
        let (hint_id, error_id) = (format!("{name}-hint"), format!("{name}-error"));
        let ids =
            [hint.as_ref().map(|_| hint_id.as_str()), error.as_ref().map(|_| error_id.as_str())];
        Self {
            class: if error.is_some() { "field invalid" } else { "field" },
            invalid: error.is_some().then_some("true"),
            described_by: some(ids.into_iter().flatten().collect::<Vec<_>>().join(" ")),
            view: view! {
                {hint.map(|hint| view! { <p class="hint" id=hint_id>{hint}</p> })}
                {error.map(|error| view! {
                    <p class="error" id=error_id><span class="visually-hidden">{format!("{} ", say("form-error"))}</span>{error}</p>
                })}
            }
            .into_any(),
        }
    }
}

/// A password is the one thing that is never sent back to the browser.
#[component]
pub fn TextField(
    name: &'static str,
    #[prop(into)] label: String,
    #[prop(optional, into)] hint: String,
    /// The input's `type`.
    #[prop(default = "text")]
    kind: &'static str,
    #[prop(default = "off")] autocomplete: &'static str,
    /// Offered while typing.
    #[prop(optional)]
    suggestions: Vec<String>,
) -> impl IntoView {
    let Guidance { class, invalid, described_by, view } = Guidance::of(name, hint);
    let value = (!matches!(kind, "password" | "file")).then(|| form_state().value(name).to_owned());
    let list = (!suggestions.is_empty()).then(|| format!("{name}-suggestions"));
    view! {
        <div class=class>
            <label for=name>{label}</label>
            {view}
            <input id=name name=name type=kind value=value step=(kind == "number").then_some("any") autocomplete=autocomplete list=list.clone() aria-invalid=invalid aria-describedby=described_by/>
            {list.map(|id| view! {
                <datalist id=id>{suggestions.into_iter().map(|value| view! { <option value=value></option> }).collect_view()}</datalist>
            })}
        </div>
    }
}

#[component]
pub fn TextArea(
    name: &'static str,
    #[prop(into)] label: String,
    #[prop(optional, into)] hint: String,
    #[prop(default = 8)] rows: u8,
    #[prop(optional)] code: bool,
) -> impl IntoView {
    let Guidance { class, invalid, described_by, view } = Guidance::of(name, hint);
    // Escaped here because Leptos treats a textarea's children as raw text. Browsers drop the
    // first line break.
    let escaped =
        format!("\n{}", form_state().value(name).replace('&', "&amp;").replace('<', "&lt;"));
    view! {
        <div class=class>
            <label for=name>{label}</label>
            {view}
            <textarea id=name name=name rows=rows class=code.then_some("code") spellcheck=code.then_some("false") aria-invalid=invalid aria-describedby=described_by inner_html=escaped></textarea>
        </div>
    }
}

/// A date that is remembered and not looked up, as `name_day`, `name_month` and `name_year`.
#[component]
pub fn RememberedDate(
    name: &'static str,
    label: &'static str,
    hint: &'static str,
) -> impl IntoView {
    let Guidance { class, invalid, described_by, view } = Guidance::of(name, hint.to_owned());
    let part = move |(part, label): (&'static str, &'static str)| {
        let field = format!("{name}_{part}");
        let id = if part == "day" { name.to_owned() } else { field.clone() };
        let value = form_state().value(&field).to_owned();
        view! {
            <div class=part>
                <label for=id.clone()>{label}</label>
                <input id=id name=field type="text" inputmode="numeric" value=value autocomplete="off" aria-invalid=invalid/>
            </div>
        }
    };
    view! {
        <fieldset class=class aria-describedby=described_by>
            <legend>{label}</legend>
            {view}
            <div class="date">{[("day", say("form-day")), ("month", say("form-month")), ("year", say("form-year"))].map(part)}</div>
        </fieldset>
    }
}
