//! A client's secrets, and when each was last used.

use jargate_service::SecretStatus;
use jiff::Timestamp;
use leptos::prelude::*;

use super::{Badge, ForAdmins, Glyph, Icon, Panel, PanelActions, Table, Time, Tone, relative};

/// The secrets that work, with links to the pages that rotate the secret and end the overlap.
#[component]
pub fn SecretsPanel(status: SecretStatus, rotate: String, end_overlap: String) -> impl IntoView {
    let SecretStatus { last_used_at, overlap, .. } = status;
    let description = match overlap {
        Some(_) => "Both secrets work. End the overlap once the previous one is no longer used.",
        None => "Rotating makes a new secret. The old one can keep working while you deploy it.",
    };
    let end = overlap.map(|_| html! { <a class="button" href=end_overlap>"End overlap"</a> });
    let current = row("Current", Tone::Success, None, last_used_at);
    let previous = overlap.map(|overlap| row("Previous", Tone::Warning, Some(overlap.ends_at), overlap.last_used_at));
    html! {
        <Panel title="Client secret" description flush=true>
            <PanelActions slot>
                <ForAdmins>
                    {end}
                    <a class="button primary" href=rotate><Icon glyph=Glyph::REFRESH /> "Rotate secret"</a>
                </ForAdmins>
            </PanelActions>
            <Table label="Secrets" columns=&["Secret", "Last used", "Expires"]>{current} {previous}</Table>
        </Panel>
    }
}

fn row(name: &'static str, tone: Tone, expires_at: Option<Timestamp>, last_used_at: Option<Timestamp>) -> AnyView {
    let time = |at: Option<Timestamp>, exact: bool, otherwise: &'static str| match at {
        Some(at) => html! { <Time at exact /> },
        None => html! { <span class="muted">{otherwise}</span> },
    };
    let (last_used, expires) = (time(last_used_at, false, "No use recorded"), time(expires_at, true, "Never"));
    html! {
        <tr>
            <td><Badge tone>{name}</Badge></td>
            <td data-label="Last used">{last_used}</td>
            <td data-label="Expires">{expires}</td>
        </tr>
    }
}

/// "It was last used 3 minutes ago."
pub fn describe_last_use(at: Option<Timestamp>) -> String {
    match at {
        Some(at) => format!("It was last used {}.", relative(at, Timestamp::now())),
        None => "No use of it is recorded.".to_owned(),
    }
}
