//! Adding and editing a scope.

use axum::response::Response;
use jargate_oauth::Scope;
use leptos::prelude::*;

use super::draft::{Draft, LANGUAGES, field, language_name, seen_field};
use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, PostedForm, paths, respond_to_form},
    flow::Language,
    ui::{FormErrors, FormPage, Hidden, Properties, Property, TextField, may_write},
};

pub(super) async fn show_new() -> Page {
    new_page(Draft::blank(), FormErrors::default())
}

pub(super) async fn add(session: ConsoleSession, posted: PostedForm) -> Result<Response, PageError> {
    let draft = Draft::read(&posted);
    let added = session.service.create_scope(session.admin()?, draft.to_scope()).await;
    let redirect =
        added.map(|scope| FlashRedirect::new(paths::SCOPES, format!("The scope {} was added.", scope.scope_id)));
    respond_to_form(redirect, |errors| new_page(draft, errors))
}

pub(super) async fn show(session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    let scope = session.service.scope(&session.actor, &id).await?;
    Ok(edit_page(Draft::of(&scope), scope, FormErrors::default()))
}

pub(super) async fn save(session: ConsoleSession, Id { id }: Id, posted: PostedForm) -> Result<Response, PageError> {
    let stored = session.service.scope(&session.actor, &id).await?;
    let draft = Draft::read(&posted);
    let saved = session.service.edit_scope_descriptions(session.admin()?, &id, &draft.edits()).await;
    let redirect = saved.map(|()| FlashRedirect::new(paths::SCOPES, format!("The scope {id} was saved.")));
    respond_to_form(redirect, |errors| edit_page(draft.after(&errors, &stored), stored, errors))
}

fn new_page(draft: Draft, errors: FormErrors) -> Page {
    Page::new("Add scope", move || {
        html! {
            <FormPage title="Add scope" description="A Web client can ask for it once it is ticked on its page."
                back=paths::BACK_TO_SCOPES action=paths::NEW_SCOPE errors submit="Add scope">
                <TextField name="scope_id" label="Scope ID" value=draft.scope_id.clone() mono=true required=true
                    hint="What clients ask for, such as invoices:read. It cannot be changed later." />
                <Descriptions draft />
            </FormPage>
        }
    })
}

fn edit_page(draft: Draft, stored: Scope, errors: FormErrors) -> Page {
    let scope_id = stored.scope_id.clone();
    Page::new(scope_id.clone(), move || {
        html! {
            <FormPage title=if may_write() { "Edit scope" } else { "Scope" } back=paths::BACK_TO_SCOPES errors
                submit="Save" description="The consent page shows the description in the user's language."
                action=paths::with_id(paths::EDIT_SCOPE, &scope_id)>
                <TextField name="scope_id" label="Scope ID" value=scope_id mono=true readonly=true />
                <Descriptions draft />
                <OtherLanguages stored />
            </FormPage>
        }
    })
}

#[component]
fn Descriptions(draft: Draft) -> impl IntoView {
    draft.descriptions.map(|(language, edit)| {
        let name = language_name(language);
        let hint = if language == Language::default() {
            "Say what the client may do, such as “See your invoices”.".to_owned()
        } else {
            format!("Without one, {name} users see the English description.")
        };
        html! {
            {edit.seen.map(|value| html! { <Hidden name=seen_field(language) value /> })}
            <TextField name=field(language) label=format!("Description in {name}") value=edit.new hint />
        }
    })
}

#[component]
fn OtherLanguages(stored: Scope) -> impl IntoView {
    let others =
        stored.descriptions.into_iter().filter(|(tag, _)| LANGUAGES.iter().all(|language| language.tag() != tag));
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
