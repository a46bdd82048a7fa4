//! What ID tokens say about a session, and reading one that comes back as `id_token_hint`.

use jargate_jose::{Jws, PublicKey};
use jargate_oauth::Issuer;
use jiff::Timestamp;
use uuid::Uuid;

use crate::secret;

pub(crate) const ID_TOKEN_TYPE: &str = "JWT";

/// The claim `sid`. A session and its grants both know the user and the millisecond of the sign-in.
pub(crate) fn session_id(user_id: Uuid, signed_in_at: Timestamp) -> String {
    secret::hash_parts(&["session", &user_id.to_string(), &signed_in_at.as_millisecond().to_string()])
}

/// An ID token from this server. As a hint it may have expired (OpenID Connect Core section 3.1.2.1).
pub(crate) struct IdTokenHint {
    pub(crate) user_id: Uuid,
    pub(crate) client_id: String,
    pub(crate) session_id: Option<String>,
}

impl IdTokenHint {
    pub(crate) fn verify(hint: &str, issuer: &Issuer, keys: &[PublicKey]) -> Option<Self> {
        let token = Jws::parse(hint).ok().filter(|token| token.typ() == Some(ID_TOKEN_TYPE))?;
        keys.iter().find(|key| key.kid() == token.kid()).filter(|key| token.verify(key))?;
        let claim = |name| token.claims().get(name)?.as_str();
        claim("iss").filter(|iss| issuer.is(iss))?;
        Some(Self {
            user_id: claim("sub")?.parse().ok()?,
            client_id: claim("aud")?.to_owned(),
            session_id: claim("sid").map(str::to_owned),
        })
    }
}
