//! Identity providers. The one here is a mock with the test's clock, for the faults that a real one does not make.

mod console;
mod faults;
mod host;
mod settings;
mod sign_in;

use crate::support::*;

/// Adds the provider `staff`, for a test that never contacts it.
pub(crate) async fn add_provider(server: &Server) {
    let settings = json!({
        "id": "staff", "name": "Staff", "issuer_uri": "https://idp.example", "client_id": "jargate",
        "client_secret": host::PROVIDER_SECRET,
    });
    server.api("POST", host::PROVIDERS).json(settings).await.assert_status(201);
}
