//! Administrators and API clients.

mod administrators;
mod api_clients;
mod console_sessions;

pub use api_clients::ApiCredentials;

const MAX_NAME_LENGTH: usize = 128;
