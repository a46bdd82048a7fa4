//! The fields of a posted form, URL-encoded or multipart.

use std::str::FromStr;

use axum::{
    body::Bytes,
    extract::{DefaultBodyLimit, FromRequest, Multipart, RawForm, Request, multipart::MultipartError},
    http::{StatusCode, header},
};

/// Far above the largest key file, so that one that is too large gets an error beside its field. The server's own limit
/// for the route applies first.
const MAX_BODY_BYTES: usize = 16 * 1024 * 1024;
/// A field takes far more memory than the two bytes that it needs in a body, and anyone can post a form.
const MAX_FIELDS: usize = 10_000;

/// Names and values as the browser sent them. A field that is absent reads as empty.
pub struct PostedForm(pub(super) Vec<Field>);

pub(super) struct Field {
    pub(super) name: String,
    pub(super) value: Bytes,
    pub(super) is_file: bool,
}

impl PostedForm {
    pub fn bytes(&self, name: &str) -> &[u8] {
        self.values(name).next().unwrap_or_default()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(self.bytes(name)).into_owned()
    }

    pub fn optional(&self, name: &str) -> Option<String> {
        Some(self.text(name)).filter(|text| !text.trim().is_empty())
    }

    /// Whether a check box is ticked.
    pub fn flag(&self, name: &str) -> bool {
        !self.bytes(name).is_empty()
    }

    /// The lines of a text area that are not empty.
    pub fn lines(&self, name: &str) -> Vec<String> {
        self.text(name).lines().map(str::trim).filter(|line| !line.is_empty()).map(String::from).collect()
    }

    /// The ticked boxes of a group. A value that the form never offered is left out.
    pub fn choices<T: FromStr>(&self, name: &str) -> Vec<T> {
        self.values(name).filter_map(|value| str::from_utf8(value).ok()?.parse().ok()).collect()
    }

    pub fn choice<T: FromStr>(&self, name: &str) -> Option<T> {
        self.choices(name).into_iter().next()
    }

    /// The values of the fields whose names start with `prefix`, in the order of the form.
    pub fn values_by_prefix(&self, prefix: &str) -> impl Iterator<Item = &str> {
        let fields = self.0.iter().filter(move |field| field.name.starts_with(prefix));
        fields.filter_map(|field| str::from_utf8(&field.value).ok())
    }

    fn values(&self, name: &str) -> impl Iterator<Item = &[u8]> {
        self.0.iter().filter(move |field| field.name == name).map(|field| field.value.as_ref())
    }
}

impl<S: Send + Sync> FromRequest<S> for PostedForm {
    type Rejection = StatusCode;

    async fn from_request(mut request: Request, state: &S) -> Result<Self, StatusCode> {
        DefaultBodyLimit::max(MAX_BODY_BYTES).apply(&mut request);
        let content_type = request.headers().get(header::CONTENT_TYPE);
        let is_multipart = content_type.is_some_and(|value| value.as_bytes().starts_with(b"multipart/"));
        let form = if is_multipart {
            let multipart = Multipart::from_request(request, state).await.map_err(|error| error.status())?;
            read_multipart(multipart).await.map_err(|error| error.status())?
        } else {
            let RawForm(body) = RawForm::from_request(request, state).await.map_err(|error| error.status())?;
            form_urlencoded::parse(&body).into_owned().take(MAX_FIELDS + 1).collect()
        };
        if form.0.len() > MAX_FIELDS { Err(StatusCode::PAYLOAD_TOO_LARGE) } else { Ok(form) }
    }
}

/// Stops at the first field past [`MAX_FIELDS`].
async fn read_multipart(mut multipart: Multipart) -> Result<PostedForm, MultipartError> {
    let mut fields = Vec::new();
    while fields.len() <= MAX_FIELDS
        && let Some(field) = multipart.next_field().await?
    {
        let (name, is_file) = (field.name().unwrap_or_default().to_owned(), field.file_name().is_some());
        fields.push(Field { name, is_file, value: field.bytes().await? });
    }
    Ok(PostedForm(fields))
}

impl FromIterator<(String, String)> for PostedForm {
    fn from_iter<I: IntoIterator<Item = (String, String)>>(fields: I) -> Self {
        Self(fields.into_iter().map(|(name, value)| Field { name, value: value.into(), is_file: false }).collect())
    }
}

#[cfg(test)]
impl<const N: usize> From<[(&str, &str); N]> for PostedForm {
    fn from(fields: [(&str, &str); N]) -> Self {
        fields.into_iter().map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
    }
}
