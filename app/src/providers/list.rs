//! The list of identity providers.

use jargate_oauth::IdentityProvider;
use leptos::prelude::*;

use super::header::StateBadge;
use crate::{
    console::{ConsoleSession, Page, PageError, paths},
    ui::{AddButton, EmptyState, ForAdmins, Glyph, MenuLink, PageHeader, Panel, RowMenu, Table, may_write},
};

const TITLE: &str = "Identity Providers";
const COLUMNS: &[&str] = &["Name", "Issuer", "Console", "Status"];

pub(super) async fn show(session: ConsoleSession) -> Result<Page, PageError> {
    let providers = session.service.identity_providers().list(&session.actor).await?;
    Ok(Page::new(TITLE, move || {
        html! {
            <PageHeader title=TITLE description="Let people sign in with the accounts that your organisation already has.">
                <AddButton href=paths::NEW_PROVIDER label="Add identity provider" />
            </PageHeader>
            <Panel flush=true>{if providers.is_empty() { none_yet() } else { table(providers) }}</Panel>
        }
    }))
}

fn none_yet() -> AnyView {
    html! {
        <EmptyState glyph=Glyph::SIGN_IN title="Users sign in with a Jargate password"
            advice="Add an OpenID provider such as Entra ID, Okta, Google, Keycloak or Authentik. Then choose it in a Web client." />
    }
}

fn table(providers: Vec<IdentityProvider>) -> AnyView {
    let rows = providers.into_iter().map(|provider| html! { <Row provider /> }).collect_view();
    html! { <Table label=TITLE columns=COLUMNS menus=may_write()>{rows}</Table> }
}

#[component]
fn Row(provider: IdentityProvider) -> impl IntoView {
    let console = if provider.has_console_groups() { "Sign-in offered" } else { "Not offered" };
    let IdentityProvider { id, name, issuer_uri, enabled, .. } = provider;
    let [edit, test, delete] =
        [paths::EDIT_PROVIDER, paths::TEST_PROVIDER, paths::DELETE_PROVIDER].map(|path| paths::with_id(path, &id));
    html! {
        <tr>
            <td class="wide">
                <a class="row-link clamp" href=edit.clone()>{name.clone()}</a>
                <code class="muted clamp">{id}</code>
            </td>
            <td class="wide" data-label="Issuer"><code class="clamp">{issuer_uri}</code></td>
            <td data-label="Console">{console}</td>
            <td data-label="Status"><StateBadge enabled /></td>
            <ForAdmins>
                <RowMenu name>
                    <MenuLink href=edit glyph=Glyph::EDIT>"Edit"</MenuLink>
                    <MenuLink href=test glyph=Glyph::SEND>"Test"</MenuLink>
                    <MenuLink href=delete glyph=Glyph::TRASH danger=true>"Delete"</MenuLink>
                </RowMenu>
            </ForAdmins>
        </tr>
    }
}
