//! What Test connection found.

use jargate_jose::PublicKey;
use jargate_service::{ConnectionReport, JwksFetch};
use leptos::prelude::*;

use crate::ui::{Panel, Properties, Property, ResultNotice, Tone};

#[component]
pub(super) fn Connection(report: ConnectionReport) -> impl IntoView {
    let ConnectionReport { metadata, endpoint_errors, warnings, keys } = report;
    let errors: Vec<_> = endpoint_errors.into_iter().chain(key_error(&keys)).collect();
    let (tone, title) = match (errors.is_empty(), warnings.is_empty()) {
        (false, _) => (Tone::Danger, "The connection does not work"),
        (true, false) => (Tone::Warning, "The connection works, with warnings"),
        (true, true) => (Tone::Success, "The connection works"),
    };
    let next =
        errors.is_empty().then(|| "Test sign-in also checks the client ID, the secret and the claims".to_owned());
    let sentences = errors.into_iter().chain(warnings).chain(next).map(|text| html! { <p>{format!("{text}.")}</p> });
    let sentences = sentences.collect_view();
    let found = [
        ("Issuer", Some(metadata.issuer.clone())),
        ("Authorization endpoint", Some(metadata.authorization_endpoint.to_string())),
        ("Token endpoint", Some(metadata.token_endpoint.to_string())),
        ("Userinfo endpoint", metadata.userinfo_endpoint.as_ref().map(ToString::to_string)),
        ("JWKS URI", Some(metadata.jwks_uri.to_string())),
    ];
    let found = found.map(|(term, url)| url.map(|url| html! { <Property term><code>{url}</code></Property> }));
    html! {
        <ResultNotice tone title>{sentences}</ResultNotice>
        <Panel title="What the provider publishes"><Properties>{found} {key_properties(keys)}</Properties></Panel>
    }
}

fn key_error(JwksFetch { uri, error, set, .. }: &JwksFetch) -> Option<String> {
    let unread = error.as_ref().map(|cause| format!("The key set at {uri} could not be read. {cause}"));
    let no_key = "The provider publishes no key that can verify an ID token. Give it a signing key for RS256";
    unread.or_else(|| set.keys.is_empty().then(|| no_key.to_owned()))
}

fn key_properties(JwksFetch { set, .. }: JwksFetch) -> Vec<AnyView> {
    let key = |term: &'static str, kid: String, text: String| html! { <Property term><code>{kid}</code> " " {text}</Property> };
    let usable =
        |it: &PublicKey| key("Signing key", it.kid().unwrap_or(it.thumbprint()).to_owned(), it.kind().to_string());
    let skipped = set.skipped.into_iter().map(|it| key("Key not used", it.kid.unwrap_or_default(), it.reason));
    set.keys.iter().map(usable).chain(skipped).collect()
}
