//! PEM blocks (RFC 7468) and SSH2 blocks (RFC 4716) in flattened text. Strict parsers refuse what people paste.

use super::{ssh, text};
use crate::key::{KeyError, PublicKey, der};

const DAMAGED: KeyError = KeyError::Damaged("PEM block");

/// Adds the keys of all blocks in `flat` to `keys`, and returns the text around them.
pub(super) fn take_keys(mut flat: &str, keys: &mut Vec<PublicKey>) -> Result<String, KeyError> {
    let mut around = String::new();
    let mut has_certificate = false;
    while let Some((before, label, after)) = boundary(flat, "BEGIN ") {
        if label.starts_with("PGP ") {
            return Err(KeyError::Pgp);
        }
        let (body, _, rest) = boundary(after, "END ").ok_or(DAMAGED)?;
        if boundary(body, "BEGIN ").is_some() {
            return Err(DAMAGED);
        }
        // Later certificates are the first one's issuers, whose keys must not sign for the client.
        if !(has_certificate && label.ends_with("CERTIFICATE")) {
            let found = read_block(label, body.trim_matches(['-', ' ']))?;
            has_certificate |= found.iter().any(|key| key.certificate().is_some());
            keys.extend(found);
        }
        around.push_str(before);
        flat = rest;
    }
    around.push_str(flat);
    if boundary(&around, "END ").is_some() {
        return Err(DAMAGED);
    }
    Ok(around)
}

/// Finds the first `-----WORD LABEL-----`, with any number of dashes. Gives the text before it, the label and the rest.
fn boundary<'a>(flat: &'a str, word: &str) -> Option<(&'a str, &'a str, &'a str)> {
    flat.match_indices(word).find_map(|(at, _)| {
        let (before, after) = flat.split_at_checked(at)?;
        let after = after.strip_prefix(word).filter(|_| before.trim_end().ends_with('-'))?;
        let rest =
            after.trim_start_matches(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit() || " #.".contains(c));
        let label = after.strip_suffix(rest)?.trim();
        (!label.is_empty() && (rest.is_empty() || rest.starts_with('-'))).then_some((before, label, rest))
    })
}

fn read_block(label: &str, body: &str) -> Result<Vec<PublicKey>, KeyError> {
    match label {
        "EC PARAMETERS" => Ok(Vec::new()),
        "SSH2 PUBLIC KEY" => Ok(vec![ssh::read_block(body)?]),
        "DSA PUBLIC KEY" => Err(KeyError::KeyType("DSA".into())),
        "PKCS7" | "PKCS #7 SIGNED DATA" | "CMS" => Err(KeyError::Pkcs7),
        _ if label.ends_with("CERTIFICATE REQUEST") => Err(KeyError::SigningRequest),
        // People add these lines by hand and pick the wrong one, so the content decides.
        _ if label.ends_with("PUBLIC KEY") || label.ends_with("CERTIFICATE") => {
            der::read(&text::decode_body(body).ok_or(DAMAGED)?)
        }
        _ => Err(KeyError::PemLabel(label.into())),
    }
}
