//! The parts of a page.

use leptos::prelude::*;

use super::{Glyph, Icon, current_uri, may_write};

/// The page's heading. `children` are its main actions.
#[component]
pub fn PageHeader(
    #[prop(into)] title: String,
    #[prop(optional, into)] description: Option<String>,
    /// Shown under the heading, such as the name and state of the thing on the page.
    #[prop(optional)]
    subject: Option<AnyView>,
    /// The label and URL of the page above this one.
    #[prop(optional)]
    back: Option<(&'static str, &'static str)>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let back = back.map(|(label, href)| {
        html! { <a class="back-link" href=href><Icon glyph=Glyph::CHEVRON_LEFT /> {label}</a> }
    });
    html! {
        <header class="page-header">
            <div>
                {back} <h1 class="clamp">{title}</h1> {subject} {description.map(|text| html! { <p>{text}</p> })}
            </div>
            {children.map(|actions| html! { <div class="cluster">{actions()}</div> })}
        </header>
    }
}

/// The buttons in the header of a [`Panel`].
#[slot]
pub struct PanelActions {
    children: Children,
}

/// A card that stacks its children.
#[component]
pub fn Panel(
    #[prop(optional, into)] title: Option<String>,
    #[prop(optional, into)] description: Option<String>,
    #[prop(optional)] panel_actions: Option<PanelActions>,
    /// No padding, for a table or an empty state.
    #[prop(optional)]
    flush: bool,
    children: Children,
) -> impl IntoView {
    let header = title.map(|title| {
        html! {
            <header class="panel-header">
                <div><h2>{title}</h2> {description.map(|text| html! { <p>{text}</p> })}</div>
                {panel_actions.map(|actions| html! { <div class="cluster">{(actions.children)()}</div> })}
            </header>
        }
    });
    html! {
        <section class="panel">{header} <div class="panel-body stack" class:flush=flush>{children()}</div></section>
    }
}

/// Links to sibling pages, each a label and a URL. The one with the current path is marked.
#[component]
pub fn Tabs(label: &'static str, tabs: Vec<(&'static str, String)>) -> impl IntoView {
    let uri = current_uri();
    let tabs = tabs.into_iter().map(|(label, href)| {
        let current = (href.split('?').next() == Some(uri.path())).then_some("page");
        html! { <a href=href aria-current=current>{label}</a> }
    });
    html! { <nav class="tabs" aria-label=label>{tabs.collect_view()}</nav> }
}

/// Says why there is nothing to show and what to do first. `children` are the buttons that do it.
#[component]
pub fn EmptyState(
    glyph: Glyph,
    #[prop(into)] title: String,
    #[prop(into)] advice: String,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    html! {
        <div class="empty">
            <span class="empty-icon"><Icon glyph /></span>
            <h2>{title}</h2>
            <p>{advice}</p>
            {children.map(|actions| html! { <div class="cluster">{actions()}</div> })}
        </div>
    }
}

/// Content that is hidden until someone opens it.
#[component]
pub fn Collapsible(#[prop(into)] summary: String, #[prop(optional)] open: bool, children: Children) -> impl IntoView {
    html! {
        <details class="collapsible" open=open>
            <summary><Icon glyph=Glyph::CHEVRON_RIGHT /> {summary}</summary>
            <div class="stack">{children()}</div>
        </details>
    }
}

/// Leaves its children out for an Operator. This only tidies the page: the guard and the service do the refusing.
#[component]
pub fn ForAdmins(children: Children) -> impl IntoView {
    may_write().then(children).into_any()
}
