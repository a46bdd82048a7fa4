//! The page that a handler returns.

use std::sync::{Arc, Mutex};

use axum::{
    Extension,
    http::StatusCode,
    response::{IntoResponse, Response},
};
use leptos::prelude::*;

/// A page's own content. The `render` middleware puts the shell around it.
#[derive(Clone)]
pub(crate) struct Page {
    pub(super) title: String,
    status: StatusCode,
    pub(super) has_forms_to_providers: bool,
    // A response's extensions must be `Clone` and `Sync`, and a view is built once.
    content: Arc<Mutex<Option<Children>>>,
}

impl Page {
    /// `content` runs later, inside Leptos, where components find their context.
    pub(crate) fn new<V: IntoView + 'static>(
        title: impl Into<String>,
        content: impl FnOnce() -> V + Send + 'static,
    ) -> Self {
        let content: Children = Box::new(move || content().into_any());
        Self {
            title: title.into(),
            status: StatusCode::OK,
            has_forms_to_providers: false,
            content: Arc::new(Mutex::new(Some(content))),
        }
    }

    pub(crate) fn status(self, status: StatusCode) -> Self {
        Self { status, ..self }
    }

    /// For a page with a form that is answered with a redirect to an identity provider.
    pub(crate) fn with_forms_to_providers(self) -> Self {
        Self { has_forms_to_providers: true, ..self }
    }

    pub(super) fn content(&self) -> Option<AnyView> {
        let content = self.content.lock().ok()?.take()?;
        Some(content())
    }
}

impl IntoResponse for Page {
    fn into_response(self) -> Response {
        (self.status, Extension(self)).into_response()
    }
}
