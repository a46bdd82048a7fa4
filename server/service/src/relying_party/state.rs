//! The `state` of a sign-in, and the values that are derived from it.

use jargate_oauth::text::clip;

use crate::{Result, secret};

const NONCE_BYTES: usize = 32;
const RANDOM_BYTES: usize = 32;
const TAG_BYTES: usize = 8;

/// Why a browser goes to a provider. All three come back to one redirect URI, so the `state` tells which it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SignInPurpose {
    /// A user signs in to a client.
    Client,
    Console,
    /// An administrator tries the settings.
    Test,
}

impl SignInPurpose {
    fn prefix(self) -> &'static str {
        match self {
            Self::Client => "u-",
            Self::Console => "c-",
            Self::Test => "t-",
        }
    }

    pub(super) fn new_state(self, browser: &str) -> Result<String> {
        Ok(format!("{}{}{}", self.prefix(), clip(&secret::new_secret()?, RANDOM_BYTES), browser_tag(browser)))
    }
}

/// What the `state` of a callback claims, by which the callback is routed. Only finding its sign-in proves anything.
#[derive(Clone, Copy)]
pub struct CallbackState<'a>(pub &'a str);

impl CallbackState<'_> {
    /// What the sign-in is for.
    pub fn purpose(self) -> SignInPurpose {
        let others = [SignInPurpose::Console, SignInPurpose::Test];
        others.into_iter().find(|it| self.0.starts_with(it.prefix())).unwrap_or(SignInPurpose::Client)
    }

    /// Whether the sign-in was bound to this id, of the several that a browser can have.
    pub fn is_bound_to(self, browser: &str) -> bool {
        self.0.ends_with(&browser_tag(browser))
    }
}

fn browser_tag(browser: &str) -> String {
    clip(&secret::hash_parts(&["tag", browser]), TAG_BYTES).to_owned()
}

/// One sign-in, as only the browser that began it can name it. The `nonce` and the PKCE verifier are hashes that
/// include the browser's secret (OpenID Connect Core section 15.5.2), so the database holds neither.
#[derive(Clone, Copy)]
pub(super) struct BoundState<'a> {
    pub(super) purpose: SignInPurpose,
    pub(super) provider_id: &'a str,
    pub(super) browser: &'a str,
    pub(super) state: &'a str,
}

impl BoundState<'_> {
    pub(super) fn key_hash(self) -> String {
        self.derive("key")
    }

    pub(super) fn nonce(self) -> String {
        clip(&self.derive("nonce"), NONCE_BYTES).to_owned()
    }

    pub(super) fn code_verifier(self) -> String {
        self.derive("code verifier")
    }

    fn derive(self, value: &str) -> String {
        secret::hash_parts(&[value, self.purpose.prefix(), self.provider_id, self.browser, self.state])
    }
}
