//! Every field of the provider form, in the order of the page.

use jargate_oauth::{IdentityProvider, Issuer, ProviderAuthenticationMethod};
use jargate_service::ProviderDetails;
use leptos::prelude::*;

use super::draft::{Draft, REVISION};
use crate::{
    console::paths,
    ui::{Checkbox, Copyable, FormSection, Hidden, LongForm, Select, TextArea, TextField},
};

const METHODS: [(ProviderAuthenticationMethod, &str); 3] = [
    (ProviderAuthenticationMethod::ClientSecretBasic, "Client secret in a header (client_secret_basic)"),
    (ProviderAuthenticationMethod::ClientSecretPost, "Client secret in the form (client_secret_post)"),
    (ProviderAuthenticationMethod::PrivateKeyJwt, "Private key JWT (private_key_jwt)"),
];

/// Takes the settings apart in full, so that a new field does not compile until it is shown here.
pub(super) fn fields(draft: Draft, saved: Option<&ProviderDetails>, issuer: &Issuer) -> AnyView {
    let IdentityProvider {
        id,
        name,
        enabled,
        issuer_uri,
        client_id,
        client_authentication_method,
        scopes,
        username_claim,
        groups_claim,
        console_admin_groups,
        console_operator_groups,
    } = draft.settings;
    let connection = vec![
        addresses(issuer_uri, saved, issuer),
        credentials(client_id, client_authentication_method, draft.secret, saved, issuer),
    ];
    let sections = vec![
        general(id, name, enabled, saved.is_some()),
        html! {
            <FormSection title="Connection" description="Register Jargate at the provider as a web application.">
                {connection}
            </FormSection>
        },
        claims(scopes, username_claim, groups_claim),
        console(&console_admin_groups, &console_operator_groups),
    ];
    html! {
        <LongForm class="provider-form" cancel=paths::PROVIDERS>
            <Hidden name=REVISION value=draft.revision.to_string() />
            {sections}
        </LongForm>
    }
}

fn general(id: String, name: String, enabled: bool, is_saved: bool) -> AnyView {
    html! {
        <FormSection title="General">
            <TextField name="name" label="Name" value=name required=true hint="Users see it on the sign-in page." />
            <TextField name="id" label="Provider ID" value=id mono=true required=true readonly=is_saved
                hint="A short word such as staff. It is part of the redirect URI, and cannot be changed once saved." />
            <Checkbox name="enabled" label="Enabled" checked=enabled
                hint="Disabling a provider ends the sessions and grants that came through it. It can still be tested." />
        </FormSection>
    }
}

fn addresses(issuer_uri: String, saved: Option<&ProviderDetails>, issuer: &Issuer) -> AnyView {
    let redirect_uri = match saved {
        Some(saved) => html! { <Copyable value=saved.settings.redirect_uri(issuer) what="redirect URI" /> },
        None => {
            let example = IdentityProvider { id: "PROVIDER-ID".to_owned(), ..IdentityProvider::default() };
            html! { <span class="copyable"><code>{example.redirect_uri(issuer)}</code></span> }
        }
    };
    let hint = match saved {
        Some(_) => "Under another issuer, everyone is signed out and comes back as a new user.",
        None => "The address before /.well-known/openid-configuration.",
    };
    html! {
        <div class="field">
            <p class="label">"Redirect URI"</p>
            <div>{redirect_uri}</div>
            <p class="hint">"The provider asks for this when you register Jargate."</p>
        </div>
        <TextField name="issuer_uri" label="Issuer URI" value=issuer_uri mono=true required=true inputmode="url"
            placeholder="https://login.example.com" hint />
    }
}

fn credentials(
    client_id: String,
    method: ProviderAuthenticationMethod,
    secret: String,
    saved: Option<&ProviderDetails>,
    issuer: &Issuer,
) -> AnyView {
    let (method, options): (&str, _) = (method.into(), METHODS.map(|(method, label)| (method.into(), label)).to_vec());
    let keys = issuer.endpoint("keys");
    let hint = if saved.is_some_and(|saved| saved.has_secret) {
        "A secret is set and cannot be shown again. Leave this empty to keep it."
    } else {
        "It is stored encrypted, and cannot be shown again."
    };
    html! {
        <TextField name="client_id" label="Client ID" value=client_id mono=true required=true
            hint="What the provider calls Jargate." />
        <Select name="client_authentication_method" label="Authentication method" value=method options />
        <div class="for-secret">
            <TextField name="client_secret" label="Client secret" value=secret kind="password"
                autocomplete="new-password" mono=true hint />
        </div>
        <div class="field for-private-key">
            <p class="label">"JWKS URI"</p>
            <div><Copyable value=keys what="JWKS URI" /></div>
            <p class="hint">"Give this to the provider. Jargate signs with its current signing key."</p>
        </div>
    }
}

fn claims(scopes: String, username_claim: String, groups_claim: String) -> AnyView {
    html! {
        <FormSection title="Claims" description="The profile and the groups are read again at each sign-in.">
            <TextField name="scopes" label="Scopes" value=scopes mono=true required=true
                hint="Separated by spaces. Okta sends groups only with the scope groups." />
            <TextField name="username_claim" label="Username claim" value=username_claim mono=true required=true
                hint="Without this claim, email is used, and then sub." />
            <TextField name="groups_claim" label="Groups claim" value=groups_claim mono=true required=true
                hint="The name of a claim, or a path such as realm_access.roles." />
        </FormSection>
    }
}

fn console(admin_groups: &[String], operator_groups: &[String]) -> AnyView {
    let (admins, operators) = (admin_groups.join("\n"), operator_groups.join("\n"));
    html! {
        <FormSection title="Console sign-in"
            description="With a group here, the console's sign-in page offers this provider. Only members get in.">
            <TextArea name="console_admin_groups" label="Admin groups" value=admins rows=2 mono=true
                hint="One on each line, exactly as Test sign-in shows it. Members can change everything." />
            <TextArea name="console_operator_groups" label="Operator groups" value=operators rows=2 mono=true
                hint="Members can read everything and change nothing." />
        </FormSection>
    }
}
