//! The two roles, which administrators and API clients share.

use jargate_service::Role;
use leptos::prelude::*;
use serde::{Deserialize, Deserializer, de::Error};

use crate::ui::{Badge, Choice, Choices, Tone};

/// The `role` of a form.
#[derive(Clone, Copy, Deserialize)]
pub(crate) struct Chosen {
    #[serde(deserialize_with = "by_name")]
    pub(crate) role: Role,
}

/// Reads what [`RoleChoices`] posts.
pub(crate) fn by_name<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Role, D::Error> {
    String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
}

#[component]
pub(crate) fn RoleChoices(role: Role) -> impl IntoView {
    let choice = |offered: Role, hint: &'static str| {
        let name = offered.to_string();
        view! { <Choice name="role" value=name.clone() label=name checked={offered == role} radio=true hint /> }
    };
    let choices = [
        choice(Role::Admin, "Can read and change everything."),
        choice(Role::Operator, "Can read everything and inspect requests, and can change nothing."),
    ];
    view! { <Choices name="role" label="Role">{choices}</Choices> }
}

#[component]
pub(crate) fn RoleBadge(role: Role) -> impl IntoView {
    let tone = match role {
        Role::Admin => Tone::Accent,
        Role::Operator => Tone::Neutral,
    };
    view! { <Badge tone>{role.to_string()}</Badge> }
}
