//! Changing one's own password.

use axum::{extract, response::Response};
use jargate_service::{Actor, SecondFactorStatus};
use leptos::prelude::*;
use serde::Deserialize;

use super::second_factor::manage::SecondFactorPanel;
use crate::{
    console::{ConsoleSession, FlashRedirect, Page, PageError, paths, respond_to_form},
    ui::{Form, FormErrors, NewPassword, Notice, PageHeader, Panel, TextField},
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Passwords {
    current_password: String,
    password: String,
}

pub(super) async fn show(session: ConsoleSession) -> Result<Page, PageError> {
    Ok(page(&session.actor, second_factor(&session).await?, FormErrors::default()))
}

pub(super) async fn change(session: ConsoleSession, form: extract::Form<Passwords>) -> Result<Response, PageError> {
    let status = second_factor(&session).await?;
    let changed = session.service.change_own_password(&session.actor, &form.current_password, &form.password).await;
    let redirect = changed.map(|()| FlashRedirect::new(paths::ACCOUNT, "Your password is changed."));
    respond_to_form(redirect, |errors| page(&session.actor, status, errors))
}

/// Only a local account has one.
async fn second_factor(session: &ConsoleSession) -> Result<Option<SecondFactorStatus>, PageError> {
    match session.actor.administrator_id() {
        Some(_) => Ok(Some(session.service.second_factors().status(&session.actor).await?)),
        None => Ok(None),
    }
}

fn page(actor: &Actor, second_factor: Option<SecondFactorStatus>, errors: FormErrors) -> Page {
    let name = actor.name().to_owned();
    let description = format!("Signed in as {name}, with the {} role.", actor.role());
    if actor.administrator_id().is_none() {
        return page_without_account(description);
    }
    Page::new("Your account", move || {
        html! {
            <PageHeader title="Your account" description />
            <div class="narrow stack">
                <Panel title="Change password" description="This ends your sessions in other browsers.">
                    <Form action=paths::ACCOUNT errors for_everyone=true>
                        // Tells a password manager which of its entries to update.
                        <input type="text" autocomplete="username" value=name hidden />
                        <TextField name="current_password" label="Current password" kind="password"
                            autocomplete="current-password" required=true />
                        <NewPassword label="New password" />
                        <div class="form-actions"><button class="button primary">"Change password"</button></div>
                    </Form>
                </Panel>
                {second_factor.map(|status| html! { <SecondFactorPanel status /> })}
            </div>
        }
    })
}

fn page_without_account(description: String) -> Page {
    Page::new("Your account", move || {
        html! {
            <PageHeader title="Your account" description />
            <div class="narrow">
                <Notice title="Your identity provider keeps your account">
                    "Change your password and second factor there. Your role comes from your groups."
                </Notice>
            </div>
        }
    })
}
