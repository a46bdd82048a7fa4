//! Recognises private keys by how they start, so that a damaged or truncated one is caught too.

use x509_parser::asn1_rs::{FromBer, Header, Length, Tag};

use super::text;
use crate::encoding::{decode_lenient, is_base64_digit};
use crate::key::Secret;
use crate::key::jwk::PRIVATE_MEMBERS;

/// The first match decides, so the specific come before the general.
const MARKERS: &[(&str, Secret)] = &[
    ("BEGIN OPENSSH PRIVATE", Secret::OpenSsh),
    ("PuTTY-User-Key-File", Secret::Putty),
    ("Private-Lines:", Secret::Putty),
    ("BEGIN PKCS12", Secret::Pkcs12),
    ("PRIVATE KEY-", Secret::Key),
    ("PRIVATE KEY --", Secret::Key),
    ("PRIVATE KEY BLOCK-", Secret::Key),
    ("BEGIN PRIVATE", Secret::Key),
    ("BEGIN RSA PRIVATE", Secret::Key),
    ("BEGIN EC PRIVATE", Secret::Key),
    ("BEGIN ENCRYPTED", Secret::Key),
    ("Proc-Type: 4,ENCRYPTED", Secret::Key),
    // The text dump of OpenSSL and the XML of .NET.
    ("bit) priv:", Secret::Key),
    ("privateExponent", Secret::Key),
    ("<InverseQ>", Secret::Key),
];

/// The arc 1.2.840.113549.1, under which PKCS#5, #7 and #12 have their identifiers.
const PKCS_ARC: &[u8] = b"\x2a\x86\x48\x86\xf7\x0d\x01";
/// Enough base64 to see which structure starts there.
const PEEK_DIGITS: usize = 64;

/// Whether refused input might hold a secret, and so must not be shown again. If in doubt, it says yes.
pub fn may_hold_secret(input: &[u8]) -> bool {
    let flat = flatten(input);
    let lower = flat.to_lowercase();
    find(input).is_some()
        || flat.contains("PRIVATE")
        || ["private key", "private-key", "private_key", "privatekey"].iter().any(|words| lower.contains(words))
        || has_member(&flat, &["k"])
}

/// Finds a private key or keystore anywhere in the input.
pub(super) fn find(input: &[u8]) -> Option<Secret> {
    let flat = flatten(input);
    let marked = MARKERS.iter().find(|(marker, _)| flat.contains(marker)).map(|&(_, secret)| secret);
    marked
        .or_else(|| has_member(&flat, &PRIVATE_MEMBERS).then_some(Secret::Jwk))
        .or_else(|| (0..input.len()).find_map(|at| secret_at_start(input.get(at..)?)))
        .or_else(|| {
            text::without_punctuation(&flat).split(|c| c != ' ' && !is_base64_digit(c)).find_map(find_in_base64)
        })
}

/// Dropping the zeros reads the ASCII of every encoding, also where a file mixes them.
fn flatten(input: &[u8]) -> String {
    text::flatten(&String::from_utf8_lossy(input).replace('\0', ""))
}

/// Whether JSON, or something like it, gives one of `names` a string that is not empty.
fn has_member(flat: &str, names: &[&str]) -> bool {
    flat.match_indices(':').filter_map(|(at, _)| flat.split_at_checked(at)).any(|(before, after)| {
        let name = before.trim_end().trim_end_matches('"').rsplit(['"', ' ', '{', ',', ':']).next();
        let value = after.strip_prefix(':').and_then(|value| value.trim_start().strip_prefix('"'));
        name.is_some_and(|name| names.contains(&name)) && value.is_some_and(|value| value.starts_with(is_base64_digit))
    })
}

/// Looks at the start of each word of a run of base64 and spaces, and at any text that the whole run encodes.
fn find_in_base64(run: &str) -> Option<Secret> {
    let digits = run.replace(' ', "");
    let decode = |start: usize, most: usize| {
        let rest = digits.get(start..)?;
        decode_lenient(rest.get(..rest.len().min(most) / 4 * 4)?)
    };
    let mut starts = run.split_whitespace().scan(0, |next, word| Some(std::mem::replace(next, *next + word.len())));
    starts.find_map(|start| secret_at_start(&decode(start, PEEK_DIGITS)?)).or_else(|| {
        decode(0, usize::MAX).filter(|inner| !inner.is_empty() && inner.is_ascii()).and_then(|inner| find(&inner))
    })
}

/// The binary form of private key that `bytes` start with.
fn secret_at_start(bytes: &[u8]) -> Option<Secret> {
    match bytes {
        [0xfe, 0xed, 0xfe, 0xed, 0, 0, ..] | [0xce, 0xce, 0xce, 0xce, 0, 0, ..] => Some(Secret::JavaKeystore),
        [0x30, ..] => secret_in_sequence(enter(bytes, Tag::Sequence)?.1),
        _ => bytes.starts_with(b"openssh-key-v1\0").then_some(Secret::OpenSsh),
    }
}

fn secret_in_sequence(content: &[u8]) -> Option<Secret> {
    let is_long = |bytes, tag| enter(bytes, tag).is_some_and(|(len, _)| len >= 20);
    match content {
        [0x02, 1, 3, rest @ ..] => (pkcs_number(rest)? == 7).then_some(Secret::Pkcs12),
        // After the version: the modulus of PKCS#1, the scalar of SEC 1, or the algorithm and key of PKCS#8.
        [0x02, 1, 0 | 1, rest @ ..] => {
            let after_algorithm = enter(rest, Tag::Sequence).and_then(|(len, inner)| inner.get(len..));
            let is_key = is_long(rest, Tag::Integer) || is_long(after_algorithm.unwrap_or(rest), Tag::OctetString);
            is_key.then_some(Secret::Key)
        }
        // Encrypted PKCS#8 starts with a password-based scheme of PKCS#5 or PKCS#12.
        _ => matches!(pkcs_number(content)?, 5 | 12).then_some(Secret::Key),
    }
}

