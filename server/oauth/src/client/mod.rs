//! Web Clients: the applications that use this server.

mod policy;
mod profile;

mod settings;
mod urls;
mod validation;

pub use profile::{SecurityProfile, SigningAlgorithm};

pub(crate) use settings::LOCAL_PROVIDER_ID;
pub use settings::{
    AccessTokenFormat, AuthenticationMethod, Client, GrantType, JarState, KeySource, MAX_TOKEN_LIFETIME, OpenIdConnect,
};
pub(crate) use urls::is_native_app_url;
pub use urls::parse_jwks_uri;
pub use validation::{MIN_SECRET_LENGTH, SecretState, Surroundings, ValidClient};
