//! The sections of the client form about signed requests and the keys that verify them.

use jargate_jose::{Algorithm, MAX_KEY_FILE_BYTES};
use jargate_oauth::Requirement;
use leptos::prelude::*;

use super::{
    context::FormContext,
    control::Control,
    draft::{Draft, FROM_JWKS_URI, FROM_PLAIN_KEY, KEY_SOURCE},
    fapi::{overridden, switch},
    islands::RequireJarAvailability,
    lockout::Confirmation,
};
use crate::{
    clients::{
        keys::{JWKS_URI, JwksStatus, KEY_FILE, KeyEditor, PASTED_KEY},
        readiness::ReadinessPanel,
    },
    ui::{Checkbox, Choice, Choices, CodeBlock, Collapsible, FormSection, TextField, may_write, register_field},
};

const MAKE_EC_KEY: &str = "openssl ecparam -name prime256v1 -genkey -noout -out private.pem
openssl pkey -in private.pem -pubout -out public.pem";
const MAKE_RSA_KEY: &str = "openssl genrsa -out private.pem 2048
openssl pkey -in private.pem -pubout -out public.pem";

pub(super) fn requirement(require_jar: bool, options: AnyView, draft: &Draft, context: &FormContext) -> AnyView {
    let hint = "Refuses every authorization request that is not a valid signed request object. \
                While it is off, signed requests are verified and plain ones still work.";
    let fields = html! {
        {switch(Control::RequireJar, require_jar, hint)}
        <RequireJarAvailability />
        {Confirmation::JAR.view(draft, context)}
        {context.saved.as_ref().map(|saved| html! {
            <ReadinessPanel readiness=saved.readiness.clone() state=saved.jar_readiness />
        })}
        {options}
    };
    html! {
        <FormSection title="JWT-Secured Authorization Request (JAR)" short_title="JAR"
            description="The client signs its requests, so that nobody can alter them on the way (RFC 9101).">
            {fields}
        </FormSection>
    }
}

pub(super) fn options(
    allowed: &[Algorithm],
    allow_missing_audience: bool,
    strict: bool,
    require_encryption: bool,
) -> AnyView {
    let algorithms = Algorithm::SUPPORTED.map(|algorithm| {
        let (name, checked) = (algorithm.name(), allowed.contains(&algorithm));
        html! { <Choice name="jar_algorithms" value=name label=name checked /> }
    });
    let algorithms =
        html! { <Choices name="jar_algorithms" label="Allowed algorithms" inline=true>{algorithms}</Choices> };
    let audience = html! {
        <Checkbox name="jar_allow_missing_audience" label="Allow missing audience" checked=allow_missing_audience
            hint="Accepts a request object without aud. A wrong aud is always refused." />
    };
    let fields = html! {
        {overridden(algorithms, Requirement::ObjectAlgorithm, "The security profile allows PS256 and ES256 instead.")}
        {overridden(audience, Requirement::ObjectClaims, "The security profile always requires aud.")}
        <Checkbox name="jar_strict" label="Strict mode" checked=strict
            hint="Requires exp, nbf and a single-use jti, and a lifetime of at most 60 minutes." />
        <Checkbox name="jar_require_encryption" label="Require encryption" checked=require_encryption
            hint="Refuses request objects that are not also encrypted. Token Encryption must be enabled." />
    };
    // What differs from the default, and so every error, is never collapsed.
    let is_changed = Algorithm::SUPPORTED.iter().any(|it| allowed.contains(it) != Algorithm::ALL.contains(it));
    let open = is_changed || allow_missing_audience || strict || require_encryption;
    html! { <Collapsible summary="Advanced JAR settings" open>{fields}</Collapsible> }
}

pub(super) fn signing(jwks_uri: Option<String>, draft: &Draft, context: &FormContext) -> AnyView {
    let uses_jwks_uri = draft.uses_jwks_uri;
    let has_error = [KEY_FILE, JWKS_URI].iter().any(|field| draft.errors.get(field).is_some());
    let fields = html! {
        <div class="keys-optional">
            <Checkbox name="show_keys" label="Configure keys" checked=draft.show_keys || has_error
                hint="Lets the client try signed requests before they are enforced." />
        </div>
        <div class="for-keys stack">
            <div class="key-source">
                <Choices name=KEY_SOURCE label="Key Source">
                    <Choice name=KEY_SOURCE value=FROM_JWKS_URI label="Dynamic via JWKS URI" radio=true
                        checked=uses_jwks_uri hint="The client publishes its own keys." />
                    <Choice name=KEY_SOURCE value=FROM_PLAIN_KEY label="Plain public key" radio=true
                        checked=!uses_jwks_uri hint="You add the keys that it sends you." />
                </Choices>
            </div>
            <div class="for-jwks stack">{jwks(jwks_uri, draft, context)}</div>
            <div class="for-plain-keys stack">{plain_keys(draft, context)}</div>
            <OpensslLines />
        </div>
    };
    html! {
        <FormSection title="JWT Signing Configuration" short_title="JWT signing"
            description="The client's public keys. They verify both request objects and private key JWT.">
            {fields}
        </FormSection>
    }
}

fn jwks(uri: Option<String>, draft: &Draft, context: &FormContext) -> AnyView {
    html! {
        <TextField name=JWKS_URI label="JWKS URI" value=uri.unwrap_or_default() mono=true
            inputmode="url" placeholder="https://app.example.com/.well-known/jwks.json" />
        {(!draft.keys.is_empty()).then(|| html! {
            <p class="hint">"The plain public keys stay stored, and verify nothing while the JWKS URI is in use."</p>
        })}
        <JwksStatus client_id=context.client_id().map(String::from) last=context.jwks.clone() editable=may_write() />
    }
}

fn plain_keys(draft: &Draft, context: &FormContext) -> AnyView {
    let error = register_field(KEY_FILE, "Public key").or(register_field(PASTED_KEY, "Pasted key"));
    html! {
        <KeyEditor client_id=context.client_id().map(String::from) saved=context.usage.describe(&context.saved_keys())
            staged=context.usage.describe(&draft.keys) pasted=draft.pasted.clone()
            error max_file_bytes=MAX_KEY_FILE_BYTES editable=may_write() />
    }
}

#[component]
fn OpensslLines() -> impl IntoView {
    html! {
        <Collapsible summary="Make a key pair with openssl">
            <p class="hint">
                "The client keeps " <code>"private.pem"</code> " to itself. "
                "Only " <code>"public.pem"</code> " comes here."
            </p>
            <div class="field"><h3>"EC P-256"</h3> <CodeBlock code=MAKE_EC_KEY what="the EC commands" /></div>
            <div class="field"><h3>"RSA 2048"</h3> <CodeBlock code=MAKE_RSA_KEY what="the RSA commands" /></div>
        </Collapsible>
    }
}
