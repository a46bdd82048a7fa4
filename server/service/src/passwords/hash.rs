//! Passwords, hashed with Argon2id at 19 MiB and two passes.

use argon2::{
    Argon2,
    password_hash::{PasswordHasher, PasswordVerifier},
};
use jargate_oauth::text::unicode;
use zeroize::Zeroizing;

use crate::{Error, Result, blocking_pool::Permit};

pub(super) async fn create(permit: &Permit, password: &str) -> Result<String> {
    let password = Zeroizing::new(unicode::composed(password));
    permit.run(move || hash(&password)).await?
}

fn hash(password: &str) -> Result<String> {
    let hash = Argon2::default().hash_password(password.as_bytes());
    Ok(hash.map_err(|error| Error::internal(error.to_string()))?.to_string())
}

/// Takes as long without a stored hash as with one, so that timing does not tell which accounts exist.
pub(super) async fn verify(permit: &Permit, password: &str, stored: Option<String>) -> Result<bool> {
    let forms = Zeroizing::new(unicode::forms(password));
    permit.run(move || matches(&forms, stored.as_deref())).await?
}

/// Version 0.1 hashed a password in whichever Unicode form it was typed, so each is tried.
fn matches(forms: &[String], stored: Option<&str>) -> Result<bool> {
    match stored {
        Some(stored) => Ok(forms.iter().any(|form| Argon2::default().verify_password(form.as_bytes(), stored).is_ok())),
        None => forms.iter().try_for_each(|form| hash(form).map(drop)).map(|()| false),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hash_of_either_unicode_form_matches_both() {
        let passwords = ["cr\u{e8}me", "cre\u{300}me"];
        for stored in passwords.map(|password| hash(password).unwrap()) {
            for typed in passwords {
                assert!(matches(&unicode::forms(typed), Some(&stored)).unwrap(), "{typed:?}");
            }
            assert!(!matches(&unicode::forms("creme"), Some(&stored)).unwrap());
        }
    }
}
