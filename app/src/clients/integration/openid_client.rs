//! A JavaScript module that is this client, with `openid-client`.

use jargate_oauth::{AuthenticationMethod, GrantType, Requirement, Scope};
use serde_json::Value;
use url::Url;

use super::{
    setup::{Setup, Signer},
    snippet::Snippet,
};

const DPOP: &str = r#"// Tokens are bound to this key pair. Store it if they must outlive the process.
const DPoP = client.getDPoPHandle(config, await client.randomDPoPKeyPair("ES256"));"#;

const KEEP_REDIRECT_URI: &str = r#"// openid-client would send the redirect URL in its normal form and without its query.
config[client.customFetch] = (url, options) => {
  if (options.body?.has("code_verifier")) options.body.set("redirect_uri", redirect_uri);
  return fetch(url, options);
};"#;

const ENCRYPT: &str = r#"async function encrypt(signed) {
  const { keys } = await (await fetch(config.serverMetadata().jwks_uri)).json();
  const jwk = keys.find(({ use, kty }) => use === "enc" && kty === "RSA");
  const header = { alg: "RSA-OAEP-256", enc: "A256GCM", cty: "JWT", kid: jwk.kid };
  return new jose.CompactEncrypt(Buffer.from(signed))
    .setProtectedHeader(header)
    .encrypt(await jose.importJWK(jwk, header.alg));
}"#;

pub(super) fn snippet(setup: &Setup) -> Result<Snippet, String> {
    let client = &setup.client;
    let object_signer = setup.signer(client.object_algorithms(), |_| true).filter(|_| setup.signs_users_in());
    let why_unsigned = (setup.signs_users_in() && object_signer.is_none()).then(|| match client.key_source() {
        Some(_) => "None of the client's keys fits an algorithm that its request objects may use.".to_owned(),
        None => "The client has no public key.".to_owned(),
    });
    if let Some(reason) = why_unsigned.clone().filter(|_| client.requires(Requirement::SignedRequest)) {
        return Err(reason);
    }
    let signer = match object_signer {
        None if setup.uses_assertions() => Some(
            setup
                .signer(client.assertion_algorithms(), |_| true)
                .ok_or("None of the client's keys fits an algorithm that its assertions may use.")?,
        ),
        signer => signer,
    };
    let mut parts = vec![imports(signer.is_some())];
    parts.extend(signer.map(key));
    parts.push(configuration(setup));
    parts.extend(client.requires(Requirement::Dpop).then(|| DPOP.to_owned()));
    if setup.signs_users_in() {
        parts.extend(sign_in(setup, object_signer.is_some()));
    }
    if client.has_grant(GrantType::ClientCredentials) {
        let options = if client.requires(Requirement::Dpop) { ", {}, { DPoP }" } else { "" };
        parts.push(format!(
            "// Gets a token for the client itself, with its default scopes.
export function getToken() {{
  return client.clientCredentialsGrant(config{options});
}}"
        ));
    }
    Ok(Snippet::new(parts.join("\n\n"), client, signer).unsigned_because(why_unsigned))
}

/// A JSON string is a JavaScript one too.
fn literal(text: &str) -> String {
    Value::from(text).to_string()
}

