//! Description lists.

use leptos::prelude::*;

/// A list of [`Property`]s: terms on the left and values on the right, or stacked on a phone.
#[component]
pub fn Properties(children: Children) -> impl IntoView {
    view! { <dl class="properties">{children()}</dl> }.into_any()
}

/// One term and its value.
#[component]
pub fn Property(#[prop(into)] term: Oco<'static, str>, children: Children) -> impl IntoView {
    view! { <dt>{term}</dt> <dd>{children()}</dd> }.into_any()
}
