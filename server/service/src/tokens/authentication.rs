//! Client authentication (RFC 6749 section 2.3). A client can use only the method that it is registered with.

use std::sync::Arc;

use jargate_jose::PublicKey;
use jargate_oauth::{ASSERTION_TYPE, Assertion, AssertionError, AuthenticationMethod, ErrorCode, Parameters};

use super::{
    call::{ClientCall, Result},
    context::Tokens,
};
use crate::{
    ProtocolError,
    configuration::{Configuration, LoadedClient},
    secret,
};

/// A client that has proved who it is, as far as its method can.
pub(super) struct Authenticated {
    pub(super) client: Arc<LoadedClient>,
    pub(super) configuration: Arc<Configuration>,
    /// The key that verified its assertion.
    pub(super) key: Option<PublicKey>,
}

enum Proof {
    /// Each reading of the secret that was sent.
    Secret(Vec<String>),
    Assertion(Box<Assertion>),
    None,
}

fn refuse(description: impl ToString) -> ProtocolError {
    ProtocolError::new(ErrorCode::InvalidClient, description)
}

/// Section 2.3.1 form-encodes both halves of a Basic header. Many clients do not, so both readings are tried.
fn readings(half: &str) -> Vec<String> {
    let decoded =
        Parameters::parse(format!("half={}", half.replace('&', "%26")).as_bytes()).get("half").map(str::to_owned);
    decoded.filter(|decoded| decoded != half).into_iter().chain([half.to_owned()]).collect()
}

impl ClientCall {
    /// The ids that the caller may mean, and what it offers as proof.
    fn credentials(&self) -> Result<(Vec<String>, Proof)> {
        let form_id = || self.form.get("client_id").map(str::to_owned).into_iter().collect();
        match (&self.basic, self.form.get("client_secret"), self.form.get("client_assertion")) {
            (Some(basic), None, None) if basic.secret.is_empty() => Ok((readings(&basic.id), Proof::None)),
            (Some(basic), None, None) => Ok((readings(&basic.id), Proof::Secret(readings(&basic.secret)))),
            (None, Some(secret), None) => Ok((form_id(), Proof::Secret(vec![secret.to_owned()]))),
            (None, None, Some(_)) if self.form.get("client_assertion_type") != Some(ASSERTION_TYPE) => {
                Err(refuse(format!("client_assertion_type must be {ASSERTION_TYPE}")))
            }
            (None, None, Some(assertion)) => {
                let assertion = Assertion::parse(assertion).map_err(refuse)?;
                Ok((vec![assertion.client_id().map_err(refuse)?.to_owned()], Proof::Assertion(Box::new(assertion))))
            }
            (None, None, None) => Ok((form_id(), Proof::None)),
            _ => Err(ProtocolError::new(
                ErrorCode::InvalidRequest,
                "The request has more than one kind of client credentials",
            )),
        }
    }

    /// The client that the call claims to be from, for the activity log.
    pub(super) fn claimed_client_id(&self) -> Option<String> {
        self.credentials().ok()?.0.into_iter().next()
    }
}

impl Tokens<'_> {
    /// Authenticates a call to the endpoint named `endpoint`. An assertion's `jti` is spent.
    pub(super) async fn authenticate(&self, call: &ClientCall, endpoint: &str) -> Result<Authenticated> {
        call.check_no_repetition()?;
        let (ids, proof) = call.credentials()?;
        let configuration = self.configuration.current().await?;
        let mut found = None;
        for id in ids.iter().filter(|id| call.form.get("client_id").is_none_or(|in_form| in_form == *id)) {
            found = found.or(self.configuration.find_client(&configuration, id).await?);
        }
        let failed =
            || refuse("Client authentication failed: the client is unknown or disabled, or its credentials are wrong");
        let client = found.filter(|client| client.settings.enabled).ok_or_else(failed)?;

        let key = match (client.settings.client_authentication_method, proof) {
            (AuthenticationMethod::ClientSecretBasic, Proof::Secret(readings))
                if self.knows_secret(&client, &readings) =>
            {
                None
            }
            (AuthenticationMethod::PrivateKeyJwt, Proof::Assertion(assertion)) => {
                Some(self.spend_assertion(&client, &assertion, endpoint).await?)
            }
            (AuthenticationMethod::Public, Proof::None) => None,
            _ => return Err(failed()),
        };
        Ok(Authenticated { client, configuration, key })
    }

    fn knows_secret(&self, client: &LoadedClient, readings: &[String]) -> bool {
        let hash = |reading: &String| self.vault.hash_client_secret(&client.settings.client_id, reading);
        client
            .secret_hash
            .as_ref()
            .is_some_and(|stored| readings.iter().any(|reading| secret::same(stored, &hash(reading))))
    }

    async fn spend_assertion(&self, client: &LoadedClient, assertion: &Assertion, endpoint: &str) -> Result<PublicKey> {
        let (mut keys, fetched) = self.jwks.client_keys(client).await?;
        let mut verified = assertion.verify(&keys, self.issuer, endpoint, self.clock.now());
        let might_be_rotated = matches!(&verified, Err(AssertionError::Jwt(fault)) if fault.might_need_newer_keys());
        if might_be_rotated && self.jwks.renew_keys(&mut keys, fetched).await? {
            verified = assertion.verify(&keys, self.issuer, endpoint, self.clock.now());
        }
        let verified = verified.map_err(refuse)?;

        let id = secret::hash_parts(&["client assertion", &client.settings.client_id, &verified.jti]);
        let transaction = self.store.begin().await?;
        if !transaction.spend(id, verified.worthless_at).await? {
            return Err(refuse("The assertion's jti has been used"));
        }
        transaction.commit().await?;
        Ok(verified.key)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_basic_half_is_read_with_and_without_its_encoding() {
        assert_eq!(readings("plain&simple=1"), ["plain&simple=1"]);
        assert_eq!(readings("a+b%3A"), ["a b:", "a+b%3A"]);
    }
}
