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
    consequences: Vec<String>,
    #[prop(into)] action: String,
    /// The button's text: "Delete Web client".
    submit: &'static str,
    /// Where Cancel leads.
    #[prop(into)]
    cancel: String,
    /// Shown above the consequences, inside the form.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let consequences = consequences.into_iter().map(|text| html! { <li>{text}</li> }).collect_view();
    html! {
        <PageHeader title />
        <form class="narrow" method="post" action=action>
            <Panel>
                {children.map(|children| children())}
                <ul class="consequences">{consequences}</ul>
                <div class="form-actions">
                    <button class="button primary danger">{submit}</button>
                    <a class="button" href=cancel>"Cancel"</a>
                </div>
            </Panel>
        </form>
    }
}
