//! The list of administrators.

use jargate_service::SecondFactorOverview;
use leptos::prelude::*;

use super::{find::Account, second_factor::RequirementPanel};
use crate::{
    console::{ConsoleSession, Page, PageError, paths},
    ui::{
        AddButton, Badge, ForAdmins, Glyph, MenuLink, PageHeader, Panel, RoleBadge, RowMenu, Table, Time, Tone,
        may_write,
    },
};

const COLUMNS: &[&str] = &["Username", "Role", "Second factor", "Added"];

pub(super) async fn show(session: ConsoleSession) -> Result<Page, PageError> {
    let stored = session.service.administrators(&session.actor).await?;
    let accounts: Vec<_> = stored.into_iter().map(|stored| Account::new(&session, stored)).collect();
    let SecondFactorOverview { enrolled, required } = session.service.second_factors().overview(&session.actor).await?;
    Ok(Page::new("Administrators", move || {
        let row = |account: Account| {
            let has_second_factor = enrolled.contains(&account.stored.id);
            html! { <Row account has_second_factor /> }
        };
        let rows = accounts.into_iter().map(row).collect_view();
        html! {
            <PageHeader title="Administrators" description="The accounts that can sign in to this console.">
                <AddButton href=paths::NEW_ADMINISTRATOR label="Add administrator" />
            </PageHeader>
            <Panel flush=true><Table label="Administrators" columns=COLUMNS menus=may_write()>{rows}</Table></Panel>
            <RequirementPanel required />
            <p class="hint">
                "If nobody can sign in, run " <code>"jargate admin reset NAME"</code>
                " on the server to set a new password and remove the second factor."
            </p>
        }
    }))
}

#[component]
fn Row(account: Account, has_second_factor: bool) -> impl IntoView {
    let reset_url = (has_second_factor && !account.is_own).then(|| account.url(paths::RESET_SECOND_FACTOR));
    let (tone, second_factor) = if has_second_factor { (Tone::Success, "On") } else { (Tone::Neutral, "Off") };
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
            <td data-label="Second factor"><Badge tone>{second_factor}</Badge></td>
            <td class="muted" data-label="Added"><Time at /></td>
            <ForAdmins>
                <RowMenu name>
                    <MenuLink href=role_url glyph=Glyph::SHIELD>"Change role"</MenuLink>
                    <MenuLink href=password_url glyph=Glyph::LOCK>"Reset password"</MenuLink>
                    {reset_url.map(|href| html! { <MenuLink href glyph=Glyph::KEY>"Reset second factor"</MenuLink> })}
                    <MenuLink href=delete_url glyph=Glyph::TRASH danger=true>"Delete"</MenuLink>
                </RowMenu>
            </ForAdmins>
        </tr>
    }
}
