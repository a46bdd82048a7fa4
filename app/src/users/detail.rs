//! A user's page.

use axum::{extract::Form, response::Response};
use jargate_oauth::FieldErrors;
use jargate_service::{Error, ExternalId, StoredUser, User, UserDetails};
use leptos::prelude::*;
use uuid::Uuid;

use super::{
    consents::Consents,
    display::StatusBadge,
    draft::form_errors,
    find::find,
    profile::{LocalProfile, ProfileForm, ProviderProfile},
};
use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, paths, respond_to_form},
    ui::{
        Copyable, ForAdmins, FormErrors, Glyph, Icon, PageHeader, Panel, PostButton, Properties, Property, Time,
        pluralize,
    },
};

async fn load(session: &ConsoleSession, id: Id) -> Result<(UserDetails, StoredUser), Error> {
    let details = find(session, id).await?;
    let stored = session.service.user_directory().get(&session.actor, details.user.id).await?;
    Ok((details, stored))
}

pub(super) async fn show(session: ConsoleSession, id: Id) -> Result<Page, PageError> {
    let (details, stored) = load(&session, id).await?;
    Ok(page(details, ProfileForm::of((&stored).into()), stored.external, FormErrors::default()))
}

pub(super) async fn save(
    session: ConsoleSession,
    id: Id,
    Form(form): Form<ProfileForm>,
) -> Result<Response, PageError> {
    let (details, stored) = load(&session, id).await?;
    let (id, edited) = (stored.user.id, form.draft.applied_to(&form.seen));
    let saved = session.service.user_directory().edit(session.admin()?, id, &form.seen, &edited).await;
    let is_conflict = matches!(saved, Err(Error::Conflict(_)));
    let redirect = saved.map(|()| FlashRedirect::new(paths::user(id), "The profile was saved."));
    respond_to_form(redirect, |errors: FieldErrors| {
        let form = if is_conflict { form.after(&errors, &(&stored).into()) } else { form };
        page(details, form, stored.external, form_errors(&errors))
    })
}

fn page(details: UserDetails, form: ProfileForm, external: Option<ExternalId>, errors: FormErrors) -> Page {
    let UserDetails { user, sessions, consents } = details;
    Page::new(user.name.clone(), move || {
        let (id, enabled, is_local) = (user.id, user.enabled, external.is_none());
        // The activity page finds only local users by name.
        let filter = if is_local { user.name.clone() } else { id.to_string() };
        let activity = paths::with_query(paths::ACTIVITY, &[("user_id", &filter)]);
        let profile = if is_local {
            html! { <LocalProfile action=paths::user(id) form errors /> }
        } else {
            html! { <ProviderProfile user=form.seen /> }
        };
        html! {
            <PageHeader title=user.name.clone() back=paths::BACK_TO_USERS>
                <a class="button" href=activity><Icon glyph=Glyph::ACTIVITY /> "View activity"</a>
            </PageHeader>
            <Account user external sessions />
            {profile}
            <Consents user=id consents />
            <ForAdmins><Access id enabled is_local /></ForAdmins>
        }
    })
}

#[component]
fn Account(user: User, external: Option<ExternalId>, sessions: u64) -> impl IntoView {
    let User { id, enabled, created_at, .. } = user;
    let signed_in = if sessions == 0 { "Nowhere".to_owned() } else { format!("In {}", pluralize(sessions, "browser")) };
    let provider = match external {
        None => html! { <Property term="Identity provider">"Local, with a password"</Property> },
        Some(ExternalId { provider_id, issuer, subject }) => html! {
            <Property term="Identity provider">{provider_id}</Property>
            <Property term="Provider's issuer"><code>{issuer}</code></Property>
            <Property term="Provider's subject"><code>{subject}</code></Property>
        },
    };
    html! {
        <Panel title="Account">
            <Properties>
                <Property term="Status"><StatusBadge enabled /></Property>
                <Property term="Subject (sub)"><Copyable value=id.to_string() what="subject" /></Property>
                {provider}
                <Property term="Signed in">{signed_in}</Property>
                <Property term="Added"><Time at=created_at exact=true /></Property>
            </Properties>
        </Panel>
    }
}

#[component]
fn Access(id: Uuid, enabled: bool, is_local: bool) -> impl IntoView {
    let link = |path, class, text| html! { <a class=class href=paths::with_id(path, &id)>{text}</a> };
    let password = is_local.then(|| {
        let reset = link(paths::RESET_USER_PASSWORD, "button", "Reset password");
        row("Password", "Set a new one if it was forgotten or has leaked.", reset)
    });
    let end_sessions = link(paths::END_USER_SESSIONS, "button", "End sessions");
    let switch = if enabled {
        let disable = link(paths::DISABLE_USER, "button danger", "Disable");
        row("Disable this user", "They cannot sign in until you enable them again.", disable)
    } else {
        let enable = html! { <PostButton action=paths::with_id(paths::ENABLE_USER, &id)>"Enable"</PostButton> };
        row("Enable this user", "They can sign in again.", enable)
    };
    let effect = if is_local {
        "This cannot be undone."
    } else {
        "Their next sign-in adds them again, as a new user. To keep them out, disable them."
    };
    let rows = [
        row("Sessions", "Sign this user out of every browser.", end_sessions),
        switch,
        row("Delete this user", effect, link(paths::DELETE_USER, "button danger", "Delete")),
    ];
    html! { <Panel title="Access" flush=true>{password} {rows}</Panel> }
}

fn row(title: &'static str, effect: &'static str, button: AnyView) -> AnyView {
    html! { <div class="action-row"><div><h3>{title}</h3> <p class="hint">{effect}</p></div> {button}</div> }
}
