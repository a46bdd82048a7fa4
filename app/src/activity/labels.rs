//! What the console calls events and their fields.

use jargate_oauth::text;
use jargate_service::{Event, EventType};
use leptos::prelude::*;
use serde_json::Value;

use crate::ui::{Badge, Tone};

/// The colour and the word of a badge.
type Outcome = (Tone, &'static str);

const ACCEPTED: Outcome = (Tone::Success, "Accepted");
const GRANTED: Outcome = (Tone::Success, "Granted");
const REFUSED: Outcome = (Tone::Danger, "Refused");
const DENIED: Outcome = (Tone::Warning, "Denied");
const REVOKED: Outcome = (Tone::Warning, "Revoked");
const ENDED: Outcome = (Tone::Neutral, "Ended");
const ADDED: Outcome = (Tone::Accent, "Added");
const CHANGED: Outcome = (Tone::Accent, "Changed");
const DELETED: Outcome = (Tone::Neutral, "Deleted");

fn wording(kind: EventType) -> (&'static str, Outcome) {
    match kind {
        EventType::AuthzRequestAccepted => ("Request accepted", ACCEPTED),
        EventType::AuthzRequestInvalid => ("Request refused", REFUSED),
        EventType::AuthzRequestDenied => ("Request denied", DENIED),
        EventType::AuthzRequestGrantCreated => ("Grant created", GRANTED),
        EventType::TokenIssued => ("Tokens issued", GRANTED),
        EventType::TokenRequestInvalid => ("Token request refused", REFUSED),
        EventType::TokenRevoked => ("Token revoked", ENDED),
        EventType::GrantRevoked => ("Grant revoked", REVOKED),
        EventType::UserSignedIn => ("User signed in", ACCEPTED),
        EventType::UserSignInFailed => ("User sign-in failed", REFUSED),
        EventType::UserSignedOut => ("User signed out", ENDED),
        EventType::LogoutRequestInvalid => ("Logout request refused", REFUSED),
        EventType::AdminSignedIn => ("Administrator signed in", ACCEPTED),
        EventType::AdminSignInFailed => ("Administrator sign-in failed", REFUSED),
        EventType::AdminClientCreated => ("Web client added", ADDED),
        EventType::AdminClientUpdated => ("Web client changed", CHANGED),
        EventType::AdminClientDeleted => ("Web client deleted", DELETED),
        EventType::AdminTestKeyTrusted => ("Test key trusted", ADDED),
        EventType::AdminTestKeyRemoved => ("Test key removed", DELETED),
        EventType::AdminScopeCreated => ("Scope added", ADDED),
        EventType::AdminScopeUpdated => ("Scope changed", CHANGED),
        EventType::AdminScopeDeleted => ("Scope deleted", DELETED),
        EventType::AdminIdentityProviderCreated => ("Identity provider added", ADDED),
        EventType::AdminIdentityProviderUpdated => ("Identity provider changed", CHANGED),
        EventType::AdminIdentityProviderDeleted => ("Identity provider deleted", DELETED),
        EventType::AdminUserCreated => ("User added", ADDED),
        EventType::AdminUserUpdated => ("User changed", CHANGED),
        EventType::AdminUserDeleted => ("User deleted", DELETED),
        EventType::AdminAccountCreated => ("Administrator added", ADDED),
        EventType::AdminAccountUpdated => ("Administrator changed", CHANGED),
        EventType::AdminAccountDeleted => ("Administrator deleted", DELETED),
        EventType::AdminApiClientCreated => ("API client added", ADDED),
        EventType::AdminApiClientUpdated => ("API client changed", CHANGED),
        EventType::AdminApiClientDeleted => ("API client deleted", DELETED),
        EventType::AdminSettingsUpdated => ("Settings changed", CHANGED),
        EventType::JwtKeysRotated => ("Server keys rotated", CHANGED),
        EventType::JwtKeyDeleted => ("Server key deleted", DELETED),
    }
}

pub(super) fn title(kind: EventType) -> &'static str {
    wording(kind).0
}

pub(super) fn tone(kind: EventType) -> Tone {
    let (tone, _) = wording(kind).1;
    tone
}

#[component]
pub(super) fn OutcomeBadge(kind: EventType) -> impl IntoView {
    let (tone, text) = wording(kind).1;
    html! { <Badge tone>{text}</Badge> }
}

/// The text under `name` in an event's details.
pub(super) fn detail(details: &Value, name: &str) -> Option<String> {
    details.get(name)?.as_str().map(str::to_owned)
}

/// One line that tells an event from others of its type.
pub(super) fn summary(event: &Event) -> Option<String> {
    let detail = |name| detail(&event.details, name);
    let changes = event.details.get("changes").and_then(Value::as_object).filter(|changes| !changes.is_empty());
    match (event.event_type, changes) {
        (EventType::AuthzRequestAccepted | EventType::AuthzRequestGrantCreated, _) => {
            let form = if event.request_object.is_some() { "Signed" } else { "Plain" };
            Some(format!("{form} request for {}", detail("scope")?))
        }
        (kind, Some(changes)) if wording(kind).1 == CHANGED => {
            Some(format!("{} ({})", detail("name")?, text::list(changes.keys().map(|field| label(field)))))
        }
        _ => detail("description")
            .or_else(|| event.reason.as_deref().map(label))
            .or_else(|| detail("name"))
            .or_else(|| ["grant_type", "token_type", "purpose"].into_iter().find_map(detail).as_deref().map(label)),
    }
}

/// A field's JSON name as a label: `require_jar` is "Require JAR".
pub(super) fn label(field: &str) -> String {
    const CAPITALS: [&str; 9] = ["id", "jar", "jarm", "jwk", "jwks", "kid", "par", "uri", "url"];
    let words = field.split(['_', '.']).map(|word| match word {
        "dpop" => "DPoP".to_owned(),
        "urls" => "URLs".to_owned(),
        _ if CAPITALS.contains(&word) => word.to_uppercase(),
        _ => word.to_owned(),
    });
    let words = words.collect::<Vec<_>>().join(" ");
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_type_filter_can_tell_every_type_apart() {
        assert_eq!(EventType::ALL.iter().map(|kind| title(*kind)).collect::<BTreeSet<_>>().len(), EventType::ALL.len());
    }

    #[test]
    fn field_names_read_as_labels() {
        let labels = ["require_jar", "jwks_uri", "additional_redirect_urls", "descriptions.nl", ""].map(label);
        assert_eq!(labels, ["Require JAR", "JWKS URI", "Additional redirect URLs", "Descriptions nl", ""]);
    }
}
