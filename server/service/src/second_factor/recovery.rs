//! Recovery codes, each of which can be used once in place of the app.

use jargate_store::Transaction;
use uuid::Uuid;

use crate::{Result, secret};

const CODES: usize = 10;
/// With five bits in each, a code has 100: too many to guess, also from its hash.
const CHARACTERS: usize = 20;
const GROUP: usize = 5;
/// Crockford's base32, which has no letters that look like digits.
const ALPHABET: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";

/// Stores the hashes of new codes in place of an administrator's old ones, and returns the codes.
pub(super) async fn replace(transaction: &Transaction, administrator_id: Uuid) -> Result<Vec<String>> {
    let codes = (0..CODES).map(|_| new_code()).collect::<Result<Vec<_>>>()?;
    let hashes = codes.iter().map(|code| hash(administrator_id, code)).collect();
    transaction.put_recovery_codes(administrator_id, hashes).await?;
    Ok(codes)
}

fn new_code() -> Result<String> {
    let characters = secret::random::<CHARACTERS>()?.map(|byte| char::from(ALPHABET[usize::from(byte) % 32]));
    Ok(characters.chunks(GROUP).map(String::from_iter).collect::<Vec<_>>().join("-"))
}

/// Letter case, spaces and hyphens do not count, and a letter that looks like a digit is read as that digit.
pub(super) fn hash(administrator_id: Uuid, code: &str) -> String {
    let characters: String = code.chars().filter(|it| *it != '-' && !it.is_whitespace()).collect();
    let characters = characters.to_ascii_lowercase().replace('o', "0").replace(['i', 'l'], "1");
    secret::hash_parts(&[&administrator_id.to_string(), &characters])
}
