//! A client as it is in the form, valid or not.

use std::collections::BTreeMap;

use jargate_jose::{KeyError, PublicKey, may_hold_secret, write_keys};
use jargate_oauth::{AuthenticationMethod, Client, FieldErrors, Scope, parse_jwks_uri};
use jargate_service::ClientDraft;

use super::{lockout::Confirmation, read::read_client};
use crate::{
    clients::keys::{self, JWKS_URI, KEY_FILE, PASTED_KEY, STAGED_KEY},
    console::PostedForm,
};

pub const KEY_SOURCE: &str = "key_source";
pub const FROM_JWKS_URI: &str = "JWKS_URI";
pub const FROM_PLAIN_KEY: &str = "PLAIN";
pub const REVISION: &str = "revision";

/// Everything that a failed save must show again. It never holds a private key.
#[derive(Debug, Default)]
pub struct Draft {
    /// `public_jwk` is unused: the plain keys are in `keys`.
    pub client: Client,
    pub secret: String,
    pub uses_jwks_uri: bool,
    pub keys: Vec<PublicKey>,
    /// Pasted text that gave no key.
    pub pasted: String,
    /// Whether JWT Signing Configuration was opened by hand.
    pub show_keys: bool,
    /// The fields of the [`Confirmation`]s that are ticked.
    pub confirmed: Vec<&'static str>,
    /// Of the saved client that the form was made from.
    pub revision: i64,
    /// Validities that are not numbers, as they were typed.
    pub invalid_numbers: BTreeMap<&'static str, String>,
    pub errors: FieldErrors,
    /// Whether it was read from a posted form, and so holds input that is not saved.
    pub is_posted: bool,
}

impl Draft {
    /// A new client that can sign users in.
    pub fn blank() -> Self {
        let client = Client {
            default_scopes: vec![Scope::OPENID.into()],
            additional_scopes: vec![Scope::PROFILE.into(), Scope::EMAIL.into()],
            ..Client::default()
        };
        Self { client, ..Self::default() }
    }

    /// A new client with the settings of `client`. Its id and its secret are still to be given.
    pub fn copy_of(client: Client) -> Self {
        Self::of(Client { name: format!("Copy of {}", client.name), client_id: String::new(), ..client }, 0)
    }

    pub fn of(client: Client, revision: i64) -> Self {
        let keys = client.plain_keys().unwrap_or_default();
        let (uses_jwks_uri, show_keys) = (client.jwks_uri.is_some(), client.key_source().is_some());
        Self { client, keys, uses_jwks_uri, show_keys, revision, ..Self::default() }
    }

    pub fn read(posted: &PostedForm) -> Self {
        let mut invalid_numbers = BTreeMap::new();
        let mut draft = Self {
            client: read_client(posted, &mut invalid_numbers),
            secret: posted.text("client_secret"),
            uses_jwks_uri: posted.text(KEY_SOURCE) == FROM_JWKS_URI,
            keys: Vec::new(),
            pasted: String::new(),
            show_keys: posted.flag("show_keys"),
            confirmed: Confirmation::ALL.iter().map(|it| it.field).filter(|field| posted.flag(field)).collect(),
            revision: posted.choice(REVISION).unwrap_or_default(),
            invalid_numbers,
            errors: FieldErrors::default(),
            is_posted: true,
        };
        for field in draft.invalid_numbers.keys() {
            draft.errors.add(field, "Enter a whole number of seconds");
        }
        draft.read_keys(posted);
        draft.forget_misplaced_private_key();
        draft
    }

    /// Check boxes are posted in the order of the page, which would reorder a list that nobody touched.
    pub fn keep_order_of(&mut self, saved: &Client) {
        fn sort_like<T: PartialEq>(list: &mut [T], saved: &[T]) {
            list.sort_by_key(|item| saved.iter().position(|it| it == item).unwrap_or(usize::MAX));
        }
        sort_like(&mut self.client.grant_types, &saved.grant_types);
        sort_like(&mut self.client.jar_algorithms, &saved.jar_algorithms);
    }

    /// What to save. Plain keys stay stored under a JWKS URI, which takes precedence.
    pub fn to_save(&self) -> ClientDraft {
        let client = Client {
            jwks_uri: self.client.jwks_uri.clone().filter(|_| self.uses_jwks_uri),
            public_jwk: (!self.keys.is_empty()).then(|| write_keys(&self.keys)),
            ..self.client.clone()
        };
        // Under the other methods the secret's field is hidden, and so ignored.
        let uses_secret = client.client_authentication_method == AuthenticationMethod::ClientSecretBasic;
        ClientDraft { client, secret: Some(self.secret.clone()).filter(|secret| uses_secret && !secret.is_empty()) }
    }

