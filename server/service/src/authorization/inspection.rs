//! The Request Inspector.

use std::collections::BTreeMap;

use jargate_jose::Jws;
use jargate_oauth::{Fault, Issuer, Parameters, RecordedRefusal, Report, repair_truncated};
use jargate_store::Event;
use jiff::Timestamp;
use serde::Deserialize;
use url::form_urlencoded::Serializer;

use super::authorizer::Authorizer;
use crate::{Evidence, Result};

/// Stands for the value of a parameter of which the log has only the name.
const NOT_RECORDED: &str = "not-recorded";

/// An authorization request to be explained.
#[derive(Clone, Debug)]
pub struct Inspection {
    parameters: Parameters,
    /// The time to check it at, unless that is now.
    pub as_of: Option<Timestamp>,
    /// The reason code and the refusal, of an object of which the log has only the start.
    truncated: Option<(String, RecordedRefusal)>,
}

impl Inspection {
    fn new(parameters: Parameters) -> Self {
        Self { parameters, as_of: None, truncated: None }
    }

    /// An authorization URL, or only its query.
    pub fn of_url(url: &str) -> Self {
        let url = url.trim();
        let sent = url.split_once('#').map_or(url, |(sent, _)| sent);
        let query = sent.split_once('?').filter(|(path, _)| !path.contains('=')).map_or(sent, |(_, query)| query);
        Self::new(Parameters::parse(query.as_bytes()))
    }

    /// A request object. Without a `client_id`, the one that the object claims is taken.
    pub fn of_object(client_id: &str, request: &str) -> Self {
        let claimed = || {
            let object = Jws::parse(request).ok()?;
            ["client_id", "iss"].into_iter().find_map(|claim| Some(object.claims().get(claim)?.as_str()?.to_owned()))
        };
        let client_id = if client_id.is_empty() { claimed().unwrap_or_default() } else { client_id.to_owned() };
        Self::new(Parameters::from_iter([("client_id", client_id.as_str()), ("request", request)]))
    }

    /// Whatever someone pasted: a URL, a query or an object, perhaps quoted or wrapped over lines.
    pub fn of_pasted(client_id: &str, pasted: &str) -> Self {
        let unwrapped: String = pasted.lines().map(str::trim).collect();
        let text = unwrapped.trim_matches(['"', '\'', '\u{feff}']);
        if text.contains("client_id=") || text.contains("request=") || text.contains('?') {
            return Self::of_url(text);
        }
        Self::of_object(client_id.trim(), text)
    }

    /// The request that an event is about, as of its arrival. Of the outer parameters it has those that the log keeps.
    pub fn of_event(event: &Event) -> Option<Self> {
        let outer = event.details.get("parameters").and_then(|parameters| parameters.as_object());
        if outer.is_none() && event.request_object.is_none() {
            return None;
        }
        let outer = outer.into_iter().flatten().filter_map(|(name, value)| Some((name.as_str(), value.as_str()?)));
        let own = [("client_id", &event.client_id), ("request", &event.request_object)];
        let own = own.into_iter().filter_map(|(name, value)| Some((name, value.as_deref()?)));
        let mut recorded: BTreeMap<&str, &str> = names_without_value(event).map(|name| (name, NOT_RECORDED)).collect();
        recorded.extend(own.chain(outer));
        let truncated = match event.details.get("request_object_cut_from") {
            Some(_) => Some((event.reason.clone()?, RecordedRefusal::deserialize(&event.details).ok()?)),
            None => None,
        };
        let arrived_at = Evidence::of(event).map_or(event.occurred, |evidence| evidence.checked_at);
        Some(Self { parameters: recorded.into_iter().collect(), as_of: Some(arrived_at), truncated })
    }

    /// Whether the log kept only the start of the request object.
    pub fn is_truncated(&self) -> bool {
        self.truncated.is_some()
    }

    /// The request as an authorization URL.
    pub fn url(&self, issuer: &Issuer) -> String {
        let query = Serializer::new(String::new()).extend_pairs(self.parameters.iter()).finish();
        format!("{}?{query}", issuer.endpoint("authorize"))
    }
}

/// The outer parameters that an event shows to have been sent, without their values.
fn names_without_value(event: &Event) -> impl Iterator<Item = &str> {
    let ignored = event.details.get("ignored_parameters").and_then(|names| names.as_array());
    let had_invalid_hint =
        event.request_object.is_none() && event.reason.as_deref() == Some(Fault::InvalidIdTokenHint.reason());
    ignored.into_iter().flatten().filter_map(|name| name.as_str()).chain(had_invalid_hint.then_some("id_token_hint"))
}

impl Authorizer<'_> {
    pub(super) async fn inspect(&self, inspection: Inspection) -> Result<Report> {
        let Inspection { parameters, as_of, truncated } = inspection;
        let Some((reason, refusal)) = truncated else { return self.report(parameters, as_of).await };
        let repaired = repair_truncated(parameters.get("request").unwrap_or_default());
        let parameters =
            parameters.iter().filter(|(name, _)| *name != "request").chain([("request", &*repaired)]).collect();
        Ok(self.report(parameters, as_of).await?.for_truncated(&reason, &refusal))
    }

    async fn report(&self, parameters: Parameters, as_of: Option<Timestamp>) -> Result<Report> {
        let (received, examination) = self.validate(parameters, as_of.unwrap_or_else(|| self.clock.now())).await?;
        Ok(examination.report(&received.parameters))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pasted_text_is_read_however_it_was_copied() {
        for pasted in [
            "https://id.example/oauth/v1/authorize?client_id=app&request=a.b.c#top",
            "client_id=app&request=a.b.c",
            " \"a.b\r\n  .c\"\n",
        ] {
            assert_eq!(
                Inspection::of_pasted("app", pasted).parameters,
                Parameters::parse(b"client_id=app&request=a.b.c")
            );
        }
    }
}
