//! Inspecting a refused object of which the activity log kept only the start.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use jargate_jose::parse_json_object;
use serde::Deserialize;
use strum::VariantNames;

use super::{
    check::Check,
    decryption::decode_header,
    report::{CheckReport, Report},
};
use crate::{ErrorCode, Fault};

const NEEDS_WHOLE_OBJECT: &str = "This check needs the whole object, and the log kept only its start";

/// What the endpoint found when it had the whole object.
#[derive(Clone, Debug, Deserialize)]
pub struct RecordedRefusal {
    error: String,
    check: Check,
    description: String,
    advice: Option<String>,
}

/// Makes a well-formed object from the `start` of one: its header and its complete claims, with no signature and no
/// ciphertext. It can never be accepted. Text without a whole header is returned as it is.
pub fn repair_truncated(start: &str) -> String {
    let Some((header, rest)) = start.split_once('.') else { return start.to_owned() };
    if decode_header(header).is_some_and(|header| header.contains_key("enc")) {
        return format!("{header}....");
    }
    let payload = match rest.split_once('.') {
        Some((whole, _)) => whole.to_owned(),
        None => BASE64_URL_SAFE_NO_PAD.encode(complete_members(rest.as_bytes())),
    };
    format!("{header}.{payload}.")
}

/// The JSON object in `encoded`, up to the last member that is whole.
fn complete_members(encoded: &[u8]) -> Vec<u8> {
    let whole_groups = encoded.get(..encoded.len() / 4 * 4).unwrap_or_default();
    let json = BASE64_URL_SAFE_NO_PAD.decode(whole_groups).unwrap_or_default();
    // Closing it at a comma inside a string or a nested value gives invalid JSON.
    let commas = json.iter().enumerate().rev().filter(|(_, byte)| **byte == b',');
    let mut candidates = commas.filter_map(|(index, _)| Some([json.get(..index)?, b"}"].concat()));
    candidates.find(|candidate| parse_json_object(candidate).is_ok()).unwrap_or_else(|| b"{}".to_vec())
}

impl Report {
    /// Corrects the report on what [`repair_truncated`] made. A check that depends on the missing part is skipped,
    /// and the one that refused the request, for `reason`, says what it said then.
    pub fn for_truncated(mut self, reason: &str, refusal: &RecordedRefusal) -> Self {
        let static_name = |names: &[&'static str], name: &str| names.iter().copied().find(|known| *known == name);
        let correct = |report: &CheckReport| match report.id {
            id if id == refusal.check => {
                let reason = static_name(Fault::VARIANTS, reason);
                CheckReport::failed(id, reason, &refusal.description, refusal.advice.clone())
            }
            _ if self.holds_for_whole_object(report) => report.clone(),
            id => CheckReport::skipped(id, NEEDS_WHOLE_OBJECT),
        };
        self.checks = self.checks.iter().map(correct).collect();
        self.error = static_name(ErrorCode::VARIANTS, &refusal.error);
        self.accepted = false;
        self
    }

    fn holds_for_whole_object(&self, report: &CheckReport) -> bool {
        let has = |claim| self.claims.as_ref().is_some_and(|claims| claims.contains_key(claim));
        let missing = [Fault::StrictClaimMissing { claim: "" }, Fault::ProfileClaimMissing { claim: "" }];
        let is_claim_missing = missing.iter().any(|fault| report.reason == Some(fault.reason()));
        match report.id {
            Check::Client => true,
            Check::Decryption | Check::Algorithm | Check::Key => self.header.is_some(),
            Check::Format | Check::Signature | Check::Parameters => false,
            Check::Expiry => has("exp") && !is_claim_missing,
            Check::Issuer => has("iss"),
            Check::Audience => has("aud"),
            Check::RedirectUri => has("redirect_uri"),
            Check::Scope => has("scope"),
            Check::Pkce => has("code_challenge") && has("code_challenge_method"),
        }
    }
}
