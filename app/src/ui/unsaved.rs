//! A form that was posted without a session, to be shown again after signing in.

use serde::{Deserialize, Serialize};

/// It holds no password, secret or private key. The `Form` that posts to `address` fills its controls from it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct UnsavedForm {
    /// The path and query of the page that shows it.
    pub address: String,
    pub fields: Vec<(String, String)>,
    /// The fields that were filled in and not kept, each with the message that says so.
    pub omitted: Vec<(String, String)>,
}

impl UnsavedForm {
    pub(super) fn belongs_to(&self, action: &str) -> bool {
        action.split('?').next() == self.address.split('?').next()
    }

    pub(super) fn value(&self, name: &str) -> Option<String> {
        self.fields.iter().find(|(field, _)| field == name).map(|(_, value)| value.clone())
    }

    pub(super) fn is_chosen(&self, name: &str, choice: &str) -> bool {
        self.fields.iter().any(|(field, value)| field == name && value == choice)
    }
}
