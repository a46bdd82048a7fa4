//! The redirect URI of each identity provider.

use axum::{
    extract::{Path, RawQuery},
    http::HeaderMap,
    response::{IntoResponse, Redirect, Response},
};
use jargate_app::provider_callback_url;
use jargate_service::CallbackState;

use super::{authorize::show, user_agent::BrowserRequest};

pub(super) async fn callback(
    Path(id): Path<String>,
    RawQuery(query): RawQuery,
    headers: HeaderMap,
    BrowserRequest(mut agent, response): BrowserRequest,
) -> Response {
    let state = CallbackState(response.get("state").unwrap_or_default());
    if let Some(url) = provider_callback_url(state.purpose(), &id, &query.unwrap_or_default()) {
        return Redirect::to(&url).into_response();
    }
    agent.choose_browser_id(&headers, |browser| state.is_bound_to(browser));
    show(&agent, agent.app.service.provider_callback(&id, &response, &agent.browser).await)
}
