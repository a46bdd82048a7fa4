//! Making an administrator's own scope `groups` the built-in one.

use leptos::prelude::*;

use crate::{
    console::{ConsoleSession, FlashRedirect, Page, PageError, paths},
    ui::{Confirm, ForAdmins, Notice, Tone},
};

#[component]
pub(super) fn CustomGroupsNotice() -> impl IntoView {
    html! {
        <Notice tone=Tone::Accent title="The scope groups does not release users' groups">
            "It was added here before Jargate had a built-in scope of that name, so it keeps its own meaning. "
            <ForAdmins><a href=paths::BUILT_IN_GROUPS_SCOPE>"Make it the built-in scope"</a></ForAdmins>
        </Notice>
    }
}

pub(super) async fn confirm() -> Page {
    let consequences = [
        "Every Web client that is granted the scope can read its users' groups, also with the tokens that it has now.",
        "Users who have allowed the scope are not asked again. Its descriptions stay: check that they fit.",
        "This cannot be undone.",
    ];
    Page::new("Make groups built in", move || {
        html! {
            <Confirm title="Make groups the built-in scope?" consequences=consequences.map(String::from).to_vec()
                action=paths::BUILT_IN_GROUPS_SCOPE submit="Make it built in" cancel=paths::SCOPES />
        }
    })
}

pub(super) async fn submit(session: ConsoleSession) -> Result<FlashRedirect, PageError> {
    session.service.make_groups_scope_built_in(session.admin()?).await?;
    Ok(FlashRedirect::new(paths::SCOPES, "The scope groups now releases users' groups."))
}
