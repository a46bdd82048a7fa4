//! The claims that a client's request object must have. The pipeline is asked, so there is no second copy of its rules.

use jargate_jose::JsonObject;
use jiff::Timestamp;
use serde_json::Value;

use super::{
    check::Findings,
    claims::STRICT_LIFETIME_SECONDS,
    examination::{Context, Examination},
};
use crate::{Client, ClientKeys, Encryption, Issuer, Parameters, text};

const EXAMPLE_LIFETIME_SECONDS: i64 = 300;
/// RFC 7636 appendix B.
const EXAMPLE_CHALLENGE: &str = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";
/// Each of these needs the other, whether or not the client needs PKCE.
const PKCE_CLAIMS: [&str; 2] = ["code_challenge", "code_challenge_method"];

/// A claim without which a client's request object is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RequiredClaim {
    pub name: &'static str,
    /// A value that is accepted.
    pub example: Value,
    /// Which values are accepted, as a sentence.
    pub rule: String,
}

/// The claims that `client` cannot leave out, with examples that are valid at `now`.
pub fn required_claims(client: &Client, issuer: &Issuer, now: Timestamp) -> Vec<RequiredClaim> {
    let (keys, encryption) = (ClientKeys::default(), Encryption::default());
    let context = Context { issuer, now, client: Some(client), keys: &keys, encryption: &encryption };
    let outer = Parameters::from_iter([("client_id", client.client_id.as_str())]);
    let candidates = candidates(client, issuer, now);
    let is_refused_without = |names: &[&str]| {
        let others = candidates.iter().filter(|claim| !names.contains(&claim.name));
        let claims: JsonObject = others.map(|claim| (claim.name.to_owned(), claim.example.clone())).collect();
        let findings = Findings::new(client.requirements());
        let mut examination = Examination { now, findings, has_object: true, ..Examination::default() };
        examination.check_claims(&claims, &outer, None, context);
        examination.findings.first().is_some()
    };
    let is_required = |claim: &&RequiredClaim| match PKCE_CLAIMS.contains(&claim.name) {
        true => is_refused_without(&PKCE_CLAIMS),
        false => is_refused_without(&[claim.name]),
    };
    candidates.iter().filter(is_required).cloned().collect()
}

/// The claims of an object that any client may send.
fn candidates(client: &Client, issuer: &Issuer, now: Timestamp) -> Vec<RequiredClaim> {
    let claim = |name, example: Value, rule: &str| RequiredClaim { name, example, rule: rule.to_owned() };
    let (id, now) = (client.client_id.as_str(), now.as_second());
    let lifetime = text::duration(STRICT_LIFETIME_SECONDS as u64);
    let expiry = format!("When it expires, in seconds since 1970. At most {lifetime} after nbf.");
    vec![
        claim("iss", id.into(), "The client ID."),
        claim("aud", issuer.as_str().into(), "The issuer, not the URL of an endpoint."),
        claim("client_id", id.into(), "The client ID. It is also sent beside the object."),
        claim("response_type", "code".into(), "Always code."),
        claim("redirect_uri", client.redirect_urls().next().into(), "One of the redirect URLs."),
        claim("scope", client.sign_in_scopes().to_string().into(), "Any of the client's scopes, separated by spaces."),
        claim("response_mode", "jwt".into(), "One of jwt, query.jwt and form_post.jwt."),
        claim("state", "a random value".into(), "A new value for each request."),
        claim("nonce", "a random value".into(), "A new value for each request."),
        claim("code_challenge", EXAMPLE_CHALLENGE.into(), "The SHA-256 of a new PKCE verifier, in base64url."),
        claim("code_challenge_method", "S256".into(), "Always S256."),
        claim("iat", now.into(), "When it was made, in seconds since 1970."),
        claim("nbf", now.into(), "When it becomes valid, in seconds since 1970."),
        claim("exp", (now + EXAMPLE_LIFETIME_SECONDS).into(), &expiry),
        claim("jti", "a random value".into(), "A new value for each object. It can be used only once."),
    ]
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    /// The claims that a client with `settings` needs besides those that every client does.
    fn extra_claims(mut settings: Value) -> String {
        settings["client_id"] = "shop".into();
        settings["redirect_url"] = "https://shop.example/callback".into();
        let (client, issuer) = (serde_json::from_value(settings).unwrap(), "https://id.example".parse().unwrap());
        let claims = required_claims(&client, &issuer, Timestamp::from_second(1_900_000_000).unwrap());
        let names = claims.iter().map(|claim| claim.name);
        text::list(names.filter(|name| !["client_id", "response_type", "redirect_uri", "scope"].contains(name)))
    }

    #[test]
    fn each_setting_adds_its_claims() {
        for (settings, expected) in [
            (json!({}), "aud"),
            (json!({"jar_allow_missing_audience": true}), "none"),
            (json!({"jar_strict": true}), "aud, nbf, exp, jti"),
            (json!({"require_jarm": true}), "aud, response_mode"),
            (json!({"client_authentication_method": "PUBLIC"}), "aud, code_challenge, code_challenge_method"),
            (json!({"security_profile": "FAPI2"}), "aud, code_challenge, code_challenge_method"),
            (
                json!({"security_profile": "FAPI2_MESSAGE_SIGNING", "jar_allow_missing_audience": true}),
                "aud, response_mode, code_challenge, code_challenge_method, nbf, exp",
            ),
        ] {
            assert_eq!(extra_claims(settings.clone()), expected, "{settings}");
        }
    }
}
