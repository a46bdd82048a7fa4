//! A user's page.

use axum::{extract, response::Response};
use jargate_oauth::FieldErrors;
use jargate_service::{Error, User, UserDetails};
use leptos::prelude::*;
use serde::Deserialize;
use uuid::Uuid;

use super::{
    consents::Consents,
    fields::{EmailField, StatusBadge},
    find::find,
};
use crate::{
    console::{ConsoleSession, FlashRedirect, Id, Page, PageError, merge, paths, respond_to_form},
    ui::{
        Copyable, ForAdmins, Form, FormErrors, Glyph, Hidden, Icon, PageHeader, Panel, PostButton, Properties,
        Property, Time, pluralize,
    },
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct EmailDraft {
    email: String,
    /// What the field held when the page was opened.
    seen: String,
}

pub(super) async fn show(session: ConsoleSession, id: Id) -> Result<Page, PageError> {
    let details = find(&session, id).await?;
    let email = details.user.email.clone().unwrap_or_default();
    Ok(page(details, email, FormErrors::default()))
}

pub(super) async fn save_email(
    session: ConsoleSession,
    id: Id,
    draft: extract::Form<EmailDraft>,
) -> Result<Response, PageError> {
    let details = find(&session, id).await?;
    let user = &details.user;
    let saved = match merge(&draft.seen, &draft.email, user.email.as_deref().unwrap_or_default()) {
        Ok(email) => session.service.set_user_email(session.admin()?, user.id, email).await,
        Err(conflict) => Err(Error::Conflict(FieldErrors::of("email", conflict))),
    };
    let redirect = saved.map(|()| FlashRedirect::new(paths::user(user.id), "The email address was saved."));
    respond_to_form(redirect, |errors| page(details, draft.0.email, errors))
}

fn page(UserDetails { user, sessions, consents }: UserDetails, email: String, errors: FormErrors) -> Page {
    Page::new(user.name.clone(), move || {
        let (id, enabled) = (user.id, user.enabled);
        let activity = paths::with_query(paths::ACTIVITY, &[("user_id", &user.name)]);
        view! {
            <PageHeader title=user.name.clone() back=paths::BACK_TO_USERS>
                <a class="button" href=activity><Icon glyph=Glyph::ACTIVITY /> "View activity"</a>
            </PageHeader>
            <Profile user sessions email errors />
            <Consents user=id consents />
            <ForAdmins><Access id enabled /></ForAdmins>
        }
    })
}

#[component]
fn Profile(user: User, sessions: u64, email: String, errors: FormErrors) -> impl IntoView {
    let User { id, email: stored, enabled, created_at, .. } = user;
    let signed_in = if sessions == 0 { "Nowhere".to_owned() } else { format!("In {}", pluralize(sessions, "browser")) };
    view! {
        <Panel title="Profile">
            <Properties>
                <Property term="Status"><StatusBadge enabled /></Property>
                <Property term="Subject (sub)"><Copyable value=id.to_string() what="subject" /></Property>
                <Property term="Signed in">{signed_in}</Property>
                <Property term="Added"><Time at=created_at exact=true /></Property>
            </Properties>
            <div class="narrow">
                <Form action=paths::user(id) errors>
                    <Hidden name="seen" value=stored.unwrap_or_default() />
                    <EmailField email><ForAdmins><button class="button">"Save"</button></ForAdmins></EmailField>
                </Form>
            </div>
        </Panel>
    }
}

#[component]
fn Access(id: Uuid, enabled: bool) -> impl IntoView {
    let link = |path, class, text| view! { <a class=class href=paths::with_id(path, &id)>{text}</a> }.into_any();
    let (switch, enable) =
        (link(paths::DISABLE_USER, "button danger", "Disable"), paths::with_id(paths::ENABLE_USER, &id));
    let rows = [
        row(
            "Password",
            "Set a new one if it was forgotten or has leaked.",
            link(paths::RESET_USER_PASSWORD, "button", "Reset password"),
        ),
        row(
            "Sessions",
            "Sign this user out of every browser.",
            link(paths::END_USER_SESSIONS, "button", "End sessions"),
        ),
        if enabled {
            row("Disable this user", "They cannot sign in until you enable them again.", switch)
        } else {
            let button = view! { <PostButton action=enable>"Enable"</PostButton> };
            row("Enable this user", "They can sign in again with their password.", button.into_any())
        },
        row("Delete this user", "This cannot be undone.", link(paths::DELETE_USER, "button danger", "Delete")),
    ];
    view! { <Panel title="Access" flush=true>{rows}</Panel> }
}

fn row(title: &'static str, effect: &'static str, button: AnyView) -> AnyView {
    view! { <div class="action-row"><div><h3>{title}</h3> <p class="hint">{effect}</p></div> {button}</div> }.into_any()
}
