//! Passwords, hashed with Argon2id at 19 MiB and two passes.

use argon2::{
    Algorithm, Argon2, Block, Params, RECOMMENDED_SALT_LEN, Version,
    password_hash::{
        self,
        phc::{Output, ParamsString, PasswordHash, Salt},
    },
};
use jargate_oauth::text::unicode;
use zeroize::Zeroizing;

use crate::{Error, Result, blocking_pool::Permit, secret};

/// glibc gives anything over 32 MiB a mapping of its own, and returns that to the system when it is freed. The 19 MiB
/// of a hash would stay on the heap, which a burst of sign-ins can fragment into hundreds. What is unused costs nothing.
const RESERVED_BLOCKS: usize = 33 * 1024;

pub(super) async fn create(permit: &Permit, password: &str) -> Result<String> {
    let password = Zeroizing::new(unicode::composed(password));
    permit.run(move || hash(&password)).await?
}

/// Takes as long without a stored hash as with one, so that timing does not tell which accounts exist.
pub(super) async fn verify(permit: &Permit, password: &str, stored: Option<String>) -> Result<bool> {
    let forms = Zeroizing::new(unicode::forms(password));
    permit.run(move || matches(&forms, stored.as_deref())).await?
}

fn hash(password: &str) -> Result<String> {
    let (salt, params) = (secret::random::<RECOMMENDED_SALT_LEN>()?, Params::DEFAULT);
    let encode = || -> password_hash::Result<PasswordHash> {
        Ok(PasswordHash {
            algorithm: Algorithm::Argon2id.ident(),
            version: Some(Version::V0x13.into()),
            params: ParamsString::try_from(&params)?,
            salt: Some(Salt::new(&salt)?),
            hash: Some(derive(password, &salt, params.clone())?),
        })
    };
    Ok(encode().map_err(|error| Error::internal(error.to_string()))?.to_string())
}

/// Version 0.1 hashed a password in whichever Unicode form it was typed, so each is tried.
fn matches(forms: &[String], stored: Option<&str>) -> Result<bool> {
    match stored {
        Some(stored) => Ok(forms.iter().any(|form| is_hash_of(form, stored).unwrap_or(false))),
        None => forms.iter().try_for_each(|form| hash(form).map(drop)).map(|()| false),
    }
}

/// Outputs are compared in constant time.
fn is_hash_of(password: &str, stored: &str) -> Option<bool> {
    let stored = PasswordHash::new(stored).ok()?;
    Some(derive(password, &stored.salt?, Params::try_from(&stored).ok()?).ok()? == stored.hash?)
}

fn derive(password: &str, salt: &[u8], params: Params) -> password_hash::Result<Output> {
    let mut memory = Vec::with_capacity(RESERVED_BLOCKS);
    memory.extend(std::iter::repeat_n(Block::new(), params.block_count()));
    let mut output = vec![0; params.output_len().unwrap_or(Params::DEFAULT_OUTPUT_LEN)];
    let argon2 = Argon2::new(Algorithm::Argon2id, Version::V0x13, params);
    argon2.hash_password_into_with_memory(password.as_bytes(), salt, &mut output, memory.as_mut_slice())?;
    Ok(Output::new(&output)?)
}

#[cfg(test)]
mod tests {
    use argon2::{PasswordHasher, PasswordVerifier};

    use super::*;

    #[test]
    fn hashes_are_interchangeable_with_the_librarys_own() {
        let theirs = Argon2::default().hash_password(b"password").unwrap().to_string();
        assert_eq!(is_hash_of("password", &theirs), Some(true));
        assert_eq!(is_hash_of("Password", &theirs), Some(false));
        Argon2::default().verify_password(b"password", hash("password").unwrap().as_str()).unwrap();
    }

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
