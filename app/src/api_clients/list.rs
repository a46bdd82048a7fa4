//! The list of API clients.

use jargate_service::ApiClient;
use leptos::prelude::*;

use crate::{
    console::{ConsoleSession, Page, PageError, paths},
    ui::{
        AddButton, Copyable, EmptyState, ForAdmins, Glyph, MenuLink, PageHeader, Panel, RoleBadge, RowMenu, Table,
        Time, may_write,
    },
};

const COLUMNS: &[&str] = &["Name", "Client ID", "Role", "Added"];

pub(super) async fn show(session: ConsoleSession) -> Result<Page, PageError> {
    let clients = session.service.api_clients(&session.actor).await?;
    Ok(Page::new("API Clients", move || {
        let add =
            (!clients.is_empty()).then(|| html! { <AddButton href=paths::NEW_API_CLIENT label="Add API client" /> });
        html! {
            <PageHeader title="API Clients" description="The scripts and services that can call the JSON API.">
                <a class="button" href=paths::OPENAPI>"OpenAPI description"</a>
                {add}
            </PageHeader>
            <Panel flush=true><Clients clients /></Panel>
        }
    }))
}

#[component]
fn Clients(clients: Vec<ApiClient>) -> impl IntoView {
    if clients.is_empty() {
        let advice = "Add one to manage Web clients from a script, read the activity log, or collect metrics.";
        return html! {
            <EmptyState glyph=Glyph::TERMINAL title="No API clients yet" advice>
                <AddButton href=paths::NEW_API_CLIENT label="Add API client" />
            </EmptyState>
        };
    }
    let rows = clients.into_iter().map(|client| html! { <Row client /> }).collect_view();
    html! { <Table label="API Clients" columns=COLUMNS menus=may_write()>{rows}</Table> }
}

#[component]
fn Row(client: ApiClient) -> impl IntoView {
    let ApiClient { client_id, name, role, created_at, .. } = client;
    let [role_url, secret_url, delete_url] =
        [paths::API_CLIENT_ROLE, paths::ROTATE_API_SECRET, paths::DELETE_API_CLIENT]
            .map(|path| paths::with_id(path, &client_id));
    let url = paths::with_id(paths::API_CLIENT_SECRET, &client_id);
    html! {
        <tr>
            <td class="wide"><a class="row-link clamp" href=url>{name.clone()}</a></td>
            <td data-label="Client ID"><Copyable value=client_id what=format!("the client ID of {name}") /></td>
            <td data-label="Role"><RoleBadge role /></td>
            <td class="muted" data-label="Added"><Time at=created_at /></td>
            <ForAdmins>
                <RowMenu name>
                    <MenuLink href=role_url glyph=Glyph::SHIELD>"Change role"</MenuLink>
                    <MenuLink href=secret_url glyph=Glyph::REFRESH>"Rotate secret"</MenuLink>
                    <MenuLink href=delete_url glyph=Glyph::TRASH danger=true>"Delete"</MenuLink>
                </RowMenu>
            </ForAdmins>
        </tr>
    }
}
