//! PEM blocks (RFC 7468) and SSH2 blocks (RFC 4716) in flattened text. Strict parsers refuse what people paste.

use super::{ssh, text};
use crate::key::KeyError;
use crate::key::der::{self, Item};

const DAMAGED: KeyError = KeyError::Damaged("PEM block");

/// The contents of all blocks in `flat`, and the text around them.
pub(super) fn take_blocks(mut flat: &str) -> Result<(Vec<Item>, String), KeyError> {
    let mut around = String::new();
    let mut items = Vec::new();
    while let Some((before, label, after)) = boundary(flat, "BEGIN ") {
        if label.starts_with("PGP ") {
            return Err(KeyError::Pgp);
        }
        let (body, _, rest) = boundary(after, "END ").ok_or(DAMAGED)?;
        if boundary(body, "BEGIN ").is_some() {
            return Err(DAMAGED);
        }
        items.extend(read_block(label, body.trim_matches(['-', ' ']))?);
        around.push_str(before);
        flat = rest;
    }
    around.push_str(flat);
    if boundary(&around, "END ").is_some() {
        return Err(DAMAGED);
    }
    Ok((items, around))
}

/// Finds the first `-----WORD LABEL-----`, with any number of dashes. Gives the text before it, the label and the rest.
fn boundary<'a>(flat: &'a str, word: &str) -> Option<(&'a str, &'a str, &'a str)> {
    flat.match_indices(word).find_map(|(at, _)| {
        let (before, after) = flat.split_at_checked(at)?;
        let after = after.strip_prefix(word).filter(|_| before.trim_end().ends_with('-'))?;
        let rest =
            after.trim_start_matches(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit() || " #.".contains(c));
        let label = after.strip_suffix(rest)?.trim();
        // Mail programs write such lines too.
        let is_pem = !label.is_empty() && !label.contains("FORWARDED");
        (is_pem && (rest.is_empty() || rest.starts_with('-'))).then_some((before, label, rest))
    })
}

fn read_block(label: &str, body: &str) -> Result<Vec<Item>, KeyError> {
    match label {
        "EC PARAMETERS" => Ok(Vec::new()),
        "SSH2 PUBLIC KEY" => Ok(vec![Item::Key(ssh::read_block(body)?)]),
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

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::fixtures::{CERTIFICATE, EC, RSA, assert_reads, assert_refuses, run_text};

    #[test]
    fn several_blocks_give_several_keys() {
        assert_reads(RSA.pem() + &EC.pem(), &[&RSA, &EC]);
        assert_reads((RSA.pem() + &EC.pem()).replace('\n', ""), &[&RSA, &EC]);
    }

    #[test]
    fn text_around_a_block_is_ignored() {
        for file in [
            format!("Not the PRIVATE KEY, as agreed:\n{}-- \nAda", EC.pem()),
            format!("-----BEGIN FORWARDED MESSAGE-----\n{}", EC.pem()),
            json!({ "name": "shop", "public_key": EC.pem() }).to_string(),
            run_text(&EC, &format!("{CERTIFICATE} -text")),
            run_text(&EC, "openssl pkey -in key.pem -pubout -text_pub"),
            run_text(&EC, "openssl ecparam -name prime256v1; cat pub.pem"),
            run_text(&EC, &format!("{CERTIFICATE} | openssl x509 -trustout -addtrust clientAuth")),
        ] {
            assert_reads(file, &[&EC]);
        }
    }

    #[test]
    fn mangled_boundaries_are_read() {
        for (from, to) in [("-----", "——-"), ("-----", "----"), ("PUBLIC KEY", "RSA PUBLIC KEY"), (" KEY", "\nKEY")]
        {
            assert_reads(RSA.pem().replace(from, to), &[&RSA]);
        }
    }

    #[test]
    fn a_damaged_block_fails_the_file_even_beside_a_good_one() {
        let pem = RSA.pem();
        for damaged in
            [&pem[..200], &pem[200..], &pem.replacen("MII", "M?I", 1), &format!("{}{}", &pem[..99], &pem[163..])]
        {
            assert_refuses(format!("{damaged}\n{}", EC.pem()), "damaged");
            assert_refuses(format!("{}{damaged}", EC.pem()), "damaged");
        }
    }

    #[test]
    fn other_blocks_are_named() {
        for (label, words) in
            [("PGP PUBLIC KEY BLOCK", "PGP"), ("X509 CRL", "\"X509 CRL\""), ("EC PARAMETERS", "No public key")]
        {
            assert_refuses(crate::encoding::pem(label, b"other"), words);
        }
    }
}
