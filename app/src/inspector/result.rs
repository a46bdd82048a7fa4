//! The verdict on one request, assertion or proof, with its checks and its content.

use jargate_oauth::{CheckStatus, Client, text};
use leptos::prelude::*;

use super::{decoded::Decoded, explanation::Explanation};
use crate::{
    console::paths,
    ui::{CheckList, Notice, Panel, PanelActions, ResultNotice, Tone, pluralize},
};

pub(super) struct InspectionResult {
    pub(super) explanation: Explanation,
    /// The client that it names, if there is one by that id.
    pub(super) client: Option<Client>,
}

/// The verdict of the first result on a page takes the focus, and is followed by `source`.
pub(super) fn result_panels(result: InspectionResult, is_first: bool, source: Option<AnyView>) -> AnyView {
    let InspectionResult { explanation, client } = result;
    let (tone, title, summary) = verdict(&explanation);
    let verdict = if is_first {
        html! { <ResultNotice tone title>{summary}</ResultNotice> }
    } else {
        html! { <Notice tone title>{summary}</Notice> }
    };
    let description = client.as_ref().map_or_else(
        || "In the order in which the endpoint runs them.".to_owned(),
        |client| format!("Against the settings and keys of {}.", client.name),
    );
    let link = client.map(|client| {
        let href = paths::with_id(paths::EDIT_CLIENT, &client.client_id);
        html! { <a class="button small" href=href>"Open the client"</a> }
    });
    let Explanation { kind, checks, content, .. } = explanation;
    html! {
        {verdict}
        {source}
        <div class="columns report">
            <Panel title=format!("Checks of the {}", kind.noun()) description flush=true>
                <PanelActions slot>{link}</PanelActions>
                <CheckList checks />
            </Panel>
            <Decoded kind content />
        </div>
    }
}

fn verdict(Explanation { kind, error, checks, .. }: &Explanation) -> (Tone, String, String) {
    let title = |outcome| format!("This {} is {outcome}", kind.noun());
    if let Some(error) = error {
        let failed = checks.iter().filter(|check| check.status == CheckStatus::Failed);
        let failed = text::list(failed.map(|check| check.label));
        return (Tone::Danger, title("refused"), format!("The endpoint answers {error}. Failed: {failed}."));
    }
    let (tone, summary) = match checks.iter().filter(|check| check.warning).count() {
        0 => (Tone::Success, format!("{}.", kind.next_step())),
        warnings => {
            let warnings = pluralize(warnings as u64, "warning");
            (Tone::Warning, format!("{}, but see the {warnings} below.", kind.next_step()))
        }
    };
    (tone, title("accepted"), summary)
}
