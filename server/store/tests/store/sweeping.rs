//! What expires, and what goes with its owner.

use crate::fixtures::*;

#[tokio::test]
async fn what_has_expired_is_not_found_even_before_a_sweep() {
    let (_database, store) = filled().await;
    for (now, is_live) in [(at(EXPIRY - 1), true), (at(EXPIRY), false)] {
        let found = [
            store.read().token("token", now).await.unwrap().is_some(),
            store.read().user_session("hash", now).await.unwrap().is_some(),
            store.read().console_session("hash", now).await.unwrap().is_some(),
            store.read().has_setup_token("hash", now).await.unwrap(),
        ];
        assert_eq!(found, [is_live; 4]);
    }
}

#[tokio::test]
async fn a_sweep_removes_what_has_expired_and_nothing_else() {
    let (_database, store) = filled().await;
    let before = row_counts(&store).await;
    assert_eq!(store.sweep(at(EXPIRY - 1)).await.unwrap(), 0);
    assert_eq!(store.sweep(at(EXPIRY + 1)).await.unwrap(), 13);
    assert_eq!(
        emptied(before, &store).await,
        "console_sessions grants pending_sign_ins previous_secrets provider_console_sessions provider_grants \
         provider_sessions pushed_requests secret_uses setup_tokens sign_in_failures spent_ids test_keys tokens \
         unsaved_forms user_sessions"
    );
}

#[tokio::test]
async fn traffic_outlives_the_week_that_readiness_shows() {
    let (_database, store) = filled().await;
    for (days, kept) in [(7, 1), (40, 0)] {
        store.sweep(at(days * 86_400)).await.unwrap();
        assert_eq!(store.read().traffic(CLIENT, 0).await.unwrap().len(), kept);
        assert_eq!(store.read().refusals(CLIENT, 0).await.unwrap().len(), kept);
        assert_eq!(store.read().calls(CLIENT, 0).await.unwrap().len(), kept);
    }
}

#[tokio::test]
async fn a_grant_lives_as_long_as_its_longest_token() {
    let (_database, store) = filled().await;
    write(&store, async |it| it.insert_token(GRANT, &token("long", at(900))).await).await;
    write(&store, async |it| it.insert_token(GRANT, &token("short", at(100))).await).await;
    store.sweep(at(899)).await.unwrap();
    assert!(store.read().token("long", at(899)).await.unwrap().is_some());
}

#[tokio::test]
async fn a_sweep_goes_on_until_nothing_is_left() {
    let (database, store) = empty().await;
    let rows: Vec<String> = (0..2500).map(|number| format!("('{number}', 0)")).collect();
    database.execute(&format!("INSERT INTO spent_ids VALUES {}", rows.join(", "))).await.unwrap();
    assert_eq!(store.sweep(at(0)).await.unwrap(), 2500);
}

#[tokio::test]
async fn a_client_takes_all_that_is_its_own_with_it_but_its_events() {
    let (_database, store) = filled().await;
    let before = row_counts(&store).await;
    write(&store, async |it| it.delete_client(CLIENT).await).await;
    assert_eq!(
        emptied(before, &store).await,
        "client_calls client_identity_providers client_refusals client_scopes client_traffic clients consents grants jwks_fetches \
         key_uses previous_secrets provider_grants pushed_requests test_keys tokens"
    );
}

#[tokio::test]
async fn a_user_takes_their_sessions_consents_and_grants_with_them() {
    let (_database, store) = filled().await;
    let before = row_counts(&store).await;
    write(&store, async |it| it.delete_user(USER).await).await;
    assert_eq!(
        emptied(before, &store).await,
        "consents grants provider_grants provider_sessions tokens user_groups user_sessions users"
    );
}
