//! The authorization endpoint, and the sign-in and consent forms behind it.

use axum::{http::StatusCode, response::Response};
use jargate_app::flow::{self, Consent, ConsentScope, SignIn};
use jargate_oauth::Scope;
use jargate_service::{Outcome, Result, SignInProblem, Step};

use super::visitor::{Visit, Visitor};
use crate::http::failure::Failure;

const NO_DECISION: Failure =
    Failure::bad_request(StatusCode::BAD_REQUEST, "The form's decision must be allow, deny or switch");

pub(super) async fn authorize(Visit(visitor, parameters): Visit) -> Response {
    show(&visitor, visitor.app.service.authorize(parameters, &visitor.browser).await)
}

pub(super) async fn sign_in(Visit(visitor, form): Visit) -> Response {
    // The Cancel button.
    if form.get("decision").is_some() {
        return consent(Visit(visitor, form)).await;
    }
    let [ticket, username, password] =
        ["ticket", "username", "password"].map(|name| form.get(name).unwrap_or_default());
    show(&visitor, visitor.app.service.sign_in(ticket, username, password, &visitor.browser).await)
}

pub(super) async fn consent(Visit(visitor, form): Visit) -> Response {
    let Some(Ok(decision)) = form.get("decision").map(str::parse) else { return visitor.fail(NO_DECISION) };
    show(&visitor, visitor.app.service.decide(form.get("ticket").unwrap_or_default(), decision, &visitor.browser).await)
}

fn show(visitor: &Visitor, outcome: Result<Outcome>) -> Response {
    let Outcome { step, ui_locales, new_session_token } = match outcome {
        Ok(outcome) => outcome,
        Err(error) => return visitor.fail_with(&error),
    };
    let (pages, language) = (&visitor.app.pages, visitor.language(ui_locales.as_deref()));
    let response = match step {
        Step::SignIn { client_name, ticket, username, problem } => visitor.bind(pages.sign_in(SignIn {
            language,
            client_name,
            ticket,
            username,
            problem: problem.map(shown_problem),
        })),
        Step::Consent { client_name, ticket, username, scopes } => {
            let describe = |scope: Scope| ConsentScope {
                description: scope.description(language.tag()).map(str::to_owned),
                id: scope.scope_id,
            };
            let scopes = scopes.into_iter().map(describe).collect();
            visitor.bind(pages.consent(Consent { language, client_name, username, ticket, scopes }))
        }
        Step::Respond(response) => visitor.send_back(response, language),
        Step::Reject(rejection) => visitor.reject(rejection, language),
    };
    match new_session_token {
        Some(token) => visitor.set_session(response, Some(&token)),
        None => response,
    }
}

fn shown_problem(problem: SignInProblem) -> flow::SignInProblem {
    match problem {
        SignInProblem::WrongCredentials => flow::SignInProblem::WrongCredentials,
        SignInProblem::Throttled { retry_after_seconds } => flow::SignInProblem::Throttled { retry_after_seconds },
        SignInProblem::SessionEnded => flow::SignInProblem::SessionEnded,
    }
}
