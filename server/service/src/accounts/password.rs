//! Passwords, hashed with Argon2id at 19 MiB and two passes.

use argon2::{
    Argon2,
    password_hash::{PasswordHasher, PasswordVerifier},
};
use jargate_oauth::FieldErrors;
use zeroize::Zeroizing;

use crate::{Error, Result, Service, workers::Turn};

/// The fewest characters in a password.
pub const MIN_PASSWORD_LENGTH: usize = 8;

const MAX_PASSWORD_LENGTH: usize = 1024;

impl Service {
    /// Hashes a new password. Fails if it is not acceptable, or if `errors` already holds other fields' faults.
    pub(super) async fn hash_new_password(&self, password: &str, mut errors: FieldErrors) -> Result<String> {
        if !(MIN_PASSWORD_LENGTH..=MAX_PASSWORD_LENGTH).contains(&password.chars().count()) {
            errors.add("password", format!("A password has {MIN_PASSWORD_LENGTH} to {MAX_PASSWORD_LENGTH} characters"));
        }
        errors.or(())?;
        let password = Zeroizing::new(password.to_owned());
        self.0.password_workers.turn().await?.run(move || hash(&password)).await?
    }
}

fn hash(password: &str) -> Result<String> {
    let hash = Argon2::default().hash_password(password.as_bytes());
    Ok(hash.map_err(|error| Error::internal(error.to_string()))?.to_string())
}

/// Takes as long without a stored hash as with one, so that timing does not tell which accounts exist.
pub(super) async fn verify(turn: &Turn, password: &str, stored: Option<String>) -> Result<bool> {
    let password = Zeroizing::new(password.to_owned());
    turn.run(move || match stored {
        Some(stored) => Ok(Argon2::default().verify_password(password.as_bytes(), stored.as_str()).is_ok()),
        None => hash(&password).map(|_| false),
    })
    .await?
}
