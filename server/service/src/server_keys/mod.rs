//! Managing the server's own keys.

mod encryption;
mod list;
mod retire;
mod signing;

pub(crate) use encryption::{PreparedEncryption, check_encryption};
pub use list::{ServerKey, ServerKeys};
pub(crate) use retire::delete_expired_keys;
pub(crate) use signing::SigningKeySettings;
