//! A client's JWKS host, on loopback.

use std::sync::{Arc, Mutex};

use axum::{Router, http::StatusCode, routing::get};
use tokio::net::TcpListener;

use super::*;

pub(crate) struct KeyHost {
    pub(crate) uri: String,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    status: StatusCode,
    header: Option<[(&'static str, String); 1]>,
    body: Vec<u8>,
    fetches: usize,
}

pub(crate) fn key_set(keys: &[&TestKey]) -> String {
    json!({"keys": keys.iter().map(|key| key.jwk()).collect::<Vec<_>>()}).to_string()
}

impl KeyHost {
    /// Serves `keys` until the test ends.
    pub(crate) async fn start(keys: &[&TestKey]) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let host = Self { uri: format!("http://{}/keys", listener.local_addr().unwrap()), state: Arc::default() };
        host.publish(keys);
        let state = host.state.clone();
        let answer = move || {
            let mut state = state.lock().unwrap();
            state.fetches += 1;
            std::future::ready((state.status, state.header.clone(), state.body.clone()))
        };
        tokio::spawn(axum::serve(listener, Router::new().route("/keys", get(answer))).into_future());
        host
    }

    pub(crate) fn publish(&self, keys: &[&TestKey]) {
        self.answer(200, key_set(keys));
    }

    pub(crate) fn answer(&self, status: u16, body: impl Into<Vec<u8>>) {
        let mut state = self.state.lock().unwrap();
        (state.status, state.body) = (status.try_into().unwrap(), body.into());
    }

    pub(crate) fn set_header(&self, name: &'static str, value: &str) {
        self.state.lock().unwrap().header = Some([(name, value.to_owned())]);
    }

    pub(crate) fn fetches(&self) -> usize {
        self.state.lock().unwrap().fetches
    }
}
