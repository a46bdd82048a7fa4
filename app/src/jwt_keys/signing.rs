//! Signing Keys.

use axum::{extract, response::Response};
use jargate_jose::Algorithm;
use jargate_oauth::Issuer;
use jargate_service::{KeyPurpose, SIGNING_ALGORITHMS, ServerKey, ServerKeys};
use leptos::prelude::*;
use serde::Deserialize;

use super::{Header, ROTATE_SIGNING, cards::Keys};
use crate::{
    console::{Done, Failure, Page, Session, paths, settle},
    ui::{Choice, Choices, Confirm, Copyable, Fact, Facts, Form, FormActions, Panel, Problems},
};

#[derive(Deserialize)]
pub(super) struct Chosen {
    algorithm: Algorithm,
}

pub(super) async fn show(Session { service, actor }: Session) -> Result<Page, Failure> {
    let ServerKeys { signing_algorithm, keys, .. } = service.server_keys(&actor).await?;
    Ok(page(keys, signing_algorithm, service.issuer().clone(), Problems::default()))
}

pub(super) async fn set_algorithm(session: Session, chosen: extract::Form<Chosen>) -> Result<Response, Failure> {
    let (keys, algorithm) = (session.service.server_keys(&session.actor).await?.keys, chosen.algorithm);
    let saved = session.service.set_signing_algorithm(session.admin()?, algorithm).await;
    let done = saved.map(|()| Done::new(paths::SIGNING_KEYS, format!("Tokens are signed with {algorithm}.")));
    settle(done, |problems| page(keys, algorithm, session.service.issuer().clone(), problems))
}

fn page(keys: Vec<ServerKey>, algorithm: Algorithm, issuer: Issuer, problems: Problems) -> Page {
    Page::new("Signing Keys", move || {
        view! {
            <Header />
            <Keys keys purpose=KeyPurpose::Signing rotate=ROTATE_SIGNING
                description="Rotating puts the next key to work, and breaks no token that is in use." />
            <AlgorithmForm algorithm problems />
            <Addresses issuer />
        }
    })
}

#[component]
fn AlgorithmForm(algorithm: Algorithm, problems: Problems) -> impl IntoView {
    let choices = SIGNING_ALGORITHMS.map(|offered| {
        let hint = match offered.curve() {
            None => "RSA. Every OpenID Connect client supports it.",
            Some(_) => "Elliptic curve. Shorter tokens and faster signing.",
        };
        let name = offered.name();
        view! { <Choice name="algorithm" value=name label=name checked={offered == algorithm} radio=true hint /> }
    });
    let description = "A change takes effect at once, under new keys that clients have not seen yet, so they must \
                       fetch the keys again. Tokens that are already signed stay valid.";
    view! {
        <Panel title="Algorithm" description>
            <Form action=paths::SIGNING_KEYS problems>
                <Choices name="algorithm" label="Sign tokens with">{choices}</Choices>
                <FormActions submit="Change algorithm" />
            </Form>
        </Panel>
    }
}

#[component]
fn Addresses(issuer: Issuer) -> impl IntoView {
    let addresses = [
        ("Discovery URL", format!("{}/.well-known/openid-configuration", issuer.as_str())),
        ("JWKS URL", issuer.endpoint("keys")),
        ("Issuer", issuer.as_str().to_owned()),
    ];
    let facts = addresses.map(|(term, value)| view! { <Fact term><Copyable value what=term /></Fact> });
    view! {
        <Panel title="Where clients find the keys" description="Most client libraries need only the discovery URL.">
            <Facts>{facts}</Facts>
        </Panel>
    }
}

pub(super) async fn confirm_rotation() -> Page {
    let losses = [
        "The next key signs all tokens from now on, and a new next key is published.",
        "The current key never signs again. It stays published until the tokens it signed have expired.",
        "A client that was given the current key by hand, rather than the JWKS URL, refuses new tokens.",
    ];
    Page::new("Rotate signing keys", move || {
        view! {
            <Confirm title="Rotate the signing keys?" losses=losses.map(String::from).into() action=ROTATE_SIGNING
                verb="Rotate keys" cancel=paths::SIGNING_KEYS />
        }
    })
}

pub(super) async fn rotate(session: Session) -> Result<Done, Failure> {
    session.service.rotate_signing_keys(session.admin()?).await?;
    Ok(Done::new(paths::SIGNING_KEYS, "The signing keys were rotated."))
}
