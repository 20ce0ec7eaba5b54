//! Forms, buttons and the summary of what is wrong. Everything here is plain HTML.

use leptos::prelude::*;

use super::{frame, some};
use crate::{
    models::{Action, Fields, FormState},
    wording::say,
};

pub fn form_state() -> FormState {
    use_context().unwrap_or_default()
}

/// Posts to the page that it is on.
#[component]
pub fn Form(
    #[prop(optional)] hidden: Fields,
    #[prop(optional)] with_file: bool,
    children: Children,
) -> impl IntoView {
    let frame = frame();
    view! {
        <form id="form" class="form" method="post" action=frame.path novalidate enctype=with_file.then_some("multipart/form-data")>
            <Hidden name="once" value=frame.once/>
            {hidden.into_iter().map(|(name, value)| view! { <Hidden name value/> }).collect_view()}
            {children()}
        </form>
    }
}

#[component]
pub fn Hidden(#[prop(into)] name: String, value: String) -> impl IntoView {
    view! { <input type="hidden" name=name value=value/> }
}

/// Sends a value that came with the page back again.
#[component]
pub fn Kept(name: &'static str) -> impl IntoView {
    some(form_state().value(name).to_owned()).map(|value| view! { <Hidden name value/> })
}

#[component]
pub fn Submit(
    #[prop(into)] label: String,
    #[prop(optional)] danger: bool,
    /// Where to go in place of sending the form.
    #[prop(optional, into)]
    cancel: Option<String>,
) -> impl IntoView {
    view! {
        <div class="actions submit">
            <button class=if danger { "button danger" } else { "button primary" }>{label}</button>
            {cancel.map(|href| view! { <a class="link" href=href>{say("form-cancel")}</a> })}
        </div>
    }
}

#[component]
pub fn Control(action: Action, #[prop(into)] class: String) -> impl IntoView {
    let context = some(action.context)
        .map(|context| view! { <span class="visually-hidden">{format!(": {context}")}</span> });
    match action.fields {
        None => view! { <a class=class href=action.href>{action.label}{context}</a> }.into_any(),
        Some(fields) => view! {
            <form method="post" action=action.href>
                <Hidden name="once" value=frame().once/>
                {fields.into_iter().map(|(name, value)| view! { <Hidden name value/> }).collect_view()}
                <button class=class>{action.label}{context}</button>
            </form>
        }
        .into_any(),
    }
}

#[component]
pub fn Actions(actions: Vec<Action>, #[prop(optional)] small: bool) -> impl IntoView {
    let control = move |action: Action| {
        let class = [
            "button",
            if action.primary { " primary" } else { "" },
            if small { " small" } else { "" },
        ];
        view! { <Control action class=class.concat()/> }
    };
    (!actions.is_empty()).then(
        || view! { <div class="actions">{actions.into_iter().map(control).collect_view()}</div> },
    )
}

#[component]
pub fn ErrorSummary() -> impl IntoView {
    let errors = form_state().errors;
    let item = |(field, message): (String, String)| match some(field) {
        Some(field) => view! { <li><a href=format!("#{field}")>{message}</a></li> }.into_any(),
        None => view! { <li>{message}</li> }.into_any(),
    };
    (!errors.is_empty()).then(|| {
        view! {
            <div class="error-summary" role="alert" tabindex="-1" autofocus>
                <h2>{say("form-problem")}</h2>
                <ul>{errors.into_iter().map(item).collect_view()}</ul>
            </div>
        }
    })
}
