//! Deleting an administrator.

use axum::response::Response;
use jargate_oauth::FieldErrors;

use super::find::Account;
use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, paths, respond_to_form},
    ui::{Confirm, ErrorNotice},
};

pub(super) async fn confirm(session: ConsoleSession, id: Id) -> Result<Page, PageError> {
    Ok(page(&Account::find(&session, id).await?, FieldErrors::default()))
}

pub(super) async fn submit(session: ConsoleSession, id: Id) -> Result<Response, PageError> {
    let account = Account::find(&session, id).await?;
    let deleted = session.service.delete_administrator(session.admin()?, account.stored.id).await;
    let next = if account.is_own { paths::SIGN_IN } else { paths::ADMINISTRATORS };
    let redirect = deleted.map(|()| FlashRedirect::new(next, format!("{} was deleted.", account.stored.name)));
    respond_to_form(redirect, |errors| page(&account, errors))
}

fn page(account: &Account, errors: FieldErrors) -> Page {
    let (title, action) = (format!("Delete {}?", account.stored.name), account.url(paths::DELETE_ADMINISTRATOR));
    let locked_out = if account.is_own {
        "This is your own account. You are signed out at once, and cannot sign in again."
    } else {
        "They are signed out at once, and cannot sign in to the console again."
    };
    let consequences =
        vec![locked_out.to_owned(), "The changes made with this account stay in the activity log.".to_owned()];
    Page::new("Delete administrator", move || {
        html! {
            <Confirm title consequences action submit="Delete administrator" cancel=paths::ADMINISTRATORS>
                <ErrorNotice title="The account was not deleted" errors />
            </Confirm>
        }
    })
}
