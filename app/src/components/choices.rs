//! Fields that are chosen from: radios, checkboxes, drop-downs, and people found by name.

use leptos::prelude::*;

use super::{AsYouType, Glyph, Icon, Region, fields::Guidance, form_state, results, some};
use crate::{
    models::{Choice, Picker},
    wording::say,
};

/// Where it `is_linked`, the first has the field's name as its id, for the error summary.
fn options(
    name: &'static str,
    kind: &'static str,
    options: Vec<Choice>,
    is_linked: bool,
) -> impl IntoView {
    let state = form_state();
    let option = |(index, choice): (usize, Choice)| {
        let id = if index == 0 && is_linked { name.to_owned() } else { format!("{name}-{index}") };
        let checked = state.all(name).any(|value| value == choice.value);
        view! {
            <label class="option">
                <input id=id type=kind name=name value=choice.value checked=checked/>
                <span>{choice.label}{some(choice.hint).map(|hint| view! { " "<small>{hint}</small> })}</span>
            </label>
        }
    };
    options.into_iter().enumerate().map(option).collect_view()
}

/// Radios, or with `many` checkboxes.
#[component]
pub fn Options(
    name: &'static str,
    #[prop(into)] label: String,
    #[prop(optional, into)] hint: String,
    choices: Vec<Choice>,
    #[prop(optional)] many: bool,
    /// Side by side where there is room, for short labels.
    #[prop(optional)]
    columns: bool,
) -> impl IntoView {
    let Guidance { class, described_by, view, .. } = Guidance::of(name, hint);
    view! {
        <fieldset class=class aria-describedby=described_by>
            <legend>{label}</legend>
            {view}
            <div class=if columns { "options columns" } else { "options" }>
                {options(name, if many { "checkbox" } else { "radio" }, choices, true)}
            </div>
        </fieldset>
    }
}

#[component]
pub fn Checkbox(
    name: &'static str,
    #[prop(into)] label: String,
    #[prop(optional, into)] hint: String,
) -> impl IntoView {
    let Guidance { class, view, .. } = Guidance::of(name, String::new());
    view! { <div class=class>{view}{options(name, "checkbox", vec![Choice::new("yes", label).hint(hint)], true)}</div> }
}

#[component]
pub fn Select(
    #[prop(into)] name: String,
    #[prop(into)] label: String,
    #[prop(optional, into)] hint: String,
    /// The first option, which chooses nothing.
    #[prop(optional)]
    any: Option<&'static str>,
    options: Vec<Choice>,
) -> impl IntoView {
    let Guidance { class, invalid, described_by, view } = Guidance::of(&name, hint);
    let state = form_state();
    let option = |choice: Choice| {
        let selected = state.value(&name) == choice.value;
        view! { <option value=choice.value selected=selected>{choice.label}</option> }
    };
    let options =
        any.map(|any| Choice::new("", any)).into_iter().chain(options).map(option).collect_view();
    view! {
        <div class=class>
            <label for=name.clone()>{label}</label>
            {view}
            <select id=name.clone() name=name.clone() aria-invalid=invalid aria-describedby=described_by>{options}</select>
        </div>
    }
}

/// Type a name, press Find, and choose. Finding sends the form back as it is, unsaved.
#[component]
pub fn Finder(
    name: &'static str,
    #[prop(into)] label: String,
    #[prop(default = say("finder-prompt"))] prompt: &'static str,
    picker: Picker,
) -> impl IntoView {
    let Guidance { class, described_by, view, .. } = Guidance::of(name, String::new());
    let (state, field) = (form_state(), format!("{name}_query"));

    let (typed, searched) = (state.value(&field).to_owned(), state.value("find") == name);
    let (says, fields) =
        (results(picker.remark.as_deref(), picker.options.len()), vec![field.clone()]);
    view! {
        <fieldset class=class aria-describedby=described_by>
            <legend>{label}</legend>
            {view}
            <label class="hint" for=name>{prompt}</label>
            <div class="finder">
                <input id=name name=field type="search" value=typed autocomplete="off" autofocus=searched/>
                <button class="button" name="find" value=name><Glyph icon=Icon::Search/>{say("finder-find")}</button>
            </div>
            <Region name says>
                {picker.remark.map(|remark| view! { <p class="hint" role="status">{remark}</p> })}
                <div class="options">{options(name, "radio", picker.options, false)}</div>
            </Region>
            <AsYouType fields region=name find=name/>
        </fieldset>
    }
}
