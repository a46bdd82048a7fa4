//! The two roles, which administrators and API clients share.

use jargate_service::{Edit, Role};
use leptos::prelude::*;
use serde::{Deserialize, Deserializer, de::Error};

use super::{Badge, Choice, Choices, FormErrors, Hidden, Tone};

/// The form that changes a role.
#[derive(Clone, Copy, Deserialize)]
pub struct RoleForm {
    #[serde(deserialize_with = "role_by_name")]
    pub role: Role,
    /// The role when the form was opened.
    #[serde(default, deserialize_with = "some_role_by_name")]
    seen_role: Option<Role>,
}

impl RoleForm {
    pub fn of(role: Role) -> Self {
        Self { role, seen_role: Some(role) }
    }

    pub fn to_edit(self) -> Edit<Role> {
        Edit { seen: self.seen_role, new: self.role }
    }

    /// Once a conflict has been shown, saving again replaces the `stored` role.
    pub fn after(self, errors: &FormErrors, stored: Role) -> Self {
        if errors.has("role") { Self { seen_role: Some(stored), ..self } } else { self }
    }
}

#[component]
pub fn RoleFields(form: RoleForm) -> impl IntoView {
    let seen = form.seen_role.map(|seen| html! { <Hidden name="seen_role" value=seen.to_string() /> });
    html! { {seen} <RoleChoices role=form.role /> }
}

fn some_role_by_name<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Role>, D::Error> {
    role_by_name(deserializer).map(Some)
}

/// Reads what [`RoleChoices`] posts.
pub fn role_by_name<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Role, D::Error> {
    String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
}

#[component]
pub fn RoleChoices(role: Role) -> impl IntoView {
    let choices = [Role::Admin, Role::Operator].map(|offered| {
        let hint = match offered {
            Role::Admin => "Can read and change everything.",
            Role::Operator => "Can read everything and inspect requests, and can change nothing.",
        };
        let name = offered.to_string();
        html! { <Choice name="role" value=name.clone() label=name checked={offered == role} radio=true hint /> }
    });
    html! { <Choices name="role" label="Role">{choices}</Choices> }
}

#[component]
pub fn RoleBadge(role: Role) -> impl IntoView {
    let tone = match role {
        Role::Admin => Tone::Accent,
        Role::Operator => Tone::Neutral,
    };
    html! { <Badge tone>{role.to_string()}</Badge> }
}
