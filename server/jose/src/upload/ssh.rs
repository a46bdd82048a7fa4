//! OpenSSH public keys.

use ssh_key::EcdsaCurve;
use ssh_key::public::KeyData;

use super::text;
use crate::algorithm::Curve;
use crate::encoding::decode_lenient;
use crate::key::{KeyError, KeyMaterial, PublicKey};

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
    let starts_key = |word: &str| word.get(..16).and_then(decode_lenient).is_some_and(|start| is_blob(&start));
    read_wrapped(&text.split_whitespace().skip_while(|word| !starts_key(word)).collect::<Vec<_>>())
}

/// Only the key itself tells where its wrapped lines end and the comment starts.
fn read_wrapped(words: &[&str]) -> Result<PublicKey, KeyError> {
    let mut encoded = String::new();
    for word in words.iter().take(MAX_WRAPPED_LINES) {
        encoded.push_str(word);
        match decode_lenient(&encoded).map(|blob| read_blob(&blob)) {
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
        KeyData::Rsa(rsa) => KeyMaterial::rsa(rsa.n().as_bytes(), rsa.e().as_bytes()),
        KeyData::Ecdsa(ec) => {
            let curve = match ec.curve() {
                EcdsaCurve::NistP256 => Curve::P256,
                EcdsaCurve::NistP384 => Curve::P384,
                EcdsaCurve::NistP521 => Curve::P521,
            };
            KeyMaterial::ec(curve, ec.as_sec1_bytes())
        }
        KeyData::Ed25519(_) => Err(KeyError::KeyType("Ed25519".into())),
        KeyData::Dsa(_) => Err(KeyError::KeyType("DSA".into())),
        KeyData::Certificate(_) => Err(KeyError::KeyType("OpenSSH certificate".into())),
        other => Err(KeyError::KeyType(other.algorithm().as_str().into())),
    };
    Ok(material?.into())
}

#[cfg(test)]
mod tests {
    use crate::Algorithm;
    use crate::fixtures::{EC, OPENSSH, RSA, assert_reads, assert_refuses, run, run_text};
    use crate::testing::TestKey;

    #[test]
    fn every_accepted_type_reads_as_a_line_a_block_and_bare_base64() {
        for key in [&*RSA, &*EC, &TestKey::generate(Algorithm::Es384), &TestKey::generate(Algorithm::Es512)] {
            let line = run_text(key, OPENSSH);
            assert_reads(format!("from=\"10.0.0.1\",no-pty {} ada at work", line.trim()), &[key]);
            assert_reads(line.split(' ').nth(1).unwrap(), &[key]);
            assert_reads(run(key, &format!("{OPENSSH} | fold -w 72; echo Regards")), &[key]);
            assert_reads(run(key, &format!("{OPENSSH} > id.pub; ssh-keygen -e -f id.pub")), &[key]);
        }
    }

    #[test]
    fn several_lines_give_several_keys() {
        assert_reads(run_text(&RSA, OPENSSH) + &run_text(&EC, OPENSSH), &[&RSA, &EC]);
    }

    #[test]
    fn the_key_policy_holds() {
        for (options, words) in [("ed25519", "Ed25519"), ("rsa -b 1024", "1024 bits")] {
            assert_refuses(run(&EC, &format!("ssh-keygen -q -t {options} -N '' -f id; cat id.pub")), words);
        }
    }

    #[test]
    fn a_cut_line_is_refused() {
        let line = run_text(&RSA, OPENSSH);
        assert_refuses(&line[..100], "damaged");
        assert_refuses(format!("{} ada@work", &line.trim()[..line.trim().len() - 4]), "damaged");
    }
}
