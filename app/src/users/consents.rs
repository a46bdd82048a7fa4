//! What a user has allowed clients, and withdrawing it.

use axum::extract::Query;
use jargate_service::{Error, User, WithdrawableConsent};
use leptos::prelude::*;
use serde::Deserialize;
use uuid::Uuid;

use super::find::find;
use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, paths},
    ui::{Confirm, ForAdmins, Panel, Table, Time, may_write},
};

const COLUMNS: &[&str] = &["Web client", "Scopes", "Given"];

#[derive(Deserialize)]
pub(super) struct ConsentQuery {
    client_id: String,
}

#[component]
pub(super) fn Consents(user: Uuid, consents: Vec<WithdrawableConsent>) -> impl IntoView {
    let (title, description) = ("Consents", "What this user has allowed on the consent page.");
    if consents.is_empty() {
        return html! { <Panel title description><p class="muted">"Nothing yet."</p></Panel> };
    }
    let rows = consents.into_iter().map(|consent| html! { <Row user consent /> }).collect_view();
    html! {
        <Panel title description flush=true><Table label=title columns=COLUMNS menus=may_write()>{rows}</Table></Panel>
    }
}

#[component]
fn Row(user: Uuid, consent: WithdrawableConsent) -> impl IntoView {
    let WithdrawableConsent { client_id, client_name, scopes, granted_at } = consent;
    let (withdraw, label) = (withdraw_url(user, &client_id), format!("Withdraw consent for {client_name}"));
    html! {
        <tr>
            <td class="wide">
                <a class="row-link clamp" href=paths::with_id(paths::EDIT_CLIENT, &client_id)>{client_name}</a>
            </td>
            <td data-label="Scopes"><code>{scopes.to_string()}</code></td>
            <td class="muted" data-label="Given"><Time at=granted_at /></td>
            <ForAdmins>
                <td class="row-button"><a class="button small" href=withdraw aria-label=label>"Withdraw"</a></td>
            </ForAdmins>
        </tr>
    }
}

fn withdraw_url(user: Uuid, client_id: &str) -> String {
    paths::with_query(paths::WITHDRAW_CONSENT, &[("id", &user.to_string()), ("client_id", client_id)])
}

async fn find_consent(
    session: &ConsoleSession,
    id: Id,
    to: &ConsentQuery,
) -> Result<(User, WithdrawableConsent), Error> {
    let details = find(session, id).await?;
    let consent = details.consents.into_iter().find(|consent| consent.client_id == to.client_id);
    Ok((details.user, consent.ok_or(Error::NotFound("consent"))?))
}

pub(super) async fn confirm_withdrawal(
    session: ConsoleSession,
    id: Id,
    to: Query<ConsentQuery>,
) -> Result<Page, PageError> {
    let (user, WithdrawableConsent { client_id, client_name, scopes, .. }) = find_consent(&session, id, &to).await?;
    let consequences = vec![
        format!("The tokens that {client_name} holds for {} are revoked.", user.name),
        format!("Their next sign-in to it asks again for: {scopes}."),
    ];
    Ok(Page::new("Withdraw consent", move || {
        html! {
            <Confirm title=format!("Withdraw the consent for {client_name}?") consequences submit="Withdraw consent"
                action=withdraw_url(user.id, &client_id) cancel=paths::user(user.id) />
        }
    }))
}

pub(super) async fn withdraw(
    session: ConsoleSession,
    id: Id,
    to: Query<ConsentQuery>,
) -> Result<FlashRedirect, PageError> {
    let (user, consent) = find_consent(&session, id, &to).await?;
    session.service.withdraw_consent(session.admin()?, user.id, &consent.client_id).await?;
    Ok(FlashRedirect::new(paths::user(user.id), format!("The consent for {} was withdrawn.", consent.client_name)))
}
