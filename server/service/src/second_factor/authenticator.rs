//! An authenticator app's secret and codes (RFC 6238), with the parameters that every app supports: SHA-1, six digits
//! and 30 seconds.

use jiff::Timestamp;
use totp_rs::{Builder, Totp};
use uuid::Uuid;
use zeroize::Zeroizing;

use crate::{Error, Result, secret, vault::Vault};

/// RFC 4226 section 4 recommends 160 bits.
const SECRET_BYTES: usize = 20;
/// The codes of one step before and after the present one count too (RFC 6238 section 5.2).
const SKEW_STEPS: u16 = 1;
const ISSUER: &str = "Jargate";

pub(super) struct Authenticator(Totp);

/// What an administrator's secret is sealed under.
fn label(administrator_id: Uuid) -> String {
    format!("second factor {administrator_id}")
}

pub(super) fn new_sealed_secret(vault: &Vault, administrator_id: Uuid) -> Result<String> {
    vault.seal(&label(administrator_id), &*Zeroizing::new(secret::random::<SECRET_BYTES>()?))
}

impl Authenticator {
    pub(super) fn unseal(vault: &Vault, administrator_id: Uuid, sealed_secret: &str) -> Result<Self> {
        Self::new(&vault.unseal(&label(administrator_id), sealed_secret)?)
    }

    fn new(secret: &[u8]) -> Result<Self> {
        let totp = Builder::new().with_secret(secret).with_skew(SKEW_STEPS).build();
        totp.map(Self).map_err(|cause| Error::internal(cause.to_string()))
    }

    /// The time step that `code` belongs to, if it is valid at `now`. Apps show a code with a space in it.
    pub(super) fn step_of(&self, code: &str, now: Timestamp) -> Option<i64> {
        let code: String = code.split_whitespace().collect();
        self.0.check(&code, now.as_second().try_into().ok()?)?.try_into().ok()
    }

    /// The secret in base32, for typing it into an app.
    pub(super) fn key(&self) -> String {
        self.0.secret().to_base32()
    }

    /// The `otpauth` URI that apps read from a QR code.
    pub(super) fn uri(&self, account: &str) -> Result<String> {
        // A colon separates the issuer from the account.
        let builder = Builder::new().with_issuer(Some(ISSUER)).with_account_name(account.replace(':', " "));
        let uri = builder.with_secret(self.0.secret().as_bytes()).build().and_then(|totp| totp.to_url());
        uri.map_err(|cause| Error::internal(cause.to_string()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn example() -> Authenticator {
        Authenticator::new(b"12345678901234567890").unwrap()
    }

    fn step_of(code: &str, second: i64) -> Option<i64> {
        example().step_of(code, Timestamp::from_second(second).unwrap())
    }

    /// Appendix B has eight digits, of which six-digit codes are the last six.
    #[test]
    fn the_sha1_examples_of_rfc_6238_are_accepted() {
        for (second, step, code) in [
            (59, 0x1, "94287082"),
            (1_111_111_109, 0x23523EC, "07081804"),
            (1_111_111_111, 0x23523ED, "14050471"),
            (1_234_567_890, 0x273EF07, "89005924"),
            (2_000_000_000, 0x3F940AA, "69279037"),
            (20_000_000_000, 0x27BC86AA, "65353130"),
        ] {
            assert_eq!(step_of(&code[2..], second), Some(step), "{second}");
        }
    }

    #[test]
    fn a_clock_may_be_one_step_off() {
        let accepted = [-31, -30, 59, 60].map(|offset| step_of("005 924", 1_234_567_890 + offset).is_some());
        assert_eq!(accepted, [false, true, true, false]);
    }

    #[test]
    fn only_six_digits_are_a_code() {
        for code in ["", "5924", "+05924", "89005924", "00592é"] {
            assert_eq!(step_of(code, 1_234_567_890), None, "{code}");
        }
    }

    #[test]
    fn a_name_cannot_add_to_the_uri() {
        assert_eq!(
            example().uri("a:b?secret=c").unwrap(),
            "otpauth://totp/Jargate:a%20b%3Fsecret%3Dc?secret=GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ&issuer=Jargate"
        );
    }
}
