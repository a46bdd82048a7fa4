//! Showing the preview, and applying it.

use axum::response::{IntoResponse, Response};
use jargate_service::{Error, RollOutPreview};

use super::{
    approval,
    preview::{self, HAS_MORE},
    selection::SelectionQuery,
};
use crate::{
    console::{ConsoleSession, FlashRedirect, Page, PageError, PostedForm, respond_to_form},
    ui::{FormErrors, pluralize},
};

pub(in crate::clients) async fn show(session: ConsoleSession, selection: SelectionQuery) -> Result<Page, PageError> {
    let preview = load(&session, &selection).await?;
    Ok(preview::page(selection, preview, None, FormErrors::default()))
}

pub(in crate::clients) async fn submit(
    session: ConsoleSession,
    selection: SelectionQuery,
    posted: PostedForm,
) -> Result<Response, PageError> {
    let approvals = approval::read(&posted);
    match session.service.roll_out().apply(session.admin()?, &approvals).await {
        Ok(count) => {
            let next = if posted.flag(HAS_MORE) { selection.address() } else { selection.list.list_address() };
            let message = format!("JAR is now required for {}.", pluralize(count as u64, "Web client"));
            Ok(FlashRedirect::new(next, message).into_response())
        }
        Err(error) => {
            let preview = load(&session, &selection).await?;
            respond_to_form(Err::<Response, _>(error), |errors| {
                preview::page(selection, preview, Some(approvals), errors)
            })
        }
    }
}

async fn load(session: &ConsoleSession, selection: &SelectionQuery) -> Result<RollOutPreview, Error> {
    session.service.roll_out().preview(&session.actor, &selection.to_selection(), selection.list.page.index()).await
}
