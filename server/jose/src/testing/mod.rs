//! The client's side, for tests: fresh keys that sign, and encryption to a published key.
#![allow(clippy::expect_used, reason = "a test should stop where its own set-up fails")]

mod encrypt;
mod merge;
mod test_key;

pub use self::encrypt::{encrypt, encrypt_with_header};
pub use self::merge::merged;
pub use self::test_key::TestKey;
