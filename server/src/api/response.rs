//! Parts that the responses of several resources share.

use axum::http::{HeaderName, header};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use utoipa::ToSchema;

/// The most items on a page of a list.
pub(super) const PAGE_SIZE: u64 = 100;

/// A page of a list.
#[derive(Serialize, ToSchema)]
pub(super) struct Page<T> {
    pub(super) result: Vec<T>,
}

/// The `Location` of something new in the collection at `path`.
pub(super) fn location(path: &str, id: &str) -> [(HeaderName, String); 1] {
    const SEGMENT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');
    [(header::LOCATION, format!("{path}/{}", utf8_percent_encode(id, SEGMENT)))]
}
