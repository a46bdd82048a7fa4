//! Passwords, hashed with Argon2id at 19 MiB and two passes.

use argon2::{
    Argon2,
    password_hash::{PasswordHasher, PasswordVerifier},
};

use zeroize::Zeroizing;

use crate::{Error, Result, workers::Permit};

pub(super) async fn create(permit: &Permit, password: &str) -> Result<String> {
    let password = Zeroizing::new(password.to_owned());
    permit.run(move || hash(&password)).await?
}

fn hash(password: &str) -> Result<String> {
    let hash = Argon2::default().hash_password(password.as_bytes());
    Ok(hash.map_err(|error| Error::internal(error.to_string()))?.to_string())
}

/// Takes as long without a stored hash as with one, so that timing does not tell which accounts exist.
pub(super) async fn verify(permit: &Permit, password: &str, stored: Option<String>) -> Result<bool> {
    let password = Zeroizing::new(password.to_owned());
    permit
        .run(move || match stored {
            Some(stored) => Ok(Argon2::default().verify_password(password.as_bytes(), stored.as_str()).is_ok()),
            None => hash(&password).map(|_| false),
        })
        .await?
}
