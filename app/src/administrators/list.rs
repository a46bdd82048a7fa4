//! The list of administrators.

use leptos::prelude::*;

use super::{Account, DELETE, NEW, RESET_PASSWORD, ROLE, role::RoleBadge};
use crate::{
    console::{Failure, Page, Session, may_write},
    ui::{AddButton, Badge, ForAdmins, Glyph, MenuLink, PageHeader, Panel, RowMenu, Table, Time},
};

const COLUMNS: &[&str] = &["Username", "Role", "Added"];

pub(super) async fn show(session: Session) -> Result<Page, Failure> {
    let stored = session.service.administrators(&session.actor).await?;
    let accounts: Vec<_> = stored.into_iter().map(|stored| Account::new(&session, stored)).collect();
    Ok(Page::new("Administrators", move || {
        let rows = accounts.into_iter().map(|account| view! { <Row account /> }).collect_view();
        view! {
            <PageHeader title="Administrators" description="The accounts that can sign in to this console.">
                <AddButton href=NEW label="Add administrator" />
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
    let [role_url, password_url, delete_url] = [ROLE, RESET_PASSWORD, DELETE].map(|path| account.at(path));
    let (name, role, at) = (account.stored.name, account.stored.role, account.stored.created_at);
    view! {
        <tr>
            <td class="widest">
                <div class="cluster">
                    <span class="row-name clamp">{name.clone()}</span>
                    {account.is_own.then(|| view! { <Badge>"You"</Badge> })}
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
    .into_any()
}
