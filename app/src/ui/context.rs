//! What components know about the request: who is signed in, and the address of the page.

use axum::http::{Uri, request::Parts};
use jargate_service::Role;
use leptos::prelude::*;

use super::UnsavedForm;

/// What pages may know about the signed-in administrator. It is in the Leptos context of every guarded page.
#[derive(Clone, Debug)]
pub struct Viewer {
    pub name: String,
    pub role: Role,
    pub may_write: bool,
    /// What they posted to this page before they signed in.
    pub unsaved: Option<UnsavedForm>,
}

/// Whether the page should offer controls that change something.
pub fn may_write() -> bool {
    with_context(|viewer: &Viewer| viewer.may_write).unwrap_or(false)
}

/// The address of the page that is being rendered.
pub fn current_uri() -> Uri {
    with_context(|request: &Parts| request.uri.clone()).unwrap_or_default()
}
