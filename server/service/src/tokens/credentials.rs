//! The credentials of a call, in each way that clients write them.

use jargate_oauth::{ASSERTION_TYPE, Assertion, Parameters};

use super::{call::ClientCall, fault::CallFault};
use crate::BasicCredentials;

/// Each reading can cost a query.
const MAX_COLONS_IN_ID: usize = 15;

/// One way to read the credentials.
#[derive(Debug, PartialEq)]
pub(super) struct Candidate {
    pub(super) client_id: String,
    /// The forms that the secret may have been saved in. Empty if none was sent.
    pub(super) secrets: Vec<String>,
}

pub(super) struct Credentials {
    /// They are kept also if the credentials are malformed, so that the event can name the client.
    pub(super) candidates: Vec<Candidate>,
    /// The assertion if there is one, or why the credentials are malformed.
    pub(super) assertion: Result<Option<Assertion>, CallFault>,
}

impl Credentials {
    pub(super) fn of(call: &ClientCall) -> Self {
        let assertion = assertion(call);
        let asserted_id = assertion.as_ref().ok().and_then(|assertion| assertion.as_ref()?.client_id().ok());
        let in_form = |id: &str| Candidate {
            client_id: id.to_owned(),
            secrets: call.form.get("client_secret").map(saved_forms).unwrap_or_default(),
        };
        let candidates = match &call.basic {
            Some(basic) => basic_candidates(basic),
            None => asserted_id.or(call.form.get("client_id")).map(in_form).into_iter().collect(),
        };
        Self { candidates, assertion }
    }
}

fn assertion(call: &ClientCall) -> Result<Option<Assertion>, CallFault> {
    let text = call.form.get("client_assertion");
    let kinds = [call.basic.is_some(), call.form.get("client_secret").is_some(), text.is_some()];
    if kinds.into_iter().filter(|is_sent| *is_sent).count() > 1 {
        return Err(CallFault::SeveralCredentials);
    }
    let Some(text) = text else { return Ok(None) };
    if call.form.get("client_assertion_type") != Some(ASSERTION_TYPE) {
        return Err(CallFault::WrongAssertionType);
    }
    let assertion = Assertion::parse(text)?;
    assertion.client_id()?;
    Ok(Some(assertion))
}

/// RFC 6749 section 2.3.1 form-encodes both halves. Many clients do not, and then any colon can end the id.
fn basic_candidates(basic: &BasicCredentials) -> Vec<Candidate> {
    let whole = format!("{}:{}", basic.id, basic.secret);
    let mut candidates = Vec::new();
    for (colon, _) in whole.match_indices(':').take(MAX_COLONS_IN_ID + 1) {
        let (id, secret) = (&whole[..colon], &whole[colon + 1..]);
        let secrets: Vec<_> = decoded_and_raw(secret).iter().flat_map(|secret| saved_forms(secret)).collect();
        candidates
            .extend(decoded_and_raw(id).into_iter().map(|client_id| Candidate { client_id, secrets: secrets.clone() }));
    }
    candidates
}

fn decoded_and_raw(half: &str) -> Vec<String> {
    let decoded =
        Parameters::parse(format!("half={}", half.replace('&', "%26")).as_bytes()).get("half").map(str::to_owned);
    decoded.filter(|decoded| decoded != half).into_iter().chain([half.to_owned()]).collect()
}

/// A secret is saved without the white space around it. Version 0.1 kept that, usually the line end of a file.
fn saved_forms(secret: &str) -> Vec<String> {
    let trimmed = secret.trim();
    let as_sent = (secret != trimmed).then(|| secret.to_owned());
    let endings = ["", "\n", "\r\n", "\r", " "].into_iter().filter(|_| !trimmed.is_empty());
    endings.map(|ending| format!("{trimmed}{ending}")).chain(as_sent).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ids(id: &str, secret: &str) -> Vec<String> {
        let candidates = basic_candidates(&BasicCredentials { id: id.into(), secret: secret.into() });
        candidates.into_iter().map(|reading| reading.client_id).collect()
    }

    #[test]
    fn a_basic_half_is_read_with_and_without_its_encoding() {
        assert_eq!(decoded_and_raw("plain&simple=1"), ["plain&simple=1"]);
        assert_eq!(decoded_and_raw("a+b%3A"), ["a b:", "a+b%3A"]);
    }

    #[test]
    fn any_of_the_first_sixteen_colons_can_end_the_id() {
        assert_eq!(ids("urn", "example:shop:secret"), ["urn", "urn:example", "urn:example:shop"]);
        assert_eq!(ids("a", &":".repeat(1000)).len(), 16);
    }

    #[test]
    fn an_empty_secret_is_none() {
        assert_eq!(saved_forms(""), [""; 0]);
    }

    #[test]
    fn a_secret_may_have_been_saved_with_a_line_end_or_as_it_is_sent() {
        assert_eq!(saved_forms("\tx"), ["x", "x\n", "x\r\n", "x\r", "x ", "\tx"]);
    }
}
