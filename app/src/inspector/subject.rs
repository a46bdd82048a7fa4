//! What is inspected in pasted text. The body of a call to the PAR endpoint has both a request and an assertion.

use jargate_oauth::{CredentialKind, FieldErrors, Parameters};
use jargate_service::{ClientEndpoint, Error, Inspection, ProofInspection};

use super::{explanation::Explanation, form::InspectorForm, kind::Kind};
use crate::console::{ConsoleSession, unwrap_pasted};

const ASSERTION: &str = "client_assertion";

pub(super) enum Subject {
    Request(Inspection),
    Assertion(String, ClientEndpoint),
    Proof { proof: String, client_id: Option<String> },
}

impl Subject {
    pub(super) fn of_pasted(pasted: &InspectorForm) -> Result<Vec<Self>, FieldErrors> {
        let text = unwrap_pasted(&pasted.request);
        if text.is_empty() {
            return Err(FieldErrors::of("request", "Paste an authorization URL or a request object"));
        }
        let (form, request) = (read_form(&text), Inspection::of_pasted(&pasted.client_id, &text));
        let in_form = form.as_ref().and_then(|form| form.get(ASSERTION)).map(str::to_owned);
        Ok(match Kind::named(&pasted.kind).unwrap_or_else(|| detect(&text, form.as_ref(), &request)) {
            Kind::Request => vec![Self::Request(request)],
            Kind::PushedRequest => {
                let assertion = in_form.map(|assertion| Self::Assertion(assertion, ClientEndpoint::Par));
                [Self::Request(request.pushed())].into_iter().chain(assertion).collect()
            }
            Kind::Assertion if form.is_some() && in_form.is_none() => {
                return Err(FieldErrors::of("request", "These parameters have no client_assertion to inspect"));
            }
            Kind::Assertion => vec![Self::Assertion(in_form.unwrap_or(text), ClientEndpoint::Token)],
            Kind::Proof => {
                let client_id = Some(pasted.client_id.trim().to_owned()).filter(|id| !id.is_empty());
                vec![Self::Proof { proof: text, client_id }]
            }
        })
    }

    pub(super) async fn explain(self, session: &ConsoleSession) -> Result<Explanation, Error> {
        let ConsoleSession { service, actor, .. } = session;
        Ok(match self {
            Self::Request(request) => {
                let kind = Kind::of_request(&request);
                Explanation::of_request(kind, service.inspect(actor, request).await?)
            }
            Self::Assertion(assertion, endpoint) => {
                service.inspect_assertion(actor, &assertion, endpoint).await?.into()
            }
            Self::Proof { proof, client_id } => {
                let inspection = ProofInspection {
                    proof: &proof,
                    client_id: client_id.as_deref(),
                    endpoint: None,
                    access_token: None,
                };
                service.inspect_proof(actor, inspection).await?.into()
            }
        })
    }
}

/// The parameters of a form body or of a URL. A JWT has none, even if it is wrongly padded with `=`.
fn read_form(text: &str) -> Option<Parameters> {
    let query = text.split_once('?').filter(|(path, _)| !path.contains('=')).map_or(text, |(_, query)| query);
    let (first_name, _) = query.split_once('=')?;
    (!first_name.starts_with("eyJ")).then(|| Parameters::parse(query.as_bytes()))
}

fn detect(text: &str, form: Option<&Parameters>, request: &Inspection) -> Kind {
    let Some(form) = form else { return CredentialKind::of(text).map_or(Kind::of_request(request), Kind::from) };
    let has = |name: &str| form.get(name).is_some();
    let is_token_call = (has("grant_type") || has(ASSERTION)) && !has("request") && !has("response_type");
    if is_token_call { Kind::Assertion } else { Kind::of_request(request) }
}
