//! Reading a request's body whole, within its route's limit.

use std::time::Duration;

use axum::{
    body::{Body, HttpBody},
    extract::{DefaultBodyLimit, MatchedPath, Request},
    http::StatusCode,
};
use http_body_util::BodyExt;
use tokio::{sync::SemaphorePermit, time::timeout};

use super::{
    budget::{ReadBudget, SLOT_BYTES, SMALL_REQUEST_BYTES},
    error::HttpError,
};

/// Of a body over its limit, this much is read and discarded. A peer that is cut off while sending never sees the 413.
const MAX_DISCARDED_BYTES: usize = 16 * 1024 * 1024;
const BODY_TIMEOUT: Duration = Duration::from_secs(15);

const TIMED_OUT: HttpError =
    HttpError::bad_request(StatusCode::REQUEST_TIMEOUT, "The request's body did not arrive in time");
const UNREADABLE: HttpError = HttpError::bad_request(StatusCode::BAD_REQUEST, "The request's body could not be read");

#[derive(Clone, Copy)]
struct BodyLimit {
    bytes: usize,
    description: &'static str,
}

impl BodyLimit {
    const DEFAULT: Self = Self { bytes: 256 * 1024, description: "The request's body is larger than 256 KiB" };
    const UPLOAD: Self = Self { bytes: 8 * 1024 * 1024, description: "The request's body is larger than 8 MiB" };

    fn of(request: &Request, upload_routes: &[&str]) -> Self {
        let route = request.extensions().get::<MatchedPath>();
        if route.is_some_and(|route| upload_routes.contains(&route.as_str())) { Self::UPLOAD } else { Self::DEFAULT }
    }
}

/// Replaces the body by a copy in memory. Returns the further slots that the copy takes, to keep until the response.
pub(super) async fn buffer<'a>(
    request: &mut Request,
    upload_routes: &[&str],
    budget: Option<&'a ReadBudget>,
) -> Result<Vec<SemaphorePermit<'a>>, HttpError> {
    if request.body().is_end_stream() {
        return Ok(Vec::new());
    }
    let limit = BodyLimit::of(request, upload_routes);
    let (bytes, slots) =
        timeout(BODY_TIMEOUT, read(request.body_mut(), limit, budget)).await.map_err(|_| TIMED_OUT)??;
    *request.body_mut() = bytes.into();
    // axum's extractors have a limit of their own.
    DefaultBodyLimit::disable().apply(request);
    Ok(slots)
}

async fn read<'a>(
    body: &mut Body,
    limit: BodyLimit,
    budget: Option<&'a ReadBudget>,
) -> Result<(Vec<u8>, Vec<SemaphorePermit<'a>>), HttpError> {
    if let Some(budget) = budget
        && body.size_hint().lower() > SMALL_REQUEST_BYTES as u64
    {
        budget.wait_for_slot().await;
    }
    let (mut bytes, mut slots, mut length) = (Vec::new(), Vec::new(), 0);
    while length <= MAX_DISCARDED_BYTES
        && let Some(frame) = body.frame().await
    {
        let data = frame.map_err(|_| UNREADABLE)?.into_data().unwrap_or_default();
        length += data.len();
        if length > limit.bytes {
            continue;
        }
        if let Some(budget) = budget
            && length > (1 + slots.len()) * SLOT_BYTES
        {
            slots.extend(budget.acquire_slot().await);
        }
        // A vector that doubles could take twice its slots.
        let capacity = if length > SMALL_REQUEST_BYTES { length.next_multiple_of(SLOT_BYTES) } else { length };
        bytes.reserve_exact(capacity - bytes.len());
        bytes.extend_from_slice(&data);
    }
    if length > limit.bytes {
        return Err(HttpError::bad_request(StatusCode::PAYLOAD_TOO_LARGE, limit.description));
    }
    Ok((bytes, slots))
}
