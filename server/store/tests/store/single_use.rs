//! What may happen only once, raced from several stores as replicas would.

use jargate_store::{Administrator, Store, StoreError, Tally, Transaction, User, testing::TestDatabase};
use tokio::task::JoinSet;

use crate::fixtures::*;

const REPLICAS: usize = 6;

/// Gives each replica a transaction at the same time, and returns what they got, sorted.
async fn race<T, F>(database: &TestDatabase, attempt: fn(Transaction) -> F) -> Vec<T>
where
    T: Ord + Send + 'static,
    F: Future<Output = (Result<T, StoreError>, Transaction)> + Send + 'static,
{
    let mut stores = Vec::new();
    for _ in 0..REPLICAS {
        stores.push(open(database).await);
    }
    let run = |store: Store| async move {
        let (outcome, transaction) = attempt(store.begin().await.unwrap()).await;
        transaction.commit().await.unwrap();
        outcome.unwrap()
    };
    let mut outcomes = stores.into_iter().map(run).collect::<JoinSet<_>>().join_all().await;
    outcomes.sort();
    outcomes
}

fn winners(outcomes: Vec<bool>) -> usize {
    outcomes.into_iter().filter(|won| *won).count()
}

#[tokio::test]
async fn a_code_is_used_once() {
    let (database, store) = filled().await;
    assert_eq!(winners(race(&database, |it| async { (it.use_code(GRANT).await, it) }).await), 1);
    assert!(store.read().grant_with_code("code").await.unwrap().unwrap().code.unwrap().used);
}

#[tokio::test]
async fn a_refresh_token_is_used_once_and_then_remembered() {
    let (database, store) = filled().await;
    assert_eq!(winners(race(&database, |it| async { (it.use_refresh_token(GRANT, "token").await, it) }).await), 1);
    assert!(store.read().token("token", at(0)).await.unwrap().unwrap().0.used);
}

#[tokio::test]
async fn a_time_step_and_a_recovery_code_are_used_once() {
    let (database, _store) = filled().await;
    assert_eq!(winners(race(&database, |it| async { (it.use_time_step(USER, 2).await, it) }).await), 1);
    assert_eq!(winners(race(&database, |it| async { (it.use_recovery_code(USER, "hash".into()).await, it) }).await), 1);
}

#[tokio::test]
async fn an_identifier_is_used_once() {
    let (database, store) = empty().await;
    assert_eq!(winners(race(&database, |it| async { (it.spend("jti".into(), at(1)).await, it) }).await), 1);
    assert!(store.read().is_spent("jti").await.unwrap());
}

#[tokio::test]
async fn a_grant_is_revoked_once_and_leaves_nothing_to_use() {
    let (database, store) = filled().await;
    assert_eq!(winners(race(&database, |it| async { (it.delete_grant(GRANT).await, it) }).await), 1);
    assert!(!write(&store, async |it| it.use_code(GRANT).await).await);
    assert!(!write(&store, async |it| it.use_refresh_token(GRANT, "token").await).await);
}

#[tokio::test]
async fn one_replica_initialises_and_each_change_gets_its_own_revision() {
    let (database, _store) = empty().await;
    assert_eq!(winners(race(&database, |it| async { (it.initialise(&settings()).await, it) }).await), 1);
    let revisions = race(&database, |it| async { (it.next_revision().await.map(|next| next.revision), it) }).await;
    assert_eq!(revisions, [1, 2, 3, 4, 5, 6]);
}

#[tokio::test]
async fn no_failed_sign_in_is_lost_and_a_new_window_starts_from_one() {
    let (database, store) = empty().await;
    let count = async |now| store.read().sign_in_failures("key", at(now)).await.unwrap().map(|failures| failures.count);
    race(&database, |it| async { (it.count_sign_in_failure("key", at(0), at(10)).await, it) }).await;
    assert_eq!([count(9).await, count(10).await], [Some(6), None]);

    write(&store, async |it| it.count_sign_in_failure("key", at(10), at(20)).await).await;
    assert_eq!(count(10).await, Some(1));
}

#[tokio::test]
async fn no_traffic_is_lost_and_a_last_use_never_moves_back() {
    let (database, store) = empty().await;
    let mut latest = Tally::default();
    latest.key_used(CLIENT, "key", at(9));
    write(&store, async |it| it.add_tally(&latest).await).await;
    race(&database, |it| async {
        let mut tally = Tally::default();
        tally.traffic(CLIENT, at(0)).plain = 2;
        tally.key_used(CLIENT, "key", at(0));
        (it.add_tally(&tally).await, it)
    })
    .await;

    let days = store.read().traffic(CLIENT, 0).await.unwrap();
    assert_eq!(days.values().map(|day| day.plain).collect::<Vec<_>>(), [12]);
    assert_eq!(store.read().key_uses(CLIENT).await.unwrap()["key"], at(9));
}

#[tokio::test]
async fn a_transaction_that_is_dropped_uses_nothing_up() {
    let (_database, store) = filled().await;
    let transaction = store.begin().await.unwrap();
    assert!(transaction.use_code(GRANT).await.unwrap());
    assert!(transaction.spend("jti".into(), at(1)).await.unwrap());
    drop(transaction);
    assert!(write(&store, async |it| it.use_code(GRANT).await).await);
    assert!(write(&store, async |it| it.spend("jti".into(), at(1)).await).await);
}

#[tokio::test]
async fn an_account_is_held_only_as_it_was_read() {
    let (_database, store) = filled().await;
    let user = store.read().user(USER).await.unwrap().unwrap();
    for (stored, is_held) in [
        (User { email: Some("zoe@example.com".into()), ..user.clone() }, true),
        (User { password_hash: "new".into(), ..user.clone() }, false),
        (User { enabled: false, ..user.clone() }, false),
    ] {
        write(&store, async |it| it.put_user(&stored).await).await;
        assert_eq!(write(&store, async |it| it.hold_user(&user).await).await, is_held, "{stored:?}");
    }

    let administrator = store.read().administrator(USER).await.unwrap().unwrap();
    let outdated = Administrator { password_hash: "old".into(), ..administrator.clone() };
    assert!(write(&store, async |it| it.hold_administrator(&administrator).await).await);
    assert!(!write(&store, async |it| it.hold_administrator(&outdated).await).await);
}