fn imports(has_key: bool) -> String {
    let for_key = r#"import { createPrivateKey } from "node:crypto";
import { readFile } from "node:fs/promises";
import * as jose from "jose";
"#;
    format!(r#"{}import * as client from "openid-client";"#, if has_key { for_key } else { "" })
}

/// Node reads the file first, because `jose` does not take the PEM of `openssl ecparam`.
fn key(Signer { key, algorithm }: Signer<'_>) -> String {
    let kid = key.and_then(|key| key.kid()).map(|kid| format!(", kid: {}", literal(kid))).unwrap_or_default();
    format!(
        r#"const pem = await readFile(process.env.PRIVATE_KEY_FILE);
const pkcs8 = createPrivateKey(pem).export({{ type: "pkcs8", format: "pem" }});
const key = {{ key: await jose.importPKCS8(pkcs8, "{algorithm}"){kid} }};"#
    )
}

fn configuration(setup: &Setup) -> String {
    let Setup { client, issuer, .. } = setup;
    let authentication = match client.client_authentication_method {
        AuthenticationMethod::ClientSecretBasic => "ClientSecretBasic(process.env.CLIENT_SECRET)",
        AuthenticationMethod::PrivateKeyJwt => "PrivateKeyJwt(key)",
        AuthenticationMethod::Public => "None()",
    };
    let extensions = [
        (!issuer.is_https()).then_some("client.allowInsecureRequests"),
        (setup.signs_users_in() && client.requires(Requirement::Jarm)).then_some("client.useJwtResponseMode"),
    ];
    let options = match extensions.into_iter().flatten().collect::<Vec<_>>().join(", ") {
        none if none.is_empty() => none,
        extensions => format!("\n  {{ execute: [{extensions}] }},"),
    };
    let (issuer, client_id) = (literal(issuer.as_str()), literal(&client.client_id));
    format!(
        "const config = await client.discovery(
  new URL({issuer}),
  {client_id},
  {{}},
  client.{authentication},{options}
);"
    )
}

fn sign_in(setup: &Setup, is_signed: bool) -> Vec<String> {
    let redirect_url = setup.client.redirect_urls().next().unwrap_or_default();
    let is_sent_as_it_is =
        Url::parse(redirect_url).is_ok_and(|url| url.as_str() == redirect_url && url.query().is_none());
    let mut parts = vec![format!("const redirect_uri = {};", literal(redirect_url))];
    parts.extend((!is_sent_as_it_is).then(|| KEEP_REDIRECT_URI.to_owned()));
    parts.extend([start_sign_in(setup, is_signed), finish_sign_in(setup)]);
    parts.extend((is_signed && setup.must_encrypt()).then(|| ENCRYPT.to_owned()));
    parts
}

fn start_sign_in(setup: &Setup, is_signed: bool) -> String {
    let steps = match (is_signed, setup.must_encrypt()) {
        (false, _) => "const url = client.buildAuthorizationUrl(config, parameters);",
        (true, false) => "const url = await client.buildAuthorizationUrlWithJAR(config, parameters, key);",
        (true, true) => {
            r#"const url = await client.buildAuthorizationUrlWithJAR(config, parameters, key);
  url.searchParams.set("request", await encrypt(url.searchParams.get("request")));"#
        }
    };
    let url = match setup.client.requires(Requirement::PushedRequest) {
        true => "url: await client.buildAuthorizationUrlWithPAR(config, url.searchParams)",
        false => "url",
    };
    let scope = literal(&setup.client.sign_in_scopes().to_string());
    format!(
        r#"// Send the browser to `url`, and keep `verifier` in the user's session.
export async function startSignIn() {{
  const verifier = client.randomPKCECodeVerifier();
  const parameters = {{
    redirect_uri,
    scope: {scope},
    code_challenge: await client.calculatePKCECodeChallenge(verifier),
    code_challenge_method: "S256",
  }};
  {steps}
  return {{ verifier, {url} }};
}}"#
    )
}

fn finish_sign_in(setup: &Setup) -> String {
    let client = &setup.client;
    let (grant_options, options) =
        if client.requires(Requirement::Dpop) { (", {}, { DPoP }", ", { DPoP }") } else { ("", "") };
    let result = match client.allows_scope(Scope::OPENID) {
        true => format!(
            "const user = await client.fetchUserInfo(config, tokens.access_token, tokens.claims().sub{options});
  return {{ tokens, user }};"
        ),
        false => "return { tokens };".to_owned(),
    };
    format!(
        "// `callbackUrl` is the address that the browser came back to.
export async function finishSignIn(callbackUrl, verifier) {{
  const checks = {{ pkceCodeVerifier: verifier }};
  const tokens = await client.authorizationCodeGrant(config, new URL(callbackUrl), checks{grant_options});
  {result}
}}"
    )
}
