//! The assertions and DPoP proofs of `shop`.

use aws_lc_rs::digest::{SHA256, digest};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};

use super::*;

impl Server {
    /// A new proof for a POST to the token endpoint, unless `changes` say otherwise.
    pub(crate) fn proof(&self, key: &TestKey, changes: Value) -> String {
        let (jti, iat) = (jargate_service::new_secret().unwrap(), self.service.now().as_second());
        let usual = json!({"jti": jti, "htm": "POST", "htu": format!("{PUBLIC_URL}{TOKEN}"), "iat": iat});
        key.sign_with_header(&json!({"typ": "dpop+jwt", "jwk": key.jwk()}), &changed(usual, changes))
    }

    /// A new proof for a GET of userinfo with `token`.
    pub(crate) fn userinfo_proof(&self, key: &TestKey, token: &Value) -> String {
        let ath = BASE64_URL_SAFE_NO_PAD.encode(digest(&SHA256, text(token).as_bytes()));
        self.proof(key, json!({"htm": "GET", "htu": format!("{ISSUER}/v1/userinfo"), "ath": ath}))
    }

    pub(crate) fn bound_userinfo(&self, token: &Value, proof: &str) -> Call {
        self.get("/oauth/v1/userinfo").header("authorization", &format!("DPoP {}", text(token))).header("dpop", proof)
    }

    /// `form` with a new assertion by [`KEY`], whose claims have `changes`.
    pub(crate) fn with_assertion(&self, form: Value, changes: Value) -> Value {
        let (jti, exp) = (jargate_service::new_secret().unwrap(), self.service.now().as_second() + 60);
        let claims = changed(json!({"iss": "shop", "sub": "shop", "aud": ISSUER, "jti": jti, "exp": exp}), changes);
        let kind = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
        changed(form, json!({"client_assertion_type": kind, "client_assertion": KEY.sign(&claims)}))
    }

    /// The details of the latest refused call.
    pub(crate) async fn last_refusal(&self) -> Value {
        self.events("TOKEN_REQUEST_INVALID").await[0]["details"].take()
    }
}
