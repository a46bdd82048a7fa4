//! A new server's checklist, up to its first signed sign-in.

use jargate_service::FirstSteps;
use leptos::prelude::*;

use crate::{
    console::paths,
    ui::{Glyph, Icon, Panel, may_write},
};

struct Step {
    title: &'static str,
    advice: &'static str,
    is_done: bool,
    /// The label and address of the page for it, once the steps that it needs are done.
    link: Option<(&'static str, String)>,
}

#[component]
pub(super) fn Checklist(steps: FirstSteps) -> impl IntoView {
    let steps = list(steps);
    let next = steps.iter().position(|step| !step.is_done);
    let items = steps.into_iter().enumerate().map(|(index, step)| item(step, index + 1, Some(index) == next));
    let items = items.collect_view();
    html! {
        <Panel title="Get to a first signed sign-in" description="This list goes away when one has succeeded."
            flush=true>
            <ol class="first-steps">{items}</ol>
        </Panel>
    }
}

fn list(FirstSteps { client_id, client_has_keys, has_users }: FirstSteps) -> [Step; 4] {
    let client_id = client_id.as_deref();
    [
        Step {
            title: "Add a Web client",
            advice: "The application that signs users in, with its redirect URL and the authorization code grant.",
            is_done: client_id.is_some(),
            link: Some(("Add Web client", paths::NEW_CLIENT.to_owned())),
        },
        Step {
            title: "Give it a public key",
            advice: "A key file or a JWKS URI. It verifies the requests that the client signs.",
            is_done: client_has_keys,
            link: client_id.map(|id| ("Configure keys", paths::client_keys(id))),
        },
        Step {
            title: "Add a user",
            advice: "Someone to sign in as. An identity provider will do too.",
            is_done: has_users,
            link: Some(("Add user", paths::NEW_USER.to_owned())),
        },
        Step {
            title: "Sign in with a signed request",
            advice: "From the application, or with a test request that is signed in your browser.",
            is_done: false,
            link: client_id.map(|id| ("Send a test request", paths::with_id(paths::TEST_CLIENT, id))),
        },
    ]
}

fn item(Step { title, advice, is_done, link }: Step, number: usize, is_next: bool) -> AnyView {
    let mark = if is_done {
        html! { <Icon glyph=Glyph::CHECK /> }
    } else {
        number.into_any()
    };
    let link = link.filter(|_| !is_done && may_write()).map(|(label, href)| {
        html! { <a class="button" class:primary=is_next href=href>{label}</a> }
    });
    html! {
        <li class:done=is_done aria-current=is_next.then_some("step")>
            <span class="step-mark" aria-hidden="true">{mark}</span>
            <div><strong>{title}</strong> <p>{advice}</p></div>
            {link} {is_done.then(|| html! { <span class="step-done">"Done"</span> })}
        </li>
    }
}
