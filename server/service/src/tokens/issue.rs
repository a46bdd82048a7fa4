//! Making tokens. They are signed before the transaction that stores them begins, so that it stays short.

use jargate_jose::JsonObject;
use jargate_oauth::{ACR_PASSWORD, AccessTokenFormat, Authentication, Client, Scope, Scopes};
use jargate_store::{Grant, ProviderSignIn, StoredUser, Token, TokenKind, User, Write};
use jiff::{SignedDuration, Timestamp};
use serde::Serialize;
use serde_json::json;
use uuid::Uuid;

use super::{
    authentication::Authenticated,
    binding::is_bindable,
    claims::{groups_claim, user_claims, without_nulls},
    context::Tokens,
};
use crate::{
    Error, Result,
    id_token::{ID_TOKEN_TYPE, session_id},
    secret,
};

/// RFC 9068 section 2.1.
const ACCESS_TOKEN_TYPE: &str = "at+jwt";

/// RFC 6749 section 5.1.
#[derive(Clone, Serialize)]
pub struct TokenResponse {
    pub access_token: String,
    pub token_type: &'static str,
    pub expires_in: u32,
    /// Sent also when it is empty: without it, a client assumes that it has what it asked for.
    pub scope: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub refresh_token: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id_token: Option<String>,
}

/// Which tokens to issue from a grant.
#[derive(Clone, Copy)]
pub(super) struct TokenRequest<'a> {
    pub(super) scopes: &'a Scopes,
    pub(super) user: Option<&'a StoredUser>,
    /// Absent unless the user signed in at an identity provider.
    pub(super) sign_in: Option<&'a ProviderSignIn>,
    pub(super) nonce: Option<&'a str>,
    pub(super) refresh_until: Option<Timestamp>,
}

/// Tokens that become valid when their hashes are stored.
pub(super) struct IssuedTokens {
    pub(super) response: TokenResponse,
    pub(super) tokens: Vec<Token>,
}

impl IssuedTokens {
    /// The write that stores them, and the response to send after it.
    pub(super) fn into_write(self, grant_id: Uuid) -> (Write, TokenResponse) {
        let mut write = Write::default();
        self.tokens.into_iter().for_each(|token| write.insert_token(grant_id, token));
        (write, self.response)
    }
}

pub(super) fn token_type(access_token: &Token) -> &'static str {
    if access_token.dpop_jkt.is_some() { "DPoP" } else { "Bearer" }
}

/// How and when the user signed in: what their provider said, or else with a password.
fn sign_in_claims(grant: &Grant, sign_in: Option<&ProviderSignIn>) -> JsonObject {
    if let Some(ProviderSignIn { authentication: Authentication { auth_time, acr, amr }, .. }) = sign_in {
        let (auth_time, amr) = (auth_time.map(Timestamp::as_second), (!amr.is_empty()).then_some(amr));
        return without_nulls(json!({ "auth_time": auth_time, "acr": acr, "amr": amr }));
    }
    let claims = |time: Timestamp| json!({ "auth_time": time.as_second(), "acr": ACR_PASSWORD, "amr": ["pwd"] });
    without_nulls(grant.auth_time.map(claims).unwrap_or_default())
}

impl Tokens<'_> {
    pub(super) fn in_seconds(&self, seconds: u32) -> Timestamp {
        self.clock.now() + SignedDuration::from_secs(seconds.into())
    }

    pub(super) fn issue(
        &self,
        authenticated: &Authenticated,
        grant: &Grant,
        request: TokenRequest<'_>,
    ) -> Result<IssuedTokens> {
        let (client, configuration) = (&authenticated.client.settings, &authenticated.configuration);
        let sign =
            |typ, claims: JsonObject| configuration.signing_key_for(client).sign(typ, &claims).map_err(Error::internal);
        let issued_at = self.clock.now();
        let token = |kind, scopes: &Scopes, expires_at| Token {
            hash: String::new(),
            kind,
            scopes: scopes.clone(),
            used: false,
            issued_at,
            expires_at,
            dpop_jkt: authenticated.dpop_jkt().filter(|_| is_bindable(kind, client)).map(str::to_owned),
        };

        let lifetime = SignedDuration::from_secs(client.access_token_expires_in.into());
        let access = token(TokenKind::AccessToken, request.scopes, issued_at + lifetime);
        let access_token = match client.access_token_format {
            AccessTokenFormat::Opaque => secret::new_token(issued_at)?,
            AccessTokenFormat::Jwt => {
                let mut claims = self.token_claims(client, grant, request.sign_in, &access);
                claims.extend(request.user.and_then(|user| groups_claim(user, request.scopes, configuration)));
                claims.insert("jti".into(), json!(Uuid::new_v4()));
                sign(ACCESS_TOKEN_TYPE, claims)?
            }
        };
        let token_type = token_type(&access);
        let mut tokens = vec![Token { hash: secret::token_key(&access_token), ..access }];

        let refresh_token = request.refresh_until.map(|_| secret::new_token(issued_at)).transpose()?;
        if let Some((value, until)) = refresh_token.as_ref().zip(request.refresh_until) {
            tokens
                .push(Token { hash: secret::token_key(value), ..token(TokenKind::RefreshToken, &grant.scopes, until) });
        }
        let identified = request.user.filter(|_| request.scopes.contains(Scope::OPENID));
        let id_token = identified.map(|stored| {
            let mut claims = self.id_claims(client, grant, &stored.user, request);
            claims.extend(user_claims(stored, request.scopes, configuration));
            sign(ID_TOKEN_TYPE, claims)
        });
        let id_token = id_token.transpose()?;

        let (expires_in, scope) = (client.access_token_expires_in, request.scopes.to_string());
        Ok(IssuedTokens {
            response: TokenResponse { access_token, token_type, expires_in, scope, refresh_token, id_token },
            tokens,
        })
    }

    /// What a JWT access token says, and what introspection says of any token.
    pub(super) fn token_claims(
        &self,
        client: &Client,
        grant: &Grant,
        sign_in: Option<&ProviderSignIn>,
        token: &Token,
    ) -> JsonObject {
        let additional = client.additional_audiences.iter().map(String::as_str);
        let mut claims = without_nulls(json!({
            "iss": self.issuer.as_str(),
            "sub": grant.user_id.map_or_else(|| client.client_id.clone(), |id| id.to_string()),
            // The server is a resource itself, at userinfo.
            "aud": std::iter::once(self.issuer.as_str()).chain(additional).collect::<Vec<_>>(),
            "client_id": client.client_id,
            "scope": (!token.scopes.is_empty()).then(|| token.scopes.to_string()),
            "iat": token.issued_at.as_second(),
            "exp": token.expires_at.as_second(),
            "cnf": token.dpop_jkt.as_ref().map(|jkt| json!({ "jkt": jkt })),
        }));
        claims.extend(sign_in_claims(grant, sign_in));
        claims
    }

    fn id_claims(&self, client: &Client, grant: &Grant, user: &User, request: TokenRequest<'_>) -> JsonObject {
        let now = self.clock.now().as_second();
        let mut claims = without_nulls(json!({
            "iss": self.issuer.as_str(),
            "aud": client.client_id,
            "iat": now,
            "exp": now + i64::from(client.open_id_connect.expiration_time_seconds),
            "nonce": request.nonce,
            "sid": grant.auth_time.map(|signed_in_at| session_id(user.id, signed_in_at)),
        }));
        claims.extend(sign_in_claims(grant, request.sign_in));
        claims
    }
}
