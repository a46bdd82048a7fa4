//! Uploaded key files: the format is detected from the content, and the wrapping is ignored.

mod json;
mod pem;
mod secret;
mod ssh;
mod text;

use serde_json::json;

pub use self::secret::may_hold_secret;
use crate::encoding::decode_text;
use crate::key::der::{self, Item};
use crate::key::{self, KeyError, PublicKey, chain};
use crate::limits::{MAX_KEY_FILE_BYTES, MAX_KEYS};

/// How often a file may be wrapped in a JSON string or in base64, as secret stores do.
const MAX_WRAPPINGS: usize = 3;

/// Reads the public keys in an uploaded or pasted file: at least one, and none twice.
///
/// It takes PEM, DER or bare base64 of a public key or a certificate (of a chain, the leaf), a JWK, a JWK Set and
/// OpenSSH keys. A private key anywhere in the file refuses all of it.
pub fn read_keys(file: &[u8]) -> Result<Vec<PublicKey>, KeyError> {
    if file.len() > MAX_KEY_FILE_BYTES {
        return Err(KeyError::TooLarge { bytes: file.len() });
    }
    let keys = key::distinct(chain::leaf_keys(&read_file(file, MAX_WRAPPINGS)?)?);
    if keys.len() > MAX_KEYS {
        return Err(KeyError::TooMany { count: keys.len() });
    }
    if write_keys(&keys).len() > MAX_KEY_FILE_BYTES {
        return Err(KeyError::TooLargeToStore);
    }
    Ok(keys)
}

/// Writes keys as a compact JWK Set, from which [`read_keys`] gives the same keys if they are within its limits.
pub fn write_keys(keys: &[PublicKey]) -> String {
    json!({ "keys": keys.iter().map(PublicKey::to_jwk).collect::<Vec<_>>() }).to_string()
}

fn read_file(file: &[u8], wrappings_left: usize) -> Result<Vec<Item>, KeyError> {
    if let Some(secret) = secret::find(file) {
        return Err(secret.into());
    }
    if der::is_der(file) {
        return der::read(file);
    }
    if ssh::is_blob(file) {
        return Ok(vec![Item::Key(ssh::read_blob(file)?)]);
    }
    let text = decode_text(file);
    let items = read_text(&text)?;
    if !items.is_empty() {
        return Ok(items);
    }
    let inner = serde_json::from_str(&text).map(String::into_bytes).ok();
    match (inner.or_else(|| text::decode_body(&text::flatten(&text))), wrappings_left.checked_sub(1)) {
        (Some(inner), Some(left)) => read_file(&inner, left),
        _ if text.contains("kty") => Err(KeyError::Damaged("JWK")),
        _ => Err(KeyError::Unrecognised),
    }
}

/// Each reader returns the text that it did not use, so that a file can mix formats.
fn read_text(text: &str) -> Result<Vec<Item>, KeyError> {
    let (jwks, rest) = json::take_keys(text)?;
    let (blocks, rest) = pem::take_blocks(&text::flatten(&rest))?;
    let ssh_keys = ssh::read_lines(&rest)?;
    Ok(jwks.into_iter().map(Item::Key).chain(blocks).chain(ssh_keys.into_iter().map(Item::Key)).collect())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::Index;

    use super::*;
    use crate::encoding::{base64url, decode_lenient};
    use crate::fixtures::*;
    use crate::testing::merged;

    #[test]
    fn formats_can_be_mixed_and_a_repeated_key_counts_once() {
        assert_reads(format!("{}\n{}", EC.jwk(), RSA.pem()), &[&EC, &RSA]);
        assert_reads(EC.pem() + &run_text(&RSA, OPENSSH), &[&EC, &RSA]);
        let keys = read_keys((EC.pem() + &run_text(&EC, CERTIFICATE) + &EC.pem()).as_bytes()).unwrap();
        assert_eq!(keys.len(), 1);
        assert!(keys[0].certificate().is_some());
    }

    #[test]
    fn a_file_may_be_wrapped_in_a_json_string_or_in_base64() {
        for sample in &*SAMPLES {
            assert_reads(json!(sample).to_string(), &[&RSA]);
            assert_reads(base64url(sample), &[&RSA]);
        }
    }

    #[test]
    fn stored_keys_read_back_the_same() {
        let with_metadata = merged(RSA.jwk(), &json!({ "kid": "l’été – 'a'\u{a0}\\n> \"keys\"", "alg": "RS512" }));
        let keys =
            read_keys(format!("{with_metadata}\n{}{}", RSA.pem(), run_text(&EC, CERTIFICATE)).as_bytes()).unwrap();
        assert_eq!(keys.iter().map(PublicKey::kid).collect::<Vec<_>>(), [with_metadata["kid"].as_str(), None, None]);
        assert!(keys[2].certificate().is_some());
        assert_eq!(read_keys(write_keys(&keys).as_bytes()), Ok(keys));
    }

    #[test]
    fn a_file_has_at_most_64_kib() {
        let mut file = EC.pem().into_bytes();
        file.resize(MAX_KEY_FILE_BYTES, b'\n');
        assert_reads(&file, &[&EC]);
        file.push(b'\n');
        assert_refuses(&file, "64 KiB");
    }

    #[test]
    fn a_certificate_too_large_to_read_back_is_refused() {
        let file = run(&EC, &format!("{CERTIFICATE} -addext nsComment={} -outform DER", "a".repeat(50_000)));
        assert_eq!(read_keys(&file), Err(KeyError::TooLargeToStore));
    }

    #[test]
    fn a_file_has_at_most_32_keys() {
        let file =
            |count| (0..count).map(|n| EC.clone().with_kid(&format!("{n}")).jwk().to_string()).collect::<String>();
        assert_eq!(read_keys(file(32).as_bytes()).unwrap().len(), 32);
        assert_refuses(file(33), "at most 32");
    }

    #[test]
    fn anything_else_gets_the_list_of_formats() {
        for file in ["", " \n", "please find the key attached", "0", "{}", "[]", "\"\"", "https://client.example/jwks"]
        {
            assert_refuses(file, "PEM");
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn arbitrary_input_holds_no_key(
            bytes: Vec<u8>,
            text in r#"(-----BEGIN |-----END |PUBLIC KEY|-----|"kty"|"keys"|ssh-rsa AAAA|MII|\\u|[\\{}\[\]":, é])*"#,
        ) {
            for file in [&bytes, &[&[0x30, 0x81], bytes.as_slice()].concat(), &text.into_bytes()] {
                prop_assert!(read_keys(file).is_err());
            }
        }

        #[test]
        fn what_is_read_from_an_altered_file_can_be_stored(sample: Index, edit in Edit::any()) {
            let sample = sample.get(&*SAMPLES);
            let binary = decode_lenient(&body(sample));
            for file in [sample.as_bytes()].into_iter().chain(binary.as_deref()) {
                if let Ok(keys) = read_keys(&edit.apply(file)) {
                    prop_assert_eq!(read_keys(write_keys(&keys).as_bytes()), Ok(keys));
                }
            }
        }
    }
}
