//! Users, administrators and API clients.

mod administrators;
mod api_clients;
mod console_sessions;
mod password;
mod sign_in;
mod users;

pub use api_clients::ApiCredentials;
pub use password::MIN_PASSWORD_LENGTH;
pub use users::{NewUser, USERS_PER_PAGE, UserDetails, UserPage, WithdrawableConsent};

const MAX_NAME_LENGTH: usize = 128;
