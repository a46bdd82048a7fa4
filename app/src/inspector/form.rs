//! What is pasted into the inspector.

use jargate_jose::may_hold_secret;
use jargate_oauth::FieldErrors;
use serde::Deserialize;

const SECRET: &str = "This looks like a private key, so it is not kept or shown again. Paste the signed request \
                      object, which starts with eyJ";

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct InspectorForm {
    pub(super) request: String,
    pub(super) client_id: String,
    /// The name of a [`Kind`](super::kind::Kind), or empty to have it detected.
    pub(super) kind: String,
}

impl InspectorForm {
    /// Empties the fields that may hold a private key, and says which those are. The id of a `known` client is no
    /// secret, even if it is `private-key-demo`.
    pub(super) fn without_secrets(mut self, known: Option<&str>) -> (Self, FieldErrors) {
        let mut secrets = FieldErrors::default();
        let parameter = format!("client_id={}", known.unwrap_or_default());
        if may_hold_secret(self.request.replace(&parameter, "client_id=").as_bytes()) {
            self.request.clear();
            secrets.add("request", SECRET);
        }
        if known != Some(self.client_id.trim()) && may_hold_secret(self.client_id.as_bytes()) {
            self.client_id.clear();
            secrets.add("client_id", SECRET);
        }
        (self, secrets)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_private_key_is_dropped_from_either_field() {
        let key = r#"{"kty": "EC", "d": "c2VjcmV0"}"#;
        let (kept, secrets) = InspectorForm { request: key.into(), client_id: key.into(), kind: String::new() }
            .without_secrets(Some("app"));
        assert_eq!([kept.request, kept.client_id], ["", ""]);
        assert_eq!(secrets.iter().count(), 2);
    }

    #[test]
    fn a_client_may_be_named_after_private_keys() {
        let id = "private-key-demo";
        let pasted = InspectorForm {
            request: format!("client_id={id}&request=a.b.c"),
            client_id: id.into(),
            kind: String::new(),
        };
        assert!(pasted.without_secrets(Some(id)).1.is_empty());
    }
}
