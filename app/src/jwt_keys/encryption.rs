//! Token Encryption: encrypted request objects.

use axum::{extract, response::Response};
use jargate_jose::{CONTENT_ENCRYPTION_ALGORITHMS, JsonObject, KEY_MANAGEMENT_ALGORITHMS};
use jargate_oauth::EncryptionSettings;
use jargate_service::{KeyPurpose, ServerKey, ServerKeys};
use leptos::prelude::*;
use serde::Deserialize;

use super::{cards::Keys, header::Header};
use crate::{
    console::{ConsoleSession, FlashRedirect, Page, PageError, paths, respond_to_form},
    ui::{
        Badge, Checkbox, Confirm, EmptyState, Form, FormActions, FormErrors, Glyph, Hidden, Panel, Properties, Property,
    },
};

/// The two check boxes, and how they stood when the page was opened.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default)]
pub(super) struct Draft {
    enabled: bool,
    required: bool,
    seen_enabled: bool,
    seen_required: bool,
}

impl Draft {
    fn of(EncryptionSettings { enabled, required }: EncryptionSettings) -> Self {
        Self { enabled, required, seen_enabled: enabled, seen_required: required }
    }

    /// Only the boxes that were clicked, so that a stale form does not undo someone else's change.
    fn to_patch(self) -> JsonObject {
        let boxes = [("enabled", self.enabled, self.seen_enabled), ("required", self.required, self.seen_required)];
        let clicked = boxes.into_iter().filter(|(_, ticked, seen)| ticked != seen);
        clicked.map(|(field, ticked, _)| (field.to_owned(), ticked.into())).collect()
    }
}

pub(super) async fn show(session: ConsoleSession) -> Result<Page, PageError> {
    let stored = session.service.server_keys(&session.actor).await?;
    Ok(page(Draft::of(stored.encryption), stored, FormErrors::default()))
}

pub(super) async fn save(
    session: ConsoleSession,
    extract::Form(draft): extract::Form<Draft>,
) -> Result<Response, PageError> {
    let stored = session.service.server_keys(&session.actor).await?;
    let saved = session.service.patch_encryption(session.admin()?, draft.to_patch()).await;
    let redirect = saved.map(|()| FlashRedirect::new(paths::TOKEN_ENCRYPTION, "The encryption settings were saved."));
    respond_to_form(redirect, |errors| page(draft, stored, errors))
}

fn page(draft: Draft, ServerKeys { encryption, keys, .. }: ServerKeys, errors: FormErrors) -> Page {
    Page::new("Token Encryption", move || {
        html! {
            <Header />
            <Settings draft errors />
            <KeysInUse keys enabled=encryption.enabled />
            <Panel title="Accepted algorithms"
                description="Anyone can encrypt, so what is inside must still be a signed request object.">
                <Properties>
                    <Property term="Key (alg)">{badges(KEY_MANAGEMENT_ALGORITHMS)}</Property>
                    <Property term="Content (enc)">{badges(CONTENT_ENCRYPTION_ALGORITHMS)}</Property>
                </Properties>
            </Panel>
        }
    })
}

#[component]
fn Settings(draft: Draft, errors: FormErrors) -> impl IntoView {
    html! {
        <Panel title="Encrypted request objects"
            description="A request object travels through the browser. Encryption keeps it from being read there.">
            <Form action=paths::TOKEN_ENCRYPTION errors>
                <Hidden name="seen_enabled" value=draft.seen_enabled.to_string() />
                <Hidden name="seen_required" value=draft.seen_required.to_string() />
                <Checkbox name="enabled" label="Enable encryption" checked=draft.enabled
                    hint="Publishes an RSA and an EC key, and accepts request objects that are encrypted to either." />
                <Checkbox name="required" label="Require encryption" checked=draft.required
                    hint="Refuses every request object that is only signed, from every client. To require it of one \
                          client, use that client's JAR settings." />
                <FormActions submit="Save" />
            </Form>
        </Panel>
    }
}

#[component]
fn KeysInUse(keys: Vec<ServerKey>, enabled: bool) -> impl IntoView {
    if !enabled {
        let advice = "No encryption key is published, and encrypted request objects are refused.";
        return html! { <Panel flush=true><EmptyState glyph=Glyph::LOCK title="Encryption is off" advice /></Panel> };
    }
    let description = "Clients find the current keys at the JWKS URL, marked with use: enc.";
    html! { <Keys keys purpose=KeyPurpose::Encryption rotate=paths::ROTATE_ENCRYPTION_KEYS description /> }
}

fn badges(names: &'static [&'static str]) -> impl IntoView {
    html! { <div class="cluster">{names.iter().map(|name| html! { <Badge>{*name}</Badge> }).collect_view()}</div> }
}

pub(super) async fn confirm_rotation() -> Page {
    let consequences = [
        "A new RSA key and a new EC key are published.",
        "The current keys are no longer published. They still decrypt until they are deleted, so clients have time \
         to fetch the new ones.",
    ];
    Page::new("Rotate encryption keys", move || {
        html! {
            <Confirm title="Rotate the encryption keys?" consequences=consequences.map(String::from).into()
                action=paths::ROTATE_ENCRYPTION_KEYS submit="Rotate keys" cancel=paths::TOKEN_ENCRYPTION />
        }
    })
}

pub(super) async fn rotate(session: ConsoleSession) -> Result<FlashRedirect, PageError> {
    session.service.rotate_encryption_keys(session.admin()?).await?;
    Ok(FlashRedirect::new(paths::TOKEN_ENCRYPTION, "The encryption keys were rotated."))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_box_that_was_left_alone_is_not_saved() {
        let draft = Draft { enabled: true, ..Draft::of(EncryptionSettings::default()) };
        assert_eq!(json!(draft.to_patch()), json!({ "enabled": true }));
    }
}
