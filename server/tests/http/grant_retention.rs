//! The cap on the age of grant events.

use std::sync::Arc;

use jargate_service::{Clock, Config, Options, Service};
use jiff::Timestamp;

use crate::support::*;

struct Later(i64);

impl Clock for Later {
    fn now(&self) -> Timestamp {
        Timestamp::from_second(START + self.0).unwrap()
    }
}

/// Sweeps as a replica with this setting would, and counts the events of grants, revocations and new clients.
async fn left_after(server: &Server, days: Option<u16>, seconds: i64) -> Vec<usize> {
    let mut options = Options::default();
    options.grant_event_days = days;
    let config = Config { clock: Arc::new(Later(seconds)), ..config(&server.database) };
    Service::open_with(config, options).await.unwrap().sweep().await.unwrap();
    let mut counts = Vec::new();
    for kind in ["AUTHZ_REQUEST_GRANT_CREATED", "GRANT_REVOKED", "ADMIN_CLIENT_CREATED"] {
        counts.push(server.events(kind).await.as_array().unwrap().len());
    }
    counts
}

#[tokio::test]
async fn grant_events_are_deleted_only_past_their_cap() {
    let server = Server::with_shop(json!({})).await;
    let code = server.browser().code(&signed(json!({}))).await;
    server.redeem(&code).await.ok();
    server.redeem(&code).await.assert_status(400);

    assert_eq!(left_after(&server, None, 1000 * DAY).await, [1, 1, 1]);
    assert_eq!(left_after(&server, Some(u16::MAX), 1000 * DAY).await, [1, 1, 1]);
    assert_eq!(left_after(&server, Some(90), 90 * DAY - 1).await, [1, 1, 1]);
    assert_eq!(left_after(&server, Some(90), 90 * DAY + 1).await, [0, 0, 1]);
}
