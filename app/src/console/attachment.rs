//! Answering with a file to download.

use axum::{body::Body, http::header, response::IntoResponse};

/// `name` may hold an id, with quotation marks and slashes. All but its letters, digits and extension become `-`.
pub(crate) fn attachment(media_type: &str, name: &str, body: Body) -> impl IntoResponse + use<> {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, "txt"));
    let stem = stem.replace(|character: char| !character.is_ascii_alphanumeric(), "-");
    let disposition = format!("attachment; filename=\"{stem}.{extension}\"");
    ([(header::CONTENT_TYPE, media_type.to_owned()), (header::CONTENT_DISPOSITION, disposition)], body)
}
