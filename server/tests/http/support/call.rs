//! One request and its answer.

use std::{net::SocketAddr, pin::Pin};

use axum::{
    Router,
    body::{Body, to_bytes},
    extract::ConnectInfo,
    http::{HeaderMap, Request, request::Builder},
};
use base64::{Engine, prelude::BASE64_STANDARD};
use tower::ServiceExt;

use super::*;

/// A request, which is sent when it is awaited.
#[must_use]
pub(crate) struct Call {
    router: Router,
    request: Builder,
    body: String,
}

#[derive(Debug)]
pub(crate) struct Reply {
    pub(crate) status: u16,
    pub(crate) headers: HeaderMap,
    pub(crate) body: String,
}

impl Call {
    pub(super) fn new(router: Router, method: &str, target: &str) -> Self {
        Self { router, request: Request::builder().method(method).uri(target), body: String::new() }.peer("192.0.2.1")
    }

    /// The address that the request seems to come from. No socket is involved.
    pub(crate) fn peer(self, address: &str) -> Self {
        Self { request: self.request.extension(ConnectInfo(SocketAddr::new(address.parse().unwrap(), 1))), ..self }
    }

    /// Sets a header, in place of any earlier one.
    pub(crate) fn header(mut self, name: &'static str, value: &str) -> Self {
        self.request.headers_mut().unwrap().insert(name, value.as_bytes().try_into().unwrap());
        self
    }

    pub(crate) fn basic(self, id: &str, secret: &str) -> Self {
        self.header("authorization", &format!("Basic {}", BASE64_STANDARD.encode(format!("{id}:{secret}"))))
    }

    pub(crate) fn body(self, content_type: &str, body: String) -> Self {
        Self { body, ..self.header("content-type", content_type) }
    }

    pub(crate) fn form(self, fields: Value) -> Self {
        self.body("application/x-www-form-urlencoded", encode(&fields))
    }

    pub(crate) fn json(self, body: Value) -> Self {
        self.body("application/json", body.to_string())
    }
}

impl IntoFuture for Call {
    type Output = Reply;
    type IntoFuture = Pin<Box<dyn Future<Output = Reply> + Send>>;

    fn into_future(self) -> Self::IntoFuture {
        Box::pin(async {
            let request = self.request.body(Body::from(self.body)).unwrap();
            let (head, body) = self.router.oneshot(request).await.unwrap().into_parts();
            let body = String::from_utf8(to_bytes(body, usize::MAX).await.unwrap().into()).unwrap();
            Reply { status: head.status.as_u16(), headers: head.headers, body }
        })
    }
}

/// Sends all calls at once.
pub(crate) async fn together(calls: impl IntoIterator<Item = Call>) -> Vec<Reply> {
    calls.into_iter().map(Call::into_future).collect::<tokio::task::JoinSet<_>>().join_all().await
}

impl Reply {
    #[track_caller]
    pub(crate) fn assert_status(&self, status: u16) -> &Self {
        assert_eq!(self.status, status, "{self:?}");
        self
    }

    /// Asserts an error in JSON.
    #[track_caller]
    pub(crate) fn assert_error(&self, status: u16, error: &str) -> &Self {
        assert_has(&self.assert_status(status).json(), json!({"error": error}));
        self
    }

    /// Asserts the page for a refusal with this reason code.
    #[track_caller]
    pub(crate) fn assert_refused(&self, reason: &str) {
        assert!(self.assert_status(400).body.contains(&format!("<code>{reason}</code>")), "{reason}: {self:?}");
    }

    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_else(|_| panic!("no JSON: {self:?}"))
    }

    /// The JSON of a 200.
    #[track_caller]
    pub(crate) fn ok(&self) -> Value {
        self.assert_status(200).json()
    }

    /// Empty if there is none.
    pub(crate) fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    pub(crate) fn cookies(&self) -> impl Iterator<Item = &str> {
        self.headers.get_all("set-cookie").iter().map(|line| line.to_str().unwrap())
    }

    /// The parameters of a redirect to the client.
    #[track_caller]
    pub(crate) fn callback(&self) -> Value {
        let query = self.assert_status(303).header("location").strip_prefix(&format!("{CALLBACK}?")).unwrap();
        form_urlencoded::parse(query.as_bytes()).into_owned().collect()
    }

    /// Where the page's first form posts to.
    pub(crate) fn action(&self) -> Option<&str> {
        attribute(self.body.split_once("<form")?.1, "action")
    }

    /// The value of an input, as it stands in the HTML.
    #[track_caller]
    pub(crate) fn field(&self, name: &str) -> &str {
        let input = self.body.split("<input").skip(1).find(|input| attribute(input, "name") == Some(name));
        attribute(input.unwrap_or_else(|| panic!("no field {name}: {self:?}")), "value").unwrap_or_default()
    }

    pub(crate) fn asks_to_sign_in(&self) -> bool {
        self.action() == Some(SIGN_IN)
    }

    pub(crate) fn asks_for_consent(&self) -> bool {
        self.action() == Some(CONSENT)
    }
}

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    tag.split('>').next()?.split_once(&format!(" {name}=\""))?.1.split('"').next()
}