/// Which PKCS standard defines the identifier at the start of a sequence.
fn pkcs_number(bytes: &[u8]) -> Option<u8> {
    let (_, oid) = enter(enter(bytes, Tag::Sequence)?.1, Tag::Oid)?;
    oid.strip_prefix(PKCS_ARC)?.first().copied()
}

/// The declared length of the element at the start, and all that follows its header.
fn enter(bytes: &[u8], tag: Tag) -> Option<(usize, &[u8])> {
    let (content, header) =
        Header::from_ber(bytes).ok().filter(|(_, header)| header.tag() == tag && header.is_universal())?;
    match header.length() {
        Length::Definite(len) => Some((len, content)),
        Length::Indefinite => Some((content.len(), content)),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::encoding::base64url;
    use crate::fixtures::{CERTIFICATE, EC, RSA, SAMPLES, assert_refuses, body, run, run_text, utf16};
    use crate::testing::merged;

    #[track_caller]
    fn assert_secret(file: impl AsRef<[u8]>, command: &str) {
        assert!(may_hold_secret(file.as_ref()), "{command}");
        assert_refuses(&file, "private");
        assert_refuses(&file, command);
    }

    #[test]
    fn a_private_key_is_refused_in_every_encoding_and_beside_other_text() {
        let certificate = run_text(&EC, CERTIFICATE);
        for key in [&RSA, &EC] {
            for options in [
                "pkcs8 -topk8 -nocrypt",
                "pkey -traditional",
                "pkcs8 -topk8 -passout pass:secret",
                "pkcs8 -topk8 -v1 PBE-SHA1-3DES -passout pass:secret",
            ] {
                let pem = run_text(key, &format!("openssl {options} -in key.pem"));
                let (bare, der) = (body(&pem), decode_lenient(&body(&pem)).unwrap());
                for text in [
                    &pem,
                    &bare,
                    &format!("{certificate}{pem}"),
                    &format!("{}and this one\n{bare}", key.pem()),
                    &pem.replace('\n', "\\n"),
                    &pem.replace(' ', "\n> "),
                    &pem[..pem.len() / 2],
                    &pem[pem.len() / 2..],
                    &bare[..70],
                    &crate::encoding::pem("PUBLIC KEY", &der),
                    &base64url(&pem),
                ] {
                    assert_secret(text, "openssl pkey");
                }
                assert_secret(utf16(&pem, u16::to_be_bytes), "openssl pkey");
                assert_secret([certificate.as_bytes(), &der].concat(), "openssl pkey");
                assert_secret(der, "openssl pkey");
            }
        }
    }

    #[test]
    fn other_tools_forms_are_refused_with_their_own_command() {
        let openssh = run_text(&EC, "ssh-keygen -q -t ecdsa -N '' -f id; cat id");
        assert_secret(&openssh, "ssh-keygen -y");
        assert_secret(body(&openssh), "ssh-keygen -y");
        assert_secret("PuTTY-User-Key-File-3: ssh-rsa\nEncryption: none", "puttygen");
        assert_secret(run(&EC, "openssl pkey -in key.pem -text -noout"), "openssl pkey");
        assert_secret(run(&RSA, "openssl rsa -in key.pem -traditional -aes128 -passout pass:secret"), "openssl pkey");

        let pkcs12 = run(
            &EC,
            &format!("{CERTIFICATE} -out c.pem; openssl pkcs12 -export -in c.pem -inkey key.pem -passout pass:"),
        );
        assert_secret(&pkcs12, "openssl pkcs12");
        assert_secret(base64url(&pkcs12), "openssl pkcs12");
        assert_secret(b"\xfe\xed\xfe\xed\0\0\0\x02\0\0\0\x01", "keytool");
    }

    #[test]
    fn a_private_jwk_is_refused_however_it_is_wrapped() {
        let jwk = merged(EC.jwk(), &json!({ "use": "enc", "d": "c2VjcmV0" }));
        let text = jwk.to_string();
        for file in [
            &text,
            &text[..text.len() - 4],
            &text.replace('"', "'"),
            &text.replace("\"d\"", "\"\\u0064\""),
            &text.replace("\"d\"", "d"),
            &json!(text).to_string(),
            &base64url(&text),
            &format!("{:#}", json!({ "keys": [RSA.jwk(), jwk] })),
        ] {
            assert_secret(file, "jq");
        }
    }

    #[test]
    fn doubtful_and_oversized_text_may_hold_a_secret() {
        let oversized = "x ".repeat(33_000) + &EC.private_pem();
        for text in [&oversized, "begin private key", "N RSA PRIVATE", r#"{"kty":"oct","k":"c2VjcmV0"}"#] {
            assert!(may_hold_secret(text.as_bytes()));
        }
    }

    #[test]
    fn public_keys_and_prose_hold_no_secret() {
        for text in
            SAMPLES.iter().map(String::as_str).chain(["", "please find the key attached", r#"{"kid":"d","d":null}"#])
        {
            assert!(!may_hold_secret(text.as_bytes()), "{text}");
        }
    }
}
