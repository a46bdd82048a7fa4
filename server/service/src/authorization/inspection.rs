//! The Request Inspector.

use std::collections::BTreeMap;

use jargate_jose::Jws;
use jargate_oauth::{Fault, Issuer, Parameters, Push, REQUEST_URI_PREFIX, RecordedRefusal, Report, repair_truncated};
use jargate_store::Event;
use jiff::Timestamp;
use serde::Deserialize;
use url::form_urlencoded::Serializer;

use super::{authorizer::Authorizer, origin::Origin};
use crate::{Evidence, Result, secret};

/// Stands for the value of a parameter of which the log has only the name.
const NOT_RECORDED: &str = "not-recorded";

/// An authorization request to be explained.
#[derive(Clone, Debug)]
pub struct Inspection {
    parameters: Parameters,
    kind: Kind,
    /// The time to check it at, unless that is now.
    pub as_of: Option<Timestamp>,
    /// The reason code and the refusal, of an object of which the log has only the start.
    truncated: Option<(String, RecordedRefusal)>,
}

/// What the parameters of an inspection are.
#[derive(Clone, Debug)]
enum Kind {
    /// What a browser brings to the authorization endpoint.
    FromBrowser,
    /// A `request_uri` without a client, which is taken from the pushed request.
    RequestUriAlone,
    /// The form of a push, with its call if an event recorded that.
    Pushed(Option<Push>),
}

impl Inspection {
    fn new(parameters: Parameters) -> Self {
        Self { parameters, kind: Kind::FromBrowser, as_of: None, truncated: None }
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
        let client_id = if client_id.is_empty() { claimed_client_id(request) } else { client_id.to_owned() };
        Self::new(Parameters::from_iter([("client_id", client_id.as_str()), ("request", request)]))
    }

    /// The request that was pushed under `request_uri`. Without a `client_id`, the one that pushed it is taken.
    pub fn of_request_uri(client_id: &str, request_uri: &str) -> Self {
        let kind = if client_id.is_empty() { Kind::RequestUriAlone } else { Kind::FromBrowser };
        Self { kind, ..Self::new(Parameters::from_iter([("client_id", client_id), ("request_uri", request_uri)])) }
    }

    /// The same parameters as the form of a push. The client's credentials in it are dropped, and are not checked.
    #[must_use]
    pub fn pushed(self) -> Self {
        match self.kind {
            Kind::FromBrowser => {
                let jwt = self.parameters.get("client_assertion").or(self.parameters.get("request"));
                let client_id = jwt.map(claimed_client_id).unwrap_or_default();
                Self { parameters: self.parameters.into_pushed_request(&client_id), kind: Kind::Pushed(None), ..self }
            }
            Kind::RequestUriAlone | Kind::Pushed(_) => self,
        }
    }

    /// Whether it is checked as the PAR endpoint would check it.
    pub fn is_pushed(&self) -> bool {
        matches!(self.kind, Kind::Pushed(_))
    }

    /// Whatever someone pasted: a URL, a query, the form of a push, a `request_uri` or an object,
    /// perhaps quoted or wrapped over lines.
    pub fn of_pasted(client_id: &str, pasted: &str) -> Self {
        let unwrapped: String = pasted.lines().map(str::trim).collect();
        let text = unwrapped.trim_matches(['"', '\'', '\u{feff}']);
        if text.starts_with(REQUEST_URI_PREFIX) {
            return Self::of_request_uri(client_id.trim(), text);
        }
        if ["client_id=", "request=", "request_uri=", "client_assertion=", "?"].iter().any(|mark| text.contains(mark)) {
            let inspection = Self::of_url(text);
            let is_to_par = text.split_once('?').is_some_and(|(path, _)| path.ends_with("/oauth/v1/par"));
            return if is_to_par || inspection.parameters.has_client_credentials() {
                inspection.pushed()
            } else {
                inspection
            };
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
        let push = event.details.get("push").and_then(|push| Push::deserialize(push).ok());
        let kind = push.map_or(Kind::FromBrowser, |push| Kind::Pushed(Some(push)));
        Some(Self { parameters: recorded.into_iter().collect(), kind, as_of: Some(arrived_at), truncated })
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

/// The client that a request object or an assertion says it is from. Empty if it does not say.
fn claimed_client_id(jwt: &str) -> String {
    let Ok(jwt) = Jws::parse(jwt) else { return String::new() };
    ["client_id", "iss"].into_iter().find_map(|claim| jwt.claims().get(claim)?.as_str()).unwrap_or_default().to_owned()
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
        let Inspection { parameters, kind, as_of, truncated } = inspection;
        let as_of = as_of.unwrap_or_else(|| self.clock.now());
        let Some((reason, refusal)) = truncated else { return self.report(parameters, kind, as_of).await };
        let repaired = repair_truncated(parameters.get("request").unwrap_or_default());
        let parameters =
            parameters.iter().filter(|(name, _)| *name != "request").chain([("request", &*repaired)]).collect();
        Ok(self.report(parameters, kind, as_of).await?.for_truncated(&reason, &refusal))
    }

    async fn report(&self, parameters: Parameters, kind: Kind, as_of: Timestamp) -> Result<Report> {
        let push = match kind {
            Kind::FromBrowser => return self.report_from_browser(parameters, as_of).await,
            Kind::RequestUriAlone => return self.report_from_browser(self.with_pusher(parameters).await?, as_of).await,
            Kind::Pushed(recorded) => recorded.unwrap_or_else(|| Push::on_behalf_of_client(as_of)),
        };
        let (received, examination) = self.validate(parameters, Origin::Push(push), as_of).await?;
        Ok(examination.report(&received.parameters))
    }

    async fn report_from_browser(&self, parameters: Parameters, as_of: Timestamp) -> Result<Report> {
        let (received, examination) = self.validate_from_browser(parameters.clone(), as_of).await?;
        let mut report = examination.report(&received.parameters);
        if received.origin.push().is_some() {
            let ignored = parameters.iter().filter(|(name, _)| !matches!(*name, "client_id" | "request_uri"));
            report.ignored_parameters.extend(ignored.map(|(name, value)| (name.to_owned(), value.to_owned())));
        }
        Ok(report)
    }

    /// Adds the `client_id` of the client that pushed the `request_uri`, if that is still stored.
    async fn with_pusher(&self, parameters: Parameters) -> Result<Parameters> {
        let id_hash = secret::hash(parameters.get("request_uri").unwrap_or_default());
        let stored = self.store.read().pushed_request(&id_hash).await?;
        Ok(parameters.iter().chain(stored.iter().map(|stored| ("client_id", stored.client_id.as_str()))).collect())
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

    #[test]
    fn a_pasted_form_with_credentials_is_a_push_without_them() {
        let inspection = Inspection::of_pasted("", "client_id=app&client_secret=secret&state=1");
        assert!(inspection.is_pushed());
        assert_eq!(inspection.parameters, Parameters::parse(b"client_id=app&state=1"));
    }
}
