//! The activity log's filters and totals.

use jargate_store::{
    Event, EventQuery, EventRow,
    EventType::{AuthzRequestAccepted as Accepted, AuthzRequestInvalid as Invalid, TokenIssued},
    EventUsage, Store,
};
use jiff::SignedDuration;
use serde_json::json;

use crate::fixtures::*;

/// The second in which each match occurred. Counting must agree with listing.
async fn found(store: &Store, query: EventQuery) -> Vec<i64> {
    let events = store.read().events(&query, 0, 1000).await.unwrap();
    assert_eq!(store.read().count_events(&query).await.unwrap(), events.len() as u64, "{query:?}");
    events.iter().map(|event| event.occurred.duration_since(at(0)).as_secs()).collect()
}

#[tokio::test]
async fn every_condition_must_hold_and_the_newest_comes_first() {
    let (_database, store) = empty().await;
    let (shop, millisecond) = (|| Some(CLIENT.to_owned()), SignedDuration::from_millis(1));
    let events = [
        Event { client_id: shop(), transaction_id: Some(GRANT), ..event(Accepted, at(1)) },
        Event { client_id: shop(), user_id: Some(USER), ..event(Invalid, at(3)) },
        Event { client_id: Some("Shop".into()), ..event(Invalid, at(2)) },
    ];
    write(&store, async |it| it.append_events(&rows(&events)).await).await;

    let all = EventQuery::default;
    for (query, expected) in [
        (all(), vec![3, 2, 1]),
        (EventQuery { event_type: Some(Invalid), ..all() }, vec![3, 2]),
        (EventQuery { event_type: Some(TokenIssued), ..all() }, vec![]),
        (EventQuery { client_id: shop(), ..all() }, vec![3, 1]),
        (EventQuery { client_id: shop(), event_type: Some(Invalid), ..all() }, vec![3]),
        (EventQuery { user_id: Some(USER), ..all() }, vec![3]),
        (EventQuery { transaction_id: Some(GRANT), ..all() }, vec![1]),
        (EventQuery { start: Some(at(2)), end: Some(at(2)), ..all() }, vec![2]),
        (EventQuery { start: Some(at(1) + millisecond), end: Some(at(3) - millisecond), ..all() }, vec![2]),
        (EventQuery { start: Some(jiff::Timestamp::MIN), end: Some(jiff::Timestamp::MAX), ..all() }, vec![3, 2, 1]),
        (EventQuery { before: Some(events[2].event_identifier), ..all() }, vec![1]),
    ] {
        assert_eq!(found(&store, query.clone()).await, expected, "{query:?}");
    }
}

#[tokio::test]
async fn totals_follow_appends_and_deletions() {
    let (_database, store) = empty().await;
    let events: Vec<Event> = (0..200).map(|n| event(if n % 4 == 0 { Accepted } else { Invalid }, at(n))).collect();
    for batch in events.chunks(70) {
        write(&store, async |it| it.append_events(&rows(batch)).await).await;
    }
    assert_eq!(store.read().event_totals().await.unwrap(), [(Accepted, 50), (Invalid, 150)].into());

    assert_eq!(write(&store, async |it| it.delete_oldest_events(Accepted, at(200), 47).await).await, 47);
    assert_eq!(write(&store, async |it| it.delete_oldest_events(Accepted, at(192), 47).await).await, 1);
    assert_eq!(found(&store, EventQuery { event_type: Some(Accepted), ..EventQuery::default() }).await, [196, 192]);
    assert_eq!(found(&store, EventQuery::default()).await.len(), 152);
}

#[tokio::test]
async fn sizes_are_counted_in_bytes_when_events_are_added_and_deleted() {
    let (_database, store) = empty().await;
    let text = || Some("€".to_owned());
    let small = Event {
        client_id: text(),
        client_ip: text(),
        user_agent: text(),
        event_agent_user: text(),
        reason: text(),
        request_object: text(),
        details: json!("€"),
        ..event(Invalid, at(1))
    };
    let large = Event { request_object: Some("x".repeat(10_000)), details: json!(null), ..event(Invalid, at(2)) };
    let events: [EventRow; 2] = [small.into(), large.into()];
    write(&store, async |it| it.append_events(&events).await).await;
    let usage = async || store.read().event_usage().await.unwrap()[&Invalid];
    assert_eq!(usage().await, EventUsage { count: 2, bytes: 279 + 10_256 });

    for (bytes, count) in [(1, 1), (279, 1), (280, 2), (u64::MAX, 2)] {
        assert_eq!(store.read().count_oldest_events(Invalid, bytes, 10).await.unwrap(), count, "{bytes} bytes");
    }
    write(&store, async |it| it.delete_oldest_events(Invalid, at(9), 1).await).await;
    assert_eq!(usage().await, EventUsage { count: 1, bytes: 10_256 });
}

#[tokio::test]
async fn an_event_comes_back_as_it_was_written() {
    let (_database, store) = empty().await;
    let text = || Some("'; -- \"%_\\ \r\n 🛒".to_owned());
    let written = Event {
        client_id: text(),
        user_id: Some(USER),
        transaction_id: Some(GRANT),
        client_ip: Some("2001:db8::1".into()),
        user_agent: text(),
        event_agent_user: text(),
        reason: text(),
        request_object: text(),
        details: json!({"nul": "\0", "list": [1, null]}),
        ..event(Invalid, at(0))
    };
    write(&store, async |it| it.append_events(&[written.clone().into()]).await).await;
    assert_eq!(json!(store.read().event(written.event_identifier).await.unwrap()), json!(written));
}

#[tokio::test]
async fn nul_in_a_callers_text_loses_no_event_and_fails_no_query() {
    let (_database, store) = filled().await;
    let nul = || Some("shop\0".to_owned());
    let odd = Event { client_id: nul(), user_agent: nul(), request_object: nul(), ..event(Invalid, at(5)) };
    write(&store, async |it| it.append_events(&[odd.into()]).await).await;

    assert_eq!(found(&store, EventQuery { client_id: nul(), ..EventQuery::default() }).await, [5]);
    assert!(store.read().client("shop\0").await.unwrap().is_none());
    assert!(store.read().api_client("api\0").await.unwrap().is_none());
    assert!(store.read().administrator_named("root\0").await.unwrap().is_none());
    assert!(store.read().users("\0", 0, 1).await.unwrap().is_empty());
}
