//! The console's addresses. Features link to each other through these, and never import each other.

use jargate_service::{ClientKind, Event, Inspection, RecordedCredentials};
use uuid::Uuid;

/// A label and an address.
type Link = (&'static str, &'static str);
/// A name and a value in a query.
type Parameter = (&'static str, &'static str);

pub(crate) const HOME: &str = "/admin";
pub(crate) const ATTENTION: &str = "/admin/attention";
pub(crate) const FUNCTIONS: &str = "/admin/fn/";
pub(crate) const SIGN_IN: &str = "/admin/sign-in";
pub(crate) const PROVIDER_SIGN_IN: &str = "/admin/sign-in/provider";
pub(crate) const SIGN_IN_CODE: &str = "/admin/sign-in/code";
pub(crate) const SIGN_IN_ENROL: &str = "/admin/sign-in/enrol";
pub(crate) const SIGN_OUT: &str = "/admin/sign-out";
pub(crate) const SETUP: &str = "/admin/setup";
pub(crate) const ACCOUNT: &str = "/admin/account";
pub(crate) const SECOND_FACTOR: &str = "/admin/account/second-factor";
pub(crate) const ENROL_SECOND_FACTOR: &str = "/admin/account/second-factor/enrol";
pub(crate) const BACK_TO_ACCOUNT: Link = ("Your account", ACCOUNT);
pub(crate) const INSPECTOR: &str = "/admin/inspector";
pub(crate) const IMPORT: &str = "/admin/import";
pub(crate) const EXPORT: &str = "/admin/export";

pub(crate) const ACTIVITY: &str = "/admin/activity";
pub(crate) const EXPORT_EVENTS: &str = "/admin/activity/export";
pub(crate) const TIMELINE: &str = "/admin/activity/timeline";
pub(crate) const EVENT: &str = "/admin/activity/{id}";
pub(crate) const EVIDENCE: &str = "/admin/activity/{id}/evidence";

pub(crate) const USERS: &str = "/admin/users";
pub(crate) const NEW_USER: &str = "/admin/users/new";
pub(crate) const EDIT_USER: &str = "/admin/users/edit";
pub(crate) const RESET_USER_PASSWORD: &str = "/admin/users/reset-password";
pub(crate) const END_USER_SESSIONS: &str = "/admin/users/end-sessions";
pub(crate) const WITHDRAW_CONSENT: &str = "/admin/users/withdraw-consent";
pub(crate) const DISABLE_USER: &str = "/admin/users/disable";
pub(crate) const ENABLE_USER: &str = "/admin/users/enable";
pub(crate) const DELETE_USER: &str = "/admin/users/delete";
pub(crate) const BACK_TO_USERS: Link = ("Users", USERS);

pub(crate) const CLIENTS: &str = "/admin/clients";
pub(crate) const NEW_CLIENT: &str = "/admin/clients/new";
pub(crate) const ROLL_OUT: &str = "/admin/clients/require-jar";
pub(crate) const EDIT_CLIENT: &str = "/admin/clients/edit";
pub(crate) const DELETE_CLIENT: &str = "/admin/clients/delete";
pub(crate) const EXPORT_CLIENT: &str = "/admin/clients/export";
pub(crate) const CLIENT_INTEGRATION: &str = "/admin/clients/integration";
pub(crate) const DOWNLOAD_CLIENT_INTEGRATION: &str = "/admin/clients/integration/download";
pub(crate) const TEST_CLIENT: &str = "/admin/clients/test";
pub(crate) const REMOVE_TEST_KEY: &str = "/admin/clients/test/remove-key";
pub(crate) const CLIENT_REFUSALS: &str = "/admin/clients/refusals";
pub(crate) const CLIENT_SECRET: &str = "/admin/clients/secret";
pub(crate) const ROTATE_CLIENT_SECRET: &str = "/admin/clients/new-secret";
pub(crate) const END_CLIENT_OVERLAP: &str = "/admin/clients/end-overlap";
pub(crate) const BACK_TO_CLIENTS: Link = ("Web Clients", CLIENTS);

/// Filters of the list of clients, and of a roll-out.
pub(crate) const READY_FOR_JAR: Parameter = ("readiness", "ready");
pub(crate) const READY_FOR_PROFILE: Parameter = ("readiness", "ready_for_fapi");
pub(crate) const ANY_FAPI_PROFILE: Parameter = ("profile", "FAPI");
/// Makes a roll-out select all that match its filters.
pub(crate) const ALL_MATCHING: Parameter = ("all", "true");

pub(crate) const SCOPES: &str = "/admin/scopes";
pub(crate) const NEW_SCOPE: &str = "/admin/scopes/new";
pub(crate) const EDIT_SCOPE: &str = "/admin/scopes/edit";
pub(crate) const DELETE_SCOPE: &str = "/admin/scopes/delete";
pub(crate) const BUILT_IN_GROUPS_SCOPE: &str = "/admin/scopes/make-groups-built-in";
pub(crate) const BACK_TO_SCOPES: Link = ("Scopes", SCOPES);

