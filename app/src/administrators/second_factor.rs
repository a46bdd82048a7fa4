//! Requiring a second factor, and resetting someone else's.

use axum::response::Response;
use jargate_oauth::FieldErrors;
use leptos::prelude::*;

use super::find::Account;
use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, paths, respond_to_form},
    ui::{Confirm, ErrorNotice, ForAdmins, Panel},
};

#[component]
pub(super) fn RequirementPanel(required: bool) -> impl IntoView {
    let (title, effect, path, button) = if required {
        let effect = "An account without one sets it up at its next sign-in.";
        ("Required for all local accounts", effect, paths::OPTIONAL_SECOND_FACTOR, "Make it optional")
    } else {
        (
            "Optional",
            "Each administrator can set one up on their account page.",
            paths::REQUIRE_SECOND_FACTOR,
            "Require it",
        )
    };
    html! {
        <Panel title="Second factor" flush=true>
            <div class="action-row">
                <div><h3>{title}</h3> <p class="hint">{effect}</p></div>
                <ForAdmins><a class="button" href=path>{button}</a></ForAdmins>
            </div>
        </Panel>
    }
}

pub(super) async fn confirm_required() -> Page {
    required_page(FieldErrors::default())
}

pub(super) async fn require(session: ConsoleSession) -> Result<Response, PageError> {
    let saved = session.service.second_factors().set_required(session.admin()?, true).await;
    respond_to_form(saved.map(|()| done("A second factor is required.".to_owned())), required_page)
}

fn required_page(errors: FieldErrors) -> Page {
    let consequences = [
        "Local accounts without a second factor are signed out, and set one up at their next sign-in.",
        "Nobody can turn theirs off.",
    ];
    let title = "Require a second factor?".to_owned();
    confirmation(title, "Require a second factor", paths::REQUIRE_SECOND_FACTOR.to_owned(), consequences, errors)
}

pub(super) async fn confirm_optional() -> Page {
    let consequences =
        ["Accounts that have a second factor keep it, and can turn it off.", "New accounts need only a password."];
    let (title, action) = ("Make the second factor optional?".to_owned(), paths::OPTIONAL_SECOND_FACTOR.to_owned());
    confirmation(title, "Make it optional", action, consequences, FieldErrors::default())
}

pub(super) async fn make_optional(session: ConsoleSession) -> Result<FlashRedirect, PageError> {
    session.service.second_factors().set_required(session.admin()?, false).await?;
    Ok(done("A second factor is optional.".to_owned()))
}

pub(super) async fn confirm_reset(session: ConsoleSession, id: Id) -> Result<Page, PageError> {
    Ok(reset_page(&Account::find(&session, id).await?, FieldErrors::default()))
}

pub(super) async fn reset(session: ConsoleSession, id: Id) -> Result<Response, PageError> {
    let account = Account::find(&session, id).await?;
    let removed = session.service.second_factors().reset(session.admin()?, account.stored.id).await;
    let redirect = removed.map(|_| done(format!("{} no longer has a second factor.", account.stored.name)));
    respond_to_form(redirect, |errors| reset_page(&account, errors))
}

fn reset_page(account: &Account, errors: FieldErrors) -> Page {
    let consequences = [
        "Their app and recovery codes stop working, and they are signed out of every browser.",
        "Whoever has their password can then sign in, and set up a new app. Check that it is they who ask for this.",
    ];
    let title = format!("Reset the second factor of {}?", account.stored.name);
    confirmation(title, "Reset second factor", account.url(paths::RESET_SECOND_FACTOR), consequences, errors)
}

fn done(message: String) -> FlashRedirect {
    FlashRedirect::new(paths::ADMINISTRATORS, message)
}

fn confirmation(
    title: String,
    submit: &'static str,
    action: String,
    consequences: [&str; 2],
    errors: FieldErrors,
) -> Page {
    let consequences = consequences.map(String::from).to_vec();
    Page::new(submit, move || {
        html! {
            <Confirm title consequences action submit cancel=paths::ADMINISTRATORS>
                <ErrorNotice title="Nothing was changed" errors />
            </Confirm>
        }
    })
}
