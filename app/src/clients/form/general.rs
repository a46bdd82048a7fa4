//! The sections of the client form that any OAuth server has.

use jargate_oauth::{AccessTokenFormat, AuthenticationMethod, GrantType, MIN_SECRET_LENGTH, Scope};
use leptos::prelude::*;

use super::{Draft, islands::GenerateButton};
use crate::{
    clients::{intent::Credential, words},
    ui::{Checkbox, Choice, Choices, Fold, ForAdmins, FormSection, Select, TextArea, TextField},
};

pub(super) fn name(draft: &Draft) -> AnyView {
    let (name, enabled) = (draft.client.name.clone(), draft.client.enabled);
    view! {
        <FormSection title="General">
            <TextField name="name" label="Name" value=name required=true
                hint="Users see it on the sign-in and consent pages." />
            <Checkbox name="enabled" label="Enabled" checked=enabled
                hint="Disabling a client refuses its requests and ends its grants." />
        </FormSection>
    }
    .into_any()
}

pub(super) fn credentials(draft: &Draft, is_saved: bool, has_secret: bool) -> AnyView {
    let (client_id, secret) = (draft.client.client_id.clone(), draft.secret.clone());
    let method: &str = draft.client.client_authentication_method.into();
    let methods = vec![
        (AuthenticationMethod::ClientSecretBasic.into(), "Client secret"),
        (AuthenticationMethod::PrivateKeyJwt.into(), "Private key JWT"),
        (AuthenticationMethod::Public.into(), "Public (PKCE)"),
    ];
    let secret_hint = if has_secret {
        "A secret is set and cannot be shown again. Leave this empty to keep it.".to_owned()
    } else {
        format!("At least {MIN_SECRET_LENGTH} characters. It is shown once, after saving.")
    };
    view! {
        <FormSection title="Credentials" description="How the client proves who it is at the token endpoint.">
            <TextField name="client_id" label="Client ID" value=client_id mono=true required=true readonly=is_saved
                hint="It cannot be changed once saved.">
                {(!is_saved).then(|| view! { <GenerateButton credential=Credential::ClientId /> })}
            </TextField>
            <Select name="client_authentication_method" label="Authentication method" value=method options=methods />
            <div class="for-secret">
                <TextField name="client_secret" label="Client secret" value=secret mono=true hint=secret_hint>
                    <ForAdmins><GenerateButton credential=Credential::ClientSecret /></ForAdmins>
                </TextField>
            </div>
        </FormSection>
    }
    .into_any()
}

pub(super) fn oauth(draft: &Draft) -> AnyView {
    let client = &draft.client;
    let grant = |grant: GrantType, hint: &'static str| {
        let (value, checked): (&str, _) = (grant.into(), client.has_grant(grant));
        view! { <Choice name="grant_types" value label=words::grant_type(grant) checked hint /> }
    };
    let grants = [
        grant(GrantType::AuthorizationCode, "Users sign in to the client through their browser."),
        grant(GrantType::ClientCredentials, "The client gets tokens for itself, with no user."),
    ];
    let fields = (
        view! { <Choices name="grant_types" label="Grant types">{grants}</Choices> },
        view! {
            <TextField name="redirect_url" label="Redirect URL" value=client.redirect_url.clone().unwrap_or_default()
                mono=true inputmode="url" placeholder="https://app.example.com/callback"
                hint="Matched exactly. It uses https, or http on loopback." />
            <TextArea name="additional_redirect_urls" label="Additional redirect URLs" rows=2 mono=true
                value=client.additional_redirect_urls.join("\n") hint="One on each line." />
        },
        tokens(draft),
        logout_and_audiences(draft),
    );
    view! {
        <FormSection title="OAuth settings" description="How the client gets tokens, and how long they last.">
            {fields}
        </FormSection>
    }
    .into_any()
}

fn tokens(draft: &Draft) -> AnyView {
    let client = &draft.client;
    let validity = |name: &'static str, label: &'static str, seconds: u32| {
        let value = draft.unreadable.get(name).cloned().unwrap_or_else(|| seconds.to_string());
        view! { <TextField name label value inputmode="numeric" unit="seconds" /> }
    };
    let format: &str = client.access_token_format.into();
    let formats = vec![(AccessTokenFormat::Opaque.into(), "Opaque"), (AccessTokenFormat::Jwt.into(), "JWT")];
    view! {
        <div class="columns">
            {validity("access_grant_expires_in", "Access grant validity", client.access_grant_expires_in)}
            {validity("access_token_expires_in", "Access token validity", client.access_token_expires_in)}
            {validity(
                "open_id_connect.expiration_time_seconds",
                "ID token validity",
                client.open_id_connect.expiration_time_seconds,
            )}
        </div>
        <Select name="access_token_format" label="Access token format" value=format options=formats
            hint="An API looks an opaque token up by introspection, and verifies a JWT by itself." />
        <Checkbox name="refresh_token_enabled" label="Issue refresh tokens" checked=client.refresh_token_enabled />
        <div class="for-refresh">
            {validity("refresh_token_expires_in", "Refresh token validity", client.refresh_token_expires_in)}
        </div>
    }
    .into_any()
}

fn logout_and_audiences(draft: &Draft) -> AnyView {
    let openid = &draft.client.open_id_connect;
    let open = draft.client.post_logout_urls().next().is_some() || !draft.client.additional_audiences.is_empty();
    let fields = view! {
        <TextField name="open_id_connect.post_logout_redirect_url" label="Post-logout redirect URL" mono=true
            inputmode="url" value=openid.post_logout_redirect_url.clone().unwrap_or_default()
            hint="Where a user may be sent after signing out." />
        <TextArea name="open_id_connect.additional_post_logout_redirect_urls" rows=2 mono=true
            label="Additional post-logout redirect URLs" hint="One on each line."
            value=openid.additional_post_logout_redirect_urls.join("\n") />
        <TextArea name="additional_audiences" label="Additional audiences" rows=2 mono=true
            value=draft.client.additional_audiences.join("\n")
            hint="Added to the aud of access tokens. One on each line." />
    };
    view! { <Fold summary="Logout and audiences" open>{fields}</Fold> }.into_any()
}

pub(super) fn scopes(draft: &Draft, known: &[Scope]) -> AnyView {
    let group = |name: &'static str, label: &'static str, hint: &'static str, chosen: &[String]| {
        // The chosen ones come first, so that saving keeps their order.
        let others = known.iter().map(|scope| &scope.scope_id).filter(|id| !chosen.contains(id));
        let choice =
            |id: &String| view! { <Choice name value=id.clone() label=id.clone() checked=chosen.contains(id) /> };
        let choices = chosen.iter().chain(others).map(choice).collect_view();
        view! { <Choices name label hint inline=true>{choices}</Choices> }
    };
    let client = &draft.client;
    let fields = view! {
        {group("default_scopes", "Default scopes", "Granted when a request names no scope.", &client.default_scopes)}
        {group("additional_scopes", "Additional scopes", "Granted only on request.", &client.additional_scopes)}
        <Checkbox name="consent_disabled" label="Skip Consent page" checked=client.consent_disabled
            hint="For your own applications: users are not asked to allow access." />
    };
    view! { <FormSection title="Scopes" description="What the client may ask for.">{fields}</FormSection> }.into_any()
}
