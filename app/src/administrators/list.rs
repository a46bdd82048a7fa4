//! The list of administrators.

use leptos::prelude::*;

use super::account::Account;
use crate::{
    console::{ConsoleSession, Page, PageError, paths},
    ui::{AddButton, Badge, ForAdmins, Glyph, MenuLink, PageHeader, Panel, RoleBadge, RowMenu, Table, Time, may_write},
};

const COLUMNS: &[&str] = &["Username", "Role", "Added"];

pub(super) async fn show(session: ConsoleSession) -> Result<Page, PageError> {
    let stored = session.service.administrators(&session.actor).await?;
    let accounts: Vec<_> = stored.into_iter().map(|stored| Account::new(&session, stored)).collect();
    Ok(Page::new("Administrators", move || {
        let rows = accounts.into_iter().map(|account| html! { <Row account /> }).collect_view();
        html! {
            <PageHeader title="Administrators" description="The accounts that can sign in to this console.">
                <AddButton href=paths::NEW_ADMINISTRATOR label="Add administrator" />
            </PageHeader>
            <Panel flush=true><Table label="Administrators" columns=COLUMNS menus=may_write()>{rows}</Table></Panel>
            <p class="hint">
                "If nobody can sign in, run " <code>"jargate admin reset NAME"</code>
                " on the server to set a new password."
            </p>
        }
    }))
}

#[component]
fn Row(account: Account) -> impl IntoView {
    let [role_url, password_url, delete_url] =
        [paths::ADMINISTRATOR_ROLE, paths::ADMINISTRATOR_PASSWORD, paths::DELETE_ADMINISTRATOR]
            .map(|path| account.url(path));
    let (name, role, at) = (account.stored.name, account.stored.role, account.stored.created_at);
    html! {
        <tr>
            <td class="widest">
                <div class="cluster">
                    <span class="row-name clamp">{name.clone()}</span>
                    {account.is_own.then(|| html! { <Badge>"You"</Badge> })}
                </div>
            </td>
            <td data-label="Role"><RoleBadge role /></td>
            <td class="muted" data-label="Added"><Time at /></td>
            <ForAdmins>
                <RowMenu name>
                    <MenuLink href=role_url glyph=Glyph::SHIELD>"Change role"</MenuLink>
                    <MenuLink href=password_url glyph=Glyph::LOCK>"Reset password"</MenuLink>
                    <MenuLink href=delete_url glyph=Glyph::TRASH danger=true>"Delete"</MenuLink>
                </RowMenu>
            </ForAdmins>
        </tr>
    }
}
