//! Who is looking at a page.

use jargate_service::Role;
use leptos::prelude::*;

/// What pages may know about the signed-in administrator. It is in the Leptos context of every guarded page.
#[derive(Clone, Debug)]
pub(crate) struct Viewer {
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) may_write: bool,
}

/// Whether the page should offer controls that change something.
pub(crate) fn may_write() -> bool {
    with_context(|viewer: &Viewer| viewer.may_write).unwrap_or(false)
}
