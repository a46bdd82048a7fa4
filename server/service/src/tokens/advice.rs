//! How to fix a refused call. This is for administrators only, as it can show a client's configuration.

use jargate_oauth::text::quote;

use super::fault::CallFault;

impl CallFault {
    pub(super) fn advice(&self) -> String {
        let advice = match self {
            Self::NotAForm => "Have the client form-encode the body and set its Content-Type; JSON is not accepted",
            Self::RepeatedParameter(_) => "Have the client send it once",
            Self::ParameterMissing { .. } => "Have the client send it in the form body; the URL's query is not read",
            Self::MalformedBasic => "After the word Basic comes the base64 of the client id, a colon and the secret",
            Self::SeveralCredentials => {
                "Have the client send only one of the Basic header, client_secret and client_assertion"
            }
            Self::ClientIdMissing => {
                "Have the client send HTTP Basic, or client_id in the form; a Bearer header is ignored"
            }
            Self::UnknownClient => {
                "Compare the client's setting with the Client ID under Web Clients; letter case matters. An API client can only introspect"
            }
            Self::ClientIdMismatch => "Have the client send the same id in both places, or no client_id in the form",
            Self::ClientDisabled => "Enable the client on its page",
            Self::WrongAuthenticationMethod { .. } => {
                "Change the authentication method on the client's page, or token_endpoint_auth_method in the client's own settings"
            }
            Self::WrongSecret => {
                "Give the client its current secret. If that is lost, set a new one on the client's page"
            }
            Self::WrongApiSecret { .. } => {
                "Give the caller its current secret. If that is lost, make a new one under API Clients"
            }
            Self::WrongAssertionType => "Have the client send exactly that value beside client_assertion",
            Self::InvalidAssertion(error) => &error.advice(),
            Self::AssertionReplayed => "Have the client sign a new assertion, with a new jti, for each call",
            Self::PublicClientIntrospects => "Have the resource server introspect with an API client",
            Self::InvalidProof(fault) => &fault.advice(),
            Self::ProofRequired => {
                "Turn on DPoP in the client's library, or turn off Require DPoP and the security profile until it can"
            }
            Self::ProofMissing => {
                "Have the client send a proof with each call, and check that no proxy drops the DPoP header"
            }
            Self::GrantOfAnotherKey { actual, expected } | Self::TokenOfAnotherKey { actual, expected } => &format!(
                "Have the client keep its key for as long as it keeps the code or token. That is bound to {}, and the proof's key is {}",
                quote(expected),
                quote(actual)
            ),
            Self::TokenNotBound { .. } => {
                "The token is from before DPoP was required. Have the client get a new one, with a proof"
            }
            Self::CodeTooOld => "Have the client redeem the code at once",
            Self::CodePredatesRequirement => {
                "The client's settings changed while the user was signing in. Have the client start a new authorization request"
            }
            Self::UnknownAccessToken => {
                "Have the client refresh the token when it expires, and send the access_token of the response, not another token"
            }
            Self::DpopTokenAsBearer | Self::BearerTokenAsDpop => {
                "Have the client use the token_type of the token response as the scheme of its Authorization header"
            }
            Self::OpenidScopeMissing => {
                "Have the client ask for the scope openid. A token from client credentials has no user"
            }
            Self::UnsupportedGrantType { .. } => "Use authorization_code, refresh_token or client_credentials",
            Self::GrantNotAllowed { label } => &format!("Choose {label} under the client's Grant types"),
            Self::ScopeNotAllowed { .. } => {
                "Add the scope to the client's default or additional scopes, or do not ask for it"
            }
            Self::UserDisabled => "Enable the user on their page, and have them sign in again",
            Self::ProviderNotListed { .. } => "Have the user sign in again, or give the client that provider again",
            Self::GroupNotAllowed { .. } => {
                "If they should have access, add them to one of the client's Allowed groups"
            }
            Self::UnknownCode => {
                "Have the client start a new authorization request. Check that it sends the code unchanged, and to the server that issued it"
            }
            Self::CodeExpired { .. } => "Have the client redeem the code at once, or raise its code lifetime",
            Self::CodeOfAnotherClient { .. } | Self::RefreshTokenOfAnotherClient { .. } => {
                "Have the application use one client id for all of its calls. If the two are different applications, one has what belongs to the other"
            }
            Self::RedirectUriMismatch { expected } => &format!("Have the client send exactly {}", quote(expected)),
            Self::VerifierMissing | Self::WrongVerifier => {
                "Have the client keep the verifier of each authorization request and send it here. It has 43 to 128 letters, digits and characters of -._~"
            }
            Self::UnexpectedVerifier => {
                "Have the client put code_challenge and code_challenge_method in its authorization request, among the signed claims if it signs"
            }
            Self::CodeReused => {
                "Check whether the client handles its callback twice. If it does not, the code was stolen"
            }
            Self::RequestAlreadyRedeemed => {
                "The user sent a form twice, as with a double click. The tokens of the other code stay valid"
            }
            Self::UnknownRefreshToken => {
                "Have the user sign in again. If this comes too early, check the client's refresh token lifetime, and look for a revocation in Activity"
            }
            Self::NotARefreshToken => "Have the client send the refresh_token of the token response",
            Self::RefreshDisabled => "Turn on refresh tokens on the client's page",
            Self::ScopeBeyondGrant { .. } => {
                "Have the client leave scope out, or ask for more in a new authorization request"
            }
            Self::RefreshTokenReused => {
                "Have the client store the new refresh token of each response, and refresh once at a time. If it does, the token was stolen"
            }
        };
        advice.to_owned()
    }
}
