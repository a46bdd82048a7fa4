//! OpenSSH public keys.

use ssh_key::EcdsaCurve;
use ssh_key::public::KeyData;

use super::text;
use crate::algorithm::Curve;
use crate::encoding::decode_forgiving;
use crate::key::{KeyError, Material, PublicKey};

const DAMAGED: KeyError = KeyError::Damaged("OpenSSH key");
const TYPE_PREFIXES: [&str; 3] = ["ssh-", "ecdsa-", "sk-"];
/// The encoded key starts with the length of its type name, whose first three bytes are zero.
const BASE64_START: &str = "AAAA";
/// Enough for a key far above the accepted sizes, wrapped at 64 columns.
const MAX_WRAPPED_LINES: usize = 48;

/// Reads every `TYPE BASE64 COMMENT` in flattened text.
pub(super) fn read_lines(flat: &str) -> Result<Vec<PublicKey>, KeyError> {
    let text = text::without_punctuation(flat);
    let words: Vec<&str> = text.split_whitespace().collect();
    let mut keys = Vec::new();
    let mut rest = words.as_slice();
    while let [word, following @ ..] = rest {
        let is_type = TYPE_PREFIXES.iter().any(|prefix| word.contains(prefix));
        if is_type && following.first().is_some_and(|next| next.starts_with(BASE64_START)) {
            keys.push(read_wrapped(following)?);
        }
        rest = following;
    }
    Ok(keys)
}

/// Reads the inside of an RFC 4716 block, where headers come before the key.
pub(super) fn read_block(flat: &str) -> Result<PublicKey, KeyError> {
    let text = text::without_punctuation(flat);
    let starts_key = |word: &str| word.get(..16).and_then(decode_forgiving).is_some_and(|start| is_blob(&start));
    read_wrapped(&text.split_whitespace().skip_while(|word| !starts_key(word)).collect::<Vec<_>>())
}

/// Only the key itself tells where its wrapped lines end and the comment starts.
fn read_wrapped(words: &[&str]) -> Result<PublicKey, KeyError> {
    let mut encoded = String::new();
    for word in words.iter().take(MAX_WRAPPED_LINES) {
        encoded.push_str(word);
        match decode_forgiving(&encoded).map(|blob| read_blob(&blob)) {
            None | Some(Err(KeyError::Damaged(_))) => {}
            Some(result) => return result,
        }
    }
    Err(DAMAGED)
}

/// Whether bytes begin as a key in the wire format of RFC 4253 section 6.6 does.
pub(super) fn is_blob(bytes: &[u8]) -> bool {
    let [0, 0, 0, _, name @ ..] = bytes else { return false };
    TYPE_PREFIXES.iter().any(|prefix| name.starts_with(prefix.as_bytes()))
}

pub(super) fn read_blob(blob: &[u8]) -> Result<PublicKey, KeyError> {
    let key = ssh_key::PublicKey::from_bytes(blob).map_err(|_| DAMAGED)?;
    let material = match key.key_data() {
        KeyData::Rsa(rsa) => Material::rsa(rsa.n().as_bytes(), rsa.e().as_bytes()),
        KeyData::Ecdsa(ec) => {
            let curve = match ec.curve() {
                EcdsaCurve::NistP256 => Curve::P256,
                EcdsaCurve::NistP384 => Curve::P384,
                EcdsaCurve::NistP521 => Curve::P521,
            };
            Material::ec(curve, ec.as_sec1_bytes())
        }
        KeyData::Ed25519(_) => Err(KeyError::KeyType("Ed25519".into())),
        KeyData::Dsa(_) => Err(KeyError::KeyType("DSA".into())),
        KeyData::Certificate(_) => Err(KeyError::KeyType("OpenSSH certificate".into())),
        other => Err(KeyError::KeyType(other.algorithm().as_str().into())),
    };
    Ok(material?.into())
}
