//! A user's page.

use axum::{extract, response::Response};
use jargate_oauth::FieldErrors;
use jargate_service::{Error, User, UserDetails};
use leptos::prelude::*;
use serde::Deserialize;
use uuid::Uuid;

use super::{
    BACK, DELETE, DISABLE, ENABLE, END_SESSIONS, RESET_PASSWORD, StatusBadge, at, consents::Consents, find, user_url,
};
use crate::{
    console::{Done, Failure, Id, Page, Session, merge, paths, settle},
    ui::{
        Copyable, Fact, Facts, ForAdmins, Form, Glyph, Icon, PageHeader, Panel, PostButton, Problems, TextField, Time,
        counted,
    },
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct EmailDraft {
    email: String,
    /// What the field held when the page was opened.
    seen: String,
}

pub(super) async fn show(session: Session, id: Id) -> Result<Page, Failure> {
    let details = find(&session, id).await?;
    let email = details.user.email.clone().unwrap_or_default();
    Ok(page(details, email, Problems::default()))
}

pub(super) async fn save_email(
    session: Session,
    id: Id,
    draft: extract::Form<EmailDraft>,
) -> Result<Response, Failure> {
    let details = find(&session, id).await?;
    let user = &details.user;
    let saved = match merge(&draft.seen, &draft.email, user.email.as_deref().unwrap_or_default()) {
        Ok(email) => session.service.set_user_email(session.admin()?, user.id, email).await,
        Err(clash) => Err(Error::Conflict(FieldErrors::of("email", clash))),
    };
    let done = saved.map(|()| Done::new(user_url(user.id), "The email address was saved."));
    settle(done, |problems| page(details, draft.0.email, problems))
}

fn page(UserDetails { user, sessions, consents }: UserDetails, email: String, problems: Problems) -> Page {
    Page::new(user.name.clone(), move || {
        let (id, enabled) = (user.id, user.enabled);
        let activity = paths::with_query(paths::ACTIVITY, &[("user_id", &user.name)]);
        view! {
            <PageHeader title=user.name.clone() back=BACK>
                <a class="button" href=activity><Icon glyph=Glyph::ACTIVITY /> "View activity"</a>
            </PageHeader>
            <Profile user sessions email problems />
            <Consents user=id consents />
            <ForAdmins><Access id enabled /></ForAdmins>
        }
    })
}

#[component]
fn Profile(user: User, sessions: u64, email: String, problems: Problems) -> impl IntoView {
    let User { id, email: stored, enabled, created_at, .. } = user;
    let signed_in = if sessions == 0 { "Nowhere".to_owned() } else { format!("In {}", counted(sessions, "browser")) };
    view! {
        <Panel title="Profile">
            <Facts>
                <Fact term="Status"><StatusBadge enabled /></Fact>
                <Fact term="Subject (sub)"><Copyable value=id.to_string() what="subject" /></Fact>
                <Fact term="Signed in">{signed_in}</Fact>
                <Fact term="Added"><Time at=created_at exact=true /></Fact>
            </Facts>
            <div class="narrow">
                <Form action=user_url(id) problems>
                    <input type="hidden" name="seen" value=stored />
                    <EmailField email><ForAdmins><button class="button">"Save"</button></ForAdmins></EmailField>
                </Form>
            </div>
        </Panel>
    }
}

/// `children` go beside the input.
#[component]
pub(super) fn EmailField(email: String, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    view! {
        <TextField name="email" label="Email address" value=email inputmode="email"
            hint="Optional. Clients that are granted the email scope can read it.">
            {children.map(|beside| beside())}
        </TextField>
    }
}

#[component]
fn Access(id: Uuid, enabled: bool) -> impl IntoView {
    let link = |path, class, text| view! { <a class=class href=at(path, id)>{text}</a> }.into_any();
    let (switch, enable) = (link(DISABLE, "button danger", "Disable"), at(ENABLE, id));
    let rows = [
        row(
            "Password",
            "Set a new one if it was forgotten or has leaked.",
            link(RESET_PASSWORD, "button", "Reset password"),
        ),
        row("Sessions", "Sign this user out of every browser.", link(END_SESSIONS, "button", "End sessions")),
        if enabled {
            row("Disable this user", "They cannot sign in until you enable them again.", switch)
        } else {
            let button = view! { <PostButton action=enable>"Enable"</PostButton> };
            row("Enable this user", "They can sign in again with their password.", button.into_any())
        },
        row("Delete this user", "This cannot be undone.", link(DELETE, "button danger", "Delete")),
    ];
    view! { <Panel title="Access" flush=true>{rows}</Panel> }
}

fn row(title: &'static str, effect: &'static str, button: AnyView) -> AnyView {
    view! { <div class="action-row"><div><h3>{title}</h3> <p class="hint">{effect}</p></div> {button}</div> }.into_any()
}
