//! Showing and saving the client form.

use any_spawner::Executor;
use axum::{
    extract::Query,
    http::StatusCode,
    response::{IntoResponse, Response},
};
use jargate_oauth::{Client, FieldErrors};
use jargate_service::{ClientDetails, Error, new_client_id, new_secret};
use serde::Deserialize;

use super::{context::FormContext, draft::Draft, lockout::Confirmation, page};
use crate::{
    clients::{
        intent::{Credential, INTENT, Intent},
        keys::fetch_now,
    },
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, PostedForm, if_found, paths, respond_to_form},
};

#[derive(Deserialize)]
pub struct NewClientQuery {
    /// The id of the client to duplicate.
    copy_of: Option<String>,
}

pub async fn show_new(session: ConsoleSession, Query(query): Query<NewClientQuery>) -> Result<Page, PageError> {
    let draft = match (session.unsaved_input(), query.copy_of) {
        (Some(posted), _) => Draft::read(&posted),
        (None, Some(id)) => Draft::copy_of(session.service.client(&session.actor, &id).await?.client),
        (None, None) => Draft::blank(),
    };
    Ok(page::form(draft, FormContext::load(&session, None).await?))
}

pub async fn show_saved(session: ConsoleSession, Id { id }: Id) -> Result<Response, PageError> {
    let Some(posted) = session.unsaved_input() else {
        let ClientDetails { client, revision, .. } = session.service.client(&session.actor, &id).await?;
        let context = FormContext::load(&session, Some(&id)).await?;
        return Ok(page::form(Draft::of(client, revision), context).into_response());
    };
    match if_found(FormContext::load(&session, Some(&id)).await)? {
        Some(context) => Ok(page::form(Draft::read(&posted), context).into_response()),
        None => show_as_new_client(&session, Draft::read(&posted)).await,
    }
}

pub async fn submit_new(session: ConsoleSession, posted: PostedForm) -> Result<Response, PageError> {
    submit(&session, None, &posted).await
}

pub async fn submit_saved(session: ConsoleSession, Id { id }: Id, posted: PostedForm) -> Result<Response, PageError> {
    submit(&session, Some(&id), &posted).await
}

async fn submit(session: &ConsoleSession, client_id: Option<&str>, posted: &PostedForm) -> Result<Response, PageError> {
    let mut draft = Draft::read(posted);
    let Some(mut context) = if_found(FormContext::load(session, client_id).await)? else {
        return show_as_new_client(session, draft).await;
    };
    if let Ok(intent) = serde_json::from_slice(posted.bytes(INTENT)) {
        apply_intent(intent, session, &mut draft, &mut context).await?;
        let status = if draft.errors.is_empty() { StatusCode::OK } else { StatusCode::BAD_REQUEST };
        return Ok(page::form(draft, context).status(status).into_response());
    }
    if let Some(saved) = &context.saved {
        draft.keep_order_of(&saved.details.client);
    }
    for confirmation in Confirmation::ALL {
        confirmation.check(&mut draft, &context);
    }
    let outcome = save(session, client_id, &draft).await.inspect(|client| fetch_in_background(session, client));
    respond_to_form(
        outcome.map(|client| saved(client, draft.to_save().secret, client_id.is_none())),
        |errors: FieldErrors| {
            draft.add_errors(&errors);
            page::form(draft, context)
        },
    )
}

/// When the client was deleted while the form was open, its input comes back as a new client's.
async fn show_as_new_client(session: &ConsoleSession, mut draft: Draft) -> Result<Response, PageError> {
    draft.errors.add("form", "Someone has deleted this client since you opened it. Saving now adds it again");
    Ok(page::form(draft, FormContext::load(session, None).await?).status(StatusCode::CONFLICT).into_response())
}

/// Does what an island would have done in the browser.
async fn apply_intent(
    intent: Intent,
    session: &ConsoleSession,
    draft: &mut Draft,
    context: &mut FormContext,
) -> Result<(), Error> {
    draft.show_keys |= !matches!(intent, Intent::Generate(_));
    match intent {
        Intent::Generate(Credential::ClientId) => draft.client.client_id = new_client_id()?,
        Intent::Generate(Credential::ClientSecret) => draft.secret = new_secret()?,
        Intent::RemoveKey(index) if index < draft.keys.len() => _ = draft.keys.remove(index),
        Intent::RestoreKey(index) => draft.keys.extend(context.saved_keys().into_iter().nth(index)),
        Intent::FetchJwks => {
            let uri = draft.client.jwks_uri.as_deref().unwrap_or_default();
            context.jwks = Some(fetch_now(session, context.client_id(), uri).await);
        }
        // Reading the form has added the key already.
        Intent::AddKey | Intent::RemoveKey(_) => {}
    }
    Ok(())
}

/// A draft that already has errors is only checked, so that all of them show at once.
async fn save(session: &ConsoleSession, client_id: Option<&str>, draft: &Draft) -> Result<Client, Error> {
    let ConsoleSession { service, actor, .. } = session;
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
fn fetch_in_background(session: &ConsoleSession, client: &Client) {
    let Some(uri) = client.jwks_uri.clone() else { return };
    let (session, client_id) = (session.clone(), client.client_id.clone());
    // The service stores the outcome.
    Executor::spawn(async move { _ = fetch_now(&session, Some(&client_id), &uri).await });
}

fn saved(client: Client, secret: Option<String>, is_new: bool) -> Response {
    let message = format!("{} was {}.", client.name, if is_new { "added" } else { "saved" });
    match secret {
        Some(secret) => page::secret(client, secret, message).into_response(),
        None => FlashRedirect::new(paths::with_id(paths::EDIT_CLIENT, &client.client_id), message).into_response(),
    }
}
