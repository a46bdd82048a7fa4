//! The Request Inspector.

use jargate_jose::Jws;
use jargate_oauth::{Issuer, Parameters, Report};
use jargate_store::Event;
use jiff::Timestamp;
use url::form_urlencoded::Serializer;

use super::authorizer::Authorizer;
use crate::{Evidence, Result};

/// An authorization request to be explained.
#[derive(Clone, Debug)]
pub struct Inspection {
    parameters: Parameters,
    /// The time to judge it at, unless that is now.
    pub as_of: Option<Timestamp>,
}

impl Inspection {
    /// An authorization URL, or only its query.
    pub fn of_url(url: &str) -> Self {
        let url = url.trim();
        let sent = url.split_once('#').map_or(url, |(sent, _)| sent);
        let query = sent.split_once('?').filter(|(path, _)| !path.contains('=')).map_or(sent, |(_, query)| query);
        Self { parameters: Parameters::parse(query.as_bytes()), as_of: None }
    }

    /// A request object. Without a `client_id`, the one that the object claims is taken.
    pub fn of_object(client_id: &str, request: &str) -> Self {
        let claimed = || {
            let object = Jws::parse(request).ok()?;
            ["client_id", "iss"].into_iter().find_map(|claim| Some(object.claims().get(claim)?.as_str()?.to_owned()))
        };
        let client_id = if client_id.is_empty() { claimed().unwrap_or_default() } else { client_id.to_owned() };
        Self {
            parameters: Parameters::from_iter([("client_id", client_id.as_str()), ("request", request)]),
            as_of: None,
        }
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

    /// The request that an event is about, as of its arrival. Of the outer parameters it has those that
    /// the log keeps. An object that was cut cannot be validated.
    pub fn of_event(event: &Event) -> Option<Self> {
        let outer = event.details.get("parameters").and_then(|parameters| parameters.as_object());
        if (outer.is_none() && event.request_object.is_none()) || event.details.get("request_object_cut_from").is_some()
        {
            return None;
        }
        let outer = outer.into_iter().flatten().filter_map(|(name, value)| Some((name.as_str(), value.as_str()?)));
        let own = [("client_id", &event.client_id), ("request", &event.request_object)];
        let own = own.into_iter().filter_map(|(name, value)| Some((name, value.as_deref()?)));
        let arrived_at = Evidence::of(event).map_or(event.occurred, |evidence| evidence.checked_at);
        Some(Self { parameters: own.chain(outer).collect(), as_of: Some(arrived_at) })
    }

    /// The request as an authorization URL.
    pub fn url(&self, issuer: &Issuer) -> String {
        let query = Serializer::new(String::new()).extend_pairs(self.parameters.iter()).finish();
        format!("{}?{query}", issuer.endpoint("authorize"))
    }
}

impl Authorizer<'_> {
    pub(super) async fn inspect(&self, inspection: Inspection) -> Result<Report> {
        let (received, examination) =
            self.validate(inspection.parameters, inspection.as_of.unwrap_or_else(|| self.clock.now())).await?;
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
