//! Every field of the client form, in the order of the page.

use jargate_oauth::{Client, OpenIdConnect};
use leptos::prelude::*;

use super::{
    context::FormContext,
    draft::{Draft, REVISION},
    fapi, general, jar, providers, scopes,
};
use crate::{console::paths, ui::LongForm};

/// Takes the client apart in full, so that a new field does not compile until it is shown here.
pub(super) fn fields(draft: &Draft, context: &FormContext) -> AnyView {
    let Client {
        name,
        client_id,
        enabled,
        client_authentication_method,
        grant_types,
        redirect_url,
        additional_redirect_urls,
        default_scopes,
        additional_scopes,
        identity_provider_id,
        additional_identity_provider_ids,
        consent_disabled,
        allowed_groups,
        access_token_format,
        additional_audiences,
        access_grant_expires_in,
        access_token_expires_in,
        refresh_token_enabled,
        refresh_token_expires_in,
        open_id_connect:
            OpenIdConnect { expiration_time_seconds, post_logout_redirect_url, additional_post_logout_redirect_urls },
        jwks_uri,
        public_jwk: _,
        require_jar,
        jar_algorithms,
        jar_allow_missing_audience,
        jar_strict,
        jar_require_encryption,
        security_profile,
        require_par,
        require_dpop,
        require_jarm,
        signing_algorithm,
    } = draft.client.clone();
    // A field belongs to the section that is rendered next, so nothing is rendered ahead of its place.
    let sections = vec![
        general::name(name, enabled),
        general::credentials(client_id, client_authentication_method, draft.secret.clone(), context),
        general::oauth(vec![
            general::grants(&grant_types),
            general::redirect_urls(redirect_url, &additional_redirect_urls),
            general::validities(draft, access_grant_expires_in, access_token_expires_in, expiration_time_seconds),
            general::tokens(draft, access_token_format, refresh_token_enabled, refresh_token_expires_in),
            general::logout_and_audiences(
                post_logout_redirect_url,
                &additional_post_logout_redirect_urls,
                &additional_audiences,
            ),
        ]),
        jar::requirement(
            require_jar,
            jar::options(&jar_algorithms, jar_allow_missing_audience, jar_strict, jar_require_encryption),
            draft,
            context,
        ),
        jar::signing(jwks_uri, draft, context),
        fapi::section(
            security_profile,
            fapi::switches(require_par, require_dpop, require_jarm, signing_algorithm),
            draft,
            context,
        ),
        scopes::section(&default_scopes, &additional_scopes, consent_disabled, &context.scopes),
        general::users(&allowed_groups),
        providers::section(&identity_provider_id, &additional_identity_provider_ids, &context.providers),
    ];
    let revision = draft.revision;
    html! {
        <LongForm class="client-form" cancel=paths::CLIENTS>
            // Enter in a field presses the form's first button, which would otherwise be Generate.
            <button class="visually-hidden" tabindex="-1" aria-hidden="true"></button>
            <input type="hidden" name=REVISION value=revision />
            {sections}
        </LongForm>
    }
}
