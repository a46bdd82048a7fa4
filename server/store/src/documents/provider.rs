//! `identity_providers.settings`, and the `authentication` of sessions and grants.

use jargate_oauth::{Authentication, IdentityProvider, ProviderAuthenticationMethod};
use jiff::Timestamp;

use super::stored::{Stored, stored_enum, stored_struct};

stored_struct!(ProviderDocument for IdentityProvider {
    id: String,
    name: String,
    enabled: bool,
    issuer_uri: String,
    client_id: String,
    client_authentication_method: StoredMethod,
    scopes: String,
    username_claim: String,
    groups_claim: String,
    console_admin_groups: Vec<String>,
    console_operator_groups: Vec<String>,
});

stored_enum!(StoredMethod for ProviderAuthenticationMethod {
    ClientSecretBasic = "client_secret_basic",
    ClientSecretPost = "client_secret_post",
    PrivateKeyJwt = "private_key_jwt",
});

stored_struct!(AuthenticationDocument for Authentication {
    auth_time: Option<Milliseconds>,
    acr: Option<String>,
    amr: Vec<String>,
});

#[derive(serde::Serialize, serde::Deserialize)]
struct Milliseconds(#[serde(with = "jiff::fmt::serde::timestamp::millisecond::required")] Timestamp);

impl Stored<Timestamp> for Milliseconds {
    fn store(time: Timestamp) -> Self {
        Self(time)
    }

    fn load(self) -> Timestamp {
        self.0
    }
}
