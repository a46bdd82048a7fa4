//! Answering with a file to download.

use axum::{body::Body, http::header, response::IntoResponse};

pub(crate) fn attachment(media_type: &str, name: &str, body: Body) -> impl IntoResponse + use<> {
    let disposition = format!("attachment; filename=\"{name}\"");
    ([(header::CONTENT_TYPE, media_type.to_owned()), (header::CONTENT_DISPOSITION, disposition)], body)
}
