//! The console's main menu.

use leptos::prelude::*;

use super::paths;
use crate::ui::{Glyph, Icon, current_uri};

#[component]
pub(super) fn Navigation() -> impl IntoView {
    html! {
        <nav aria-label="Main">
            <ul>
                <Entry glyph=Glyph::GRID label="Overview" path=paths::HOME />
                <Entry glyph=Glyph::ACTIVITY label="Activity" path=paths::ACTIVITY />
                <Entry glyph=Glyph::USERS label="Users" path=paths::USERS />
            </ul>
            <Group heading="Configuration">
                <Entry glyph=Glyph::WINDOW label="Web Clients" path=paths::CLIENTS />
                <Entry glyph=Glyph::TAG label="Scopes" path=paths::SCOPES />
                <Entry glyph=Glyph::SIGN_IN label="Identity Providers" path=paths::PROVIDERS />
            </Group>
            <Group heading="Tools">
                <Entry glyph=Glyph::SEARCH label="Request Inspector" path=paths::INSPECTOR />
                <Entry glyph=Glyph::UPLOAD label="Import" path=paths::IMPORT />
            </Group>
            <Group heading="System">
                <li>
                    <a class="nav-link" href=paths::SIGNING_KEYS><Icon glyph=Glyph::KEY /> "JWT Key Configuration"</a>
                    <ul>
                        <Entry label="Signing Keys" path=paths::SIGNING_KEYS />
                        <Entry label="Token Encryption" path=paths::TOKEN_ENCRYPTION />
                    </ul>
                </li>
                <Entry glyph=Glyph::SHIELD label="Administrators" path=paths::ADMINISTRATORS />
                <Entry glyph=Glyph::TERMINAL label="API Clients" path=paths::API_CLIENTS />
            </Group>
        </nav>
    }
}

#[component]
fn Group(heading: &'static str, children: Children) -> impl IntoView {
    html! { <div><p class="nav-heading">{heading}</p> <ul aria-label=heading>{children()}</ul></div> }
}

/// An entry with no icon is indented under the one above.
#[component]
fn Entry(#[prop(optional)] glyph: Option<Glyph>, label: &'static str, path: &'static str) -> impl IntoView {
    let current = is_under(path, current_uri().path()).then_some("page");
    html! {
        <li>
            <a class="nav-link" class:nested=glyph.is_none() href=path aria-current=current>
                {glyph.map(|glyph| html! { <Icon glyph /> })} {label}
            </a>
        </li>
    }
}

/// Every page's path starts with the overview's, so its own are listed.
fn is_under(entry: &str, page: &str) -> bool {
    match entry {
        paths::HOME => [paths::HOME, paths::ATTENTION].contains(&page.trim_end_matches('/')),
        _ => page.starts_with(entry),
    }
}
