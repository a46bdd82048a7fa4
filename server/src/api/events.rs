//! The activity log.

use axum::{Json, extract::State};
use jargate_service::{ActivityFilter, Event, EventFilter};
use serde::Serialize;
use utoipa::ToSchema;

use super::{
    error::Result,
    extract::{Query, ReadAccess},
};
use crate::http::AppState;

const DEFAULT_SIZE: u32 = 20;
const MAX_SIZE: u32 = 1000;

/// A page of events, newest first.
#[derive(Serialize, ToSchema)]
pub(super) struct EventPage {
    result_set: Vec<Event>,
    pagination: Pagination,
}

#[derive(Serialize, ToSchema)]
struct Pagination {
    /// How many events match, on all pages.
    total_results: u64,
    offset: u64,
    page_size: u64,
}

/// Search the activity log
#[utoipa::path(
    get, path = "/oauth/api/v1/events", tag = "Events",
    params(
        EventFilter,
        ("outcome" = Option<String>, Query,
            description = "One of accepted, granted, refused, denied, revoked, ended, added, changed and deleted"),
        ("reason" = Option<String>, Query, description = "A reason code, exactly"),
        ("page" = Option<u32>, Query, description = "From 0"),
        ("size" = Option<u32>, Query, description = "20 unless given", minimum = 1, maximum = 1000),
    ),
    responses((status = OK, description = "A page", body = EventPage)),
)]
pub(super) async fn list_events(
    State(app): State<AppState>,
    ReadAccess(actor): ReadAccess,
    mut query: Query,
) -> Result<Json<EventPage>> {
    let page_size = query.number("size", DEFAULT_SIZE, 1..=MAX_SIZE)?;
    let offset = query.number("page", 0, 0..=u32::MAX)? * page_size;
    let filter: ActivityFilter = query.rest()?;
    let result_set = app.service.activity().events(&actor, &filter, offset, page_size).await?;
    let total_results = app.service.activity().count(&actor, &filter).await?;
    Ok(Json(EventPage { result_set, pagination: Pagination { total_results, offset, page_size } }))
}
