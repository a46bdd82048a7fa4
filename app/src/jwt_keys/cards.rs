//! The server's keys, as cards.

use jargate_oauth::text;
use jargate_service::{KeyPurpose, KeyState, ServerKey};
use leptos::prelude::*;

use crate::{
    console::paths,
    ui::{Badge, Copyable, ForAdmins, Glyph, Icon, Panel, PanelActions, Properties, Property, Time, Tone},
};

/// A panel with the `keys` that have a `purpose`, and the button that leads to `rotate`.
#[component]
pub(super) fn Keys(
    keys: Vec<ServerKey>,
    purpose: KeyPurpose,
    description: &'static str,
    rotate: &'static str,
) -> impl IntoView {
    let cards = keys.into_iter().filter(|key| key.purpose == purpose).map(|key| html! { <Card key /> }).collect_view();
    html! {
        <Panel title="Keys" description>
            <PanelActions slot>
                <ForAdmins><a class="button" href=rotate><Icon glyph=Glyph::REFRESH /> "Rotate"</a></ForAdmins>
            </PanelActions>
            <ul class="key-cards">{cards}</ul>
        </Panel>
    }
}

#[component]
fn Card(key: ServerKey) -> impl IntoView {
    let ServerKey { kid, purpose, state, public, created_at, deleted_at } = key;
    let (tone, name) = match state {
        KeyState::Next => (Tone::Accent, "Next"),
        KeyState::Current => (Tone::Success, "Current"),
        KeyState::Previous => (Tone::Neutral, "Previous"),
    };
    let (href, label) = (paths::with_id(paths::DELETE_KEY, &kid), format!("Delete the key {kid}"));
    let delete = (state == KeyState::Previous).then(|| {
        html! { <ForAdmins><a class="button quiet small" href=href aria-label=label>"Delete"</a></ForAdmins> }
    });
    let title = match purpose {
        KeyPurpose::Signing => format!("{} · {}", text::list(public.algorithms()), public.kind()),
        KeyPurpose::Encryption => public.kind().to_string(),
    };
    html! {
        <li class="key-card">
            <div class="key-card-header">
                <Icon glyph=Glyph::KEY />
                <strong>{title}</strong>
                <Badge tone>{name}</Badge>
                {delete}
            </div>
            <Properties>
                <Property term="Key ID (kid)"><Copyable value=kid what="key ID" /></Property>
                <Property term="Use">{usage(purpose, state)}</Property>
                <Property term="Created"><Time at=created_at exact=true /></Property>
                {deleted_at.map(|at| html! { <Property term="Kept until"><Time at exact=true /></Property> })}
            </Properties>
        </li>
    }
}

fn usage(purpose: KeyPurpose, state: KeyState) -> &'static str {
    match (purpose, state) {
        (_, KeyState::Next) => "Published in advance, so that clients know it before it is used.",
        (KeyPurpose::Signing, KeyState::Current) => {
            "Signs tokens and responses for the clients that get this algorithm."
        }
        (KeyPurpose::Signing, KeyState::Previous) => "Still published, so that the tokens it signed stay valid.",
        (KeyPurpose::Encryption, KeyState::Current) => "Published for clients to encrypt to.",
        (KeyPurpose::Encryption, KeyState::Previous) => "No longer published, and still decrypts.",
    }
}
