//! Administrators and API clients.

mod administrators;
mod api_clients;
mod console_sessions;

pub use api_clients::ApiCredentials;
pub(crate) use api_clients::is_api_secret;

const MAX_NAME_LENGTH: usize = 128;
