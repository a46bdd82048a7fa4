//! Why a key is refused, in words for the administrator who supplied it.

use crate::algorithm::{Algorithm, AlgorithmError, Curve, KeyKind};
use crate::excerpt::Excerpt;
use crate::limits::{MAX_KEY_FILE_BYTES, MAX_KEYS, RSA_BITS};

const FORMATS: &str = "a PEM or DER public key, an X.509 certificate, a JWK, a JWK Set or an OpenSSH public key";
const CURVES: &str = "P-256, P-384 or P-521";
const MAX_KIB: usize = MAX_KEY_FILE_BYTES / 1024;

/// Why a key or a key file is refused. No message holds key material.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum KeyError {
    #[error("The key file has {bytes} bytes; at most {MAX_KIB} KiB is accepted, so send only the public key")]
    TooLarge { bytes: usize },
    #[error("The keys and their certificates take more than {MAX_KIB} KiB as a JWK Set; send the keys alone, or fewer")]
    TooLargeToStore,
    #[error("There are {count} keys; a client can have at most {MAX_KEYS}, so remove those that are no longer used")]
    TooMany { count: usize },
    #[error("No public key was found; give {FORMATS}")]
    Unrecognised,
    #[error("The JWK Set has no keys; add the client's public key to \"keys\"")]
    EmptySet,
    #[error(transparent)]
    Secret(#[from] Secret),
    #[error("The {0} is damaged or incomplete; copy or export all of it again")]
    Damaged(&'static str),
    #[error("The JWK is not valid JSON ({0}); copy or export all of it again")]
    Json(String),
    #[error("A PEM block labelled {0} holds no public key; give {FORMATS}")]
    PemLabel(Excerpt),
    #[error(
        "This is a certificate signing request (CSR); extract its public key with: openssl req -in request.csr -pubkey -noout"
    )]
    SigningRequest,
    #[error(
        "This is a PKCS#7 bundle; extract its certificates with: openssl pkcs7 -in bundle.p7b -print_certs (add -inform DER for a binary file)"
    )]
    Pkcs7,
    #[error("This is PGP data, which cannot verify a JWT; give {FORMATS}")]
    Pgp,
    #[error("Key type {0} is not accepted; use an RSA key, or an EC key on {CURVES}")]
    KeyType(Excerpt),
    #[error(
        "This is a shared secret (key type \"oct\"), which must stay private; use the public half of an RSA or EC key"
    )]
    Symmetric,
    #[error(
        "This key is of the restricted type RSA-PSS; use a plain RSA key, which also verifies PS256, PS384 and PS512"
    )]
    RsaPssOnly,
    #[error("RSA key has {bits} bits; {min} to {max} are accepted", min = RSA_BITS.start(), max = RSA_BITS.end())]
    RsaSize { bits: usize },
    #[error("The RSA modulus is even, which no real key's is; copy or export the key again")]
    RsaModulus,
    #[error("The RSA exponent must be odd, at least 3 and at most 33 bits long; make a key with the usual 65537")]
    RsaExponent,
    #[error("Curve {0} is not accepted; use a key on {CURVES}")]
    Curve(Excerpt),
    #[error(
        "The EC key has explicit curve parameters instead of a named curve; if it is on {CURVES}, convert it with: openssl ec -pubin -in key.pem -param_enc named_curve -pubout"
    )]
    ExplicitCurve,
    #[error("The EC key's point is not on the curve {0}; copy or export the key again")]
    NotOnCurve(Curve),
    #[error("A JWK is a JSON object, but this is {0}")]
    NotAJwk(&'static str),
    #[error("The JWK has no \"{0}\", which is required; export the public key again")]
    MissingMember(&'static str),
    #[error("The JWK's \"kty\" is {0}; it must be exactly \"RSA\" or \"EC\"")]
    JwkType(Excerpt),
    #[error("The JWK's \"{name}\" must be {expected}")]
    InvalidMember { name: &'static str, expected: &'static str },
    #[error("The key is marked for encryption by its \"{0}\"; give the client's signing key")]
    ForEncryption(&'static str),
    #[error("The key's \"use\" is {0}; it must be \"sig\" or absent")]
    Use(Excerpt),
    #[error("The key's \"key_ops\" does not include \"verify\"; add it, or leave \"key_ops\" out")]
    Operations,
    #[error(transparent)]
    Algorithm(#[from] AlgorithmError),
    #[error("The key's \"alg\" is {alg}, which an {kind} key cannot verify; correct \"alg\" or leave it out")]
    AlgorithmMismatch { alg: Algorithm, kind: KeyKind },
    #[error("The certificate in \"x5c\" holds a different key than the JWK; correct \"x5c\" or leave it out")]
    CertificateMismatch,
    #[error("Each of these certificates is the issuer of another; give the client's own certificate")]
    OnlyIssuers,
    #[error("Key {position} of {count}: {cause}")]
    InSet { position: usize, count: usize, cause: Box<KeyError> },
}

/// A form of private key, with the way to get its public half.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Secret {
    #[error(
        "This is a private key; keep it secret and extract the public key with: openssl pkey -in private.key -pubout"
    )]
    Key,
    #[error(
        "This is an OpenSSH private key; keep it secret and extract the public key with: ssh-keygen -y -f private.key"
    )]
    OpenSsh,
    #[error("This is a PuTTY private key; keep it secret and extract the public key with: puttygen private.ppk -L")]
    Putty,
    #[error(
        "This JWK holds a private key; keep it secret and extract the public key with: jq 'del(.. | objects | .d, .p, .q, .dp, .dq, .qi, .oth, .key_ops)' private.json"
    )]
    Jwk,
    #[error(
        "This is a PKCS#12 keystore, made to hold private keys; extract the certificate with: openssl pkcs12 -in keystore.p12 -clcerts -nokeys"
    )]
    Pkcs12,
    #[error(
        "This is a Java keystore, made to hold private keys; extract the certificate with: keytool -exportcert -rfc -keystore keystore.jks -alias NAME"
    )]
    JavaKeystore,
}
