//! What is kept of a form that was posted without a session.
//!
//! It travels in a hidden field of the sign-in form, so nothing is stored for someone who has not signed in. It is then
//! stored with the new session, so that the sign-in can answer with a redirect and the browser forgets the password.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use jargate_jose::{may_hold_secret, read_keys, write_keys};
use serde_json::json;

use super::{
    credential::holds_credential,
    posted_form::{Field, PostedForm},
};
use crate::ui::UnsavedForm;

/// Ends the address of a page that shows the unsaved form. Other pages do not look for one.
const MARKER: &str = "unsaved=true";
/// The one file input whose content is kept.
const KEY_FILE: &str = "public_jwk";
/// Encoded, this still fits in the body of the sign-in form.
const MAX_KEPT_BYTES: usize = 160 * 1024;
const MAX_OMITTED_FIELDS: usize = 16;
const MAX_NAME_BYTES: usize = 100;
/// Shorter than any private key in base64.
const MAX_PHRASE_BYTES: usize = 60;

const SECRET: &str = "Enter this again. Passwords and secrets are not kept while you sign in";
const PRIVATE_KEY: &str = "This looked like a private key, so it was not kept";
const CREDENTIAL: &str = "Paste this again. A client's credentials are not kept while you sign in";
const OTHER_FILE: &str = "Choose this file again. It was not kept while you signed in";
const TOO_LARGE: &str = "This was too large to keep while you signed in";

impl UnsavedForm {
    /// What may be kept of a form that was posted to `address`, unless it has no fields.
    pub(crate) fn of(address: &str, PostedForm(posted): PostedForm) -> Option<Self> {
        let (mut fields, mut omitted, mut room) = (Vec::new(), Vec::new(), MAX_KEPT_BYTES);
        for field in posted.into_iter().filter(|field| field.name.len() <= MAX_NAME_BYTES) {
            match keep(&field, &mut room) {
                Ok(value) => fields.push((field.name, value)),
                Err(message) if omitted.len() < MAX_OMITTED_FIELDS => omitted.push((field.name, message)),
                Err(_) => break,
            }
        }
        (!fields.is_empty() || !omitted.is_empty()).then(|| Self { address: marked(address), fields, omitted })
    }

    pub(crate) fn encode(&self) -> String {
        BASE64_URL_SAFE_NO_PAD.encode(json!(self).to_string())
    }

    pub(crate) fn decode(encoded: &str) -> Option<Self> {
        serde_json::from_slice(&BASE64_URL_SAFE_NO_PAD.decode(encoded).ok()?).ok()
    }

    /// Whether the page at `address` shows an unsaved form.
    pub(crate) fn is_shown_at(address: &str) -> bool {
        address.strip_suffix(MARKER).is_some_and(|rest| rest.ends_with(['?', '&']))
    }
}

fn marked(address: &str) -> String {
    if UnsavedForm::is_shown_at(address) {
        return address.to_owned();
    }
    format!("{address}{}{MARKER}", if address.contains('?') { '&' } else { '?' })
}

/// The text to keep, or the message that says why there is none. Whatever is examined counts against `room`, which
/// bounds the work that is done for an anonymous caller.
fn keep(Field { name, value, is_file }: &Field, room: &mut usize) -> Result<String, String> {
    if !value.is_empty() && (["password", "secret"].iter().any(|word| name.contains(word)) || has_secret_field(value)) {
        return Err(SECRET.into());
    }
    if *is_file && !value.is_empty() && name != KEY_FILE {
        return Err(OTHER_FILE.into());
    }
    if value.len() > *room {
        return Err(TOO_LARGE.into());
    }
    let left_after_reading = *room - value.len();
    let text = public_text(value, *is_file).inspect_err(|_| *room = left_after_reading)?;
    let size = json!([name, text]).to_string().len().max(value.len()) + 1;
    let left = room.checked_sub(size);
    *room = left.unwrap_or(left_after_reading);
    left.map(|_| text).ok_or_else(|| TOO_LARGE.into())
}

/// As a pasted configuration file can have.
fn has_secret_field(value: &[u8]) -> bool {
    let text = String::from_utf8_lossy(value);
    text.split("client_secret").skip(1).any(|rest| rest.trim_start_matches(['"', '\'', ' ']).starts_with(':'))
}

/// For text that can also name the authentication method, which is no key.
pub(crate) fn may_hold_private_key(text: &str) -> bool {
    may_hold_secret(text.replace("PRIVATE_KEY_JWT", "").replace("private_key_jwt", "").as_bytes())
}

/// Of a file, only the public keys are kept.
fn public_text(value: &[u8], is_file: bool) -> Result<String, String> {
    if is_file && !value.is_empty() {
        return read_keys(value).map(|keys| write_keys(&keys)).map_err(|error| error.to_string());
    }
    // Such as `PRIVATE_KEY_JWT`, or a client that is called "Private key demo".
    let is_phrase = value.len() <= MAX_PHRASE_BYTES && !value.iter().any(|byte| b"{\"".contains(byte));
    if !is_phrase && may_hold_private_key(&String::from_utf8_lossy(value)) {
        return Err(PRIVATE_KEY.into());
    }
    let text = String::from_utf8_lossy(value);
    if holds_credential(&text) { Err(CREDENTIAL.into()) } else { Ok(text.into_owned()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kept<const N: usize>(fields: [(&str, &str); N]) -> UnsavedForm {
        UnsavedForm::of("/admin/page", fields.into()).unwrap()
    }

    #[test]
    fn a_configuration_is_kept_unless_it_has_a_secret() {
        let entry = "web_clients: [{name: Shop, client_id: shop, client_authentication_method: PRIVATE_KEY_JWT}]";
        let form = kept([("plain", entry), ("other", "web_clients: [{client_secret: hunter2}]")]);
        assert_eq!(form.omitted, [("other".into(), SECRET.into())]);
    }

    #[test]
    fn words_about_private_keys_are_kept() {
        assert_eq!(kept([("method", "PRIVATE_KEY_JWT"), ("name", "Private key demo")]).omitted, []);
    }

    #[test]
    fn a_private_key_is_left_out_of_any_field() {
        assert_eq!(kept([("name", r#"{"kty":"EC","d":"AA"}"#)]).omitted, [("name".into(), PRIVATE_KEY.into())]);
    }

    #[test]
    fn an_empty_secret_need_not_be_entered_again() {
        assert_eq!(kept([("client_secret", "")]).omitted, []);
    }

    #[test]
    fn a_field_that_grows_too_large_when_it_is_encoded_does_not_push_out_the_others() {
        let form = kept([("large", &"\u{1}".repeat(100_000)), ("small", "kept")]);
        assert_eq!(form.fields, [("small".into(), "kept".into())]);
    }

    #[test]
    fn an_address_is_marked_once() {
        assert_eq!(marked(&marked("/admin/page?id=a")), "/admin/page?id=a&unsaved=true");
    }
}
