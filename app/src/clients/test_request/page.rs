//! The page around the test request island, with the test keys that are still trusted.

use axum::extract::Query;
use jargate_oauth::{Client, GrantType, Requirement, text::duration};
use jargate_service::{TEST_KEY_LIFETIME, TestKey};
use leptos::prelude::*;
use serde::Deserialize;

use super::{algorithm::SigningAlgorithm, island::TestRequest};
use crate::{
    clients::header::header,
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, paths},
    ui::{ForAdmins, Glyph, MenuPost, Notice, Panel, RowMenu, Table, Time, Tone, may_write},
};

const TITLE: &str = "Send a test request";

#[derive(Deserialize)]
pub struct RemoveKeyQuery {
    id: String,
    thumbprint: String,
}

pub async fn show(ConsoleSession { service, actor, .. }: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    let client = service.client(&actor, &id).await?.client;
    let keys = service.key_status(&actor, &id).await?.test_keys;
    Ok(Page::new(TITLE, move || {
        let steps = match why_unavailable(&client) {
            Some(reason) => html! { <Notice>{reason}</Notice> },
            None => steps(&client),
        };
        (header(TITLE, &client), steps, (!keys.is_empty()).then(|| html! { <TrustedKeys client_id=id keys /> }))
    }))
}

pub async fn remove_key(
    session: ConsoleSession,
    Query(RemoveKeyQuery { id, thumbprint }): Query<RemoveKeyQuery>,
) -> Result<FlashRedirect, PageError> {
    session.service.remove_test_key(session.admin()?, &id, &thumbprint).await?;
    Ok(FlashRedirect::new(paths::with_id(paths::TEST_CLIENT, &id), "The test key is no longer trusted."))
}

fn why_unavailable(client: &Client) -> Option<&'static str> {
    if !may_write() {
        Some("Sending a test request needs the Admin role.")
    } else if !client.has_grant(GrantType::AuthorizationCode) {
        Some("This client has no Authorization code grant, so it sends no authorization requests.")
    } else if !client.enabled {
        Some("This client is disabled. Enable it under Settings to send a request.")
    } else {
        None
    }
}

fn steps(client: &Client) -> AnyView {
    // EC keys come first because a browser makes them at once.
    let mut algorithms: Vec<_> = client.object_algorithms().iter().copied().map(SigningAlgorithm::from).collect();
    algorithms.sort_by(|first, second| first.name.cmp(&second.name));
    let scope = client.grantable(None).ok().filter(|default| !default.is_empty()).map(|default| default.to_string());
    html! {
        <div class="without-islands">
            <Notice tone=Tone::Warning title="This needs scripts">
                "The request is signed in your browser, which needs JavaScript and a Jargate built with WebAssembly."
            </Notice>
        </div>
        <div class="needs-islands stack">
            {notes(client)}
            <TestRequest client_id=client.client_id.clone() algorithms
                redirect_urls=client.redirect_urls().map(String::from).collect()
                scope=scope.or_else(|| client.scopes().next().map(String::from)).unwrap_or_default()
                trust_period=duration(TEST_KEY_LIFETIME.as_secs().unsigned_abs()) />
        </div>
    }
}

/// How the test differs for a client that requires more than JAR.
fn notes(client: &Client) -> Option<AnyView> {
    let notes = [
        (
            Requirement::PushedRequest,
            "This client requires PAR, so the console pushes the request for it. \
             The request gets every check, but the client's authentication is not tested.",
        ),
        (Requirement::Jarm, "The result arrives at the redirect URL as a signed JWT, in the response parameter."),
        (Requirement::Dpop, "The test ends at the redirect URL, so DPoP is not tested."),
    ];
    let notes = notes.into_iter().filter(|(requirement, _)| client.requires(*requirement));
    let notes: Vec<_> = notes.map(|(_, note)| html! { <p>{note}</p> }).collect();
    (!notes.is_empty()).then(|| html! { <Notice>{notes}</Notice> })
}

#[component]
fn TrustedKeys(client_id: String, keys: Vec<TestKey>) -> impl IntoView {
    let row = |TestKey { key, expires_at }| {
        let thumbprint = key.thumbprint().to_owned();
        let action = paths::with_query(paths::REMOVE_TEST_KEY, &[("id", &client_id), ("thumbprint", &thumbprint)]);
        html! {
            <tr>
                <td><code>{thumbprint.clone()}</code></td>
                <td class="nowrap" data-label="Type">{key.kind().to_string()}</td>
                <td data-label="Expires"><Time at=expires_at /></td>
                <ForAdmins>
                    <RowMenu name=thumbprint><MenuPost action glyph=Glyph::TRASH>"Stop trusting"</MenuPost></RowMenu>
                </ForAdmins>
            </tr>
        }
    };
    let rows = keys.into_iter().map(row).collect_view();
    html! {
        <Panel title="Trusted test keys" flush=true
            description="They verify request objects until they expire, and never authenticate the client.">
            <Table label="Trusted test keys" columns=&["Thumbprint", "Type", "Expires"] menus=may_write()>{rows}</Table>
        </Panel>
    }
}
