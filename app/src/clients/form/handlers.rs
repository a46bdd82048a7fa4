//! Showing and saving the client form.

use any_spawner::Executor;
use axum::{
    http::StatusCode,
    response::{IntoResponse, Response},
};
use jargate_oauth::{Client, FieldErrors};
use jargate_service::{ClientDetails, Error, new_client_id, new_secret};

use super::{Draft, Posted, backdrop::Backdrop, draft::CONFIRM_LOCKOUT, page};
use crate::{
    clients::{
        intent::{Credential, INTENT, Intent},
        keys::fetch_now,
    },
    console::{Done, Failure, Id, Page, Session, if_found, paths, settle},
};

pub async fn show_new(session: Session) -> Result<Page, Failure> {
    Ok(page::form(Draft::blank(), Backdrop::load(&session, None).await?))
}

pub async fn show_saved(session: Session, Id { id }: Id) -> Result<Page, Failure> {
    let ClientDetails { client, revision, .. } = session.service.client(&session.actor, &id).await?;
    Ok(page::form(Draft::of(client, revision), Backdrop::load(&session, Some(&id)).await?))
}

pub async fn submit_new(session: Session, posted: Posted) -> Result<Response, Failure> {
    submit(&session, None, &posted).await
}

pub async fn submit_saved(session: Session, Id { id }: Id, posted: Posted) -> Result<Response, Failure> {
    submit(&session, Some(&id), &posted).await
}

async fn submit(session: &Session, client_id: Option<&str>, posted: &Posted) -> Result<Response, Failure> {
    let mut draft = Draft::read(posted);
    let Some(mut backdrop) = if_found(Backdrop::load(session, client_id).await)? else {
        return rescue(session, draft).await;
    };
    if let Ok(intent) = serde_json::from_slice(posted.bytes(INTENT)) {
        carry_out(intent, session, &mut draft, &mut backdrop).await?;
        let status = if draft.errors.is_empty() { StatusCode::OK } else { StatusCode::BAD_REQUEST };
        return Ok(page::form(draft, backdrop).status(status).into_response());
    }
    if draft.client.require_jar && !draft.lockout_confirmed && backdrop.lockout().is_some() {
        draft.errors.add(CONFIRM_LOCKOUT, "This client still sends plain requests; confirm, or leave JAR optional");
    }
    let outcome = save(session, client_id, &draft).await.inspect(|client| fetch_in_background(session, client));
    settle(outcome.map(|client| saved(client, draft.to_save().secret, client_id.is_none())), |errors: FieldErrors| {
        draft.refuse(&errors);
        page::form(draft, backdrop)
    })
}

/// When the client was deleted under the form, its input comes back as a new client's.
async fn rescue(session: &Session, mut draft: Draft) -> Result<Response, Failure> {
    draft.errors.add("form", "Someone has deleted this client since you opened it. Saving now adds it again");
    Ok(page::form(draft, Backdrop::load(session, None).await?).status(StatusCode::CONFLICT).into_response())
}

/// Does what an island would have done in the browser.
async fn carry_out(intent: Intent, session: &Session, draft: &mut Draft, backdrop: &mut Backdrop) -> Result<(), Error> {
    draft.show_keys |= !matches!(intent, Intent::Generate(_));
    match intent {
        Intent::Generate(Credential::ClientId) => draft.client.client_id = new_client_id()?,
        Intent::Generate(Credential::ClientSecret) => draft.secret = new_secret()?,
        Intent::RemoveKey(index) if index < draft.keys.len() => _ = draft.keys.remove(index),
        Intent::RestoreKey(index) => draft.keys.extend(backdrop.saved_keys().into_iter().nth(index)),
        Intent::FetchJwks => {
            let uri = draft.client.jwks_uri.as_deref().unwrap_or_default();
            backdrop.jwks = Some(fetch_now(session, backdrop.client_id(), uri).await);
        }
        // Reading the form has added the key already.
        Intent::AddKey | Intent::RemoveKey(_) => {}
    }
    Ok(())
}

/// A draft that already has errors is only checked, so that all of them show at once.
async fn save(session: &Session, client_id: Option<&str>, draft: &Draft) -> Result<Client, Error> {
    let Session { service, actor } = session;
    if !draft.errors.is_empty() {
        service.check_client(actor, &draft.to_save(), client_id).await?;
        return Err(draft.errors.clone().into());
    }
    match client_id {
        Some(id) => service.replace_client(session.admin()?, id, draft.revision, draft.to_save()).await,
        None => service.create_client(session.admin()?, draft.to_save()).await,
    }
}

/// Lets the list show a JWKS URI's health before a request needs it. Saving does not wait for the host.
fn fetch_in_background(session: &Session, client: &Client) {
    let Some(uri) = client.jwks_uri.clone() else { return };
    let (session, client_id) = (session.clone(), client.client_id.clone());
    // The service stores the outcome.
    Executor::spawn(async move { _ = fetch_now(&session, Some(&client_id), &uri).await });
}

fn saved(client: Client, secret: Option<String>, is_new: bool) -> Response {
    let message = format!("{} was {}.", client.name, if is_new { "added" } else { "saved" });
    match secret {
        Some(secret) => page::secret(client, secret, message).into_response(),
        None => Done::new(paths::with_id(paths::EDIT_CLIENT, &client.client_id), message).into_response(),
    }
}
