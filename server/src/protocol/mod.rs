//! The OAuth 2.0 and OpenID Connect endpoints.

mod authorize;
mod cookies;
mod error;
mod form;
mod logout;
mod metadata;
mod par;
mod provider;
mod token;
mod user_agent;
mod userinfo;

use std::time::Duration;

use axum::{
    Router,
    http::{Method, header},
    middleware::from_fn_with_state,
    routing::{get, post},
};
use tower_http::cors::{AllowHeaders, Any, CorsLayer};

use crate::http::{AppState, csrf};

pub(crate) fn router(app: &AppState) -> Router<AppState> {
    let authorize = get(authorize::authorize).post(authorize::authorize);
    let for_browsers = Router::new()
        .route("/oauth/v1/authorize", authorize.clone())
        .route("/oauth/authorize", authorize)
        .route("/oauth/v1/idps/{id}/callback", get(provider::callback))
        .route("/oauth/v1/logout", get(logout::get).post(logout::post))
        .route(logout::RESUME_PATH, get(logout::resume));

    let own_forms = Router::new()
        .route("/oauth/v1/sign-in", post(authorize::sign_in))
        .route("/oauth/v1/consent", post(authorize::consent))
        .route("/oauth/v1/logout/confirm", post(logout::confirm))
        .route_layer(from_fn_with_state(app.clone(), csrf::guard));

    let for_clients = Router::new()
        .route("/oauth/.well-known/openid-configuration", get(metadata::discovery))
        .route("/.well-known/oauth-authorization-server/oauth", get(metadata::discovery))
        .route("/oauth/v1/keys", get(metadata::keys))
        .route("/oauth/v1/par", post(par::push))
        .route("/oauth/v1/token", post(token::token))
        .route("/oauth/token", post(token::token))
        .route("/oauth/v1/revoke", post(token::revoke))
        .route("/oauth/revoke", post(token::revoke))
        .route("/oauth/v1/userinfo", get(userinfo::userinfo).post(userinfo::userinfo))
        .layer(any_origin());

    for_browsers.merge(own_forms).merge(for_clients).route("/oauth/v1/introspect", post(token::introspect))
}

/// These endpoints read no cookie, so a page from any origin can do no more with them than its author could.
fn any_origin() -> CorsLayer {
    CorsLayer::new()
        .allow_origin(Any)
        .allow_methods([Method::GET, Method::POST])
        // A wildcard would not cover `Authorization`.
        .allow_headers(AllowHeaders::mirror_request())
        .expose_headers([header::WWW_AUTHENTICATE])
        .max_age(Duration::from_secs(3600))
}
