//! What a stranger can do with the id of a public client.

use crate::{par::*, support::*};

async fn with_public_client() -> Server {
    Server::with_shop(json!({
        "client_authentication_method": "PUBLIC", "client_secret": null, "grant_types": ["AUTHORIZATION_CODE"],
    }))
    .await
}

fn push_from(server: &Server, address: &str) -> Call {
    let request = plain(json!({"code_challenge": "A".repeat(43), "code_challenge_method": "S256"}));
    server.post(PAR).peer(address).form(request)
}

#[tokio::test]
async fn an_address_that_has_used_its_share_stops_nobody_else() {
    let server = with_public_client().await;
    let earlier = reference(&push_from(&server, "192.0.2.1").await);
    for host in 1..=100 {
        push_from(&server, &format!("2001:db8::{host}")).await.assert_status(201);
    }
    push_from(&server, "2001:db8::ffff").await.assert_error(429, "temporarily_unavailable");
    assert_eq!(server.events("AUTHZ_REQUEST_INVALID").await[0]["reason"], "too_many_pushes");
    assert!(server.accepts(&earlier).await);
    push_from(&server, "192.0.2.1").await.assert_status(201);
    server.wait(90);
    push_from(&server, "2001:db8::1").await.assert_status(201);
}

#[tokio::test]
async fn a_push_without_credentials_is_worthless_once_the_client_has_some() {
    let server = with_public_client().await;
    let request = reference(&push_from(&server, "192.0.2.1").await);
    server.change_shop(json!({"client_authentication_method": "PRIVATE_KEY_JWT"})).await;
    server.authorize(&request).await.assert_refused("push_no_longer_allowed");
}
