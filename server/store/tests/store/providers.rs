//! Sign-ins through identity providers.

use jargate_store::PendingSignIn;

use crate::fixtures::*;

#[tokio::test]
async fn a_flood_of_sign_ins_pushes_out_only_the_oldest_of_its_own_address() {
    let (_database, store) = empty().await;
    let pending = || PendingSignIn { issuer: "https://idp.example".into(), payload: String::new() };
    let transaction = store.begin().await.unwrap();
    transaction.add_pending_sign_in("other".into(), "[192.0.2.2]", pending(), at(1)).await.unwrap();
    for number in 0..=1000 {
        transaction.add_pending_sign_in(number.to_string(), "[192.0.2.1]", pending(), at(2 + number)).await.unwrap();
    }
    for (key, is_kept) in [("other", true), ("0", false), ("1", true), ("1000", true)] {
        assert_eq!(transaction.read().pending_sign_in(key, at(0)).await.unwrap().is_some(), is_kept, "{key}");
    }
}

#[tokio::test]
async fn ending_a_providers_sign_ins_leaves_its_settings_and_the_users() {
    let (_database, store) = filled().await;
    let before = row_counts(&store).await;
    write(&store, async |it| it.end_provider_sign_ins("other").await).await;
    assert_eq!(row_counts(&store).await, before);
    write(&store, async |it| it.end_provider_sign_ins(PROVIDER).await).await;
    assert_eq!(
        emptied(before, &store).await,
        "grants provider_console_sessions provider_grants provider_sessions tokens user_sessions"
    );
}
