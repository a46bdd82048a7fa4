//! The list of users.

use axum::extract::Query;
use jargate_service::{USERS_PER_PAGE, User, UserPage};
use leptos::prelude::*;
use serde::Deserialize;

use super::fields::StatusBadge;
use crate::{
    console::{ConsoleSession, Page, PageError, paths},
    ui::{
        AddButton, EmptyState, ForAdmins, Glyph, LiveSearch, MenuLink, PageHeader, PageLinks, PageNumber, Results,
        RowMenu, SearchBox, Table, Time, format_number, may_write, pluralize,
    },
};

const COLUMNS: &[&str] = &["Username", "Email address", "Status", "Added"];

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct ListQuery {
    search: String,
    page: PageNumber,
}

pub(super) async fn show(
    session: ConsoleSession,
    Query(ListQuery { search, page }): Query<ListQuery>,
) -> Result<Page, PageError> {
    let found = session.service.users(&session.actor, &search, page.index()).await?;
    let is_first_visit = found.users.is_empty() && search.trim().is_empty() && page.index() == 0;
    Ok(Page::new("Users", move || {
        let description = "The people who sign in to your Web clients. They have no access to this console.";
        if is_first_visit {
            return view! { <PageHeader title="Users" description /> <NoUsers /> }.into_any();
        }
        let value = search.clone();
        view! {
            <PageHeader title="Users" description><AddButton href=paths::NEW_USER label="Add user" /></PageHeader>
            <LiveSearch action=paths::USERS.to_owned()>
                <SearchBox name="search" label="Search users" placeholder="Search by name or email address" value />
            </LiveSearch>
            <Results><Users found search page /></Results>
        }
        .into_any()
    }))
}

#[component]
fn NoUsers() -> impl IntoView {
    let advice = "Add one, so that someone can sign in to a Web client.";
    view! {
        <Results>
            <EmptyState glyph=Glyph::USERS title="No users yet" advice>
                <AddButton href=paths::NEW_USER label="Add user" />
            </EmptyState>
        </Results>
    }
}

#[component]
fn Users(found: UserPage, search: String, page: PageNumber) -> impl IntoView {
    if found.users.is_empty() {
        return view! {
            <EmptyState glyph=Glyph::SEARCH title="No users match" advice="Try a part of the name or the address.">
                <a class="button" href=paths::USERS>"Show all"</a>
            </EmptyState>
        }
        .into_any();
    }
    let index = u64::from(page.index());
    let skipped = index * USERS_PER_PAGE as u64;
    let shown = found.users.len() as u64;
    let summary = match (index, found.has_more) {
        (0, false) => pluralize(shown, "user"),
        _ => format!("Users {}–{}", format_number(skipped + 1), format_number(skipped + shown)),
    };
    let url = |number: u64| paths::with_query(paths::USERS, &[("search", &search), ("page", &number.to_string())]);
    let (back, forward) =
        (("Previous", (index > 0).then(|| url(index))), ("Next", found.has_more.then(|| url(index + 2))));
    let rows = found.users.into_iter().map(|user| view! { <Row user /> }).collect_view();
    view! { <Table label="Users" columns=COLUMNS menus=may_write()>{rows}</Table> <PageLinks summary back forward /> }
        .into_any()
}

#[component]
fn Row(user: User) -> impl IntoView {
    let User { id, name, email, enabled, created_at, .. } = user;
    let has_none = email.is_none();
    view! {
        <tr>
            <td class="wide"><a class="row-link clamp" href=paths::user(id)>{name.clone()}</a></td>
            <td class="wide" data-label="Email">
                <span class="clamp" class:muted=has_none>{email.unwrap_or_else(|| "None".to_owned())}</span>
            </td>
            <td data-label="Status"><StatusBadge enabled /></td>
            <td class="muted" data-label="Added"><Time at=created_at /></td>
            <ForAdmins>
                <RowMenu name>
                    <MenuLink href=paths::user(id) glyph=Glyph::EDIT>"Edit"</MenuLink>
                    <MenuLink href=paths::with_id(paths::RESET_USER_PASSWORD, &id) glyph=Glyph::LOCK>
                        "Reset password"
                    </MenuLink>
                    <MenuLink href=paths::with_id(paths::DELETE_USER, &id) glyph=Glyph::TRASH danger=true>
                        "Delete"
                    </MenuLink>
                </RowMenu>
            </ForAdmins>
        </tr>
    }
    .into_any()
}
