//! Code for one client library, with what it needs to run.

use jargate_oauth::{AuthenticationMethod, Client};

use super::setup::Signer;

/// It reads every secret from the environment.
pub(super) struct Snippet {
    pub(super) code: String,
    /// Each environment variable that it reads, and what that holds.
    pub(super) variables: Vec<(&'static str, String)>,
    /// What a reader might not expect of it.
    pub(super) note: Option<String>,
}

impl Snippet {
    /// A snippet that reads the client's secret if it has one, and its private key if there is a `signer`.
    pub(super) fn new(code: String, client: &Client, signer: Option<Signer<'_>>) -> Self {
        let secret = (client.client_authentication_method == AuthenticationMethod::ClientSecretBasic)
            .then(|| ("CLIENT_SECRET", "The client secret.".to_owned()));
        let key = signer.map(|Signer { key, algorithm }| {
            let which = match key {
                Some(key) => format!("the {} key with the thumbprint {}", key.kind(), key.thumbprint()),
                None => format!("a key for {algorithm}. That is a guess, as the JWKS URI has not given a key yet"),
            };
            ("PRIVATE_KEY_FILE", format!("The path of a PEM file with the private half of {which}."))
        });
        Self { code, variables: secret.into_iter().chain(key).collect(), note: None }
    }

    /// Says that its requests are plain, if there is a `reason` for that.
    pub(super) fn unsigned_because(self, reason: Option<String>) -> Self {
        let note =
            reason.map(|reason| format!("{reason} So this sends plain requests, which Require JAR would refuse."));
        Self { note, ..self }
    }
}
