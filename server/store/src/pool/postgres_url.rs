//! Reading a PostgreSQL URL without printing a secret. A wrong or unescaped separator can put a password into any
//! part of it.

use std::sync::Once;

use sqlx::{ConnectOptions, postgres::PgConnectOptions};
use tracing::subscriber::{NoSubscriber, with_default};
use url::Url;

/// Those that sqlx reads, besides `options[NAME]`.
const PARAMETERS: [&str; 18] = [
    "application_name",
    "dbname",
    "host",
    "hostaddr",
    "options",
    "password",
    "port",
    "ssl-ca",
    "ssl-cert",
    "ssl-key",
    "ssl-mode",
    "ssl-root-cert",
    "sslcert",
    "sslkey",
    "sslmode",
    "sslrootcert",
    "statement-cache-capacity",
    "user",
];

/// The options in a URL, if it is well formed.
pub(crate) fn postgres_options(url: &str) -> Option<PgConnectOptions> {
    let url = Url::parse(url).ok()?;
    // A command can read its URL several times.
    static WARNED: Once = Once::new();
    WARNED.call_once(|| warn_of_unknown_parameters(&url));
    // sqlx logs the value of an unknown parameter, and a malformed line of the password file.
    with_default(NoSubscriber::new(), || PgConnectOptions::from_url(&url).ok())
}

fn warn_of_unknown_parameters(url: &Url) {
    for ((name, _), position) in url.query_pairs().zip(1..) {
        if !PARAMETERS.contains(&&*name) && !name.starts_with("options[") {
            tracing::warn!("parameter {position} of the database URL is not supported, and is ignored");
        }
    }
}

/// Leaves out the server's message if it may quote a secret, as it does for `/jargate&password=…`.
pub(super) fn redact(error: sqlx::Error, options: &PgConnectOptions) -> sqlx::Error {
    let sqlx::Error::Database(refusal) = &error else { return error };
    let cause = if options.get_username().contains(['=', ':']) {
        "the user name has a = or : in it, so check the URL's separators"
    } else if options.get_database().is_some_and(|name| name.contains(['=', ':', '@'])) {
        "the database name has a =, : or @ in it, so check the URL's separators"
    } else if options.get_options().is_some() && !quotes_no_option(refusal.code().as_deref()) {
        "check the URL's options parameter"
    } else {
        return error;
    };
    let code = refusal.code().unwrap_or_default();
    sqlx::Error::Configuration(format!("the server refused the connection with SQLSTATE {code}; {cause}").into())
}

/// Whether the SQLSTATE is about the credentials, the database's name, or a server that takes no connection now.
fn quotes_no_option(code: Option<&str>) -> bool {
    matches!(code, Some("28000" | "28P01" | "3D000" | "53300" | "57P03"))
}
