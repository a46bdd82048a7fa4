//! Signing Keys.

use axum::{extract, response::Response};
use jargate_jose::Algorithm;
use jargate_oauth::{Issuer, SigningAlgorithm};
use jargate_service::{Edit, KeyPurpose, ServerKey, ServerKeys};
use leptos::prelude::*;
use serde::Deserialize;

use super::{cards::Keys, header::Header};
use crate::{
    console::{ConsoleSession, FlashRedirect, Page, PageError, paths, respond_to_form},
    ui::{Choice, Choices, Confirm, Copyable, Form, FormActions, FormErrors, Hidden, Panel, Properties, Property},
};

#[derive(Clone, Copy, Deserialize)]
pub(super) struct ChosenAlgorithm {
    algorithm: Algorithm,
    /// The algorithm when the form was opened.
    seen_algorithm: Option<Algorithm>,
}

pub(super) async fn show(ConsoleSession { service, actor, .. }: ConsoleSession) -> Result<Page, PageError> {
    let ServerKeys { signing_algorithm, keys, .. } = service.server_keys(&actor).await?;
    let chosen = ChosenAlgorithm { algorithm: signing_algorithm, seen_algorithm: Some(signing_algorithm) };
    Ok(page(keys, chosen, service.issuer().clone(), FormErrors::default()))
}

pub(super) async fn set_algorithm(
    session: ConsoleSession,
    extract::Form(mut chosen): extract::Form<ChosenAlgorithm>,
) -> Result<Response, PageError> {
    let ServerKeys { signing_algorithm: stored, keys, .. } = session.service.server_keys(&session.actor).await?;
    let ChosenAlgorithm { algorithm, seen_algorithm: seen } = chosen;
    let saved = session.service.edit_signing_algorithm(session.admin()?, Edit { seen, new: algorithm }).await;
    let redirect =
        saved.map(|()| FlashRedirect::new(paths::SIGNING_KEYS, format!("Tokens are signed with {algorithm}.")));
    respond_to_form(redirect, |errors: FormErrors| {
        if errors.has("algorithm") {
            chosen.seen_algorithm = Some(stored);
        }
        page(keys, chosen, session.service.issuer().clone(), errors)
    })
}

fn page(keys: Vec<ServerKey>, chosen: ChosenAlgorithm, issuer: Issuer, errors: FormErrors) -> Page {
    Page::new("Signing Keys", move || {
        html! {
            <Header />
            <Keys keys purpose=KeyPurpose::Signing rotate=paths::ROTATE_SIGNING_KEYS
                description="Each algorithm has its own keys, and all rotate together. Tokens that are in use stay valid." />
            <AlgorithmForm chosen errors />
            <Addresses issuer />
        }
    })
}

#[component]
fn AlgorithmForm(chosen: ChosenAlgorithm, errors: FormErrors) -> impl IntoView {
    let ChosenAlgorithm { algorithm, seen_algorithm } = chosen;
    let choices = [
        (SigningAlgorithm::Rs256, "RSA. Every OpenID Connect client supports it."),
        (SigningAlgorithm::Ps256, "RSA-PSS. What FAPI 2.0 asks for in place of RS256."),
        (SigningAlgorithm::Es256, "Elliptic curve. Shorter tokens and faster signing."),
    ];
    let choices = choices.map(|(offered, hint)| {
        let offered = Algorithm::from(offered);
        let name = offered.name();
        html! { <Choice name="algorithm" value=name label=name checked={offered == algorithm} radio=true hint /> }
    });
    let description = "For every client that has no signing algorithm of its own. A change takes effect at once, \
                       with a key that is already published. Tokens that are already signed stay valid.";
    html! {
        <Panel title="Algorithm" description>
            <Form action=paths::SIGNING_KEYS errors>
                {seen_algorithm.map(|seen| html! { <Hidden name="seen_algorithm" value=seen.name() /> })}
                <Choices name="algorithm" label="Sign tokens with">{choices}</Choices>
                <FormActions submit="Change algorithm" />
            </Form>
        </Panel>
    }
}

#[component]
fn Addresses(issuer: Issuer) -> impl IntoView {
    let addresses = [
        ("Discovery URL", issuer.discovery_url()),
        ("JWKS URL", issuer.endpoint("keys")),
        ("Issuer", issuer.as_str().to_owned()),
    ];
    let properties = addresses.map(|(term, value)| html! { <Property term><Copyable value what=term /></Property> });
    html! {
        <Panel title="Where clients find the keys" description="Most client libraries need only the discovery URL.">
            <Properties>{properties}</Properties>
        </Panel>
    }
}

pub(super) async fn confirm_rotation() -> Page {
    let consequences = [
        "The next keys sign all tokens from now on, and new next keys are published.",
        "The current keys never sign again. They stay published until the tokens they signed have expired.",
        "A client that was given a current key by hand, rather than the JWKS URL, refuses new tokens.",
    ];
    Page::new("Rotate signing keys", move || {
        html! {
            <Confirm title="Rotate the signing keys?" consequences=consequences.map(String::from).into()
                action=paths::ROTATE_SIGNING_KEYS submit="Rotate keys" cancel=paths::SIGNING_KEYS />
        }
    })
}

pub(super) async fn rotate(session: ConsoleSession) -> Result<FlashRedirect, PageError> {
    session.service.rotate_signing_keys(session.admin()?).await?;
    Ok(FlashRedirect::new(paths::SIGNING_KEYS, "The signing keys were rotated."))
}
