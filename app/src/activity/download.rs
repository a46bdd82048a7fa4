//! The log and its evidence, as files.

use axum::{
    body::Body,
    extract::{Path, Query},
    response::IntoResponse,
};
use futures_util::stream;
use jargate_service::{ActivityFilter, Error, Evidence};
use serde_json::json;

use crate::console::{ConsoleSession, PageError, attachment};

/// An error on the way breaks the connection, so that a part of the log is never taken for the whole.
pub(super) async fn events(
    session: ConsoleSession,
    Query(filter): Query<ActivityFilter>,
) -> Result<impl IntoResponse, PageError> {
    let export = session.service.activity().export(&session.actor, &filter).await?;
    let pieces = stream::try_unfold(export, |mut export| async {
        let lines = export.next_lines().await.inspect_err(Error::log);
        lines.map(|lines| lines.map(|lines| (lines, export)))
    });
    let name = format!("jargate-events-{}.jsonl", session.service.now().strftime("%Y%m%d-%H%M%S"));
    Ok(attachment("application/jsonl", &name, Body::from_stream(pieces)))
}

pub(super) async fn evidence(session: ConsoleSession, Path(id): Path<String>) -> Result<impl IntoResponse, PageError> {
    let event = session.service.event(&session.actor, &id).await?;
    let evidence = Evidence::of(&event).ok_or(Error::NotFound("evidence"))?;
    let name = format!("evidence-{}.json", evidence.event_identifier);
    Ok(attachment("application/json", &name, format!("{:#}\n", json!(evidence)).into()))
}
