//! A user as they are in the form, valid or not.

use jargate_oauth::FieldErrors;
use jargate_service::UserFields;
use leptos::prelude::*;
use serde::Deserialize;

use crate::ui::{Checkbox, FormErrors, TextArea, TextField};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Draft {
    /// The username.
    name: String,
    full_name: String,
    given_name: String,
    family_name: String,
    email: String,
    /// A ticked box posts a value.
    email_verified: Option<String>,
    groups: String,
}

impl Draft {
    pub(super) fn of(user: &UserFields) -> Self {
        let text = |value: &Option<String>| value.clone().unwrap_or_default();
        Self {
            name: user.username.clone(),
            full_name: text(&user.name),
            given_name: text(&user.given_name),
            family_name: text(&user.family_name),
            email: text(&user.email),
            email_verified: user.email_verified.then(String::new),
            groups: user.groups.join("\n"),
        }
    }

    /// `user`, with what the form holds.
    pub(super) fn applied_to(&self, user: &UserFields) -> UserFields {
        let optional = |text: &str| Some(text.to_owned()).filter(|text| !text.is_empty());
        UserFields {
            id: user.id.clone(),
            username: self.name.clone(),
            enabled: user.enabled,
            name: optional(&self.full_name),
            given_name: optional(&self.given_name),
            family_name: optional(&self.family_name),
            email: optional(&self.email),
            email_verified: self.email_verified.is_some(),
            groups: self.groups.lines().filter(|line| !line.trim().is_empty()).map(str::to_owned).collect(),
            identity_provider_id: user.identity_provider_id.clone(),
        }
    }
}

/// The service's errors, under the names of the form's controls.
pub(super) fn form_errors(errors: &FieldErrors) -> FormErrors {
    errors.renamed(&[("username", "name"), ("name", "full_name")]).into()
}

/// `children` follow the username.
#[component]
pub(super) fn DraftFields(draft: Draft, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    let Draft { name, full_name, given_name, family_name, email, email_verified, groups } = draft;
    let rows = groups.lines().count().clamp(3, 12) as u8;
    html! {
        <TextField name="name" label="Username" value=name required=true hint="They sign in with it." />
        {children.map(|children| children())}
        <TextField name="full_name" label="Full name" value=full_name
            hint="Optional. Clients that are granted the profile scope can read the names." />
        <div class="columns">
            <TextField name="given_name" label="Given name" value=given_name />
            <TextField name="family_name" label="Family name" value=family_name />
        </div>
        <TextField name="email" label="Email address" value=email inputmode="email"
            hint="Optional. Clients that are granted the email scope can read it." />
        <Checkbox name="email_verified" label="The address is verified" checked=email_verified.is_some()
            hint="Clients may rely on this. Changing a verified address clears it." />
        <TextArea name="groups" label="Groups" value=groups rows
            hint="One on each line. Letter case counts. Clients that are granted the groups scope can read them." />
    }
}
