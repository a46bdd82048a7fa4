//! The two steps that make a secret: adding an API client, and replacing its secret.

use axum::{extract::Form, response::Response};
use jargate_oauth::Issuer;
use jargate_service::{ApiCredentials, Role};
use leptos::prelude::*;
use serde::Deserialize;

use super::{BACK, NEW, NEW_SECRET, OPENAPI};
use crate::{
    administrators::role::{self, RoleChoices},
    console::{Failure, Id, Page, Session, paths, settle},
    ui::{CodeBlock, Confirm, FormPage, PageHeader, Panel, Problems, SecretOnce, TextField},
};

#[derive(Deserialize)]
pub(super) struct Draft {
    name: String,
    #[serde(deserialize_with = "role::by_name")]
    role: Role,
}

pub(super) async fn show_new() -> Page {
    form_page(Draft { name: String::new(), role: Role::Operator }, Problems::default())
}

pub(super) async fn add(session: Session, Form(draft): Form<Draft>) -> Result<Response, Failure> {
    let added = session.service.create_api_client(session.admin()?, &draft.name, draft.role).await;
    let title = format!("{} was added", draft.name.trim());
    settle(added.map(|it| secret_page(title, it, session.service.issuer())), |problems| form_page(draft, problems))
}

fn form_page(Draft { name, role }: Draft, problems: Problems) -> Page {
    Page::new("Add API client", move || {
        view! {
            <FormPage title="Add API client" description="Jargate makes its client ID and its secret." back=BACK
                action=NEW problems submit="Add API client">
                <TextField name="name" label="Name" value=name required=true
                    hint="The activity log shows it beside the changes that this client makes." />
                <RoleChoices role />
            </FormPage>
        }
    })
}

pub(super) async fn confirm_new_secret(session: Session, Id { id }: Id) -> Result<Page, Failure> {
    let name = session.service.api_client(&session.actor, &id).await?.name;
    let losses = vec![
        "The present secret stops working at once.".to_owned(),
        "Whatever uses it is refused until you give it the new one.".to_owned(),
    ];
    Ok(Page::new("New secret", move || {
        view! {
            <Confirm title=format!("Give {name} a new secret?") losses action=paths::with_id(NEW_SECRET, &id)
                verb="Replace secret" cancel=paths::API_CLIENTS />
        }
    }))
}

pub(super) async fn replace_secret(session: Session, Id { id }: Id) -> Result<Page, Failure> {
    let name = session.service.api_client(&session.actor, &id).await?.name;
    let credentials = session.service.reset_api_client_secret(session.admin()?, &id).await?;
    Ok(secret_page(format!("{name} has a new secret"), credentials, session.service.issuer()))
}

fn secret_page(title: String, ApiCredentials { client_id, client_secret }: ApiCredentials, issuer: &Issuer) -> Page {
    let url = format!("{}/api/v1/configuration/web-clients", issuer.public_url());
    let curl = format!("curl --user '{client_id}:{client_secret}' '{url}'");
    Page::new("API client credentials", move || {
        view! {
            <PageHeader title back=BACK />
            <div class="narrow">
                <Panel>
                    <SecretOnce secret=client_secret what="client secret" />
                    <div class="field">
                        <p class="label">"Client ID"</p>
                        <CodeBlock code=client_id what="client ID" />
                    </div>
                    <div class="field exhibit">
                        <p class="label">"Try it"</p>
                        <CodeBlock code=curl what="curl command" />
                        <p class="hint">
                            "This lists the Web clients. The " <a href=OPENAPI>"OpenAPI description"</a>
                            " has every route."
                        </p>
                    </div>
                    <div class="form-actions"><a class="button primary" href=paths::API_CLIENTS>"Done"</a></div>
                </Panel>
            </div>
        }
    })
}
