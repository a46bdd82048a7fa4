//! The fields of a multipart form.

use std::str::FromStr;

use axum::{
    body::Bytes,
    extract::{FromRequest, Multipart, Request},
    http::StatusCode,
};

/// Names and values as the browser sent them. A field that is absent reads as empty.
#[derive(Default)]
pub struct PostedForm(Vec<(String, Bytes)>);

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

    fn values(&self, name: &str) -> impl Iterator<Item = &[u8]> {
        self.0.iter().filter(move |(field, _)| field == name).map(|(_, value)| value.as_ref())
    }
}

impl<S: Send + Sync> FromRequest<S> for PostedForm {
    type Rejection = StatusCode;

    async fn from_request(request: Request, state: &S) -> Result<Self, StatusCode> {
        let mut form = Multipart::from_request(request, state).await.map_err(|error| error.status())?;
        let mut posted = Self::default();
        while let Some(field) = form.next_field().await.map_err(|error| error.status())? {
            let name = field.name().unwrap_or_default().to_owned();
            posted.0.push((name, field.bytes().await.map_err(|error| error.status())?));
        }
        Ok(posted)
    }
}

#[cfg(test)]
impl<const N: usize> From<[(&str, &str); N]> for PostedForm {
    fn from(fields: [(&str, &str); N]) -> Self {
        Self(fields.map(|(name, value)| (name.to_owned(), Bytes::from(value.to_owned()))).into())
    }
}
