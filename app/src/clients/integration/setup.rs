//! The settings of a client and of the server that the client's software has to match.

use std::cmp::Reverse;

use jargate_jose::{Algorithm, PublicKey};
use jargate_oauth::{
    AuthenticationMethod, Client, EncryptionSettings, GrantType, Issuer, KeySource, RequiredClaim, required_claims,
};
use jargate_service::{Error, KeyStatus, ServerKeys};

use crate::console::ConsoleSession;

pub(super) struct Setup {
    pub(super) client: Client,
    pub(super) issuer: Issuer,
    pub(super) encryption: EncryptionSettings,
    /// What the server signs the client's tokens with.
    pub(super) token_algorithm: Algorithm,
    /// Of the active key source. The one that was last used comes first.
    pub(super) keys: Vec<PublicKey>,
    /// Empty for a client that signs no users in.
    pub(super) claims: Vec<RequiredClaim>,
}

/// How a snippet signs.
#[derive(Clone, Copy)]
pub(super) struct Signer<'a> {
    /// Absent while the client's JWKS URI has given no key.
    pub(super) key: Option<&'a PublicKey>,
    pub(super) algorithm: Algorithm,
}

impl Setup {
    pub(super) async fn load(ConsoleSession { service, actor, .. }: &ConsoleSession, id: &str) -> Result<Self, Error> {
        let client = service.client(actor, id).await?.client;
        let KeyStatus { last_used, last_fetch, .. } = service.key_status(actor, id).await?;
        let ServerKeys { signing_algorithm, encryption, .. } = service.server_keys(actor).await?;
        let mut keys = match client.key_source() {
            Some(KeySource::JwksUri(_)) => last_fetch.map(|fetch| fetch.set.keys.clone()).unwrap_or_default(),
            Some(KeySource::PlainPublicKey) | None => client.plain_keys().unwrap_or_default(),
        };
        keys.sort_by_key(|key| Reverse(last_used.get(key.thumbprint())));
        let issuer = service.issuer().clone();
        let claims = match client.has_grant(GrantType::AuthorizationCode) {
            true => required_claims(&client, &issuer, service.now()),
            false => Vec::new(),
        };
        Ok(Self {
            token_algorithm: client.token_algorithm(signing_algorithm),
            client,
            issuer,
            encryption,
            keys,
            claims,
        })
    }

    pub(super) fn signs_users_in(&self) -> bool {
        self.client.has_grant(GrantType::AuthorizationCode)
    }

    pub(super) fn uses_assertions(&self) -> bool {
        self.client.client_authentication_method == AuthenticationMethod::PrivateKeyJwt
    }

    pub(super) fn must_encrypt(&self) -> bool {
        self.client.requires_encryption(self.encryption)
    }

    /// The first of the client's keys that `is_usable` and fits one of `algorithms`.
    pub(super) fn signer(
        &self,
        algorithms: &[Algorithm],
        is_usable: impl Fn(&PublicKey) -> bool,
    ) -> Option<Signer<'_>> {
        if self.keys.is_empty() && self.client.jwks_uri.is_some() {
            return algorithms.first().map(|&algorithm| Signer { key: None, algorithm });
        }
        self.keys.iter().filter(|key| is_usable(key)).find_map(|key| {
            let algorithm = algorithms.iter().copied().find(|&algorithm| key.fits(algorithm))?;
            Some(Signer { key: Some(key), algorithm })
        })
    }
}
