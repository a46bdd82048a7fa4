//! Stopping the previous secret before its time.

use axum::{
    extract::Form,
    response::{IntoResponse, Response},
};
use jargate_service::{ClientKind, SecretStatus};
use serde::Deserialize;

use crate::{
    console::{
        ConsoleSession, FlashRedirect, Id, Page, PageError,
        paths::{self, SecretPaths},
    },
    ui::{Confirm, Hidden, describe_last_use},
};

#[derive(Deserialize)]
pub(super) struct Confirmation {
    version: Option<String>,
}

pub(super) async fn confirm(kind: ClientKind, session: ConsoleSession, Id { id }: Id) -> Result<Response, PageError> {
    let SecretStatus { client_name, version, overlap, .. } =
        session.service.client_secrets().status(&session.actor, kind, &id).await?;
    let Some(overlap) = overlap else { return Ok(ended(kind, &id).into_response()) };
    let consequences = vec![
        format!("The previous secret stops working at once. {}", describe_last_use(overlap.last_used_at)),
        "Anything that still uses it is refused until you give it the current one.".to_owned(),
    ];
    let SecretPaths { status, end_overlap, .. } = SecretPaths::of(kind);
    let page = Page::new("End overlap", move || {
        html! {
            <Confirm title=format!("End the overlap for {client_name}?") consequences submit="End overlap"
                action=paths::with_id(end_overlap, &id) cancel=paths::with_id(status, &id)>
                <Hidden name="version" value=version />
            </Confirm>
        }
    });
    Ok(page.into_response())
}

pub(super) async fn submit(
    kind: ClientKind,
    session: ConsoleSession,
    Id { id }: Id,
    Form(Confirmation { version }): Form<Confirmation>,
) -> Result<FlashRedirect, PageError> {
    session.service.client_secrets().end_overlap(session.admin()?, kind, &id, version.as_deref()).await?;
    Ok(ended(kind, &id))
}

fn ended(kind: ClientKind, id: &str) -> FlashRedirect {
    FlashRedirect::new(paths::with_id(SecretPaths::of(kind).status, id), "Only the current secret works now.")
}
