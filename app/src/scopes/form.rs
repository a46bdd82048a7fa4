//! Adding and editing a scope.

use axum::{extract::Form, response::Response};
use jargate_oauth::Scope;
use jargate_service::Error;
use leptos::prelude::*;

use super::draft::{DUTCH, Draft, ENGLISH, field};
use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, paths, respond_to_form},
    ui::{FormErrors, FormPage, Properties, Property, TextField, may_write},
};

pub(super) async fn show_new() -> Page {
    new_page(Draft::default(), FormErrors::default())
}

pub(super) async fn add(session: ConsoleSession, Form(draft): Form<Draft>) -> Result<Response, PageError> {
    let added = session.service.create_scope(session.admin()?, draft.to_scope()).await;
    let redirect =
        added.map(|scope| FlashRedirect::new(paths::SCOPES, format!("The scope {} was added.", scope.scope_id)));
    respond_to_form(redirect, |errors| new_page(draft, errors))
}

pub(super) async fn show(session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    let scope = session.service.scope(&session.actor, &id).await?;
    Ok(edit_page(Draft::of(&scope), scope, FormErrors::default()))
}

pub(super) async fn save(
    session: ConsoleSession,
    Id { id }: Id,
    Form(draft): Form<Draft>,
) -> Result<Response, PageError> {
    let stored = session.service.scope(&session.actor, &id).await?;
    let (draft, conflicts) = draft.rebase(&stored);
    let saved = match conflicts.or(draft.to_patch()) {
        Ok(patch) => session.service.patch_scope(session.admin()?, &id, patch).await,
        Err(conflicts) => Err(Error::Conflict(conflicts)),
    };
    let redirect = saved.map(|()| FlashRedirect::new(paths::SCOPES, format!("The scope {id} was saved.")));
    respond_to_form(redirect, |errors| edit_page(draft, stored, errors))
}

fn new_page(Draft { scope_id, english, dutch, .. }: Draft, errors: FormErrors) -> Page {
    Page::new("Add scope", move || {
        html! {
            <FormPage title="Add scope" description="A Web client can ask for it once it is ticked on its page."
                back=paths::BACK_TO_SCOPES action=paths::NEW_SCOPE errors submit="Add scope">
                <TextField name="scope_id" label="Scope ID" value=scope_id mono=true required=true
                    hint="What clients ask for, such as invoices:read. It cannot be changed later." />
                <Descriptions english dutch />
            </FormPage>
        }
    })
}

fn edit_page(draft: Draft, stored: Scope, errors: FormErrors) -> Page {
    let Draft { scope_id, english, dutch, seen_english, seen_dutch } = draft;
    Page::new(scope_id.clone(), move || {
        html! {
            <FormPage title=if may_write() { "Edit scope" } else { "Scope" } back=paths::BACK_TO_SCOPES errors
                submit="Save" description="The consent page shows the description in the user's language."
                action=paths::with_id(paths::EDIT_SCOPE, &scope_id)>
                <input type="hidden" name="seen_english" value=seen_english />
                <input type="hidden" name="seen_dutch" value=seen_dutch />
                <TextField name="scope_id" label="Scope ID" value=scope_id mono=true readonly=true />
                <Descriptions english dutch />
                <OtherLanguages stored />
            </FormPage>
        }
    })
}

#[component]
fn Descriptions(english: String, dutch: String) -> impl IntoView {
    html! {
        <TextField name=field(ENGLISH) label="Description in English" value=english
            hint="Say what the client may do, such as “See your invoices”." />
        <TextField name=field(DUTCH) label="Description in Dutch" value=dutch
            hint="Without one, Dutch users see the English description." />
    }
}

#[component]
fn OtherLanguages(stored: Scope) -> impl IntoView {
    let others = stored.descriptions.into_iter().filter(|(tag, _)| tag != ENGLISH && tag != DUTCH);
    let properties: Vec<_> = others.map(|(tag, text)| html! { <Property term=tag>{text}</Property> }).collect();
    (!properties.is_empty()).then(|| {
        html! {
            <div class="field short-terms">
                <p class="label">"Other languages"</p>
                <Properties>{properties}</Properties>
                <p class="hint">"These were set through the API, and stay as they are."</p>
            </div>
        }
    })
}
