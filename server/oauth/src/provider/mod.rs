//! Jargate as the client of an OpenID provider: the provider's settings, and each message of a sign-in through it.

mod authorization;
mod fault;
mod id_token;
mod identity;
mod metadata;
mod settings;
mod token;
mod validation;

#[cfg(test)]
mod tests;

pub use authorization::{ProviderRequest, SignInHints, read_provider_response};
pub use fault::ProviderFault;
pub use id_token::{Authentication, ExpectedIdToken, IdToken};
pub use identity::{Identity, ProviderClaims};
pub use metadata::ProviderMetadata;
pub use settings::{IdentityProvider, ProviderAuthenticationMethod};
pub use token::ProviderTokens;
pub use validation::ValidProvider;
