//! The page of the client form, and the one that shows a new secret.

use jargate_oauth::Client;
use leptos::prelude::*;

use super::{
    context::FormContext,
    draft::{Draft, REVISION},
    fields::fields,
};
use crate::{
    clients::{header::header, refusals::refusals_notice},
    console::{Page, paths},
    ui::{Copyable, Form, Notice, PageHeader, Panel, Properties, Property, SecretOnce, StaleNotice, Tone, may_write},
};

pub(super) fn form(draft: Draft, context: FormContext) -> Page {
    let title = if context.saved.is_some() { "Edit Web client" } else { "Add Web client" };
    Page::new(title, move || {
        let (action, header) = match context.saved.as_ref().map(|saved| &saved.details.client) {
            Some(client) => {
                let title = if may_write() { title } else { "Web client" };
                (paths::with_id(paths::EDIT_CLIENT, &client.client_id), header(title, client))
            }
            None => (paths::NEW_CLIENT.to_owned(), html! { <PageHeader title back=paths::BACK_TO_CLIENTS /> }),
        };
        let refusals = context.saved.as_ref().and_then(|it| refusals_notice(&it.details.client.client_id, it.refusals));
        let stale = draft.errors.get(REVISION).map(|_| html! { <StaleNotice current=action.clone() /> });
        let errors = draft.errors.clone().into();
        html! {
            {header} {refusals}
            <Form action errors multipart=true has_input=draft.is_posted>{stale} {fields(&draft, &context)}</Form>
        }
    })
}

pub(super) fn secret(client: Client, secret: String, message: String) -> Page {
    Page::new("Client secret", move || {
        let settings = paths::with_id(paths::EDIT_CLIENT, &client.client_id);
        html! {
            <Notice tone=Tone::Success attr:role="status">{message}</Notice>
            <PageHeader title="Client secret" back=paths::BACK_TO_CLIENTS />
            <div class="narrow">
                <Panel>
                    <Properties>
                        <Property term="Client ID"><Copyable value=client.client_id what="client ID" /></Property>
                    </Properties>
                    <SecretOnce secret what="client secret" />
                    <div class="form-actions"><a class="button primary" href=settings>"Continue"</a></div>
                </Panel>
            </div>
        }
    })
}
