//! The form that makes a new secret, and the page that shows it once.

use axum::{extract::Form, response::Response};
use jargate_service::{ClientKind, DEFAULT_OVERLAP_SECONDS, SecretStatus};
use leptos::prelude::*;
use serde::Deserialize;

use crate::{
    console::{
        ConsoleSession, Id, Page, PageError,
        paths::{self, SecretPaths},
        respond_to_form,
    },
    ui::{FormErrors, FormPage, Hidden, Notice, PageHeader, Panel, SecretOnce, Select, Tone, describe_last_use},
};

const OVERLAPS: [(&str, &str); 6] = [
    ("0", "None: it stops at once"),
    ("3600", "1 hour"),
    ("86400", "1 day"),
    ("604800", "7 days"),
    ("2592000", "30 days"),
    ("7776000", "90 days"),
];

/// An empty form replaces the secret at once.
#[derive(Deserialize)]
pub(super) struct Rotation {
    #[serde(default)]
    overlap_seconds: u32,
    version: Option<String>,
}

pub(super) async fn show(kind: ClientKind, session: ConsoleSession, Id { id }: Id) -> Result<Page, PageError> {
    let status = session.service.client_secrets().status(&session.actor, kind, &id).await?;
    Ok(form_page(kind, &id, status, DEFAULT_OVERLAP_SECONDS, FormErrors::default()))
}

pub(super) async fn submit(
    kind: ClientKind,
    session: ConsoleSession,
    Id { id }: Id,
    Form(Rotation { overlap_seconds, version }): Form<Rotation>,
) -> Result<Response, PageError> {
    let secrets = session.service.client_secrets();
    let status = secrets.status(&session.actor, kind, &id).await?;
    let rotated = secrets.rotate(session.admin()?, kind, &id, overlap_seconds, version.as_deref()).await;
    let page = rotated.map(|secret| secret_page(kind, &id, &status.client_name, secret, overlap_seconds));
    respond_to_form(page, |errors| form_page(kind, &id, status, overlap_seconds, errors))
}

fn form_page(kind: ClientKind, id: &str, status: SecretStatus, overlap_seconds: u32, errors: FormErrors) -> Page {
    let SecretPaths { status: cancel, rotate, back, .. } = SecretPaths::of(kind);
    let (action, cancel) = (paths::with_id(rotate, id), paths::with_id(cancel, id));
    let SecretStatus { client_name, version, overlap, .. } = status;
    Page::new("Rotate secret", move || {
        let warning = overlap.map(|overlap| {
            let text = format!("Rotating again stops it at once. {}", describe_last_use(overlap.last_used_at));
            html! { <Notice tone=Tone::Warning title="The previous secret still works">{text}</Notice> }
        });
        html! {
            <FormPage title=format!("Rotate the secret of {client_name}") back action cancel errors
                description="Jargate generates a new secret, which works at once." submit="Rotate secret">
                {warning}
                <Hidden name="version" value=version />
                <Select name="overlap_seconds" label="Overlap" value=overlap_seconds.to_string()
                    options=OVERLAPS.to_vec()
                    hint="How long the current secret keeps working. Choose None if it has leaked." />
            </FormPage>
        }
    })
}

fn secret_page(kind: ClientKind, id: &str, name: &str, secret: String, overlap_seconds: u32) -> Page {
    let SecretPaths { status, back, .. } = SecretPaths::of(kind);
    let (title, done) = (format!("{name} has a new secret"), paths::with_id(status, id));
    let old = match overlap_seconds {
        0 => "The old secret has stopped working.".to_owned(),
        seconds => format!("The old secret works for another {}.", jargate_oauth::text::duration(seconds.into())),
    };
    Page::new("New secret", move || {
        html! {
            <PageHeader title back />
            <div class="narrow">
                <Panel>
                    <SecretOnce secret what="client secret" />
                    <p>{old}</p>
                    <div class="form-actions"><a class="button primary" href=done>"Done"</a></div>
                </Panel>
            </div>
        }
    })
}
