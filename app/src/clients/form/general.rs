//! The sections of the client form that any OAuth server has.

use jargate_oauth::{AccessTokenFormat, AuthenticationMethod, GrantType, MIN_SECRET_LENGTH};
use leptos::prelude::*;

use super::{context::FormContext, draft::Draft, islands::GenerateButton};
use crate::{
    clients::{intent::Credential, labels},
    ui::{Checkbox, Choice, Choices, Collapsible, ForAdmins, FormSection, Select, TextArea, TextField},
};

pub(super) fn name(name: String, enabled: bool) -> AnyView {
    html! {
        <FormSection title="General">
            <div class="field-pair">
                <TextField name="name" label="Name" value=name required=true
                    hint="Users see it on the sign-in and consent pages." />
                <Checkbox name="enabled" label="Enabled" checked=enabled
                    hint="Disabling a client refuses its requests and ends its grants." />
            </div>
        </FormSection>
    }
}

pub(super) fn credentials(
    client_id: String,
    method: AuthenticationMethod,
    secret: String,
    context: &FormContext,
) -> AnyView {
    let (is_saved, method): (_, &str) = (context.saved.is_some(), method.into());
    let methods = labels::options(labels::AUTHENTICATION_METHODS, labels::authentication_method);
    let secret_hint = if context.saved.as_ref().is_some_and(|saved| saved.details.has_secret) {
        "A secret is set and cannot be shown again. Leave this empty to keep it.".to_owned()
    } else {
        format!("At least {MIN_SECRET_LENGTH} characters. It is shown once, after saving.")
    };
    html! {
        <FormSection title="Credentials" description="How the client proves who it is at the token endpoint.">
            <div class="field-pair">
                <TextField name="client_id" label="Client ID" value=client_id mono=true required=true readonly=is_saved
                    hint="It cannot be changed once saved.">
                    {(!is_saved).then(|| html! { <GenerateButton credential=Credential::ClientId /> })}
                </TextField>
                <Select name="client_authentication_method" label="Authentication method" value=method
                    options=methods />
            </div>
            <div class="for-secret">
                <TextField name="client_secret" label="Client secret" value=secret mono=true hint=secret_hint>
                    <ForAdmins><GenerateButton credential=Credential::ClientSecret /></ForAdmins>
                </TextField>
            </div>
        </FormSection>
    }
}

pub(super) fn oauth(fields: Vec<AnyView>) -> AnyView {
    html! {
        <FormSection title="OAuth settings" description="How the client gets tokens, and how long they last.">
            {fields}
        </FormSection>
    }
}

pub(super) fn grants(chosen: &[GrantType]) -> AnyView {
    let choice = |&grant: &GrantType| {
        let hint = match grant {
            GrantType::AuthorizationCode => "Users sign in to the client through their browser.",
            GrantType::ClientCredentials => "The client gets tokens for itself, with no user.",
        };
        let (value, checked): (&str, _) = (grant.into(), chosen.contains(&grant));
        html! { <Choice name="grant_types" value label=labels::grant_type(grant) checked hint /> }
    };
    let choices = labels::GRANT_TYPES.iter().map(choice).collect_view();
    html! { <Choices name="grant_types" label="Grant types">{choices}</Choices> }
}

pub(super) fn redirect_urls(first: Option<String>, additional: &[String]) -> AnyView {
    html! {
        <TextField name="redirect_url" label="Redirect URL" value=first.unwrap_or_default()
            mono=true inputmode="url" placeholder="https://app.example.com/callback"
            hint="Matched exactly. It uses https, or http on loopback. A public client may use com.example.app:/path, \
                and any port on 127.0.0.1." />
        <TextArea name="additional_redirect_urls" label="Additional redirect URLs" rows=2 mono=true
            value=additional.join("\n") hint="One on each line." />
    }
}

pub(super) fn validities(draft: &Draft, grant: u32, access_token: u32, id_token: u32) -> AnyView {
    html! {
        <div class="columns">
            {validity(draft, "access_grant_expires_in", "Access grant validity", grant)}
            {validity(draft, "access_token_expires_in", "Access token validity", access_token)}
            {validity(draft, "open_id_connect.expiration_time_seconds", "ID token validity", id_token)}
        </div>
    }
}

fn validity(draft: &Draft, name: &'static str, label: &'static str, seconds: u32) -> AnyView {
    let value = draft.invalid_numbers.get(name).cloned().unwrap_or_else(|| seconds.to_string());
    html! { <TextField name label value inputmode="numeric" unit="seconds" /> }
}

pub(super) fn tokens(draft: &Draft, format: AccessTokenFormat, refresh: bool, refresh_seconds: u32) -> AnyView {
    let (format, formats): (&str, _) = (format.into(), labels::options(labels::TOKEN_FORMATS, labels::token_format));
    html! {
        <div class="field-pair">
            <Select name="access_token_format" label="Access token format" value=format options=formats
                hint="APIs introspect an opaque token, or verify a JWT." />
            <div class="stack tight">
                <Checkbox name="refresh_token_enabled" label="Issue refresh tokens" checked=refresh />
                <div class="for-refresh">
                    {validity(draft, "refresh_token_expires_in", "Refresh token validity", refresh_seconds)}
                </div>
            </div>
        </div>
    }
}

pub(super) fn logout_and_audiences(url: Option<String>, additional_urls: &[String], audiences: &[String]) -> AnyView {
    let open = url.is_some() || !additional_urls.is_empty() || !audiences.is_empty();
    let fields = html! {
        <TextField name="open_id_connect.post_logout_redirect_url" label="Post-logout redirect URL" mono=true
            inputmode="url" value=url.unwrap_or_default()
            hint="Where a user may be sent after signing out." />
        <TextArea name="open_id_connect.additional_post_logout_redirect_urls" rows=2 mono=true
            label="Additional post-logout redirect URLs" hint="One on each line."
            value=additional_urls.join("\n") />
        <TextArea name="additional_audiences" label="Additional audiences" rows=2 mono=true
            value=audiences.join("\n")
            hint="Added to the aud of access tokens. One on each line." />
    };
    html! { <Collapsible summary="Logout and audiences" open>{fields}</Collapsible> }
}

pub(super) fn users(allowed_groups: &[String]) -> AnyView {
    let value = allowed_groups.join("\n");
    html! {
        <FormSection title="Access" description="Who can sign in to the client.">
            <TextArea name="allowed_groups" label="Allowed groups" rows=2 value
                hint="Only members of any of these. One on each line; letter case counts. Empty allows everyone." />
        </FormSection>
    }
}
