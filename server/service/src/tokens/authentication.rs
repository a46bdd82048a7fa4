//! Client authentication (RFC 6749 section 2.3). A client can use only the method that it is registered with.

use std::sync::Arc;

use jargate_jose::PublicKey;
use jargate_oauth::{
    AssertionExamination, AuthenticationMethod, ProofTarget, Requirement, Requirements, examine_assertion,
};

use super::{
    call::{ClientCall, ClientEndpoint},
    context::Tokens,
    credentials::{Candidate, Credentials},
    fault::CallFault,
    proof::Proof,
    refusal::{CallError, Result},
};
use crate::{
    accepted_secrets::accepted_hashes,
    configuration_cache::{Configuration, LoadedClient},
};

/// A client that has proved who it is, as far as its method can.
pub(super) struct Authenticated {
    pub(super) client: Arc<LoadedClient>,
    pub(super) configuration: Arc<Configuration>,
    /// The key that verified its assertion.
    pub(super) key: Option<PublicKey>,
    assertion: Option<AssertionExamination>,
    proof: Option<Proof>,
}

impl Authenticated {
    /// The thumbprint of the key that the call has a DPoP proof by.
    pub(super) fn dpop_jkt(&self) -> Option<&str> {
        self.proof.as_ref().map(|proof| proof.jkt.as_str())
    }

    /// What the credentials and the proof do not meet.
    pub(super) fn unmet(&self) -> Requirements {
        let credentials =
            self.assertion.as_ref().map_or([Requirement::PrivateKeyJwt].into(), AssertionExamination::unmet);
        credentials | self.proof.as_ref().map_or(Requirements::NONE, |proof| proof.examination.unmet())
    }

    /// Adds the client, its assertion and its proof to the event of a refusal.
    pub(super) fn annotate(&self, error: CallError) -> CallError {
        let proof = self.proof.as_ref().map(|proof| &proof.examination);
        error.of_client(&self.client).with_assertion(self.assertion.as_ref()).with_proof(proof)
    }
}

/// The client that a call names, before it is authenticated.
struct NamedClient {
    client: Arc<LoadedClient>,
    /// Absent if no secret was sent.
    secret_matches: Option<bool>,
}

impl Tokens<'_> {
    /// Authenticates a call. An assertion's `jti` is spent.
    pub(super) async fn authenticate(
        &self,
        call: &ClientCall,
        Credentials { candidates, assertion }: Credentials,
        endpoint: ClientEndpoint,
    ) -> Result<Authenticated> {
        let configuration = self.configuration.current().await?;
        let named = self.find_named_client(&configuration, &candidates).await?;
        let text = call.form.get("client_assertion");
        // Nothing is fetched for a call that is refused anyway, so its event has the checks that need no key.
        let refuse = |fault: CallFault| {
            let client = named.as_ref().map(|named| &*named.client);
            let examination = text.map(|text| examine_assertion(text, self.assertion_context(client, endpoint)));
            client.into_iter().fold(CallError::from(fault), CallError::of_client).with_assertion(examination.as_ref())
        };
        // Syntax comes first, so that its errors do not depend on whether the client exists.
        call.check_not_repeated(endpoint).and(assertion).map_err(refuse)?;
        let Some(named) = &named else {
            return Err(refuse(if candidates.is_empty() {
                CallFault::ClientIdMissing
            } else {
                CallFault::UnknownClient
            }));
        };
        check_method(call, named, text.is_some()).map_err(refuse)?;

        let mut client =
            Authenticated { client: named.client.clone(), configuration, key: None, assertion: None, proof: None };
        if let Some(text) = text {
            let examination = Box::pin(self.use_assertion(text, &client.client, endpoint)).await?;
            let verdict = client.assertion.insert(examination).verdict();
            client.key = Some(verdict.map_err(|error| client.annotate(CallFault::from(error).into()))?.key);
        }
        Ok(client)
    }

    /// Authenticates a call, and then uses its DPoP proof if it has one.
    pub(super) async fn authenticate_with_proof(
        &self,
        call: &ClientCall,
        proofs: &[String],
        endpoint: ClientEndpoint,
        target: ProofTarget<'_>,
    ) -> Result<Authenticated> {
        let client = self.authenticate(call, Credentials::of(call), endpoint).await?;
        let proof =
            self.use_proof(proofs, target, &client.client.settings).await.map_err(|error| client.annotate(error))?;
        Ok(Authenticated { proof, ..client })
    }

    /// The refusal of a call whose header or body could not be read.
    pub(super) async fn refuse_unreadable(&self, call: &ClientCall, fault: CallFault) -> CallError {
        let candidates = Credentials::of(call).candidates;
        let named = async { self.find_named_client(&*self.configuration.current().await?, &candidates).await };
        match named.await {
            Ok(Some(named)) => CallError::from(fault).of_client(&named.client),
            Ok(None) | Err(_) => fault.into(),
        }
    }

    /// The first client whose secret is right, or else the last that exists: it has the longest id.
    async fn find_named_client(
        &self,
        configuration: &Configuration,
        candidates: &[Candidate],
    ) -> Result<Option<NamedClient>> {
        let mut named = None;
        for Candidate { client_id, secrets } in candidates {
            let Some(client) = self.configuration.find_client(configuration, client_id).await? else { continue };
            let secret_matches = (!secrets.is_empty()).then(|| self.has_secret(&client, secrets)).transpose()?;
            named = Some(NamedClient { client, secret_matches });
            if secret_matches == Some(true) {
                break;
            }
        }
        Ok(named)
    }

    /// Whether a reading of the secret is right, which is recorded as its use.
    fn has_secret(&self, client: &LoadedClient, secrets: &[String]) -> Result<bool> {
        let (Some(current), now) = (&client.secret_hash, self.clock.now()) else { return Ok(false) };
        for hash in accepted_hashes(current, client.previous_secret.as_ref(), now) {
            for sent in secrets {
                if self.vault.is_client_secret(hash, &client.settings.client_id, sent)? {
                    self.event_log.secret_uses.record(hash, now);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

/// Everything but the assertion itself.
fn check_method(
    call: &ClientCall,
    NamedClient { client, secret_matches }: &NamedClient,
    has_assertion: bool,
) -> Result<(), CallFault> {
    if call.form.get("client_id").is_some_and(|id| id != client.settings.client_id) {
        return Err(CallFault::ClientIdMismatch);
    }
    if !client.settings.enabled {
        return Err(CallFault::ClientDisabled);
    }
    let registered = client.settings.client_authentication_method;
    let sent = match (has_assertion, secret_matches) {
        (true, _) => AuthenticationMethod::PrivateKeyJwt,
        (false, Some(_)) => AuthenticationMethod::ClientSecretBasic,
        (false, None) => AuthenticationMethod::Public,
    };
    if sent != registered {
        return Err(CallFault::WrongAuthenticationMethod { sent, registered });
    }
    if *secret_matches == Some(false) { Err(CallFault::WrongSecret) } else { Ok(()) }
}
