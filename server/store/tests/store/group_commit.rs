//! Writes that share a transaction. On this single-threaded runtime, all that are started together form one group.

use std::sync::Arc;

use jargate_oauth::Scopes;
use jargate_store::{Conflict, Grant, GroupCommit, PushLimits, Store, StoreError, User, Write, testing::TestDatabase};
use uuid::Uuid;

use crate::fixtures::*;

type Outcome = Result<Result<(), Conflict>, StoreError>;

async fn commit_together(store: &Store, writes: impl IntoIterator<Item = Write>) -> Vec<Outcome> {
    let group_commit = Arc::new(GroupCommit::start(store.clone()));
    let start = |write| {
        let group_commit = group_commit.clone();
        tokio::spawn(async move { group_commit.commit(write).await })
    };
    let mut outcomes = Vec::new();
    for task in writes.into_iter().map(start).collect::<Vec<_>>() {
        outcomes.push(task.await.unwrap());
    }
    outcomes
}

fn conflicts(outcomes: Vec<Outcome>) -> Vec<Conflict> {
    outcomes.into_iter().filter_map(|outcome| outcome.unwrap().err()).collect()
}

/// A new grant with a token whose hash is `name`.
fn issue(client_id: &str, name: &str) -> Write {
    let grant = Grant {
        id: Uuid::now_v7(),
        client_id: client_id.into(),
        user_id: None,
        scopes: Scopes::default(),
        transaction_id: None,
        auth_time: None,
        code: None,
        expires_at: at(0),
    };
    let mut write = Write::default();
    write.insert_token(grant.id, token(name, at(EXPIRY)));
    write.insert_grant(grant);
    write
}

fn with(mut write: Write, more: impl FnOnce(&mut Write)) -> Write {
    more(&mut write);
    write
}

/// Which of these tokens the store has.
async fn stored<'a>(store: &Store, names: &[&'a str]) -> Vec<&'a str> {
    let mut found = Vec::new();
    for name in names {
        found.extend(store.read().token(name, at(0)).await.unwrap().map(|_| *name));
    }
    found
}

#[tokio::test]
async fn every_write_of_a_burst_is_stored() {
    let (_database, store) = filled().await;
    let names: Vec<String> = (0..299).map(|number| format!("token {number}")).collect();
    assert_eq!(conflicts(commit_together(&store, names.iter().map(|name| issue(CLIENT, name))).await), []);
    assert_eq!(stored(&store, &names.iter().map(String::as_str).collect::<Vec<_>>()).await, names);
}

#[tokio::test]
async fn a_grant_lasts_as_long_as_its_last_token() {
    let (_database, store) = filled().await;
    let add = |name, until| with(Write::default(), |write| write.insert_token(GRANT, token(name, at(until))));
    commit_together(&store, [add("a", 200), add("b", 300), add("c", 100), issue(CLIENT, "new")]).await;
    let expiry = async |name| store.read().token(name, at(0)).await.unwrap().unwrap().1.expires_at;
    assert_eq!(expiry("a").await, at(300));
    assert_eq!(expiry("new").await, at(EXPIRY));
}

#[tokio::test]
async fn a_write_that_the_database_rejects_fails_alone() {
    let (_database, store) = filled().await;
    let outcomes = commit_together(&store, [issue(CLIENT, "a"), issue("deleted", "b"), issue(CLIENT, "c")]).await;
    assert_eq!(outcomes.iter().map(Result::is_ok).collect::<Vec<_>>(), [true, false, true]);
    assert_eq!(stored(&store, &["a", "b", "c"]).await, ["a", "c"]);
}

#[tokio::test]
async fn a_code_is_used_once_within_a_group() {
    let (_database, store) = filled().await;
    let redeem = |name| with(issue(CLIENT, name), |write| write.use_code(GRANT));
    assert_eq!(conflicts(commit_together(&store, [redeem("a"), redeem("b")]).await), [Conflict::Used]);
    assert_eq!(stored(&store, &["a", "b"]).await.len(), 1);
}

#[tokio::test]
async fn an_identifier_is_spent_once_within_a_group_and_the_conflict_names_it() {
    let (_database, store) = filled().await;
    let spend = |own| {
        with(issue(CLIENT, own), |write| [own, "shared"].into_iter().for_each(|id| write.spend(id.into(), at(EXPIRY))))
    };
    let outcomes = commit_together(&store, [spend("a"), spend("b"), issue(CLIENT, "c")]).await;
    assert_eq!(conflicts(outcomes), [Conflict::Spent("shared".into())]);
    let is_spent = async |id| store.read().is_spent(id).await.unwrap();
    assert_ne!(is_spent("a").await, is_spent("b").await, "the loser spends nothing");
    assert_eq!(stored(&store, &["c"]).await, ["c"]);
}

#[tokio::test]
async fn a_user_with_an_old_password_is_not_covered_by_another_write() {
    let (_database, store) = filled().await;
    let user = store.read().user(USER).await.unwrap().unwrap();
    let stale = User { password_hash: "before the reset".into(), ..user.clone() };
    let held = |name, user| with(issue(CLIENT, name), |write| write.hold_user(user));
    assert_eq!(conflicts(commit_together(&store, [held("a", user), held("b", stale)]).await), [Conflict::SignedOut]);
    assert_eq!(stored(&store, &["a", "b"]).await, ["a"]);
}

#[tokio::test]
async fn a_group_of_pushes_keeps_to_the_limit() {
    let (_database, store) = filled().await;
    let limits = PushLimits { per_source: 1, per_client: 10 };
    let push = |id| {
        let request = pushed_request(id, at(2 * EXPIRY));
        with(Write::default(), |write| write.insert_pushed_request(request, limits, at(EXPIRY)))
    };
    assert_eq!(conflicts(commit_together(&store, [push("a"), push("b")]).await), [Conflict::TooManyPushes]);
}

#[tokio::test]
async fn a_request_that_was_given_up_does_not_use_its_code() {
    let (_database, store) = filled().await;
    let group_commit = GroupCommit::start(store.clone());
    let redeem = || with(Write::default(), |write| write.use_code(GRANT));
    tokio::select! {
        biased;
        _ = group_commit.commit(redeem()) => {}
        () = std::future::ready(()) => {}
    }
    assert_eq!(group_commit.commit(redeem()).await.unwrap(), Ok(()));
}

#[tokio::test]
async fn on_sqlite_only_a_group_keeps_its_journal_in_memory() {
    const MEMORY: u8 = 2;
    let database = TestDatabase::sqlite().unwrap();
    let store = Store::open(&database.database()).await.unwrap();
    let refuse_in_memory = format!(
        "CREATE TRIGGER probe BEFORE INSERT ON spent_ids WHEN (SELECT temp_store FROM pragma_temp_store) = {MEMORY}
         BEGIN SELECT RAISE(ABORT, 'in memory'); END"
    );
    database.execute(&refuse_in_memory).await.unwrap();

    for id in ["a", "b"] {
        let spend = with(Write::default(), |write| write.spend(id.into(), at(EXPIRY)));
        let error = commit_together(&store, [spend]).await.remove(0).unwrap_err();
        assert!(error.to_string().contains("in memory"), "{error}");

        let transaction = store.begin().await.unwrap();
        assert!(transaction.spend(id.into(), at(EXPIRY)).await.unwrap());
        transaction.commit().await.unwrap();
    }
}
