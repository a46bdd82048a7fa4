//! The page before a destructive step.

use leptos::prelude::*;

use super::{PageHeader, Panel};

/// Names what will be lost, and posts to `action` when confirmed.
#[component]
pub fn Confirm(
    /// A question: "Delete Payroll?"
    #[prop(into)]
    title: String,
    /// The consequences, a sentence each.
    losses: Vec<String>,
    #[prop(into)] action: String,
    /// The button's text: "Delete Web client".
    verb: &'static str,
    /// Where Cancel leads.
    #[prop(into)]
    cancel: String,
    /// Shown above the consequences, inside the form.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let losses = losses.into_iter().map(|loss| view! { <li>{loss}</li> }).collect_view();
    view! {
        <PageHeader title />
        <form class="narrow" method="post" action=action>
            <Panel>
                {children.map(|children| children())}
                <ul class="losses">{losses}</ul>
                <div class="form-actions">
                    <button class="button primary danger">{verb}</button>
                    <a class="button" href=cancel>"Cancel"</a>
                </div>
            </Panel>
        </form>
    }
    .into_any()
}
