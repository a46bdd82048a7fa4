//! Users, administrators and API clients.

mod administrators;
mod api_clients;
mod console_sessions;

mod users;

pub use api_clients::ApiCredentials;
pub(crate) use api_clients::is_api_secret;

pub use users::{NewUser, USERS_PER_PAGE, UserDetails, UserPage, WithdrawableConsent};

const MAX_NAME_LENGTH: usize = 128;
