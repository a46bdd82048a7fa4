//! The two roles, which administrators and API clients share.

use jargate_service::Role;
use leptos::prelude::*;
use serde::{Deserialize, Deserializer, de::Error};

use super::{Badge, Choice, Choices, Tone};

/// The `role` of a form.
#[derive(Clone, Copy, Deserialize)]
pub struct RoleForm {
    #[serde(deserialize_with = "role_by_name")]
    pub role: Role,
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
