//! Identity providers, and the sign-ins that go through them.

mod console_sessions;
mod pending;
mod settings;
mod sign_ins;

pub use console_sessions::ProviderConsoleSession;
pub use pending::PendingSignIn;
pub use settings::StoredProvider;
pub use sign_ins::ProviderSignIn;
