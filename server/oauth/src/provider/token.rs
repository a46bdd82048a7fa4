//! A provider's token response (OpenID Connect Core section 3.1.3.3).

use jargate_jose::parse_json_object;
use serde_json::Value;

use super::fault::ProviderFault;

const WHAT: &str = "token response";

/// The tokens that a sign-in needs. Neither is stored. It has no `Debug`, as they are secrets.
pub struct ProviderTokens {
    pub id_token: String,
    pub access_token: Option<String>,
}

impl ProviderTokens {
    /// Reads a response of any status, as not every provider sends its errors with 400.
    pub fn parse(body: &[u8]) -> Result<Self, ProviderFault> {
        let response = parse_json_object(body).map_err(|cause| ProviderFault::invalid(WHAT, cause))?;
        let text = |name: &str| response.get(name).and_then(Value::as_str).filter(|text| !text.is_empty());
        if let Some(error) = text("error") {
            let (error, description) = ProviderFault::error_text(error, text("error_description"));
            return Err(ProviderFault::TokenError { error, description });
        }
        let no_id_token = || ProviderFault::invalid(WHAT, "it has no id_token; allow the scope openid at the provider");
        Ok(Self {
            id_token: text("id_token").ok_or_else(no_id_token)?.to_owned(),
            access_token: text("access_token").map(str::to_owned),
        })
    }
}
