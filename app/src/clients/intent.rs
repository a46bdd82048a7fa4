//! The buttons of the client form that change the form rather than save it.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};

/// The name under which a button posts its [`Intent`].
pub const INTENT: &str = "intent";

/// What a button asks for. Without scripts the server does it and renders the form again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Intent {
    Generate(Credential),
    AddKey,
    /// By its index among the staged keys.
    RemoveKey(usize),
    /// By its index among the saved keys.
    RestoreKey(usize),
    FetchJwks,
}

/// A field that has a Generate button.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Credential {
    ClientId,
    ClientSecret,
}

impl Credential {
    pub fn field(self) -> &'static str {
        match self {
            Self::ClientId => "client_id",
            Self::ClientSecret => "client_secret",
        }
    }
}

/// A submit button that brings the page back at the place where it was pressed.
#[component]
pub fn IntentButton(
    intent: Intent,
    #[prop(default = "button")] class: &'static str,
    children: Children,
) -> impl IntoView {
    let anchor = match intent {
        Intent::Generate(credential) => credential.field(),
        Intent::AddKey | Intent::RemoveKey(_) | Intent::RestoreKey(_) | Intent::FetchJwks => "key_source",
    };
    view! {
        <button class=class name=INTENT value=serde_json::to_string(&intent).ok() formaction=format!("#{anchor}")>
            {children()}
        </button>
    }
}
