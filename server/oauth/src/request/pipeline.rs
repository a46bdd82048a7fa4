//! The checks, in their order.

use std::borrow::Cow;

use jargate_jose::JsonObject;

use super::{
    check::{Check, Findings},
    examination::{Context, Examination},
    options::Source,
    outer,
    push::Push,
    response::RedirectTarget,
};
use crate::{Client, Fault, Parameters, Requirement, Requirements};

/// Runs the pipeline on the parameters of an authorization request.
pub fn examine(parameters: &Parameters, context: Context<'_>) -> Examination {
    run(parameters, None, context)
}

/// Runs the same pipeline on a request that came with `push`: when it is pushed, and again whenever it is used.
pub fn examine_pushed(parameters: &Parameters, push: &Push, context: Context<'_>) -> Examination {
    run(parameters, Some(push), context)
}

fn run(parameters: &Parameters, push: Option<&Push>, context: Context<'_>) -> Examination {
    let request = parameters.get("request");
    let mut examination = Examination {
        now: context.now,
        findings: Findings::new(context.client.map_or(Requirements::NONE, Client::requirements)),
        is_pushed: push.is_some(),
        has_object: request.is_some(),
        ..Examination::default()
    };
    examination.check_outer(parameters, push, context.client);

    let Some(request) = request else {
        examination.read_parameters(Source::Query(parameters), parameters, push, context);
        return examination;
    };
    if let Some(object) = examination.decode(request, context) {
        if let Some(client) = context.client {
            examination.verify_signature(&object, client, context.keys);
        }
        examination.check_claims(object.claims(), parameters, push, context);
        examination.object = Some(object);
    }
    examination
}

impl Examination {
    fn check_outer(&mut self, parameters: &Parameters, push: Option<&Push>, client: Option<&Client>) {
        let findings = &mut self.findings;
        findings.record(Check::Client, outer::check_client(parameters, client));
        if let Some((push, client)) = push.zip(client) {
            findings.record(Check::Client, push.check_still_allowed(client));
            findings.unmet = findings.unmet | push.unmet;
        }
        findings.record(Check::Format, outer::check_format(parameters, self.is_pushed));
        findings.require(Requirement::PushedRequest, self.is_pushed, Check::Format, || Fault::ParRequired);
        findings.require(Requirement::SignedRequest, self.has_object, Check::Format, || Fault::JarRequired);
    }

    /// Every check on the payload of an object.
    pub(super) fn check_claims(
        &mut self,
        claims: &JsonObject,
        outer: &Parameters,
        push: Option<&Push>,
        context: Context<'_>,
    ) {
        self.validate_claims(claims, outer.get("client_id"), context);
        self.read_parameters(Source::Object(claims), outer, push, context);
    }

    fn read_parameters(&mut self, source: Source<'_>, outer: &Parameters, push: Option<&Push>, context: Context<'_>) {
        self.findings.record(Check::Parameters, source.check_object(outer.get("client_id")));
        // A push always names its redirect URI (FAPI 2.0 Security Profile section 5.3.2.2).
        let redirect_uri = source.redirect_uri(context.client.filter(|_| !self.is_pushed));
        let redirect_uri = self.findings.record(Check::Parameters, redirect_uri);
        self.findings.record(Check::Parameters, source.check_response_type());
        self.options = self.findings.record(Check::Parameters, source.options());
        let is_signed = source.response_mode().is_ok_and(|mode| mode.signed);
        let jarm_required =
            || Fault::JarmRequired { sent_outside: self.has_object && outer.get("response_mode").is_some() };
        self.findings.require(Requirement::Jarm, is_signed, Check::Parameters, jarm_required);
        let dpop_jkt = source.dpop_jkt().and_then(|requested| match push {
            Some(push) => push.bound_key(requested),
            None => Ok(requested),
        });
        self.dpop_jkt = self.findings.record(Check::Parameters, dpop_jkt).flatten();
        self.id_token_hint = source.text("id_token_hint").ok().flatten().map(Cow::into_owned);
        self.acr_values = source.text("acr_values").ok().flatten().map(Cow::into_owned);
        self.outer_only = outer::missing_from(source, outer);

        let Some(client) = context.client else { return };
        if let Some(uri) = redirect_uri {
            let target = RedirectTarget::new(&uri, source, client, context.issuer);
            self.target = self.findings.record(Check::RedirectUri, target);
        }
        if let Ok(scope) = source.text("scope")
            && (scope.is_some() || !self.has_object)
        {
            self.scopes = self.findings.record(Check::Scope, client.grantable(scope.as_deref()));
        }
        self.code_challenge = self.findings.record(Check::Pkce, source.code_challenge(client, outer)).flatten();
        let pkce_required = || Fault::ProfileNeedsPkce { sent_outside: outer.get("code_challenge").is_some() };
        self.findings.require(Requirement::Pkce, self.code_challenge.is_some(), Check::Pkce, pkce_required);
    }
}
