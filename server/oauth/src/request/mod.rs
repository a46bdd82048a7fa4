//! The authorization request pipeline (RFC 9101 section 6). The endpoint, the inspector and the activity log all
//! call [`examine`], which judges every check that can be judged. They differ only in what they do with the result.

mod check;
mod claims;
mod fault;
mod object;
mod options;
mod report;
mod response;
mod verdict;

#[cfg(test)]
mod tests;

pub use check::Check;
use check::Findings;
pub(crate) use claims::{CLOCK_SKEW_SECONDS, audiences, not_ahead, numeric_date, seconds};
pub use fault::Fault;
use jargate_jose::{JsonObject, Jws, PublicKey};
use jiff::Timestamp;
pub(crate) use object::media_type;
use options::Source;
pub use options::{Options, Prompt};
pub use report::{CheckReport, CheckStatus, Report, verify_again};
pub use response::{AuthorizationResponse, RedirectTarget};
pub use verdict::{AuthorizationRequest, Refusal, SignedRequest, SingleUse};

use crate::{Client, ClientKeys, CodeChallenge, Encryption, GrantType, Issuer, Parameters, Scopes, text};

/// The most bytes in the `request` parameter, or in all parameters of a plain request.
pub const MAX_REQUEST_BYTES: usize = 32 * 1024;

/// Everything that a request is judged against.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub issuer: &'a Issuer,
    /// When the request arrived.
    pub now: Timestamp,
    /// The client that the outer `client_id` names, if there is one.
    pub client: Option<&'a Client>,
    pub keys: &'a ClientKeys,
    pub encryption: &'a Encryption,
}

/// What the checks found. It gives a [verdict](Examination::verdict) or a [report](Examination::report).
#[derive(Debug, Default)]
pub struct Examination {
    now: Timestamp,
    findings: Findings,
    has_object: bool,
    encryption_header: Option<JsonObject>,
    object: Option<Jws>,
    signer: Option<PublicKey>,
    single_use: Option<SingleUse>,
    options: Option<Options>,
    target: Option<RedirectTarget>,
    scopes: Option<Scopes>,
    code_challenge: Option<CodeChallenge>,
}

/// Runs the pipeline on the parameters of an authorization request.
pub fn examine(parameters: &Parameters, context: Context<'_>) -> Examination {
    let request = parameters.get("request");
    let mut examination = Examination { now: context.now, has_object: request.is_some(), ..Examination::default() };
    examination.findings.judge(Check::Client, check_client(parameters, context.client));
    examination.findings.judge(Check::Format, check_envelope(parameters, context.client));

    let Some(request) = request else {
        examination.read_parameters(Source::Query(parameters), parameters, context);
        return examination;
    };
    if let Some(object) = examination.open(request, context) {
        if let Some(client) = context.client {
            examination.verify_signature(&object, client, context.keys);
        }
        examination.validate_claims(object.claims(), parameters.get("client_id"), context);
        examination.read_parameters(Source::Object(object.claims()), parameters, context);
        examination.object = Some(object);
    }
    examination
}

fn check_client(parameters: &Parameters, client: Option<&Client>) -> Result<(), Fault> {
    let client_id = parameters.get("client_id").ok_or(Fault::ClientIdMissing)?;
    match client.filter(|client| client.client_id == client_id) {
        None => Err(Fault::UnknownClient { actual: text::quote(client_id) }),
        Some(client) if !client.enabled => Err(Fault::ClientDisabled),
        Some(client) if !client.has_grant(GrantType::AuthorizationCode) => Err(Fault::GrantNotAllowed),
        Some(_) => Ok(()),
    }
}

/// The rules on the outer parameters.
fn check_envelope(parameters: &Parameters, client: Option<&Client>) -> Result<(), Fault> {
    let request = parameters.get("request");
    let actual = request.map_or_else(|| parameters.size(), str::len);
    if actual > MAX_REQUEST_BYTES {
        return Err(Fault::TooLarge { actual });
    }
    let decides_target = |name: &&str| matches!(*name, "client_id" | "redirect_uri");
    if let Some(name) = parameters.repeated().max_by_key(decides_target) {
        return Err(Fault::RepeatedParameter { name: text::quote(name), decides_target: decides_target(&name) });
    }
    if parameters.get("request_uri").is_some() {
        return Err(Fault::RequestUriNotSupported);
    }
    if request.is_none() && client.is_some_and(|client| client.require_jar) {
        return Err(Fault::JarRequired);
    }
    Ok(())
}

impl Examination {
    fn read_parameters(&mut self, source: Source<'_>, outer: &Parameters, context: Context<'_>) {
        let required = source.check_required(outer.get("client_id"));
        self.findings.judge(Check::Parameters, required);
        self.options = self.findings.judge(Check::Parameters, source.options());

        let Some(client) = context.client else { return };
        if let Ok(Some(uri)) = source.text("redirect_uri") {
            let target = RedirectTarget::new(&uri, source, client, context.issuer);
            self.target = self.findings.judge(Check::RedirectUri, target);
        }
        match source.text("scope") {
            Ok(scope) if scope.is_some() || !self.has_object => {
                self.scopes = self.findings.judge(Check::Scope, client.grantable(scope.as_deref()));
            }
            _ => {}
        }
        self.code_challenge = self.findings.judge(Check::Pkce, source.code_challenge(client, outer)).flatten();
    }

    /// Whether newer keys from the client's JWKS URI could change the outcome.
    pub fn might_need_newer_keys(&self) -> bool {
        self.findings.faults().any(Fault::might_need_newer_keys)
    }

    /// The `jti` that a strict client's verified object will spend.
    pub fn single_use(&self) -> Option<&SingleUse> {
        self.single_use.as_ref().filter(|_| self.signer.is_some())
    }

    /// Records that [`Examination::single_use`] has been spent, which only the database knows.
    pub fn mark_replayed(&mut self) {
        self.findings.judge::<()>(Check::Parameters, Err(Fault::Replayed));
    }
}
