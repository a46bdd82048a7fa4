//! The sizes that are accepted.

use std::ops::RangeInclusive;

/// The deepest accepted nesting of JSON. The outer object is level 1.
pub const MAX_JSON_DEPTH: usize = 32;
/// The most keys that one client can have.
pub const MAX_KEYS: usize = 32;
/// The largest accepted key file.
pub const MAX_KEY_FILE_BYTES: usize = 64 * 1024;
/// The largest accepted key set document.
pub const MAX_KEY_SET_BYTES: usize = 256 * 1024;
pub(crate) const RSA_BITS: RangeInclusive<usize> = 2048..=4096;
