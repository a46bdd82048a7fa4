//! The authorization endpoint and the pages behind it.
//!
//! Only a push is stored before its user has signed in. The request travels in the page, as a signed ticket that is
//! bound to the browser, and each later step validates it again as of its arrival. So any replica can take the next
//! step, an object survives a slow sign-in, and a client that was changed meanwhile is held to its new settings.
//! Only while a visitor is away at an identity provider does their ticket wait in the database.

mod accepted;
mod authorizer;
mod begin;
mod browser;
mod code;
mod flow;
mod flow_events;
mod forms;
mod inspection;
mod logout;
mod logout_request;
mod origin;
mod outcome;
mod providers;
mod push;
mod refusal;
mod request_uri;
mod response;
mod session;
mod steps;
mod validation;

use authorizer::Authorizer;
pub use browser::Browser;
pub use inspection::Inspection;
use jargate_oauth::{Parameters, Push, Report};
pub use logout::Logout;
pub use outcome::{Decision, Outcome, PasswordForm, Rejection, SignInMethods, SignInProblem, Step};
pub use push::PushResponse;
use tracing::instrument;

use crate::{Actor, Admin, ClientCall, Error, ProtocolError, Result, Service, service::Components};

impl Service {
    /// Answers the authorization endpoint.
    #[instrument(level = "debug", skip_all)]
    pub async fn authorize(&self, parameters: Parameters, browser: &Browser) -> Result<Outcome> {
        self.authorizer().authorize(parameters, browser).await
    }

    /// Answers the PAR endpoint. `proofs` are the values of the call's `DPoP` headers.
    #[instrument(level = "debug", skip_all)]
    pub async fn push(&self, call: &ClientCall, proofs: &[String]) -> Result<PushResponse, ProtocolError> {
        let authorizer = self.authorizer();
        let pushing = async {
            let pusher = self.tokens().authenticate_push(call, proofs).await?;
            let (client, at) = (&pusher.client.settings, authorizer.time_of_arrival());
            let push = Push { at, authenticated: !client.is_public(), dpop_jkt: pusher.dpop_jkt, unmet: pusher.unmet };
            authorizer.push(call.form.clone().into_pushed_request(&client.client_id), push, &call.caller).await
        };
        let outcome = pushing.await;
        authorizer.metrics.pushed_request(match &outcome {
            Ok(_) => "accepted",
            Err(ProtocolError::Refused { error, .. }) => (*error).into(),
            Err(ProtocolError::Failed(_)) => "failed",
        });
        outcome
    }

    /// Pushes the object of a test request in the client's place, and returns its `request_uri`.
    #[instrument(level = "debug", skip_all)]
    pub async fn push_test_request(&self, admin: Admin<'_>, client_id: &str, request: &str) -> Result<String> {
        let authorizer = self.authorizer();
        let parameters = Parameters::from_iter([("client_id", client_id), ("request", request)]);
        let push = Push::on_behalf_of_client(authorizer.time_of_arrival());
        match authorizer.push(parameters, push, &admin.0.caller).await {
            Ok(pushed) => Ok(pushed.request_uri),
            Err(ProtocolError::Refused { description, .. }) => Err(Error::invalid("request", description)),
            Err(ProtocolError::Failed(error)) => Err(error),
        }
    }

    /// Answers the sign-in form.
    #[instrument(level = "debug", skip_all)]
    pub async fn sign_in(&self, ticket: &str, username: &str, password: &str, browser: &Browser) -> Result<Outcome> {
        self.authorizer().sign_in(ticket, username, password, browser).await
    }

    /// Answers the choice of an identity provider on the sign-in page.
    #[instrument(level = "debug", skip_all)]
    pub async fn choose_provider(&self, ticket: &str, provider_id: &str, browser: &Browser) -> Result<Outcome> {
        self.authorizer().choose_provider(ticket, provider_id, browser).await
    }

    /// Answers the redirect URI of the identity provider `id`.
    #[instrument(level = "debug", skip_all)]
    pub async fn provider_callback(&self, id: &str, response: &Parameters, browser: &Browser) -> Result<Outcome> {
        self.authorizer().provider_callback(id, response, browser).await
    }

    /// Answers the consent form, and Cancel on the sign-in form.
    #[instrument(level = "debug", skip_all)]
    pub async fn decide(&self, ticket: &str, decision: Decision, browser: &Browser) -> Result<Outcome> {
        self.authorizer().decide(ticket, decision, browser).await
    }

    /// Validates a request as the endpoint does, against today's settings and keys. It spends and issues nothing.
    #[instrument(level = "debug", skip_all)]
    pub async fn inspect(&self, _: &Actor, inspection: Inspection) -> Result<Report> {
        self.authorizer().inspect(inspection).await
    }

    /// Answers the end-session endpoint.
    #[instrument(level = "debug", skip_all)]
    pub async fn logout(&self, parameters: &Parameters, browser: &Browser) -> Result<Logout> {
        self.authorizer().logout(parameters, browser).await
    }

    /// Validates a logout request that may have come without the browser's cookies. The ticket that it returns is for
    /// [`Service::resume_logout`], in a request that has them.
    #[instrument(level = "debug", skip_all)]
    pub async fn defer_logout(&self, parameters: &Parameters, browser: &Browser) -> Result<String> {
        self.authorizer().defer_logout(parameters, browser).await
    }

    /// Answers the request that [`Service::defer_logout`] put into `ticket`.
    #[instrument(level = "debug", skip_all)]
    pub async fn resume_logout(&self, ticket: &str, browser: &Browser) -> Result<Logout> {
        self.authorizer().resume_logout(ticket, browser).await
    }

    /// Answers the form of [`Logout::Confirm`] and [`Logout::ConfirmInvalid`].
    #[instrument(level = "debug", skip_all)]
    pub async fn confirm_logout(&self, ticket: &str, browser: &Browser) -> Result<Logout> {
        self.authorizer().confirm_logout(ticket, browser).await
    }

    fn authorizer(&self) -> Authorizer<'_> {
        let Components {
            store,
            group_commit,
            issuer,
            clock,
            vault,
            configuration,
            jwks,
            event_log,
            metrics,
            passwords,
            relying_party,
            decryption_workers,
            ..
        } = &*self.0;
        Authorizer {
            store,
            group_commit,
            issuer,
            clock: clock.as_ref(),
            vault,
            configuration,
            jwks,
            event_log,
            metrics,
            passwords,
            relying_party,
            decryption_workers,
        }
    }
}
