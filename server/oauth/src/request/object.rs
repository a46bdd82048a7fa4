//! From the `request` parameter to a verified signature: the checks `format` to `signature`.

use jargate_jose::{Algorithm, Jwe, Jws};

use super::{
    check::Check,
    examination::{Context, Examination},
};
use crate::{Client, ClientKeys, FAPI_ALGORITHMS, Fault, MAX_REQUEST_BYTES, Requirement, keys, text};

impl Examination {
    /// Decrypts the object if necessary, and decodes it.
    pub(super) fn decode(&mut self, request: &str, context: Context<'_>) -> Option<Jws> {
        if request.len() > MAX_REQUEST_BYTES {
            return None;
        }
        let parsed = if Jwe::is_compact(request) {
            let plaintext = self.decrypt(request, context.encryption)?;
            str::from_utf8(&plaintext).ok().and_then(|inner| Jws::parse(inner).ok()).ok_or(Fault::NotSignedInside)
        } else {
            let server = context.encryption.settings;
            if context.client.map_or(server.required, |client| client.requires_encryption(server)) {
                self.findings.fail(Check::Decryption, Fault::EncryptionRequired, None);
            }
            Jws::parse(request).map_err(Fault::malformed)
        };
        let object = self.findings.record(Check::Format, parsed)?;
        self.findings.record(Check::Format, check_typ(&object));
        Some(object)
    }

    /// Finds the client's key that signed `object`.
    pub(super) fn verify_signature(&mut self, object: &Jws, client: &Client, keys: &ClientKeys) {
        let findings = &mut self.findings;
        let algorithm =
            findings.record(Check::Algorithm, object.alg().parse().map_err(|_| Fault::unsupported_algorithm(object)));
        let named = findings.record(Check::Key, keys.named(object.kid()));
        let Some(algorithm) = algorithm else { return };
        let not_in_profile = || Fault::AlgorithmNotInProfile { actual: algorithm };
        findings.require(
            Requirement::ObjectAlgorithm,
            FAPI_ALGORITHMS.contains(&algorithm),
            Check::Algorithm,
            not_in_profile,
        );
        findings.record(Check::Algorithm, check_allowed(algorithm, client));
        let Some(fitting) = named.and_then(|named| findings.record(Check::Algorithm, keys::fitting(&named, algorithm)))
        else {
            return;
        };
        self.signer = findings.record(Check::Signature, keys::signer(&fitting, object)).cloned();
    }
}

/// A `typ` without its optional prefix and letter case (RFC 7515 section 4.1.9).
pub(crate) fn media_type(typ: &str) -> String {
    let lower = typ.to_ascii_lowercase();
    lower.strip_prefix("application/").map(str::to_owned).unwrap_or(lower)
}

/// RFC 8725 section 3.11: another kind of JWT from the same key is no request object.
fn check_typ(object: &Jws) -> Result<(), Fault> {
    match object.typ() {
        Some(typ) if !matches!(media_type(typ).as_str(), "jwt" | "oauth-authz-req+jwt") => {
            Err(Fault::WrongTyp { actual: text::quote(typ) })
        }
        _ => Ok(()),
    }
}

fn check_allowed(actual: Algorithm, client: &Client) -> Result<(), Fault> {
    if client.object_algorithms().contains(&actual) {
        return Ok(());
    }
    Err(Fault::AlgorithmNotAllowed { actual, allowed: text::list(client.object_algorithms()) })
}
