//! Finding events by outcome and reason, and the counters of refusals.

use jargate_store::{
    Event, EventOutcome, EventQuery, EventSearch,
    EventType::{self, *},
    RefusalCause, RefusalCount, Store, Tally, Traffic,
    testing::TestDatabase,
};

use crate::fixtures::*;

const DAY: i64 = 86_400;

fn of_client(kind: EventType, second: i64, reason: &str) -> Event {
    Event { client_id: Some(CLIENT.into()), reason: Some(reason.into()), ..event(kind, at(second)) }
}

fn seconds(events: &[Event]) -> Vec<i64> {
    events.iter().map(|event| event.occurred.duration_since(at(0)).as_secs()).collect()
}

fn search(outcome: Option<EventOutcome>, reason: Option<&str>, query: EventQuery) -> EventSearch {
    EventSearch { query, outcome, reason: reason.map(str::to_owned) }
}

async fn log() -> (TestDatabase, Store) {
    let (database, store) = empty().await;
    let events = [
        Event { reason: None, transaction_id: Some(GRANT), ..of_client(AuthzRequestAccepted, 1, "") },
        of_client(AuthzRequestInvalid, 2, "invalid_scope"),
        Event { user_id: Some(USER), transaction_id: Some(GRANT), ..event(UserSignInFailed, at(3)) },
        Event { transaction_id: Some(GRANT), ..of_client(TokenRequestInvalid, 4, "invalid_scope") },
        Event { client_id: Some("other".into()), ..of_client(AuthzRequestInvalid, 5, "expired") },
        of_client(AuthzRequestDenied, 6, "access_denied"),
        of_client(AuthzRequestInvalid, 7, "expired"),
    ];
    write(&store, async |it| it.append_events(&rows(&events)).await).await;
    (database, store)
}

#[tokio::test]
async fn outcome_and_reason_combine_with_every_other_condition() {
    let (_database, store) = log().await;
    let (all, refused) = (EventQuery::default, Some(EventOutcome::Refused));
    let shop = || EventQuery { client_id: Some(CLIENT.into()), ..all() };
    for (search, expected) in [
        (search(None, None, shop()), vec![7, 6, 4, 2, 1]),
        (search(refused, None, all()), vec![7, 5, 4, 3, 2]),
        (search(refused, None, shop()), vec![7, 4, 2]),
        (search(Some(EventOutcome::Denied), None, all()), vec![6]),
        (search(Some(EventOutcome::Deleted), None, all()), vec![]),
        (search(refused, None, EventQuery { event_type: Some(AuthzRequestAccepted), ..all() }), vec![]),
        (search(refused, None, EventQuery { user_id: Some(USER), ..all() }), vec![3]),
        (search(refused, None, EventQuery { start: Some(at(3)), end: Some(at(5)), ..all() }), vec![5, 4, 3]),
        (search(None, Some("invalid_scope"), all()), vec![4, 2]),
        (search(None, Some("expired"), shop()), vec![7]),
        (search(None, Some("invalid_scope"), EventQuery { event_type: Some(AuthzRequestInvalid), ..all() }), vec![2]),
        (search(None, Some("invalid_scope"), EventQuery { transaction_id: Some(GRANT), ..all() }), vec![4]),
        (search(refused, Some("access_denied"), all()), vec![]),
        (search(Some(EventOutcome::Accepted), Some("expired"), all()), vec![]),
        (search(None, Some("expired\0"), all()), vec![]),
    ] {
        assert_eq!(seconds(&store.read().search_events(&search, 0, 100).await.unwrap()), expected, "{search:?}");
        assert_eq!(store.read().count_search_results(&search).await.unwrap(), expected.len() as u64, "{search:?}");
    }
}

#[tokio::test]
async fn pages_run_across_the_types_of_an_outcome() {
    let (_database, store) = log().await;
    let mut refused = search(Some(EventOutcome::Refused), None, EventQuery::default());
    let second_page = store.read().search_events(&refused, 2, 2).await.unwrap();
    assert_eq!(seconds(&second_page), [4, 3]);

    refused.query.before = Some(second_page[0].event_identifier);
    assert_eq!(seconds(&store.read().search_events(&refused, 0, 5).await.unwrap()), [3, 2]);
}

#[tokio::test]
async fn each_reason_in_the_log_is_listed_once() {
    let (_database, store) = log().await;
    assert_eq!(store.read().event_reasons().await.unwrap(), ["access_denied", "expired", "invalid_scope"]);
    let (_database, store) = empty().await;
    assert_eq!(store.read().event_reasons().await.unwrap(), [""; 0]);
}

#[tokio::test]
async fn a_transaction_is_read_from_its_start() {
    let (_database, store) = log().await;
    assert_eq!(seconds(&store.read().events_of_transaction(GRANT, 2).await.unwrap()), [1, 3]);
}

#[tokio::test]
async fn refusals_add_up_over_batches_and_days_in_any_order() {
    let (_database, store) = empty().await;
    let events = [-DAY, 10, 20, 30, DAY + 10, DAY + 20, DAY + 30]
        .map(|second| of_client(TokenRequestInvalid, second, "invalid_client"));
    let rows = rows(&events);
    for batch in [&[2][..], &[3, 1, 0], &[5], &[6], &[4]] {
        let mut tally = Tally::default();
        batch.iter().for_each(|index| tally.refusal(&rows[*index], "wrong_secret"));
        write(&store, async |it| it.add_tally(&tally).await).await;
    }

    let cause =
        RefusalCause { event_type: TokenRequestInvalid, reason: "invalid_client".into(), code: "wrong_secret".into() };
    let count =
        RefusalCount { count: 6, first_at: at(10), last_at: at(DAY + 30), last_event: events[6].event_identifier };
    assert_eq!(store.read().refusals(CLIENT, Traffic::day_of(at(0))).await.unwrap(), [(cause, count)].into());
}
