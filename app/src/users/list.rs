//! The list of users.

use axum::extract::Query;
use jargate_service::{StoredUser, USERS_PER_PAGE, User, UserFilter};
use leptos::prelude::*;
use serde::Deserialize;

use super::display::{GroupLinks, OrNone, StatusBadge};
use crate::{
    console::{ConsoleSession, Page, PageError, paths},
    ui::{
        AddButton, Badge, EmptyState, FoldingFilters, ForAdmins, Glyph, LiveSearch, MenuLink, PageHeader, PageLinks,
        PageNumber, Results, RowMenu, SearchBox, Table, Time, format_number, may_write, pluralize,
    },
};

const COLUMNS: &[&str] = &["User", "Email address", "Groups", "Status", "Added"];
const GROUPS_SHOWN: usize = 3;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct ListQuery {
    search: String,
    group: String,
    page: PageNumber,
}

pub(super) async fn show(session: ConsoleSession, Query(query): Query<ListQuery>) -> Result<Page, PageError> {
    let filter = UserFilter { search: &query.search, group: Some(query.group.trim()).filter(|it| !it.is_empty()) };
    let (size, index) = (USERS_PER_PAGE as u64, u64::from(query.page.index()));
    // One more than a page, which tells whether there is a next.
    let found = session.service.user_directory().find(&session.actor, filter, index * size, size + 1).await?;
    let is_first_visit = found.is_empty() && query.search.trim().is_empty() && filter.group.is_none() && index == 0;
    Ok(Page::new("Users", move || {
        let description = "The people who sign in to your Web clients. They have no access to this console.";
        if is_first_visit {
            return html! { <PageHeader title="Users" description /> <NoUsers /> };
        }
        let (search, group) = (query.search.clone(), query.group.clone());
        let values = vec![("Group", group.clone())];
        html! {
            <PageHeader title="Users" description><AddButton href=paths::NEW_USER label="Add user" /></PageHeader>
            <LiveSearch action=paths::USERS.to_owned()>
                <SearchBox name="search" label="Search users" placeholder="Search by name or email address"
                    value=search />
                <FoldingFilters values>
                    <input type="search" class="group-filter" name="group" value=group aria-label="Group"
                        placeholder="Group (exact name)" autocomplete="off" autocapitalize="none" />
                </FoldingFilters>
            </LiveSearch>
            <Results><Users found query /></Results>
        }
    }))
}

#[component]
fn NoUsers() -> impl IntoView {
    let advice = "Add one, so that someone can sign in to a Web client.";
    html! {
        <Results>
            <EmptyState glyph=Glyph::USERS title="No users yet" advice>
                <AddButton href=paths::NEW_USER label="Add user" />
            </EmptyState>
        </Results>
    }
}

#[component]
fn Users(mut found: Vec<StoredUser>, query: ListQuery) -> impl IntoView {
    if found.is_empty() {
        let advice = "Try a part of a name or an address. A group needs its exact name.";
        return html! {
            <EmptyState glyph=Glyph::SEARCH title="No users match" advice>
                <a class="button" href=paths::USERS>"Show all"</a>
            </EmptyState>
        };
    }
    let has_more = found.len() > USERS_PER_PAGE;
    found.truncate(USERS_PER_PAGE);
    let (index, shown) = (u64::from(query.page.index()), found.len() as u64);
    let skipped = index * USERS_PER_PAGE as u64;
    let summary = match (index, has_more) {
        (0, false) => pluralize(shown, "user"),
        _ => format!("Users {}–{}", format_number(skipped + 1), format_number(skipped + shown)),
    };
    let url = |page: u64| {
        paths::with_query(
            paths::USERS,
            &[("search", &query.search), ("group", &query.group), ("page", &page.to_string())],
        )
    };
    let (back, forward) = (("Previous", (index > 0).then(|| url(index))), ("Next", has_more.then(|| url(index + 2))));
    let rows = found.into_iter().map(|stored| html! { <Row stored /> }).collect_view();
    html! { <Table label="Users" columns=COLUMNS menus=may_write()>{rows}</Table> <PageLinks summary back forward /> }
}

#[component]
fn Row(stored: StoredUser) -> impl IntoView {
    let StoredUser { user: User { id, name, email, enabled, created_at, .. }, profile, external } = stored;
    let is_local = external.is_none();
    let provider = external.map(|external| html! { <Badge>{external.provider_id}</Badge> });
    let full_name = profile.name.map(|name| html! { <span class="muted clamp">{name}</span> });
    html! {
        <tr>
            <td class="quarter">
                <div class="cluster"><a class="row-link clamp" href=paths::user(id)>{name.clone()}</a> {provider}</div>
                {full_name}
            </td>
            <td class="quarter" data-label="Email"><OrNone text=email /></td>
            <td class="quarter" data-label="Groups"><GroupLinks groups=profile.groups limit=GROUPS_SHOWN /></td>
            <td data-label="Status"><StatusBadge enabled /></td>
            <td class="muted" data-label="Added"><Time at=created_at /></td>
            <ForAdmins><Menu id name is_local /></ForAdmins>
        </tr>
    }
}

#[component]
fn Menu(id: uuid::Uuid, name: String, is_local: bool) -> impl IntoView {
    let [reset, delete] = [paths::RESET_USER_PASSWORD, paths::DELETE_USER].map(|path| paths::with_id(path, &id));
    html! {
        <RowMenu name>
            <MenuLink href=paths::user(id) glyph=Glyph::EDIT>"Edit"</MenuLink>
            {is_local.then(|| html! { <MenuLink href=reset glyph=Glyph::LOCK>"Reset password"</MenuLink> })}
            <MenuLink href=delete glyph=Glyph::TRASH danger=true>"Delete"</MenuLink>
        </RowMenu>
    }
}
