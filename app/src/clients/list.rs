//! The list of clients.

use axum::extract::Query;
use jargate_service::{CLIENTS_PER_PAGE, ClientPage, ClientSummary, JarReadiness, LastRequest};
use leptos::prelude::*;

use super::{
    filters::{Filters, ListQuery},
    labels::{self, HealthBadge, JarBadge, ProfileBadge},
    readiness::ReadinessBadge,
    roll_out::{SelectBox, SelectionForm},
};
use crate::{
    console::{ConsoleSession, Page, PageError, paths},
    ui::{
        AddButton, Badge, EmptyState, ForAdmins, Glyph, MenuLink, PageHeader, Pager, Results, RowMenu, Table, Time,
        may_write,
    },
};

const ADD: &str = "Add Web client";
const COLUMNS: &[&str] =
    &["Name", "Client ID", "Grant types", "JAR", "Readiness", "Last request", "Key source", "Key health"];

pub(super) async fn show(session: ConsoleSession, Query(query): Query<ListQuery>) -> Result<Page, PageError> {
    let found = session.service.find_clients(&session.actor, &query.to_query(), query.page.index()).await?;
    let is_first_visit = found.total == 0 && query.parameters().is_empty();
    Ok(Page::new("Web Clients", move || {
        let description = "The applications that sign users in through Jargate, and the keys that they sign with.";
        if is_first_visit {
            return html! { <PageHeader title="Web Clients" description /> <NoClients /> };
        }
        html! {
            <PageHeader title="Web Clients" description><AddButton href=paths::NEW_CLIENT label=ADD /></PageHeader>
            <Filters query=query.clone() />
            <Results><Clients found query /></Results>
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
fn Clients(found: ClientPage, query: ListQuery) -> impl IntoView {
    let (ClientPage { clients, total }, page) = (found, query.page);
    if clients.is_empty() {
        return html! {
            <EmptyState glyph=Glyph::SEARCH title="No Web clients match" advice="Try another search or filter.">
                <a class="button" href=paths::CLIENTS>"Show all"</a>
            </EmptyState>
        };
    }
    let rows = clients.into_iter().map(|summary| html! { <Row summary /> }).collect_view();
    html! {
        <SelectionForm query total>
            <Table label="Web Clients" id="clients" columns=COLUMNS menus=may_write()>{rows}</Table>
        </SelectionForm>
        <Pager page size={CLIENTS_PER_PAGE as u64} total={total as u64} />
    }
}

#[component]
fn Row(summary: ClientSummary) -> impl IntoView {
    let ClientSummary { client, key_health, readiness, traffic, last_request } = summary;
    let none = || html! { <span class="muted">"None"</span> };
    let grants =
        client.grant_types.iter().map(|grant| html! { <div>{labels::grant_type(*grant)}</div> }).collect_view();
    let source = client.key_source().map_or_else(none, |source| labels::key_source(source).into_any());
    let health = key_health.map(|health| html! { <HealthBadge health /> });
    let last_request = last_request.map_or_else(none, |last| match last {
        LastRequest::At(at) => html! { <Time at /> },
        // Not a `<time>`, which the browser would rewrite as a moment in its own zone.
        LastRequest::On(day) => day.strftime("%-d %b (UTC)").to_string().into_any(),
    });
    let (state, id, name) = (client.jar_state(), client.client_id, client.name);
    html! {
        <tr>
            <td class="client-name">
                <div class:choice=may_write()>
                    <SelectBox id=id.clone() name=name.clone() disabled={readiness == JarReadiness::Required} />
                    <div>
                        <a class="row-link clamp" href=paths::with_id(paths::EDIT_CLIENT, &id)>{name.clone()}</a>
                        <ProfileBadge profile=client.security_profile />
                        {(!client.enabled).then(|| html! { <Badge>"Disabled"</Badge> })}
                    </div>
                </div>
            </td>
            <td class="client-id" data-label="Client ID"><code class="clamp">{id.clone()}</code></td>
            <td class="grant-types" data-label="Grant types">{grants}</td>
            <td data-label="JAR"><JarBadge state /></td>
            <td data-label="Readiness"><ReadinessBadge state=readiness traffic /></td>
            <td data-label="Last request">{last_request}</td>
            <td data-label="Key source">{source}</td>
            <td data-label="Key health">{health}</td>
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
