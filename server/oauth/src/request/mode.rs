//! The values of `response_mode`.

use crate::{Fault, text};

/// How the answer travels to the client.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ResponseMode {
    pub(super) form_post: bool,
    /// As one signed JWT (JARM section 2.3).
    pub(super) signed: bool,
}

impl ResponseMode {
    pub(super) fn parse(name: &str) -> Result<Self, Fault> {
        let (form_post, signed) = match name {
            "query" => (false, false),
            "form_post" => (true, false),
            "jwt" | "query.jwt" => (false, true),
            "form_post.jwt" => (true, true),
            other => return Err(Fault::UnsupportedResponseMode { actual: text::quote(other) }),
        };
        Ok(Self { form_post, signed })
    }
}
