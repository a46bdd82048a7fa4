//! Adding an API client, and showing its credentials once.

use axum::{extract::Form, response::Response};
use jargate_oauth::Issuer;
use jargate_service::{ApiCredentials, Role};
use leptos::prelude::*;
use serde::Deserialize;

use crate::{
    console::{ConsoleSession, Page, PageError, paths, respond_to_form},
    ui::{CodeBlock, FormErrors, FormPage, PageHeader, Panel, RoleChoices, SecretOnce, TextField, role_by_name},
};

#[derive(Deserialize)]
pub(super) struct Draft {
    name: String,
    #[serde(deserialize_with = "role_by_name")]
    role: Role,
}

pub(super) async fn show_new() -> Page {
    form_page(Draft { name: String::new(), role: Role::Operator }, FormErrors::default())
}

pub(super) async fn add(session: ConsoleSession, Form(draft): Form<Draft>) -> Result<Response, PageError> {
    let added = session.service.create_api_client(session.admin()?, &draft.name, draft.role).await;
    let title = format!("{} was added", draft.name.trim());
    respond_to_form(added.map(|it| secret_page(title, it, session.service.issuer())), |errors| form_page(draft, errors))
}

fn form_page(Draft { name, role }: Draft, errors: FormErrors) -> Page {
    Page::new("Add API client", move || {
        html! {
            <FormPage title="Add API client" description="Jargate generates its client ID and its secret."
                back=paths::BACK_TO_API_CLIENTS action=paths::NEW_API_CLIENT errors submit="Add API client">
                <TextField name="name" label="Name" value=name required=true
                    hint="The activity log shows it beside the changes that this client makes." />
                <RoleChoices role />
            </FormPage>
        }
    })
}

fn secret_page(title: String, ApiCredentials { client_id, client_secret }: ApiCredentials, issuer: &Issuer) -> Page {
    let url = format!("{}/api/v1/configuration/web-clients", issuer.public_url());
    let curl = format!("curl --user '{client_id}:{client_secret}' '{url}'");
    Page::new("API client credentials", move || {
        html! {
            <PageHeader title back=paths::BACK_TO_API_CLIENTS />
            <div class="narrow">
                <Panel>
                    <SecretOnce secret=client_secret what="client secret" />
                    <div class="field">
                        <p class="label">"Client ID"</p>
                        <CodeBlock code=client_id what="client ID" />
                    </div>
                    <div class="field labelled-code">
                        <p class="label">"Try it"</p>
                        <CodeBlock code=curl what="curl command" />
                        <p class="hint">
                            "This lists the Web clients. The " <a href=paths::OPENAPI>"OpenAPI description"</a>
                            " has every route."
                        </p>
                    </div>
                    <div class="form-actions"><a class="button primary" href=paths::API_CLIENTS>"Done"</a></div>
                </Panel>
            </div>
        }
    })
}
