//! Recognising a client's credentials in what was pasted.

use jargate_oauth::CredentialKind;

/// Pasted text without the line breaks, the quotes and the name of the `DPoP` header that it may have been copied with.
pub(crate) fn unwrap_pasted(pasted: &str) -> String {
    let joined: String = pasted.lines().map(str::trim).collect();
    let text = joined.trim_matches(['"', '\'', '\u{feff}']);
    let header = text.split_once(':').filter(|(name, _)| name.eq_ignore_ascii_case("dpop"));
    header.map_or(text, |(_, value)| value.trim_start()).to_owned()
}

/// Whether `pasted` is an assertion, a DPoP proof, or the body of an authenticated call.
pub(super) fn holds_credential(pasted: &str) -> bool {
    let text = unwrap_pasted(pasted);
    text.contains("client_assertion=") || text.contains("client_secret=") || CredentialKind::of(&text).is_some()
}
