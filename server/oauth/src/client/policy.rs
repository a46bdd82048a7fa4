//! What holds for a client once its profile and its other settings are combined.

use jargate_jose::Algorithm;

use super::settings::Client;
use crate::{
    EncryptionSettings, Scope, Scopes,
    requirement::{FAPI_ALGORITHMS, Requirement, Requirements},
};

impl Client {
    /// What the client's profile and its single switches require together.
    pub fn requirements(&self) -> Requirements {
        self.security_profile
            .requirements()
            .with_if(Requirement::SignedRequest, self.require_jar)
            .with_if(Requirement::PushedRequest, self.require_par)
            .with_if(Requirement::Jarm, self.require_jarm)
            .with_if(Requirement::Dpop, self.require_dpop)
    }

    /// Whether `requirement` is among [`Client::requirements`].
    pub fn requires(&self, requirement: Requirement) -> bool {
        self.requirements().contains(requirement)
    }

    /// The algorithms that its request objects may be signed with. A profile's replace `jar_algorithms`.
    pub fn object_algorithms(&self) -> &[Algorithm] {
        if self.requires(Requirement::ObjectAlgorithm) { &FAPI_ALGORITHMS } else { &self.jar_algorithms }
    }

    /// The algorithms that its assertions may be signed with.
    pub fn assertion_algorithms(&self) -> &'static [Algorithm] {
        if self.requires(Requirement::AssertionAlgorithm) { &FAPI_ALGORITHMS } else { &Algorithm::SUPPORTED }
    }

    /// The algorithms that its DPoP proofs may be signed with.
    pub fn proof_algorithms(&self) -> &'static [Algorithm] {
        if self.requires(Requirement::ProofAlgorithm) { &FAPI_ALGORITHMS } else { &Algorithm::SUPPORTED }
    }

    /// Whether its request objects must be encrypted, by its own setting or by the server's.
    pub fn requires_encryption(&self, server: EncryptionSettings) -> bool {
        server.required || self.jar_require_encryption
    }

    /// What a typical sign-in asks for: `openid` if that is allowed, and the default scopes. An object must name a
    /// scope, so without those it is an optional one, or else `offline_access`, which any client may ask for.
    pub fn sign_in_scopes(&self) -> Scopes {
        let openid = self.scopes().filter(|id| *id == Scope::OPENID);
        let scopes: Scopes = openid.chain(self.default_scopes.iter().map(String::as_str)).collect();
        if scopes.is_empty() { Scopes::parse(self.scopes().next().unwrap_or(Scope::OFFLINE_ACCESS)) } else { scopes }
    }

    /// The algorithm of its ID tokens, JWT access tokens and signed responses, given the server's.
    pub fn token_algorithm(&self, server: Algorithm) -> Algorithm {
        let chosen = self.signing_algorithm.map_or(server, Algorithm::from);
        if self.security_profile.is_fapi() && !FAPI_ALGORITHMS.contains(&chosen) { Algorithm::Ps256 } else { chosen }
    }

    /// Whether a refresh replaces the refresh token (FAPI 2.0 Security Profile section 5.3.2.1).
    pub fn rotates_refresh_tokens(&self) -> bool {
        !self.security_profile.is_fapi()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn client(fields: Value) -> Client {
        serde_json::from_value(fields).unwrap()
    }

    fn required(fields: Value) -> String {
        client(fields).requirements().iter().map(<&str>::from).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn each_switch_requires_one_thing() {
        assert_eq!(required(json!({})), "");
        for (switch, expected) in [
            ("require_jar", "signed_request"),
            ("require_par", "pushed_request"),
            ("require_jarm", "jarm"),
            ("require_dpop", "dpop"),
        ] {
            assert_eq!(required(json!({ switch: true })), expected);
        }
    }

    #[test]
    fn a_profile_adds_to_the_switches() {
        let at_token = "dpop proof_algorithm private_key_jwt assertion_algorithm assertion_audience code_lifetime";
        assert_eq!(
            required(json!({"security_profile": "FAPI2", "require_jarm": true})),
            format!("pushed_request pkce jarm object_algorithm {at_token}")
        );
        assert_eq!(
            required(json!({"security_profile": "FAPI2_MESSAGE_SIGNING"})),
            format!("signed_request pushed_request pkce jarm object_algorithm object_claims {at_token}")
        );
    }

    #[test]
    fn a_profile_turns_rs256_into_ps256_wherever_it_was_chosen() {
        for (profile, own, server, expected) in [
            ("NONE", None, Algorithm::Es256, "ES256"),
            ("NONE", Some("RS256"), Algorithm::Es256, "RS256"),
            ("FAPI2", None, Algorithm::Rs256, "PS256"),
            ("FAPI2", Some("RS256"), Algorithm::Es256, "PS256"),
            ("FAPI2", Some("ES256"), Algorithm::Rs256, "ES256"),
        ] {
            let client = client(json!({"security_profile": profile, "signing_algorithm": own}));
            assert_eq!(client.token_algorithm(server).name(), expected, "{profile} {own:?}");
        }
    }
}
