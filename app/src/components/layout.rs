//! The document, and the header, menu and headings around a page's content.

use leptos::prelude::*;

use super::{Actions, Control, ErrorSummary, Glyph, Hidden, Icon, Note, Tags, form_state, live};
use crate::{
    models::{Action, Frame, LanguageSwitch, NavItem, Tag, Tone, TourStep},
    wording::{around, fill, say},
};

pub fn frame() -> Frame {
    use_context().unwrap_or_default()
}

#[component]
pub fn Page(
    #[prop(into)] title: String,
    /// For the browser's tab and history, where the heading would give away something personal.
    #[prop(optional)]
    tab: Option<&'static str>,
    /// A line above the heading.
    #[prop(optional, into)]
    caption: String,
    #[prop(optional, into)] lead: String,
    #[prop(optional, into)] back: Option<Action>,
    #[prop(optional)] tags: Vec<Tag>,
    #[prop(optional)] actions: Vec<Action>,
    /// For forms and prose.
    #[prop(optional)]
    narrow: bool,
    children: Children,
) -> impl IntoView {
    let frame = frame();
    let failed = if form_state().errors.is_empty() {
        String::new()
    } else {
        format!("{} ", say("form-error"))
    };
    let tab = format!("{failed}{} – CareCircle", tab.unwrap_or(&title));
    view! {
        <!DOCTYPE html>
        <html lang=frame.language>
            <head>
                <meta charset="utf-8"/>
                <meta name="viewport" content="width=device-width, initial-scale=1"/>
                <meta name="color-scheme" content="light dark"/>
                <title>{tab}</title>
                <link rel="stylesheet" href=frame.stylesheet.clone()/>
                <link rel="icon" href="/favicon.svg" type="image/svg+xml"/>
                {live::script()}
            </head>
            <body>
                <Header frame=frame.clone()/>
                <main id="main" class=if narrow { "page narrow" } else { "page" } tabindex="-1">
                    {back.map(|back| view! {
                        <a class="back" href=back.href><Glyph icon=Icon::Back/>{back.label}</a>
                    })}
                    {frame.flash.map(|flash| view! { <div role="status"><Note tone=Tone::Good><p>{flash}</p></Note></div> })}
                    <ErrorSummary/>
                    <div class="page-head">
                        <div>
                            {some(caption).map(|caption| view! { <p class="caption">{caption}</p> })}
                            <h1>{title}</h1>
                            <Tags tags/>
                            {some(lead).map(|lead| view! { <p class="lead">{lead}</p> })}
                        </div>
                        <Actions actions/>
                    </div>
                    {children()}
                </main>
                <footer class="footer">
                    <p>{fill!("frame-footer", hospital = frame.hospital)}</p>
                </footer>
            </body>
        </html>
    }
}

pub fn some(text: String) -> Option<String> {
    Some(text).filter(|text| !text.is_empty())
}

#[component]
fn Header(frame: Frame) -> impl IntoView {
    let Frame { hospital, user, nav, acting_for, can_switch, demo, language_switch, tour, .. } =
        frame;
    view! {
        <header>
            <a class="skip" href="#main">{say("frame-skip")}</a>
            {demo.then(|| view! {
                <div class="demo-bar"><div class="bar">
                    <span><strong>{say("frame-demo")}</strong>" "{say("frame-demo-made-up")}</span>
                    <a href="/demo">{say("frame-demo-switch")}</a>
                    <a href="/demo/mailbox">{say("frame-demo-mailbox")}</a>
                </div></div>
            })}
            <div class="masthead"><div class="bar">
                <a class="brand" href="/">
                    <Glyph icon=Icon::Logo/>
                    <span><strong>"CareCircle"</strong>" "<small>{hospital}</small></span>
                </a>
                {language_switch.map(languages)}
                {user.map(|name| view! {
                    <div class="account">
                        <a href="/account"><Glyph icon=Icon::Person/><span class="visually-hidden">{format!("{}: ", say("account-title"))}</span>{name}</a>
                        {can_switch.then(|| view! { <a href="/switch">{say("frame-switch")}</a> })}
                        <Control action=Action::post(say("frame-sign-out"), "/sign-out", &[]) class="link"/>
                    </div>
                })}
            </div></div>
            {(!nav.is_empty()).then(|| view! {
                <nav class="menu" aria-label=say("menu-label")><ul class="bar">{nav.into_iter().map(menu_item).collect_view()}</ul></nav>
            })}
            {tour.map(tour_step)}
            {acting_for.map(acting)}
            {live::companions()}
        </header>
    }
}

fn languages(LanguageSwitch { others, back }: LanguageSwitch) -> impl IntoView {
    let button = |(tag, name): (&'static str, &'static str)| {
        view! { <button class="link" name="language" value=tag lang=tag><Glyph icon=Icon::Globe/>{name}</button> }
    };
    view! {
        <form class="languages" method="post" action="/language" aria-label=say("frame-language")>
            <Hidden name="back" value=back/>
            {others.into_iter().map(button).collect_view()}
        </form>
    }
}

fn acting(name: String) -> impl IntoView {
    let (before, after) = around("frame-acting-for", "name");
    view! {
        <div class="acting"><p class="bar"><Glyph icon=Icon::People/><span>{before}<strong>{name}</strong>{some(after)}</span></p></div>
    }
}

fn tour_step(TourStep { heading, text, actions }: TourStep) -> impl IntoView {
    view! {
        <section class="tour" aria-label="Guided tour" lang="en"><div class="bar">
            <p><strong>{heading}</strong>" "{text}</p>
            <Actions actions small=true/>
        </div></section>
    }
}

fn menu_item(item: NavItem) -> impl IntoView {
    let count = live::unread_count(&item);
    view! {
        <li>
            <a href=item.href aria-current=item.current.then_some("page")>
                <Glyph icon=item.icon/>
                {item.label}
                {count}
            </a>
        </li>
    }
}

#[component]
pub fn Section(
    #[prop(into)] title: String,
    #[prop(optional, into)] lead: String,
    #[prop(optional)] actions: Vec<Action>,
    #[prop(optional, into)] id: Option<String>,
    children: Children,
) -> impl IntoView {
    view! {
        <section id=id>
            <div class="section-head">
                <div>
                    <h2>{title}</h2>
                    {some(lead).map(|lead| view! { <p class="muted">{lead}</p> })}
                </div>
                <Actions actions/>
            </div>
            {children()}
        </section>
    }
}
