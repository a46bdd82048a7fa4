//! When a console session ends, however its administrator signed in.

use jiff::{SignedDuration, Timestamp};

const IDLE_LIMIT: SignedDuration = SignedDuration::from_hours(1);
const ABSOLUTE_LIMIT: SignedDuration = SignedDuration::from_hours(12);
/// A session is extended in steps of at least this, so that most pages write nothing.
const EXTENSION_STEP: SignedDuration = SignedDuration::from_mins(1);

/// The end of a session that starts `now`.
pub(crate) fn first(now: Timestamp) -> Timestamp {
    now + IDLE_LIMIT
}

/// The new end of a session that is used `now`, if it is worth storing.
pub(crate) fn extended(started_at: Timestamp, expires_at: Timestamp, now: Timestamp) -> Option<Timestamp> {
    Some((now + IDLE_LIMIT).min(started_at + ABSOLUTE_LIMIT)).filter(|end| *end >= expires_at + EXTENSION_STEP)
}
