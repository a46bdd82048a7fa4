//! Adding and editing a scope.

use axum::{extract::Form, response::Response};
use jargate_oauth::Scope;
use jargate_service::Error;
use leptos::prelude::*;

use super::{
    EDIT, NEW,
    draft::{DUTCH, Draft, ENGLISH, field},
};
use crate::{
    console::{Done, Failure, Id, Page, Session, may_write, paths, settle},
    ui::{Fact, Facts, FormPage, Problems, TextField},
};

const BACK: (&str, &str) = ("Scopes", paths::SCOPES);

pub(super) async fn show_new() -> Page {
    new_page(Draft::default(), Problems::default())
}

pub(super) async fn add(session: Session, Form(draft): Form<Draft>) -> Result<Response, Failure> {
    let added = session.service.create_scope(session.admin()?, draft.to_scope()).await;
    let done = added.map(|scope| Done::new(paths::SCOPES, format!("The scope {} was added.", scope.scope_id)));
    settle(done, |problems| new_page(draft, problems))
}

pub(super) async fn show(session: Session, Id { id }: Id) -> Result<Page, Failure> {
    let scope = session.service.scope(&session.actor, &id).await?;
    Ok(edit_page(Draft::of(&scope), scope, Problems::default()))
}

pub(super) async fn save(session: Session, Id { id }: Id, Form(draft): Form<Draft>) -> Result<Response, Failure> {
    let stored = session.service.scope(&session.actor, &id).await?;
    let (draft, clashes) = draft.rebase(&stored);
    let saved = match clashes.or(draft.to_patch()) {
        Ok(patch) => session.service.patch_scope(session.admin()?, &id, patch).await,
        Err(clashes) => Err(Error::Conflict(clashes)),
    };
    let done = saved.map(|()| Done::new(paths::SCOPES, format!("The scope {id} was saved.")));
    settle(done, |problems| edit_page(draft, stored, problems))
}

fn new_page(Draft { scope_id, english, dutch, .. }: Draft, problems: Problems) -> Page {
    Page::new("Add scope", move || {
        view! {
            <FormPage title="Add scope" description="A Web client can ask for it once it is ticked on its page."
                back=BACK action=NEW problems submit="Add scope">
                <TextField name="scope_id" label="Scope ID" value=scope_id mono=true required=true
                    hint="What clients ask for, such as invoices:read. It cannot be changed later." />
                <Descriptions english dutch />
            </FormPage>
        }
    })
}

fn edit_page(draft: Draft, stored: Scope, problems: Problems) -> Page {
    let Draft { scope_id, english, dutch, seen_english, seen_dutch } = draft;
    Page::new(scope_id.clone(), move || {
        view! {
            <FormPage title=if may_write() { "Edit scope" } else { "Scope" } back=BACK problems submit="Save"
                description="The consent page shows the description in the user's language."
                action=paths::with_id(EDIT, &scope_id)>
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
    view! {
        <TextField name=field(ENGLISH) label="Description in English" value=english
            hint="Say what the client may do, such as “See your invoices”." />
        <TextField name=field(DUTCH) label="Description in Dutch" value=dutch
            hint="Without one, Dutch users see the English description." />
    }
}

#[component]
fn OtherLanguages(stored: Scope) -> impl IntoView {
    let others = stored.descriptions.into_iter().filter(|(tag, _)| tag != ENGLISH && tag != DUTCH);
    let facts: Vec<_> = others.map(|(tag, text)| view! { <Fact term=tag>{text}</Fact> }).collect();
    (!facts.is_empty()).then(|| {
        view! {
            <div class="field short-terms">
                <p class="label">"Other languages"</p>
                <Facts>{facts}</Facts>
                <p class="hint">"These were set through the API, and stay as they are."</p>
            </div>
        }
    })
}
