//! The console's addresses.

pub(crate) const HOME: &str = "/admin";
pub(crate) const FUNCTIONS: &str = "/admin/fn/";
pub(crate) const SIGN_IN: &str = "/admin/sign-in";
pub(crate) const SIGN_OUT: &str = "/admin/sign-out";
pub(crate) const SETUP: &str = "/admin/setup";
pub(crate) const ACCOUNT: &str = "/admin/account";
pub(crate) const ACTIVITY: &str = "/admin/activity";
pub(crate) const USERS: &str = "/admin/users";
pub(crate) const CLIENTS: &str = "/admin/clients";
pub(crate) const NEW_CLIENT: &str = "/admin/clients/new";
pub(crate) const EDIT_CLIENT: &str = "/admin/clients/edit";
pub(crate) const DELETE_CLIENT: &str = "/admin/clients/delete";
pub(crate) const TEST_CLIENT: &str = "/admin/clients/test";
pub(crate) const REMOVE_TEST_KEY: &str = "/admin/clients/test/remove-key";
pub(crate) const SCOPES: &str = "/admin/scopes";
pub(crate) const INSPECTOR: &str = "/admin/inspector";
pub(crate) const SIGNING_KEYS: &str = "/admin/keys/signing";
pub(crate) const TOKEN_ENCRYPTION: &str = "/admin/keys/encryption";
pub(crate) const ADMINISTRATORS: &str = "/admin/administrators";
pub(crate) const API_CLIENTS: &str = "/admin/api-clients";

/// `path` with an encoded query.
pub(crate) fn with_query(path: &str, parameters: &[(&str, &str)]) -> String {
    format!("{path}?{}", form_urlencoded::Serializer::new(String::new()).extend_pairs(parameters).finish())
}

/// The page at `path` about one thing. An id can be any text, "new" and ".." included, so it goes in the query.
pub(crate) fn with_id(path: &str, id: &str) -> String {
    with_query(path, &[("id", id)])
}
