//! The top of the pages about one saved provider.

use jargate_oauth::IdentityProvider;
use leptos::prelude::*;

use crate::{
    console::paths,
    ui::{Badge, ForAdmins, Glyph, Icon, PageHeader, Tabs, Tone},
};

pub(super) fn header(title: &'static str, provider: &IdentityProvider) -> AnyView {
    let url = |path| paths::with_id(path, &provider.id);
    let tabs = vec![("Settings", url(paths::EDIT_PROVIDER)), ("Test", url(paths::TEST_PROVIDER))];
    let (delete, name, enabled) = (url(paths::DELETE_PROVIDER), provider.name.clone(), provider.enabled);
    let subject = html! {
        <div class="client-identity cluster"><strong class="clamp">{name}</strong> <StateBadge enabled /></div>
    };
    html! {
        <PageHeader title back=paths::BACK_TO_PROVIDERS subject>
            <ForAdmins><a class="button danger" href=delete><Icon glyph=Glyph::TRASH /> "Delete"</a></ForAdmins>
        </PageHeader>
        <Tabs label="Identity provider" tabs />
    }
}

#[component]
pub(super) fn StateBadge(enabled: bool) -> impl IntoView {
    let (tone, text) = if enabled { (Tone::Success, "Enabled") } else { (Tone::Neutral, "Disabled") };
    html! { <Badge tone>{text}</Badge> }
}
