//! The heading and the tabs of both key pages.

use leptos::prelude::*;

use crate::{
    console::paths,
    ui::{PageHeader, Tabs},
};

#[component]
pub(super) fn Header() -> impl IntoView {
    let tabs = [("Signing Keys", paths::SIGNING_KEYS), ("Token Encryption", paths::TOKEN_ENCRYPTION)];
    html! {
        <PageHeader title="JWT Key Configuration"
            description="Jargate's own keys. Their private halves are stored encrypted, and are never shown." />
        <Tabs label="JWT Key Configuration" tabs=tabs.map(|(label, path)| (label, path.to_owned())).into() />
    }
}
