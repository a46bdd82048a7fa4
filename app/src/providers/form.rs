//! Adding and editing an identity provider.

use axum::response::Response;
use jargate_oauth::Issuer;
use jargate_service::ProviderDetails;

use super::{
    draft::{Draft, REVISION},
    fields::fields,
    header::header,
};
use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, PostedForm, paths, respond_to_form},
    ui::{Form, FormErrors, PageHeader, StaleNotice, may_write},
};

pub(super) async fn show_new(session: ConsoleSession) -> Page {
    page(Draft::default(), None, session.service.issuer().clone(), FormErrors::default())
}

pub(super) async fn add(session: ConsoleSession, posted: PostedForm) -> Result<Response, PageError> {
    let draft = Draft::read(&posted);
    let added = session.service.identity_providers().create(session.admin()?, draft.to_save()).await;
    let redirect = added.map(|provider| {
        let message = format!("{} was added. Register the redirect URI there, and test it.", provider.name);
        FlashRedirect::new(paths::with_id(paths::TEST_PROVIDER, &provider.id), message)
    });
    respond_to_form(redirect, |errors| page(draft, None, session.service.issuer().clone(), errors))
}

pub(super) async fn show(session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    let saved = session.service.identity_providers().get(&session.actor, &id).await?;
    let draft = Draft { settings: saved.settings.clone(), secret: String::new(), revision: saved.revision };
    Ok(page(draft, Some(saved), session.service.issuer().clone(), FormErrors::default()))
}

pub(super) async fn save(session: ConsoleSession, Id { id }: Id, posted: PostedForm) -> Result<Response, PageError> {
    let (providers, draft) = (session.service.identity_providers(), Draft::read(&posted));
    let saved = providers.get(&session.actor, &id).await?;
    let replaced = providers.replace(session.admin()?, &id, draft.revision, draft.to_save()).await;
    let redirect = replaced.map(|provider| {
        FlashRedirect::new(paths::with_id(paths::EDIT_PROVIDER, &id), format!("{} was saved.", provider.name))
    });
    respond_to_form(redirect, |errors| page(draft, Some(saved), session.service.issuer().clone(), errors))
}

fn page(draft: Draft, saved: Option<ProviderDetails>, issuer: Issuer, errors: FormErrors) -> Page {
    let title = if saved.is_some() { "Edit identity provider" } else { "Add identity provider" };
    Page::new(title, move || {
        let (action, header) = match &saved {
            Some(ProviderDetails { settings, .. }) => {
                let title = if may_write() { title } else { "Identity provider" };
                (paths::with_id(paths::EDIT_PROVIDER, &settings.id), header(title, settings))
            }
            None => (paths::NEW_PROVIDER.to_owned(), html! { <PageHeader title back=paths::BACK_TO_PROVIDERS /> }),
        };
        let stale = errors.has(REVISION).then(|| html! { <StaleNotice current=action.clone() /> });
        html! { {header} <Form action errors>{stale} {fields(draft, saved.as_ref(), &issuer)}</Form> }
    })
}
