//! The list of clients.

use axum::extract::Query;
use jargate_oauth::JarState;
use jargate_service::{CLIENTS_PER_PAGE, ClientFilter, ClientPage, ClientSummary};
use leptos::prelude::*;
use serde::Deserialize;

use super::labels::{self, HealthBadge, JarBadge, ProfileBadge};
use crate::{
    console::{ConsoleSession, Page, PageError, paths},
    ui::{
        AddButton, Badge, EmptyState, ForAdmins, Glyph, LiveSearch, MenuLink, Options, PageHeader, PageNumber, Pager,
        Results, RowMenu, SearchBox, Table, may_write,
    },
};

const ADD: &str = "Add Web client";
const COLUMNS: &[&str] = &["Name", "Client ID", "Grant types", "JAR", "Key source", "Key health"];

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct ListQuery {
    search: String,
    jar: String,
    profile: String,
    page: PageNumber,
}

pub(super) async fn show(session: ConsoleSession, Query(query): Query<ListQuery>) -> Result<Page, PageError> {
    let ListQuery { search, jar, profile, page } = query;
    let filter = ClientFilter { search, jar_state: jar.parse().ok() };
    let wanted = profile.parse().ok();
    let found = session.service.search_clients_by_profile(&session.actor, &filter, wanted, page.index()).await?;
    let is_filtered = !filter.search.trim().is_empty() || filter.jar_state.is_some() || wanted.is_some();
    let is_first_visit = found.total == 0 && !is_filtered;
    Ok(Page::new("Web Clients", move || {
        let description = "The applications that sign users in through Jargate, and the keys that they sign with.";
        if is_first_visit {
            return html! { <PageHeader title="Web Clients" description /> <NoClients /> };
        }
        html! {
            <PageHeader title="Web Clients" description><AddButton href=paths::NEW_CLIENT label=ADD /></PageHeader>
            <Filters search=filter.search jar profile />
            <Results><Clients found page /></Results>
        }
    }))
}

#[component]
fn NoClients() -> impl IntoView {
    let advice = "Add a Web client with its redirect URL and its public key. Then add a user, and send a test request \
                  to see a signed sign-in work.";
    html! {
        <Results>
            <EmptyState glyph=Glyph::WINDOW title="No Web clients yet" advice>
                <AddButton href=paths::NEW_CLIENT label=ADD />
            </EmptyState>
        </Results>
    }
}

#[component]
fn Filters(search: String, jar: String, profile: String) -> impl IntoView {
    let states = [JarState::Required, JarState::Optional, JarState::NoKeys];
    let states = states.map(|state| (state.into(), labels::jar_state(state)));
    let options = [("", "Any JAR state")].into_iter().chain(states).collect();
    let profiles = labels::options(labels::SECURITY_PROFILES, labels::security_profile);
    let profiles = [("", "Any profile")].into_iter().chain(profiles).collect();
    html! {
        <LiveSearch action=paths::CLIENTS.to_owned()>
            <SearchBox name="search" label="Search Web clients" placeholder="Search by name or client ID"
                value=search />
            <select name="jar" aria-label="JAR state"><Options value=jar options /></select>
            <select name="profile" aria-label="Security profile"><Options value=profile options=profiles /></select>
        </LiveSearch>
    }
}

#[component]
fn Clients(found: ClientPage, page: PageNumber) -> impl IntoView {
    if found.clients.is_empty() {
        return html! {
            <EmptyState glyph=Glyph::SEARCH title="No Web clients match" advice="Try another search or filter.">
                <a class="button" href=paths::CLIENTS>"Show all"</a>
            </EmptyState>
        };
    }
    let rows = found.clients.into_iter().map(|summary| html! { <Row summary /> }).collect_view();
    html! {
        <Table label="Web Clients" columns=COLUMNS menus=may_write()>{rows}</Table>
        <Pager page size={CLIENTS_PER_PAGE as u64} total={found.total as u64} />
    }
}

#[component]
fn Row(summary: ClientSummary) -> impl IntoView {
    let ClientSummary { client, key_health } = summary;
    let none = || html! { <span class="muted">"None"</span> };
    let grants =
        client.grant_types.iter().map(|grant| html! { <div>{labels::grant_type(*grant)}</div> }).collect_view();
    let source = client.key_source().map_or_else(none, |source| labels::key_source(source).into_any());
    let health = key_health.map(|health| html! { <HealthBadge health /> });
    let (state, id, name) = (client.jar_state(), client.client_id, client.name);
    html! {
        <tr>
            <td class="client-name">
                <a class="row-link clamp" href=paths::with_id(paths::EDIT_CLIENT, &id)>{name.clone()}</a>
                <ProfileBadge profile=client.security_profile />
                {(!client.enabled).then(|| html! { <Badge>"Disabled"</Badge> })}
            </td>
            <td class="client-id" data-label="Client ID"><code class="clamp">{id.clone()}</code></td>
            <td class="grant-types" data-label="Grant types">{grants}</td>
            <td data-label="JAR"><JarBadge state /></td>
            <td class="nowrap" data-label="Key source">{source}</td>
            <td class="nowrap" data-label="Key health">{health}</td>
            <ForAdmins><Menu id name /></ForAdmins>
        </tr>
    }
}

#[component]
fn Menu(id: String, name: String) -> impl IntoView {
    let url = move |path| paths::with_id(path, &id);
    html! {
        <RowMenu name>
            <MenuLink href=url(paths::EDIT_CLIENT) glyph=Glyph::EDIT>"Edit"</MenuLink>
            <MenuLink href=url(paths::TEST_CLIENT) glyph=Glyph::SEND>"Send a test request"</MenuLink>
            <MenuLink href=url(paths::DELETE_CLIENT) glyph=Glyph::TRASH danger=true>"Delete"</MenuLink>
        </RowMenu>
    }
}
