//! Badges, notices and field errors.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Glyph, Icon};

/// The meaning of a colour. The text always says the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tone {
    #[default]
    Neutral,
    Accent,
    Success,
    Warning,
    Danger,
}

impl Tone {
    pub fn class(self) -> &'static str {
        match self {
            Self::Neutral => "neutral",
            Self::Accent => "accent",
            Self::Success => "success",
            Self::Warning => "warning",
            Self::Danger => "danger",
        }
    }

    pub fn glyph(self) -> Glyph {
        match self {
            Self::Neutral | Self::Accent => Glyph::INFO,
            Self::Success => Glyph::CHECK_CIRCLE,
            Self::Warning => Glyph::ALERT,
            Self::Danger => Glyph::CROSS_CIRCLE,
        }
    }
}

/// A state in a word or two.
#[component]
pub fn Badge(#[prop(optional)] tone: Tone, children: Children) -> impl IntoView {
    view! { <span class=format!("badge {}", tone.class())>{children()}</span> }.into_any()
}

/// A message in a tinted box. Add `attr:role="alert"` or `"status"` to one that reports an outcome.
#[component]
pub fn Notice(
    #[prop(optional)] tone: Tone,
    #[prop(optional, into)] title: Option<String>,
    children: Children,
) -> impl IntoView {
    view! {
        <div class=format!("notice {}", tone.class())>
            <Icon glyph=tone.glyph() />
            <div class="notice-body">
                {title.map(|title| view! { <strong>{title}</strong> })}
                <div>{children()}</div>
            </div>
        </div>
    }
    .into_any()
}

/// What is wrong with the control whose id is `field`.
#[component]
pub fn FieldError(#[prop(into)] field: String, message: String) -> impl IntoView {
    view! {
        <p class="field-error" id=format!("{field}-error")>
            <Icon glyph=Glyph::CROSS_CIRCLE />
            <span>{message}</span>
        </p>
    }
    .into_any()
}
