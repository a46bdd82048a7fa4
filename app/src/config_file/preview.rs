//! What a file would change, and the button that applies it.

use axum::http::StatusCode;
use jargate_service::{ConfigChange, ConfigDiff};
use leptos::prelude::*;

use super::form::{ImportForm, PRUNE, TEXT};
use crate::{
    console::{Page, paths},
    ui::{Form, Notice, PageHeader, Panel, ResultNotice, Tone},
};

pub(super) const APPROVED_REVISION: &str = "approved_revision";
pub(super) const EDIT: &str = "edit";

/// `is_stale` says that the administrator approved other changes than these.
pub(super) fn page(form: ImportForm, diff: ConfigDiff, is_stale: bool) -> Page {
    let page = Page::new("Import", move || {
        let has_changes = !diff.changes.is_empty();
        let (tone, title) = match (is_stale, has_changes) {
            (true, _) => (Tone::Warning, "Someone has changed the configuration meanwhile, so nothing was applied"),
            (false, true) => (Tone::Neutral, "Nothing is changed until you apply the file"),
            (false, false) => (Tone::Success, "The server already matches the file"),
        };
        let summary = format!("{}.", diff.summary(false));
        let ConfigDiff { changes, warnings, revision, .. } = diff;
        html! {
            <PageHeader title="Import" description="Check the changes before you apply them." />
            <ResultNotice tone title>{summary}</ResultNotice>
            {(!warnings.is_empty()).then(|| html! { <Warnings warnings /> })}
            {has_changes.then(|| html! { <Panel title="Changes" flush=true><Changes changes /></Panel> })}
            <Form action=paths::IMPORT multipart=true>
                <input type="hidden" name=TEXT value=form.text />
                {form.prune.then(|| html! { <input type="hidden" name=PRUNE value="true" /> })}
                <div class="form-actions">
                    {has_changes.then(|| html! {
                        <button class="button primary" name=APPROVED_REVISION value=revision>"Apply the changes"</button>
                    })}
                    <button class="button" name=EDIT value="true">"Back to the file"</button>
                </div>
            </Form>
        }
    });
    if is_stale { page.status(StatusCode::CONFLICT) } else { page }
}

#[component]
fn Warnings(warnings: Vec<String>) -> impl IntoView {
    let items = warnings.into_iter().map(|warning| html! { <li>{warning}</li> }).collect_view();
    html! { <Notice tone=Tone::Warning title="These changes would have refused recent requests"><ul>{items}</ul></Notice> }
}

/// The lines that `jargate config apply --dry-run` prints.
#[component]
fn Changes(changes: Vec<ConfigChange>) -> impl IntoView {
    let item = |change: ConfigChange| {
        let lines = change.lines().into_iter().map(|line| {
            html! { <div data-action=line.action.to_string() data-depth=line.depth>{line.to_string().trim_start().to_owned()}</div> }
        });
        html! { <li>{lines.collect_view()}</li> }
    };
    html! { <ul class="diff">{changes.into_iter().map(item).collect_view()}</ul> }
}
