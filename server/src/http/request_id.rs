//! The id that ties a response to its log lines.

use std::{
    fmt,
    hash::{BuildHasher, RandomState},
    sync::{
        LazyLock,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use axum::{
    body::{Body, HttpBody},
    extract::Request,
    http::{HeaderName, HeaderValue},
    response::Response,
};
use futures_util::{StreamExt, stream};
use tracing::{Instrument, Span};

const X_REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");

tokio::task_local! {
    static CURRENT: RequestId;
}

#[derive(Clone, Copy)]
pub(super) struct RequestId(u64);

impl RequestId {
    /// A keyed hash of a counter. It needs no system call, differs between replicas, and hides the traffic's volume.
    fn new() -> Self {
        static KEY: LazyLock<RandomState> = LazyLock::new(RandomState::new);
        static COUNTER: AtomicU64 = AtomicU64::new(0);
        Self(KEY.hash_one(COUNTER.fetch_add(1, Relaxed)))
    }

    /// The id of the request that this task is handling.
    pub(super) fn current() -> Option<Self> {
        CURRENT.try_with(|id| *id).ok()
    }
}

impl fmt::Display for RequestId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:016x}", self.0)
    }
}

/// Handles a request under a new id, in a span that has it. The id replaces any that the caller sent, and the console
/// reads it from the request's header.
pub(super) async fn scope<F: Future<Output = Response>>(
    mut request: Request,
    handle: impl FnOnce(Request) -> F,
) -> Response {
    let id = RequestId::new();
    let text = id.to_string();
    // At this level the span exists whatever `--log-level` is.
    let span = tracing::error_span!("request", request_id = %text);
    let header = HeaderValue::try_from(text).unwrap_or(HeaderValue::from_static(""));
    request.headers_mut().insert(X_REQUEST_ID, header.clone());
    let mut response = CURRENT.scope(id, handle(request)).instrument(span.clone()).await;
    response.headers_mut().insert(X_REQUEST_ID, header);
    response.map(|body| in_span(body, span))
}

/// A streamed body is produced after its handler has returned, and may log too.
fn in_span(body: Body, span: Span) -> Body {
    if body.size_hint().exact().is_some() {
        return body;
    }
    let mut chunks = body.into_data_stream();
    Body::from_stream(stream::poll_fn(move |context| span.in_scope(|| chunks.poll_next_unpin(context))))
}
