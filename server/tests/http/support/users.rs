//! The user `alice` in the JSON API.

use super::*;

impl Server {
    pub(crate) fn alice_path(&self) -> String {
        format!("/api/v1/users/{}", self.alice.id)
    }

    pub(crate) fn patch_alice(&self, patch: Value) -> Call {
        self.api("PATCH", &self.alice_path()).json(patch)
    }
}