pub(crate) const PROVIDERS: &str = "/admin/providers";
pub(crate) const NEW_PROVIDER: &str = "/admin/providers/new";
pub(crate) const EDIT_PROVIDER: &str = "/admin/providers/edit";
pub(crate) const TEST_PROVIDER: &str = "/admin/providers/test";
pub(crate) const DELETE_PROVIDER: &str = "/admin/providers/delete";
pub(crate) const BACK_TO_PROVIDERS: Link = ("Identity Providers", PROVIDERS);

pub(crate) const SIGNING_KEYS: &str = "/admin/keys/signing";
pub(crate) const TOKEN_ENCRYPTION: &str = "/admin/keys/encryption";
pub(crate) const ROTATE_SIGNING_KEYS: &str = "/admin/keys/signing/rotate";
pub(crate) const ROTATE_ENCRYPTION_KEYS: &str = "/admin/keys/encryption/rotate";
pub(crate) const DELETE_KEY: &str = "/admin/keys/delete";

pub(crate) const ADMINISTRATORS: &str = "/admin/administrators";
pub(crate) const NEW_ADMINISTRATOR: &str = "/admin/administrators/new";
pub(crate) const ADMINISTRATOR_ROLE: &str = "/admin/administrators/role";
pub(crate) const ADMINISTRATOR_PASSWORD: &str = "/admin/administrators/reset-password";
pub(crate) const DELETE_ADMINISTRATOR: &str = "/admin/administrators/delete";
pub(crate) const RESET_SECOND_FACTOR: &str = "/admin/administrators/reset-second-factor";
pub(crate) const REQUIRE_SECOND_FACTOR: &str = "/admin/administrators/require-second-factor";
pub(crate) const OPTIONAL_SECOND_FACTOR: &str = "/admin/administrators/optional-second-factor";
pub(crate) const BACK_TO_ADMINISTRATORS: Link = ("Administrators", ADMINISTRATORS);

pub(crate) const API_CLIENTS: &str = "/admin/api-clients";
pub(crate) const NEW_API_CLIENT: &str = "/admin/api-clients/new";
pub(crate) const API_CLIENT_ROLE: &str = "/admin/api-clients/role";
pub(crate) const API_CLIENT_SECRET: &str = "/admin/api-clients/secret";
pub(crate) const ROTATE_API_SECRET: &str = "/admin/api-clients/new-secret";
pub(crate) const END_API_OVERLAP: &str = "/admin/api-clients/end-overlap";
pub(crate) const DELETE_API_CLIENT: &str = "/admin/api-clients/delete";
pub(crate) const OPENAPI: &str = "/api/openapi.json";
pub(crate) const BACK_TO_API_CLIENTS: Link = ("API Clients", API_CLIENTS);

/// The pages about the secrets of one kind of client.
pub(crate) struct SecretPaths {
    pub(crate) status: &'static str,
    pub(crate) rotate: &'static str,
    pub(crate) end_overlap: &'static str,
    pub(crate) back: Link,
}

impl SecretPaths {
    pub(crate) fn of(kind: ClientKind) -> Self {
        let (status, rotate, end_overlap, back) = match kind {
            ClientKind::Web => (CLIENT_SECRET, ROTATE_CLIENT_SECRET, END_CLIENT_OVERLAP, BACK_TO_CLIENTS),
            ClientKind::Api => (API_CLIENT_SECRET, ROTATE_API_SECRET, END_API_OVERLAP, BACK_TO_API_CLIENTS),
        };
        Self { status, rotate, end_overlap, back }
    }
}

/// `path` with an encoded query.
pub(crate) fn with_query(path: &str, parameters: &[(&str, &str)]) -> String {
    format!("{path}?{}", form_urlencoded::Serializer::new(String::new()).extend_pairs(parameters).finish())
}

/// The page at `path` about one thing. An id can be any text, "new" and ".." included, so it goes in the query.
pub(crate) fn with_id(path: &str, id: &(impl ToString + ?Sized)) -> String {
    with_query(path, &[("id", &id.to_string())])
}

/// The part of a client's form that has its keys.
pub(crate) fn client_keys(client_id: &str) -> String {
    format!("{}#key_source", with_id(EDIT_CLIENT, client_id))
}

pub(crate) fn user(id: Uuid) -> String {
    with_id(EDIT_USER, &id)
}

pub(crate) fn event(id: Uuid) -> String {
    EVENT.replace("{id}", &id.to_string())
}

pub(crate) fn evidence(event: Uuid) -> String {
    EVIDENCE.replace("{id}", &event.to_string())
}

pub(crate) fn timeline(transaction: Uuid) -> String {
    with_id(TIMELINE, &transaction)
}

pub(crate) fn transaction_events(transaction: Uuid) -> String {
    with_query(ACTIVITY, &[("transaction_id", &transaction.to_string())])
}

/// The inspector with the request, the assertion or the proof of an event, if it has any.
pub(crate) fn inspect_event(event: &Event) -> Option<String> {
    let RecordedCredentials { client_assertion, dpop_proof, .. } = RecordedCredentials::of(event);
    let has_any = Inspection::of_event(event).is_some() || client_assertion.is_some() || dpop_proof.is_some();
    has_any.then(|| with_query(INSPECTOR, &[("event", &event.event_identifier.to_string())]))
}
