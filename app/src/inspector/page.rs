//! The inspector's form, and its result.

use jargate_oauth::{CheckStatus, Client, Report, text};
use jiff::Timestamp;
use leptos::prelude::*;
use uuid::Uuid;

use super::{decoded::Decoded, form::InspectorForm};
use crate::{
    console::{Page, paths},
    ui::{
        Checks, Form, FormErrors, Glyph, Icon, Notice, PageHeader, Panel, PanelActions, ResultNotice, TextArea,
        TextField, Time, Tone, check_label, pluralize,
    },
};

/// The result of an inspection.
pub(super) struct InspectionResult {
    pub(super) report: Report,
    /// The client that the request names, if there is one by that id.
    pub(super) client: Option<Client>,
    /// The event that the request was taken from, and the time as of which it was checked.
    pub(super) event: Option<(Uuid, Timestamp)>,
    /// The event has only the start of the request object.
    pub(super) is_truncated: bool,
}

pub(super) fn page(pasted: InspectorForm, errors: FormErrors, result: Option<InspectionResult>) -> Page {
    Page::new("Request Inspector", move || {
        html! {
            <PageHeader title="Request Inspector"
                description="Runs a request through the authorization endpoint's checks. Nothing is saved or issued." />
            <Panel><PasteForm pasted errors /></Panel>
            {result.map(|result| html! { <ResultPanels result /> })}
        }
    })
}

#[component]
fn PasteForm(pasted: InspectorForm, errors: FormErrors) -> impl IntoView {
    let InspectorForm { request, client_id } = pasted;
    html! {
        <Form action=paths::INSPECTOR errors failure="Nothing was inspected" for_everyone=true>
            <TextArea name="request" label="Authorization URL or request object" value=request rows=5 mono=true
                placeholder="https://…/authorize?client_id=…&request=eyJ…" />
            <div class="narrow">
                <TextField name="client_id" label="Client ID" value=client_id mono=true
                    hint="For a request object on its own. If this is empty, its client_id claim is used." />
            </div>
            <div class="form-actions">
                <button class="button primary"><Icon glyph=Glyph::SEARCH /> "Inspect"</button>
            </div>
        </Form>
    }
}

#[component]
fn ResultPanels(result: InspectionResult) -> impl IntoView {
    let InspectionResult { report, client, event, is_truncated } = result;
    let (tone, title, summary) = verdict(&report);
    let description = client.as_ref().map_or_else(
        || "In the order in which the endpoint runs them.".to_owned(),
        |client| format!("Against the settings and keys of {}.", client.name),
    );
    let link = client.map(|client| {
        let href = paths::with_id(paths::EDIT_CLIENT, &client.client_id);
        html! { <a class="button small" href=href>"Open the client"</a> }
    });
    let checks = report.checks.clone();
    html! {
        <ResultNotice tone title>{summary}</ResultNotice>
        {event.map(|(event, at)| html! { <AsOf event at is_truncated /> })}
        <div class="columns report">
            <Panel title="Checks" description flush=true>
                <PanelActions slot>{link}</PanelActions>
                <Checks checks />
            </Panel>
            <Decoded report />
        </div>
    }
}

fn verdict(report: &Report) -> (Tone, &'static str, String) {
    if let Some(error) = report.error {
        let failed = report.checks.iter().filter(|check| check.status == CheckStatus::Failed);
        let failed = text::list(failed.map(|check| check_label(check.id)));
        return (Tone::Danger, "This request is refused", format!("The endpoint answers {error}. Failed: {failed}."));
    }
    let (tone, summary) = match report.checks.iter().filter(|check| check.warning).count() {
        0 => (Tone::Success, "The user is asked to sign in.".to_owned()),
        warnings => {
            let warnings = pluralize(warnings as u64, "warning");
            (Tone::Warning, format!("The user is asked to sign in, but see the {warnings} below."))
        }
    };
    (tone, "This request is accepted", summary)
}

#[component]
fn AsOf(event: Uuid, at: Timestamp, is_truncated: bool) -> impl IntoView {
    let href = paths::event(event);
    let next_step = if is_truncated {
        "It has only the start of this request object, so the check that refused it shows what it found then. \
         Paste the whole object to run every check."
    } else {
        "Press Inspect to check it as of now."
    };
    html! {
        <Notice>
            "This request comes from " <a href=href>"an event"</a> ". It was checked as of " <Time at exact=true />
            ", against today's settings and keys. The log keeps only some query parameters. "
            {next_step}
        </Notice>
    }
}
