//! Settings that make Apache with mod_auth_openidc 2.4.12 this client.

use jargate_jose::{Algorithm, PublicKey};
use jargate_oauth::{AuthenticationMethod, Client, Requirement, Scope, text};
use serde_json::{Value, json};

use super::{
    setup::{Setup, Signer},
    snippet::Snippet,
};

/// The parameters that the module is told to copy into its object.
const COPIED: [&str; 7] =
    ["response_type", "redirect_uri", "scope", "state", "nonce", "code_challenge", "code_challenge_method"];
/// The other claims of its object.
const ADDED: [&str; 3] = ["iss", "aud", "client_id"];
/// The only one that the module signs assertions with.
const ASSERTION_ALGORITHM: Algorithm = Algorithm::Rs256;

pub(super) fn snippet(setup: &Setup) -> Result<Snippet, String> {
    let client = &setup.client;
    check_features(setup)?;
    let redirect_url = client.redirect_urls().find(|url| is_web_url(url));
    let redirect_url = redirect_url.ok_or("The module needs a redirect URL that uses https or http.")?;
    let object_signer = match object_signer(setup) {
        Err(reason) if client.requires(Requirement::SignedRequest) => return Err(reason),
        outcome => outcome,
    };
    let signer = match object_signer {
        Ok(signer) => Some(signer),
        Err(_) if setup.uses_assertions() => Some(rsa_signer(setup, &[ASSERTION_ALGORITHM])?),
        Err(_) => None,
    };

    let mut lines = vec![
        format!("OIDCProviderMetadataURL {}", quoted(&setup.issuer.discovery_url())?),
        format!("OIDCClientID {}", quoted(&client.client_id)?),
        format!("OIDCRedirectURI {}", quoted(redirect_url)?),
        format!("OIDCScope {}", quoted(&client.sign_in_scopes().to_string())?),
        "OIDCPKCEMethod S256".to_owned(),
        "# A new passphrase at each start. Servers that share sessions need a fixed one.".to_owned(),
        r#"OIDCCryptoPassphrase "exec:/usr/bin/openssl rand -hex 32""#.to_owned(),
    ];
    // The module accepts `private_key_jwt` only after it has read a key.
    if let Some(signer) = signer {
        let kid = kid_prefix(signer)?;
        lines.push(format!(r#"OIDCPrivateKeyFiles "{kid}${{PRIVATE_KEY_FILE}}""#));
        // Without the public key it crashes when it makes an assertion.
        lines.extend(setup.uses_assertions().then(|| format!(r#"OIDCPublicKeyFiles "{kid}${{PUBLIC_KEY_FILE}}""#)));
    }
    lines.push(authentication(client).to_owned());
    if let Ok(signer) = object_signer {
        lines.push(request_object(setup, signer)?);
    }
    lines.push("\n<Location />\n  AuthType openid-connect\n  Require valid-user\n</Location>".to_owned());

    let mut snippet = Snippet::new(lines.join("\n"), client, signer).unsigned_because(object_signer.err());
    if setup.uses_assertions() {
        snippet.variables.push(("PUBLIC_KEY_FILE", "The path of a PEM file with its public half.".to_owned()));
    }
    if signer.is_some_and(|signer| signer.key.is_none()) {
        snippet.variables.push(("KEY_ID", "The kid of that key at the JWKS URI.".to_owned()));
    }
    Ok(snippet)
}

fn check_features(setup: &Setup) -> Result<(), String> {
    let client = &setup.client;
    if !setup.signs_users_in() {
        return Err("The module signs users in, and this client has no Authorization code grant.".to_owned());
    }
    let features = [(Requirement::PushedRequest, "PAR"), (Requirement::Jarm, "JARM"), (Requirement::Dpop, "DPoP")];
    let missing: Vec<_> = features.into_iter().filter(|(it, _)| client.requires(*it)).map(|(_, name)| name).collect();
    if !missing.is_empty() {
        return Err(format!("This client requires what version 2.4.12 does not have: {}.", text::list(missing)));
    }
    if !client.allows_scope(Scope::OPENID) {
        return Err("The module needs an ID token, and this client does not have the scope openid.".to_owned());
    }
    Ok(())
}

fn is_web_url(url: &str) -> bool {
    url.starts_with("https://") || url.starts_with("http://")
}

/// What signs the module's request objects, or why this client would refuse them.
fn object_signer(setup: &Setup) -> Result<Signer<'_>, String> {
    let is_sent = |name: &&str| COPIED.contains(name) || ADDED.contains(name);
    let missing: Vec<_> = setup.claims.iter().map(|claim| claim.name).filter(|name| !is_sent(name)).collect();
    if !missing.is_empty() {
        return Err(format!(
            "The module's request objects lack claims that this client needs: {}.",
            text::list(missing)
        ));
    }
    rsa_signer(setup, setup.client.object_algorithms())
}

/// The module takes one key for both objects and assertions.
fn rsa_signer<'a>(setup: &'a Setup, allowed: &[Algorithm]) -> Result<Signer<'a>, String> {
    let algorithms: Vec<_> = allowed.iter().copied().filter(|algorithm| algorithm.curve().is_none()).collect();
    let fits_assertions = |key: &PublicKey| !setup.uses_assertions() || key.fits(ASSERTION_ALGORITHM);
    // Without a kid the module makes one up, which a key from a JWKS URI does not match.
    let can_be_named = |key: &PublicKey| key.kid().is_some() || setup.client.jwks_uri.is_none();
    if let Some(signer) = setup.signer(&algorithms, |key| fits_assertions(key) && can_be_named(key)) {
        return Ok(signer);
    }
    let reason = if setup.client.key_source().is_none() {
        "The client has no public key."
    } else if setup.signer(&algorithms, fits_assertions).is_some() {
        "The module always sends a kid, and the key at the client's JWKS URI has none."
    } else if setup.signer(&algorithms, |_| true).is_some() {
        "The module signs assertions with RS256 only, which the client's key does not allow."
    } else {
        "The module signs with RSA only, and the client has no RSA key that fits an allowed algorithm."
    };
    Err(reason.to_owned())
}

/// What names a key before the path of its file.
fn kid_prefix(signer: Signer<'_>) -> Result<String, String> {
    match signer.key.map(PublicKey::kid) {
        None => Ok("${KEY_ID}#".to_owned()),
        Some(None) => Ok(String::new()),
        Some(Some(kid)) if kid.contains('#') => Err("The module cannot send a kid that contains #.".to_owned()),
        Some(Some(kid)) => Ok(format!("{}#", escaped(kid, '"')?)),
    }
}

fn authentication(client: &Client) -> &'static str {
    match client.client_authentication_method {
        AuthenticationMethod::ClientSecretBasic => {
            "OIDCClientSecret \"${CLIENT_SECRET}\"\nOIDCProviderTokenEndpointAuth client_secret_basic"
        }
        AuthenticationMethod::PrivateKeyJwt => "OIDCProviderTokenEndpointAuth private_key_jwt",
        AuthenticationMethod::Public => "OIDCProviderTokenEndpointAuth none",
    }
}

fn request_object(setup: &Setup, Signer { algorithm, .. }: Signer<'_>) -> Result<String, String> {
    // Copied, a client ID such as `null` would be read as JSON.
    let client_id = escaped(&json!(setup.client.client_id).to_string(), '\'')?;
    let copied = COPIED.map(|name| Value::from(name).to_string());
    let copied = copied.chunks(4).map(|names| names.join(", ")).collect::<Vec<_>>().join(", \\\n    ");
    let encryption = if setup.must_encrypt() { r#", "crypt_alg": "RSA-OAEP", "crypt_enc": "A256GCM""# } else { "" };
    Ok(format!(
        r#"# Only these parameters are signed. Add any other that you send, such as "prompt".
OIDCRequestObject '{{ \
  "request_object_type": "request", \
  "static": {{ "client_id": {client_id} }}, \
  "copy_from_request": [{copied}], \
  "crypto": {{ "sign_alg": "{algorithm}"{encryption} }} }}'"#
    ))
}

fn quoted(value: &str) -> Result<String, String> {
    Ok(format!("\"{}\"", escaped(value, '"')?))
}

/// `value` for use between `quote`s. Apache has no escape for a line break, or for `${`, which starts a variable.
fn escaped(value: &str, quote: char) -> Result<String, String> {
    if value.contains("${") || value.contains(char::is_control) {
        return Err("A setting of this client contains ${ or a control character, which Apache cannot read.".to_owned());
    }
    Ok(value.replace('\\', r"\\").replace(quote, &format!(r"\{quote}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_cannot_leave_its_quotes() {
        assert_eq!(quoted(r#"a\" b'"#).unwrap(), r#""a\\\" b'""#);
    }

    #[test]
    fn a_value_cannot_start_a_line_or_read_a_variable() {
        for value in ["a\nInclude other.conf", "${CLIENT_SECRET}"] {
            assert!(quoted(value).is_err(), "{value}");
        }
    }
}
