//! The bound on a client's pushed requests.

use crate::fixtures::*;

#[tokio::test]
async fn a_client_at_its_limit_loses_its_oldest_request() {
    let (_database, store) = filled().await;
    for (id, seconds) in [("second", 1), ("third", 2)] {
        write(&store, async |it| it.insert_pushed_request(pushed_request(id, at(EXPIRY + seconds)), 2).await).await;
    }
    for (id, is_kept) in [("pushed", false), ("second", true), ("third", true)] {
        assert_eq!(store.read().pushed_request(id).await.unwrap().is_some(), is_kept, "{id}");
    }
}

#[tokio::test]
async fn only_the_live_requests_of_one_source_are_counted() {
    let (_database, store) = filled().await;
    for (source, now, expected) in [("address", EXPIRY - 1, 1), ("address", EXPIRY, 0), ("other", 0, 0)] {
        assert_eq!(store.read().count_pushed_requests(CLIENT, source, at(now)).await.unwrap(), expected);
    }
}
