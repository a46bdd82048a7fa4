//! Deleting an administrator.

use axum::response::Response;
use jargate_oauth::FieldErrors;
use leptos::prelude::*;

use super::{Account, DELETE};
use crate::{
    console::{Done, Failure, Id, Page, Session, paths, settle},
    ui::{Confirm, Refused},
};

pub(super) async fn confirm(session: Session, id: Id) -> Result<Page, Failure> {
    Ok(page(&Account::find(&session, id).await?, FieldErrors::default()))
}

pub(super) async fn submit(session: Session, id: Id) -> Result<Response, Failure> {
    let account = Account::find(&session, id).await?;
    let deleted = session.service.delete_administrator(session.admin()?, account.stored.id).await;
    let next = if account.is_own { paths::SIGN_IN } else { paths::ADMINISTRATORS };
    let done = deleted.map(|()| Done::new(next, format!("{} was deleted.", account.stored.name)));
    settle(done, |errors| page(&account, errors))
}

fn page(account: &Account, errors: FieldErrors) -> Page {
    let (title, action) = (format!("Delete {}?", account.stored.name), account.at(DELETE));
    let locked_out = if account.is_own {
        "This is your own account. You are signed out at once, and cannot sign in again."
    } else {
        "They are signed out at once, and cannot sign in to the console again."
    };
    let losses = vec![locked_out.to_owned(), "The changes made with this account stay in the activity log.".to_owned()];
    Page::new("Delete administrator", move || {
        view! {
            <Confirm title losses action verb="Delete administrator" cancel=paths::ADMINISTRATORS>
                <Refused title="The account was not deleted" errors />
            </Confirm>
        }
    })
}
