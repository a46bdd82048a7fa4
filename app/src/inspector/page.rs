//! The inspector's page: its form, and where a result comes from.

use jiff::Timestamp;
use leptos::prelude::*;
use uuid::Uuid;

use super::{
    form::InspectorForm,
    kind::Kind,
    result::{InspectionResult, result_panels},
};
use crate::{
    console::{Page, paths},
    ui::{Form, FormErrors, Glyph, Icon, Notice, PageHeader, Panel, Select, TextArea, TextField, Time},
};

#[derive(Default)]
pub(super) struct Results {
    pub(super) results: Vec<InspectionResult>,
    pub(super) source: Option<SourceEvent>,
}

/// The event that the results were taken from.
pub(super) struct SourceEvent {
    pub(super) id: Uuid,
    /// The time as of which its request was checked, if it has one.
    pub(super) request_as_of: Option<Timestamp>,
    /// The event has only the start of the request object.
    pub(super) is_truncated: bool,
    pub(super) has_credentials: bool,
}

pub(super) fn page(pasted: InspectorForm, errors: FormErrors, Results { results, source }: Results) -> Page {
    Page::new("Request Inspector", move || {
        let mut source = source.map(source_notice);
        let panels = |(index, result): (usize, InspectionResult)| result_panels(result, index == 0, source.take());
        let panels: Vec<_> = results.into_iter().enumerate().map(panels).collect();
        html! {
            <PageHeader title="Request Inspector"
                description="Runs what a client sent through the endpoint's own checks. Nothing is saved or issued." />
            <Panel><PasteForm pasted errors /></Panel>
            {panels}
        }
    })
}

#[component]
fn PasteForm(pasted: InspectorForm, errors: FormErrors) -> impl IntoView {
    let InspectorForm { request, client_id, kind } = pasted;
    let options = [("", "Detect")].into_iter().chain(Kind::ALL.map(|kind| (kind.name(), kind.label()))).collect();
    html! {
        <Form action=paths::INSPECTOR errors failure="Nothing was inspected" for_everyone=true>
            <TextArea name="request" label="Authorization URL or request object" value=request rows=5 mono=true
                placeholder="https://…/authorize?client_id=…&request=eyJ…"
                hint="Or the body of a pushed request, its request_uri, a client assertion, or a DPoP proof." />
            <div class="columns">
                <TextField name="client_id" label="Client ID" value=client_id mono=true
                    hint="For a JWT on its own. If this is empty, a request object's client_id claim is used." />
                <Select name="kind" label="Inspect as" value=kind options />
            </div>
            <div class="form-actions">
                <button class="button primary"><Icon glyph=Glyph::SEARCH /> "Inspect"</button>
            </div>
        </Form>
    }
}

fn source_notice(SourceEvent { id, request_as_of, is_truncated, has_credentials }: SourceEvent) -> AnyView {
    let href = paths::event(id);
    let next_step = if is_truncated {
        "It has only the start of this request object, so the check that refused it shows what it found then. \
         Paste the whole object to run every check. "
    } else {
        "Press Inspect to check it as of now. "
    };
    let request = request_as_of.map(|at| {
        html! {
            "The request was checked as of " <Time at exact=true />
            ", against today's settings and keys. The log keeps only some query parameters. " {next_step}
        }
    });
    let credentials = has_credentials.then_some(
        "The log keeps no assertion or proof that could be used, so their checks are as the endpoint found them then.",
    );
    html! { <Notice>"This comes from " <a href=href>"an event"</a> ". " {request} {credentials}</Notice> }
}
