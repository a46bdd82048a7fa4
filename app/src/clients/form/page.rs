//! The page of the client form, and the one that shows a new secret.

use jargate_oauth::Client;
use leptos::prelude::*;

use super::{Draft, backdrop::Backdrop, draft::REVISION, general, jar};
use crate::{
    clients::header::{BACK_TO_LIST, header},
    console::{Page, may_write, paths},
    ui::{Copyable, Fact, Facts, Form, FormActions, Notice, PageHeader, Panel, SecretOnce, Tone},
};

pub(super) fn form(draft: Draft, backdrop: Backdrop) -> Page {
    let title = if backdrop.saved.is_some() { "Edit Web client" } else { "Add Web client" };
    Page::new(title, move || {
        let (action, header) = match backdrop.saved.as_ref().map(|saved| &saved.details.client) {
            Some(client) => {
                let title = if may_write() { title } else { "Web client" };
                (paths::with_id(paths::EDIT_CLIENT, &client.client_id), header(title, client))
            }
            None => (paths::NEW_CLIENT.to_owned(), view! { <PageHeader title back=BACK_TO_LIST /> }.into_any()),
        };
        let stale = draft.errors.get(REVISION).map(|_| view! { <Stale current=action.clone() /> });
        let problems = draft.errors.clone().into();
        view! {
            {header}
            <Form action problems multipart=true>{stale} {fields(&draft, &backdrop)}</Form>
        }
    })
}

fn fields(draft: &Draft, backdrop: &Backdrop) -> AnyView {
    let saved = backdrop.saved.as_ref();
    view! {
        <div class="panel client-form">
            // Enter in a field presses the form's first button, which would otherwise be Generate.
            <button class="visually-hidden" tabindex="-1" aria-hidden="true"></button>
            <input type="hidden" name=REVISION value=draft.revision />
            {general::name(draft)}
            {general::credentials(draft, saved.is_some(), saved.is_some_and(|saved| saved.details.has_secret))}
            {general::oauth(draft)}
            {jar::requirement(draft, backdrop)}
            {jar::signing(draft, backdrop)}
            {general::scopes(draft, &backdrop.scopes)}
            <FormActions submit="Save" cancel=paths::CLIENTS sticky=true />
        </div>
    }
    .into_any()
}

#[component]
fn Stale(current: String) -> impl IntoView {
    view! {
        <Notice tone=Tone::Warning title="Their change is kept, and yours is still below">
            <a href=current target="_blank">"Open the current settings in a new tab"</a>
            " and make your change there."
        </Notice>
    }
}

pub(super) fn secret(client: Client, secret: String, message: String) -> Page {
    Page::new("Client secret", move || {
        let settings = paths::with_id(paths::EDIT_CLIENT, &client.client_id);
        view! {
            <Notice tone=Tone::Success attr:role="status">{message}</Notice>
            <PageHeader title="Client secret" back=BACK_TO_LIST />
            <div class="narrow">
                <Panel>
                    <Facts><Fact term="Client ID"><Copyable value=client.client_id what="client ID" /></Fact></Facts>
                    <SecretOnce secret what="client secret" />
                    <div class="form-actions"><a class="button primary" href=settings>"Continue"</a></div>
                </Panel>
            </div>
        }
    })
}
