//! Lookups that share a query. On this single-threaded runtime, all that are started together do.

use jargate_oauth::Scopes;
use jargate_store::{Consent, User};
use tokio::task::JoinSet;
use uuid::Uuid;

use crate::fixtures::*;

#[tokio::test]
async fn each_caller_gets_its_own_row_or_none() {
    let (_database, store) = filled().await;
    write(&store, async |transaction| {
        for number in (0..150).step_by(2) {
            transaction.insert_token(GRANT, &token(&number.to_string(), at(EXPIRY))).await?;
        }
        Ok(())
    })
    .await;
    let look_up = |number: u32| {
        let store = store.clone();
        async move { (number, store.read().token(&number.to_string(), at(0)).await.unwrap()) }
    };
    for (number, found) in (0..150).map(look_up).collect::<JoinSet<_>>().join_all().await {
        assert_eq!(found.map(|(token, _)| token.hash), (number % 2 == 0).then(|| number.to_string()));
    }
}

#[tokio::test]
async fn a_consent_needs_both_its_user_and_its_client() {
    let (_database, store) = filled().await;
    let user = store.read().user(USER).await.unwrap().unwrap();
    let other = User { id: Uuid::from_u128(99), name: "other".into(), ..user };
    let consent = Consent { client_id: CLIENT.into(), scopes: Scopes::parse("email"), granted_at: at(0) };
    write(&store, async |transaction| {
        transaction.put_user(&other).await?;
        transaction.put_consent(other.id, &consent).await
    })
    .await;
    let queries = store.read();
    let (of_other_client, own) = tokio::join!(queries.consent(other.id, "another"), queries.consent(USER, CLIENT));
    assert!(of_other_client.unwrap().is_none());
    assert_ne!(own.unwrap().unwrap().scopes, consent.scopes);
}

#[tokio::test]
async fn a_row_that_cannot_be_read_fails_only_its_own_lookup() {
    let (database, store) = filled().await;
    write(&store, async |transaction| {
        transaction.insert_token(GRANT, &token("good", at(EXPIRY))).await?;
        transaction.insert_token(GRANT, &token("damaged", at(EXPIRY))).await
    })
    .await;
    database.execute("UPDATE tokens SET kind = 'unknown' WHERE token_hash = 'damaged'").await.unwrap();
    let queries = store.read();
    let (damaged, good) = tokio::join!(queries.token("damaged", at(0)), queries.token("good", at(0)));
    assert!(damaged.is_err());
    assert!(good.unwrap().is_some());
}
