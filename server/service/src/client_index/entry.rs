//! What the index keeps of one client.

use std::sync::Arc;

use jargate_oauth::{AuthenticationMethod, Client, JarState, SecurityProfile, text::unicode};
use jargate_store::{ClientVersion, JwksFetch};

use crate::readiness::{JarReadiness, JarSettings};

/// What holds until the client is saved or its JWKS URI is fetched. One index hands it on to the next.
pub(super) struct ClientFacts {
    pub(super) version: ClientVersion,
    pub(super) client_id: String,
    pub(super) name: String,
    /// The name and the id, as they are searched and sorted.
    pub(super) text: String,
    pub(super) jar_state: JarState,
    pub(super) security_profile: SecurityProfile,
    pub(super) jar: JarSettings,
    uses_private_key_jwt: bool,
}

pub(super) struct Entry {
    pub(super) client: Arc<ClientFacts>,
    pub(super) readiness: JarReadiness,
    pub(super) is_ready_for_profile: bool,
}

impl ClientFacts {
    pub(super) fn new(client: Client, fetch: Option<&JwksFetch>, version: ClientVersion) -> Self {
        Self {
            version,
            text: searchable(&format!("{}\n{}", client.name, client.client_id)),
            jar_state: client.jar_state(),
            security_profile: client.security_profile,
            jar: JarSettings::of(&client, fetch),
            uses_private_key_jwt: client.client_authentication_method == AuthenticationMethod::PrivateKeyJwt,
            client_id: client.client_id,
            name: client.name,
        }
    }

    /// Whether it has no profile, and nothing but its traffic could speak against one.
    pub(super) fn could_have_profile(&self) -> bool {
        !self.security_profile.is_fapi()
            && self.uses_private_key_jwt
            && self.jar.is_enabled
            && !self.jar.has_failing_keys()
    }
}

pub(super) fn searchable(text: &str) -> String {
    unicode::composed(&text.to_lowercase())
}
