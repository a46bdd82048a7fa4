//! Recovers the content key with RSA-OAEP or ECDH-ES (RFC 7518 sections 4.3 and 4.6).

use aws_lc_rs::agreement::{self, ECDH_P256, UnparsedPublicKey};
use aws_lc_rs::kdf::{SskdfDigestAlgorithmId, get_sskdf_digest_algorithm, sskdf_digest};
use aws_lc_rs::key_wrap::{self, AesBlockCipher, AesKek, BlockCipher, KeyWrap};
use aws_lc_rs::rsa::{self, OaepAlgorithm};
use serde_json::Value;
use zeroize::Zeroizing;

use super::content::ContentEncryption;
use crate::compact;
use crate::format_error::FormatError;
use crate::json::{JsonObject, type_name};
use crate::key::jwk;
use crate::server_key::Decrypter;

type SecretBytes = Zeroizing<Vec<u8>>;

/// A value of a JWE's `alg` header.
#[derive(Clone, Copy, Debug, strum::EnumString, strum::IntoStaticStr, strum::VariantNames)]
pub(crate) enum KeyManagement {
    #[strum(serialize = "RSA-OAEP")]
    RsaOaep,
    #[strum(serialize = "RSA-OAEP-256")]
    RsaOaep256,
    #[strum(serialize = "ECDH-ES")]
    EcdhEs,
    #[strum(serialize = "ECDH-ES+A128KW")]
    EcdhEsA128Kw,
    #[strum(serialize = "ECDH-ES+A256KW")]
    EcdhEsA256Kw,
}

pub(crate) enum Mode {
    Oaep(&'static OaepAlgorithm),
    DirectAgreement,
    AgreementWithWrap(&'static AesBlockCipher),
}

impl KeyManagement {
    pub(crate) fn mode(self) -> Mode {
        match self {
            Self::RsaOaep => Mode::Oaep(&rsa::OAEP_SHA1_MGF1SHA1),
            Self::RsaOaep256 => Mode::Oaep(&rsa::OAEP_SHA256_MGF1SHA256),
            Self::EcdhEs => Mode::DirectAgreement,
            Self::EcdhEsA128Kw => Mode::AgreementWithWrap(&key_wrap::AES_128),
            Self::EcdhEsA256Kw => Mode::AgreementWithWrap(&key_wrap::AES_256),
        }
    }
}

/// What a JWE tells its recipient about the content key.
#[derive(Clone, Debug)]
pub(super) struct Recipient {
    management: KeyManagement,
    encrypted_key: Vec<u8>,
    agreement: Option<Agreement>,
}

impl Recipient {
    pub(super) fn new(
        management: KeyManagement,
        header: &JsonObject,
        encrypted_key: Vec<u8>,
    ) -> Result<Self, FormatError> {
        let agreement = match management.mode() {
            Mode::Oaep(_) => None,
            Mode::DirectAgreement | Mode::AgreementWithWrap(_) => Some(Agreement::from_header(header)?),
        };
        Ok(Self { management, encrypted_key, agreement })
    }

    pub(super) fn content_key(&self, key: &Decrypter, encryption: ContentEncryption) -> Option<SecretBytes> {
        match self.management.mode() {
            Mode::Oaep(padding) => {
                let key = key.rsa().filter(|key| self.encrypted_key.len() == key.key_size_bytes())?;
                let mut buffer = Zeroizing::new(vec![0; key.min_output_size()]);
                Some(key.decrypt(padding, &self.encrypted_key, &mut buffer, None).ok()?.to_vec().into())
            }
            // RFC 7516 section 5.2, step 10: direct agreement has no encrypted key.
            Mode::DirectAgreement if !self.encrypted_key.is_empty() => None,
            Mode::DirectAgreement => {
                self.agreement.as_ref()?.derive(key.ec()?, encryption.into(), encryption.key_len())
            }
            Mode::AgreementWithWrap(cipher) => {
                let wrapping_key =
                    self.agreement.as_ref()?.derive(key.ec()?, self.management.into(), cipher.key_len())?;
                let mut buffer = Zeroizing::new(vec![0; encryption.key_len()]);
                let unwrapped =
                    KeyWrap::unwrap(AesKek::new(cipher, &wrapping_key).ok()?, &self.encrypted_key, &mut buffer);
                Some(unwrapped.ok()?.to_vec().into())
            }
        }
    }
}

/// The other party's side of ECDH-ES.
#[derive(Clone, Debug)]
pub(crate) struct Agreement {
    pub(crate) peer: JsonObject,
    pub(crate) apu: Vec<u8>,
    pub(crate) apv: Vec<u8>,
}

impl Agreement {
    fn from_header(header: &JsonObject) -> Result<Self, FormatError> {
        let peer = match header.get("epk") {
            Some(Value::Object(jwk)) => jwk.clone(),
            Some(other) => {
                return Err(FormatError::HeaderType { name: "epk", expected: "a JWK", actual: type_name(other) });
            }
            None => return Err(FormatError::MissingHeader { name: "epk" }),
        };
        let party = |name, part| compact::decode(compact::optional_string(header, name)?.unwrap_or_default(), part);
        Ok(Self { peer, apu: party("apu", "header's \"apu\"")?, apv: party("apv", "header's \"apv\"")? })
    }

    /// Agrees on a key of `len` bytes for `algorithm`, with the Concat KDF of RFC 7518 section 4.6.2.
    pub(crate) fn derive(&self, own: &agreement::PrivateKey, algorithm: &str, len: usize) -> Option<SecretBytes> {
        // This checks that the point is on its curve; one that is not would leak the private key (RFC 8725 section 3.4).
        let peer = jwk::read_material(&self.peer).ok()?;
        let mut info = Vec::new();
        for field in [algorithm.as_bytes(), &self.apu, &self.apv] {
            info.extend(u32::try_from(field.len()).ok()?.to_be_bytes());
            info.extend(field);
        }
        info.extend(u32::try_from(len * 8).ok()?.to_be_bytes());

        let sha256 = get_sskdf_digest_algorithm(SskdfDigestAlgorithmId::Sha256)?;
        let mut key = Zeroizing::new(vec![0; len]);
        let kdf = |secret: &[u8]| sskdf_digest(sha256, secret, &info, &mut key).map_err(drop);
        agreement::agree(own, UnparsedPublicKey::new(&ECDH_P256, peer.spki()), (), kdf).ok()?;
        Some(key)
    }
}
