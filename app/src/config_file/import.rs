//! The steps of an import. The file travels in the page from one to the next.

use axum::{
    http::StatusCode,
    response::{IntoResponse, Response},
};
use jargate_service::{ApplyOptions, ConfigDocument, ConfigError, Error, MAX_UPLOADED_CONFIG_BYTES};

use super::{
    form::{self, ImportForm},
    preview::{self, APPROVED_REVISION, EDIT},
};
use crate::console::{ConsoleSession, FlashRedirect, Page, PageError, PostedForm, paths};

pub(super) async fn show() -> Page {
    form::page(ImportForm::default(), Vec::new())
}

pub(super) async fn submit(session: ConsoleSession, posted: PostedForm) -> Result<Response, PageError> {
    let (form, unreadable) = ImportForm::read(&posted);
    if posted.flag(EDIT) {
        return Ok(form::page(form, Vec::new()).into_response());
    }
    let parse = || ConfigDocument::parse(form.text.as_bytes(), MAX_UPLOADED_CONFIG_BYTES);
    let mut document = match unreadable.map_or_else(parse, Err) {
        Ok(document) => document,
        Err(error) => return Ok(refused(form, vec![error])),
    };
    let (files, admin) = (session.service.config_files(), session.admin()?);
    let dry_run = ApplyOptions { dry_run: true, prune: form.prune, ..ApplyOptions::default() };

    let approved_revision = posted.choice(APPROVED_REVISION);
    if approved_revision.is_some() {
        match files.apply(admin, &mut document, ApplyOptions { dry_run: false, approved_revision, ..dry_run }).await {
            Ok(diff) => {
                let message = format!("The file was applied: {}.", diff.summary(true));
                return Ok(FlashRedirect::new(paths::CLIENTS, message).into_response());
            }
            // The dry run below shows how things stand now.
            Err(Error::Conflict(_) | Error::Invalid(_)) => {}
            Err(error) => return Err(error.into()),
        }
    }
    match files.apply(admin, &mut document, dry_run).await {
        Ok(diff) => Ok(preview::page(form, diff, approved_revision.is_some()).into_response()),
        Err(Error::Invalid(errors)) => Ok(refused(form, document.locate(&errors))),
        Err(error) => Err(error.into()),
    }
}

fn refused(form: ImportForm, errors: Vec<ConfigError>) -> Response {
    form::page(form, errors).status(StatusCode::BAD_REQUEST).into_response()
}
