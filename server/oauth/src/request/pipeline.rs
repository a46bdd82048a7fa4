//! The checks, in their order.

use std::borrow::Cow;

use super::{
    check::Check,
    examination::{Context, Examination},
    options::Source,
    outer,
    response::RedirectTarget,
};
use crate::Parameters;

/// Runs the pipeline on the parameters of an authorization request.
pub fn examine(parameters: &Parameters, context: Context<'_>) -> Examination {
    let request = parameters.get("request");
    let mut examination = Examination { now: context.now, has_object: request.is_some(), ..Examination::default() };
    examination.findings.record(Check::Client, outer::check_client(parameters, context.client));
    examination.findings.record(Check::Format, outer::check_format(parameters, context.client));

    let Some(request) = request else {
        examination.read_parameters(Source::Query(parameters), parameters, context);
        return examination;
    };
    if let Some(object) = examination.decode(request, context) {
        if let Some(client) = context.client {
            examination.verify_signature(&object, client, context.keys);
        }
        examination.validate_claims(object.claims(), parameters.get("client_id"), context);
        examination.read_parameters(Source::Object(object.claims()), parameters, context);
        examination.object = Some(object);
    }
    examination
}

impl Examination {
    fn read_parameters(&mut self, source: Source<'_>, outer: &Parameters, context: Context<'_>) {
        self.findings.record(Check::Parameters, source.check_object(outer.get("client_id")));
        let redirect_uri = self.findings.record(Check::Parameters, source.redirect_uri(context.client));
        self.findings.record(Check::Parameters, source.check_response_type());
        self.options = self.findings.record(Check::Parameters, source.options());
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
    }
}
