//! What the unit tests share. Key files come from OpenSSL and OpenSSH, so that no encoder here checks its own decoder.

use std::process::Command;
use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use serde_json::json;

use crate::testing::TestKey;
use crate::{Algorithm, PublicKey, read_keys};

pub(crate) static RSA: LazyLock<TestKey> = LazyLock::new(|| TestKey::generate(Algorithm::Rs256));
pub(crate) static EC: LazyLock<TestKey> = LazyLock::new(|| TestKey::generate(Algorithm::Es256));

pub(crate) const CERTIFICATE: &str = "openssl req -new -x509 -key key.pem -subj /CN=client.example";
pub(crate) const OPENSSH: &str = "ssh-keygen -i -m PKCS8 -f pub.pem";

/// The RSA key in each text format.
pub(crate) static SAMPLES: LazyLock<[String; 7]> = LazyLock::new(|| {
    [
        RSA.pem(),
        body(&RSA.pem()),
        run_text(&RSA, CERTIFICATE),
        run_text(&RSA, OPENSSH),
        run_text(&RSA, &format!("{OPENSSH} > id.pub; ssh-keygen -e -f id.pub")),
        RSA.jwk().to_string(),
        format!("{:#}", json!({ "keys": [RSA.jwk()] })),
    ]
});

/// The output of a shell script that runs beside `key.pem` and `pub.pem`.
pub(crate) fn run(key: &TestKey, script: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("key.pem"), key.private_pem()).unwrap();
    std::fs::write(folder.path().join("pub.pem"), key.pem()).unwrap();
    let output = Command::new("sh").args(["-ec", script]).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

pub(crate) fn run_text(key: &TestKey, script: &str) -> String {
    String::from_utf8(run(key, script)).unwrap()
}

/// The lines between the boundaries of a PEM block.
pub(crate) fn body(pem: &str) -> String {
    pem.lines().filter(|line| !line.starts_with("-----")).collect::<Vec<_>>().join("\n")
}

pub(crate) fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[track_caller]
pub(crate) fn assert_reads(file: impl AsRef<[u8]>, expected: &[&TestKey]) {
    let read = read_keys(file.as_ref()).map(|keys| keys.iter().map(PublicKey::to_pem).collect::<Vec<_>>());
    let expected = expected.iter().map(|key| key.pem()).collect();
    assert_eq!(read, Ok(expected), "{}", String::from_utf8_lossy(file.as_ref()));
}

#[track_caller]
pub(crate) fn assert_refuses(file: impl AsRef<[u8]>, words: &str) {
    let message = read_keys(file.as_ref()).expect_err(words).to_string();
    assert!(message.contains(words), "{message:?} lacks {words:?}");
    assert!(message.starts_with(char::is_uppercase), "{message:?}");
    assert!(!message.ends_with('.'), "{message:?}");
}

pub(crate) fn seeded() -> ProptestConfig {
    ProptestConfig { cases: 256, rng_seed: RngSeed::Fixed(9101), failure_persistence: None, ..Default::default() }
}

/// One small change to a file or a token.
#[derive(Clone, Debug)]
pub(crate) enum Edit {
    Replace(Index, u8),
    Insert(Index, u8),
    Remove(Index),
    Truncate(Index),
}

impl Edit {
    pub(crate) fn any() -> impl Strategy<Value = Self> {
        let byte = || prop_oneof![b'a'..=b'z', b' '..=b'~', any::<u8>()];
        prop_oneof![
            (any::<Index>(), byte()).prop_map(|(at, byte)| Self::Replace(at, byte)),
            (any::<Index>(), byte()).prop_map(|(at, byte)| Self::Insert(at, byte)),
            any::<Index>().prop_map(Self::Remove),
            any::<Index>().prop_map(Self::Truncate),
        ]
    }

    pub(crate) fn apply(&self, original: &[u8]) -> Vec<u8> {
        let (mut bytes, len) = (original.to_vec(), original.len());
        match self {
            Self::Replace(at, byte) => bytes[at.index(len)] = *byte,
            Self::Insert(at, byte) => bytes.insert(at.index(len + 1), *byte),
            Self::Remove(at) => drop(bytes.remove(at.index(len))),
            Self::Truncate(at) => bytes.truncate(at.index(len)),
        }
        bytes
    }
}