    /// Adds the service's errors. One about a missing key source goes to the field that is visible.
    pub fn add_errors(&mut self, errors: &FieldErrors) {
        for (field, message) in errors.iter() {
            self.errors.add(if field == KEY_FILE && self.uses_jwks_uri { JWKS_URI } else { field }, message);
        }
    }

    fn read_keys(&mut self, posted: &PostedForm) {
        self.keys = self.errors.check(KEY_FILE, keys::restore(&posted.choices(STAGED_KEY))).unwrap_or_default();
        if self.uses_jwks_uri {
            if self.client.jwks_uri.is_none() && !self.keys.is_empty() {
                self.errors.add(JWKS_URI, "Enter the JWKS URI, or choose Plain public key as the Key Source");
            }
            return;
        }
        let pasted = posted.optional(PASTED_KEY).unwrap_or_default();
        let (file_error, paste_error) = (self.add_keys(posted.bytes(KEY_FILE)), self.add_keys(pasted.as_bytes()));
        if paste_error.is_some() && !may_hold_secret(pasted.as_bytes()) {
            self.pasted = pasted;
        }
        match (file_error, paste_error) {
            (Some(file), Some(paste)) => self.errors.add(KEY_FILE, format!("File: {file}. Pasted text: {paste}")),
            (Some(error), None) | (None, Some(error)) => self.errors.add(KEY_FILE, error),
            (None, None) => {}
        }
    }

    /// Adds the keys in an input that was filled in, or returns why not.
    fn add_keys(&mut self, input: &[u8]) -> Option<KeyError> {
        if input.is_empty() {
            return None;
        }
        keys::add(&self.keys, input).map(|keys| self.keys = keys).err()
    }

    fn forget_misplaced_private_key(&mut self) {
        let is_secret = |uri: &mut String| parse_jwks_uri(uri).is_err() && may_hold_secret(uri.as_bytes());
        if self.client.jwks_uri.take_if(is_secret).is_some() && self.uses_jwks_uri {
            let message = "This looked like a private key and was discarded; enter the address of the public keys";
            self.errors.add(JWKS_URI, message);
        }
    }
}

#[cfg(test)]
mod tests {
    use jargate_jose::{Algorithm, testing::TestKey};

    use super::*;

    const PRIVATE_JWK: &str = r#"{"kty":"EC","crv":"P-256","x":"AA","y":"AA","d":"never-shown-again"}"#;

    #[test]
    fn a_valid_upload_is_kept_beside_a_refused_paste() {
        let key = TestKey::generate(Algorithm::Es256);
        let draft = Draft::read(&[(KEY_FILE, key.pem().as_str()), (PASTED_KEY, "not a key")].into());
        assert_eq!(draft.keys, [key.public()]);
        assert_eq!(draft.pasted, "not a key");
        assert!(draft.errors.get(KEY_FILE).is_some());
    }

    #[test]
    fn a_private_key_is_kept_nowhere() {
        for (source, field) in [(FROM_PLAIN_KEY, PASTED_KEY), (FROM_PLAIN_KEY, KEY_FILE), (FROM_JWKS_URI, JWKS_URI)] {
            let draft = format!("{:?}", Draft::read(&[(KEY_SOURCE, source), (field, PRIVATE_JWK)].into()));
            assert!(draft.contains("private key"), "{draft}");
            assert!(!draft.contains("never-shown-again"), "{draft}");
        }
    }

    #[test]
    fn choosing_plain_keys_drops_the_jwks_uri() {
        let saved_uri = |source| {
            Draft::read(&[(KEY_SOURCE, source), (JWKS_URI, "https://app.example/keys")].into())
                .to_save()
                .client
                .jwks_uri
        };
        assert_eq!(saved_uri(FROM_PLAIN_KEY), None);
        assert!(saved_uri(FROM_JWKS_URI).is_some());
    }

    #[test]
    fn a_validity_that_is_no_number_is_kept_as_typed() {
        let draft = Draft::read(&[("access_token_expires_in", "1 hour")].into());
        assert_eq!(draft.invalid_numbers["access_token_expires_in"], "1 hour");
        assert!(draft.errors.get("access_token_expires_in").is_some());
    }
}
