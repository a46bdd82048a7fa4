//! The two steps that make a secret: adding an API client, and replacing its secret.

use axum::{extract::Form, response::Response};
use jargate_oauth::Issuer;
use jargate_service::{ApiCredentials, Role};
use leptos::prelude::*;
use serde::Deserialize;

use crate::{
    console::{ConsoleSession, Id, Page, PageError, paths, respond_to_form},
    ui::{
        CodeBlock, Confirm, FormErrors, FormPage, PageHeader, Panel, RoleChoices, SecretOnce, TextField, role_by_name,
    },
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

pub(super) async fn confirm_new_secret(session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    let name = session.service.api_client(&session.actor, &id).await?.name;
    let consequences = vec![
        "The current secret stops working at once.".to_owned(),
        "Anything that uses it is refused until you give it the new one.".to_owned(),
    ];
    Ok(Page::new("New secret", move || {
        html! {
            <Confirm title=format!("Give {name} a new secret?") consequences
                action=paths::with_id(paths::API_CLIENT_SECRET, &id)
                submit="Replace secret" cancel=paths::API_CLIENTS />
        }
    }))
}

pub(super) async fn replace_secret(session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    let name = session.service.api_client(&session.actor, &id).await?.name;
    let credentials = session.service.reset_api_client_secret(session.admin()?, &id).await?;
    Ok(secret_page(format!("{name} has a new secret"), credentials, session.service.issuer()))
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
