//! What Test sign-in found: the claims that came back, and the user that they would make.

use jargate_oauth::{Authentication, Identity, text};
use jargate_service::{TestedUser, User};
use leptos::prelude::*;

use crate::{
    console::paths,
    ui::{LabelledJson, Panel, Properties, Property, ResultNotice, Time, Tone},
};

#[component]
pub(super) fn Tested(user: TestedUser) -> impl IntoView {
    let TestedUser { claims, mut identity, existing, console_role } = user;
    let warnings = std::mem::take(&mut identity.warnings);
    let (tone, title) = if warnings.is_empty() {
        (Tone::Success, "The sign-in works")
    } else {
        (Tone::Warning, "The sign-in works, with warnings")
    };
    let warnings = warnings.into_iter().map(|text| html! { <p>{format!("{text}.")}</p> }).collect_view();
    let console = console_role.map_or("Refused: in no console group".to_owned(), |role| role.to_string());
    let id_token = claims.id_token().clone();
    let userinfo = claims.userinfo().cloned().map(|value| html! { <LabelledJson label="Userinfo" value /> });
    html! {
        <ResultNotice tone title><p>"The ID token passed every check."</p> {warnings}</ResultNotice>
        <Panel title="The user that this would make">
            <Properties>
                <Property term="In Jargate">{known_as(existing)}</Property>
                {properties(identity)}
                <Property term="Console role">{console}</Property>
            </Properties>
        </Panel>
        <Panel title="The claims that came back"><LabelledJson label="ID token" value=id_token /> {userinfo}</Panel>
    }
}

fn known_as(existing: Option<User>) -> AnyView {
    let Some(User { id, name, enabled, .. }) = existing else { return html! { "A new user" } };
    let note = (!enabled).then_some(", who is disabled and would be refused");
    html! { "The existing user " <a href=paths::user(id)>{name}</a> {note} }
}

fn properties(identity: Identity) -> Vec<AnyView> {
    let Identity { subject, username, name, given_name, family_name, email, email_verified, groups, .. } = identity;
    let Authentication { auth_time, acr, amr } = identity.authentication;
    let plain = |text: Option<String>| text.map(IntoAny::into_any);
    let code = |text: String| html! { <code>{text}</code> };
    let verified = if email_verified { "verified" } else { "not verified" };
    let groups = (!groups.is_empty()).then(|| groups.into_iter().map(code).collect_view());
    let values = [
        ("Username", plain(Some(username))),
        ("Subject", Some(code(subject))),
        ("Name", plain(name)),
        ("Given name", plain(given_name)),
        ("Family name", plain(family_name)),
        ("Email", plain(email.map(|email| format!("{email} ({verified})")))),
        ("Groups", groups.map(|groups| html! { <div class="group-names">{groups}</div> })),
        ("Signed in (auth_time)", auth_time.map(|at| html! { <Time at exact=true /> })),
        ("Level (acr)", acr.map(code)),
        ("Methods (amr)", (!amr.is_empty()).then(|| code(text::list(amr)))),
    ];
    let none = || html! { <span class="muted">"None"</span> };
    values.into_iter().map(|(term, value)| html! { <Property term>{value.unwrap_or_else(none)}</Property> }).collect()
}
