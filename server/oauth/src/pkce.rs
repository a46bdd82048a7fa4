//! Proof Key for Code Exchange (RFC 7636), with the S256 method only.

use aws_lc_rs::digest::{SHA256, SHA256_OUTPUT_LEN, digest};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use serde::{Deserialize, Serialize};

/// The base64url SHA-256 digest of a code verifier.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CodeChallenge(String);

impl CodeChallenge {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let digest = BASE64_URL_SAFE_NO_PAD.decode(text).ok()?;
        (digest.len() == SHA256_OUTPUT_LEN).then(|| Self(text.to_owned()))
    }

    pub(crate) fn of(verifier: &str) -> Self {
        Self(BASE64_URL_SAFE_NO_PAD.encode(digest(&SHA256, verifier.as_bytes())))
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether `verifier` is well formed (section 4.1) and has this digest.
    pub fn is_met_by(&self, verifier: &str) -> bool {
        (43..=128).contains(&verifier.len())
            && verifier.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._~".contains(&byte))
            && Self::of(verifier) == *self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn challenge_of(verifier: &str) -> CodeChallenge {
        CodeChallenge::parse(&BASE64_URL_SAFE_NO_PAD.encode(digest(&SHA256, verifier.as_bytes()))).unwrap()
    }

    #[test]
    fn only_its_own_verifier_meets_a_challenge() {
        let challenge = challenge_of(&"a".repeat(43));
        assert!(challenge.is_met_by(&"a".repeat(43)));
        assert!(!challenge.is_met_by(&"b".repeat(43)));
    }

    #[test]
    fn a_verifier_has_43_to_128_characters() {
        for (length, valid) in [(42, false), (43, true), (128, true), (129, false)] {
            let verifier = "a".repeat(length);
            assert_eq!(challenge_of(&verifier).is_met_by(&verifier), valid, "{length}");
        }
    }
}
