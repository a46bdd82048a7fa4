//! What the console calls events and their fields.

use jargate_oauth::text;
use jargate_service::{Event, EventOutcome, EventType};
use leptos::prelude::*;
use serde_json::Value;

use crate::ui::{Badge, Tone};

pub(super) fn title(kind: EventType) -> &'static str {
    match kind {
        EventType::AuthzRequestAccepted => "Request accepted",
        EventType::AuthzRequestInvalid => "Request refused",
        EventType::AuthzRequestDenied => "Request denied",
        EventType::AuthzRequestGrantCreated => "Grant created",
        EventType::TokenIssued => "Tokens issued",
        EventType::TokenRequestInvalid => "Token request refused",
        EventType::TokenRevoked => "Token revoked",
        EventType::GrantRevoked => "Grant revoked",
        EventType::UserSignedIn => "User signed in",
        EventType::UserSignInFailed => "User sign-in failed",
        EventType::UserSignedOut => "User signed out",
        EventType::LogoutRequestInvalid => "Logout request refused",
        EventType::AdminSignedIn => "Administrator signed in",
        EventType::AdminSignInFailed => "Administrator sign-in failed",
        EventType::AdminClientCreated => "Web client added",
        EventType::AdminClientUpdated => "Web client changed",
        EventType::AdminClientDeleted => "Web client deleted",
        EventType::AdminTestKeyTrusted => "Test key trusted",
        EventType::AdminTestKeyRemoved => "Test key removed",
        EventType::AdminScopeCreated => "Scope added",
        EventType::AdminScopeUpdated => "Scope changed",
        EventType::AdminScopeDeleted => "Scope deleted",
        EventType::AdminIdentityProviderCreated => "Identity provider added",
        EventType::AdminIdentityProviderUpdated => "Identity provider changed",
        EventType::AdminIdentityProviderDeleted => "Identity provider deleted",
        EventType::AdminUserCreated => "User added",
        EventType::AdminUserUpdated => "User changed",
        EventType::AdminUserDeleted => "User deleted",
        EventType::AdminAccountCreated => "Administrator added",
        EventType::AdminAccountUpdated => "Administrator changed",
        EventType::AdminAccountDeleted => "Administrator deleted",
        EventType::AdminApiClientCreated => "API client added",
        EventType::AdminApiClientUpdated => "API client changed",
        EventType::AdminApiClientDeleted => "API client deleted",
        EventType::AdminSettingsUpdated => "Settings changed",
        EventType::JwtKeysRotated => "Server keys rotated",
        EventType::JwtKeyDeleted => "Server key deleted",
    }
}

pub(super) fn outcome(outcome: EventOutcome) -> &'static str {
    match outcome {
        EventOutcome::Accepted => "Accepted",
        EventOutcome::Granted => "Granted",
        EventOutcome::Refused => "Refused",
        EventOutcome::Denied => "Denied",
        EventOutcome::Revoked => "Revoked",
        EventOutcome::Ended => "Ended",
        EventOutcome::Added => "Added",
        EventOutcome::Changed => "Changed",
        EventOutcome::Deleted => "Deleted",
    }
}

pub(super) fn tone(kind: EventType) -> Tone {
    match kind.outcome() {
        EventOutcome::Accepted | EventOutcome::Granted => Tone::Success,
        EventOutcome::Refused => Tone::Danger,
        EventOutcome::Denied | EventOutcome::Revoked => Tone::Warning,
        EventOutcome::Added | EventOutcome::Changed => Tone::Accent,
        EventOutcome::Ended | EventOutcome::Deleted => Tone::Neutral,
    }
}

#[component]
pub(super) fn OutcomeBadge(kind: EventType) -> impl IntoView {
    html! { <Badge tone=tone(kind)>{outcome(kind.outcome())}</Badge> }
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
        (kind, Some(changes)) if kind.outcome() == EventOutcome::Changed => {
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
