//! The list of scopes.

use jargate_oauth::Scope;
use leptos::prelude::*;

use super::draft::Draft;
use crate::{
    console::{ConsoleSession, Page, PageError, paths},
    ui::{AddButton, Badge, ForAdmins, Glyph, MenuLink, PageHeader, Panel, RowMenu, Table, may_write},
};

const COLUMNS: &[&str] = &["Scope ID", "English", "Dutch"];

pub(super) async fn show(session: ConsoleSession) -> Result<Page, PageError> {
    let scopes = session.service.scopes(&session.actor).await?;
    Ok(Page::new("Scopes", move || {
        let rows = scopes.into_iter().map(|scope| html! { <Row scope /> }).collect_view();
        html! {
            <PageHeader title="Scopes"
                description="What Web clients can ask for. The consent page shows users the descriptions.">
                <AddButton href=paths::NEW_SCOPE label="Add scope" />
            </PageHeader>
            <Panel flush=true><Table label="Scopes" columns=COLUMNS menus=may_write()>{rows}</Table></Panel>
        }
    }))
}

#[component]
fn Row(scope: Scope) -> impl IntoView {
    let (Draft { scope_id, english, dutch, .. }, is_built_in) = (Draft::of(&scope), scope.is_built_in());
    let (edit, delete) = (paths::with_id(paths::EDIT_SCOPE, &scope_id), paths::with_id(paths::DELETE_SCOPE, &scope_id));
    html! {
        <tr>
            <td class="wide">
                <div class="cluster">
                    <a class="row-link mono clamp" href=edit.clone()>{scope_id.clone()}</a>
                    {is_built_in.then(|| html! { <Badge>"Built in"</Badge> })}
                </div>
            </td>
            <td class="wide" data-label="English">{description("en", english)}</td>
            <td class="wide" data-label="Dutch">{description("nl", dutch)}</td>
            <ForAdmins>
                <RowMenu name=scope_id>
                    <MenuLink href=edit glyph=Glyph::EDIT>"Edit"</MenuLink>
                    {(!is_built_in).then(|| html! {
                        <MenuLink href=delete glyph=Glyph::TRASH danger=true>"Delete"</MenuLink>
                    })}
                </RowMenu>
            </ForAdmins>
        </tr>
    }
}

fn description(language: &'static str, text: String) -> AnyView {
    if text.is_empty() {
        return html! { <span class="muted">"None"</span> };
    }
    html! { <span class="clamp" lang=language>{text}</span> }
}
