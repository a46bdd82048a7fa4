//! The list of scopes.

use std::sync::LazyLock;

use jargate_oauth::Scope;
use leptos::prelude::*;

use super::{
    draft::{LANGUAGES, description, language_name},
    groups::CustomGroupsNotice,
};
use crate::{
    console::{ConsoleSession, Page, PageError, paths},
    flow::Language,
    ui::{AddButton, Badge, ForAdmins, Glyph, MenuLink, PageHeader, Panel, RowMenu, Table, may_write},
};

static COLUMNS: LazyLock<Vec<&str>> = LazyLock::new(|| [&["Scope ID"][..], &LANGUAGES.map(language_name)].concat());

pub(super) async fn show(session: ConsoleSession) -> Result<Page, PageError> {
    let scopes = session.service.scopes(&session.actor).await?;
    let custom_groups = session.service.has_custom_groups_scope(&session.actor).await?;
    Ok(Page::new("Scopes", move || {
        let row = |scope: Scope| {
            let is_built_in = scope.is_built_in() && !(custom_groups && scope.scope_id == Scope::GROUPS);
            html! { <Row scope is_built_in /> }
        };
        let rows = scopes.into_iter().map(row).collect_view();
        html! {
            <PageHeader title="Scopes"
                description="What Web clients can ask for. The consent page shows users the descriptions.">
                <AddButton href=paths::NEW_SCOPE label="Add scope" />
            </PageHeader>
            {custom_groups.then(|| html! { <CustomGroupsNotice /> })}
            <Panel flush=true><Table label="Scopes" columns=&COLUMNS menus=may_write()>{rows}</Table></Panel>
        }
    }))
}

#[component]
fn Row(scope: Scope, is_built_in: bool) -> impl IntoView {
    let cells = LANGUAGES.map(|language| description_cell(&scope, language));
    let scope_id = scope.scope_id;
    let (edit, delete) = (paths::with_id(paths::EDIT_SCOPE, &scope_id), paths::with_id(paths::DELETE_SCOPE, &scope_id));
    html! {
        <tr>
            <td class="wide">
                <div class="cluster">
                    <a class="row-link mono clamp" href=edit.clone()>{scope_id.clone()}</a>
                    {is_built_in.then(|| html! { <Badge>"Built in"</Badge> })}
                </div>
            </td>
            {cells}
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

fn description_cell(scope: &Scope, language: Language) -> AnyView {
    let text = match description(scope, language) {
        text if text.is_empty() => html! { <span class="muted">"None"</span> },
        text => html! { <span class="clamp" lang=language.tag()>{text}</span> },
    };
    html! { <td class="wide" data-label=language_name(language)>{text}</td> }
}
