//! A provider's response to a sign-in that began in the console.
//!
//! A provider has one redirect URI, under `/oauth`. The console's cookies may not reach it, so it passes these on.

use jargate_oauth::Parameters;
use jargate_service::SignInPurpose;
use serde::Deserialize;

use super::paths;

/// The console's address for the `query` that the provider `id` sent, unless that answers a user's sign-in to a client.
pub fn provider_callback_url(purpose: SignInPurpose, id: &str, query: &str) -> Option<String> {
    let path = match purpose {
        SignInPurpose::Client => return None,
        SignInPurpose::Console => paths::PROVIDER_SIGN_IN,
        SignInPurpose::Test => paths::TEST_PROVIDER,
    };
    Some(paths::with_query(path, &[("id", id), ("response", query)]))
}

/// The query of [`provider_callback_url`].
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct ProviderCallback {
    pub(crate) id: String,
    response: Option<String>,
}

impl ProviderCallback {
    pub(crate) fn response(&self) -> Option<Parameters> {
        self.response.as_deref().map(str::as_bytes).map(Parameters::parse)
    }
}
