//! The document around every console page.

use leptos::{config::LeptosOptions, hydration::HydrationScripts, prelude::*};

use super::{navigation::Navigation, paths};
use crate::{
    Assets,
    ui::{Glyph, Icon, Notice, Tone, Viewer},
};

/// With a [`Viewer`] the page gets the navigation; without, it is a single card.
#[component]
pub(super) fn Document(assets: Assets, title: String, flash: Option<String>, children: Children) -> impl IntoView {
    let viewer = use_context::<Viewer>();
    let islands = assets.islands.filter(|_| viewer.is_some());
    // This comes before the body, because it also tells Leptos that only islands hydrate.
    let scripts = islands.map(|stem| {
        let options = LeptosOptions::builder().output_name(stem).site_pkg_dir("assets").build();
        view! { <HydrationScripts options islands=true /> }
    });
    let flash = flash.map(|message| html! { <Notice tone=Tone::Success attr:role="status">{message}</Notice> });
    let (logo, content) = (assets.favicon, (flash, children()).into_any());
    let body = match viewer {
        Some(viewer) => html! { <Shell logo viewer>{content}</Shell> },
        None => html! {
            <body class="auth-page"><header><Brand logo /></header> <main class="auth-card">{content}</main></body>
        },
    };
    html! {
        <!DOCTYPE html>
        <html lang="en" data-islands=islands.is_some()>
            <head>
                <meta charset="utf-8" />
                <meta name="viewport" content="width=device-width, initial-scale=1" />
                <title>{format!("{title} · Jargate")}</title>
                <link rel="stylesheet" href=assets.console_stylesheet />
                <link rel="icon" href=assets.favicon />
                {scripts}
            </head>
            {body}
        </html>
    }
}

#[component]
fn Shell(logo: &'static str, viewer: Viewer, children: Children) -> impl IntoView {
    html! {
        <body class="shell">
            <a class="skip-link button" href="#content">"Skip to content"</a>
            <header class="topbar">
                <Brand logo />
                <button type="button" class="button" popovertarget="sidebar"><Icon glyph=Glyph::MENU /> "Menu"</button>
            </header>
            <aside class="sidebar" id="sidebar" popover="auto">
                <Brand logo />
                <Navigation />
                <Account viewer />
            </aside>
            <main class="content" id="content" tabindex="-1">{children()}</main>
        </body>
    }
}

#[component]
fn Brand(logo: &'static str) -> impl IntoView {
    html! { <a class="brand" href=paths::HOME><img src=logo alt="" width="26" height="26" /> "Jargate"</a> }
}

#[component]
fn Account(viewer: Viewer) -> impl IntoView {
    let initial: String = viewer.name.chars().take(1).collect();
    html! {
        <div class="account">
            <a class="nav-link" href=paths::ACCOUNT title="Your account">
                <span class="avatar" aria-hidden="true">{initial}</span>
                <span class="account-name"><span>{viewer.name}</span> <small>{viewer.role.to_string()}</small></span>
            </a>
            <form method="post" action=paths::SIGN_OUT><button class="button quiet small">"Sign out"</button></form>
        </div>
    }
}
