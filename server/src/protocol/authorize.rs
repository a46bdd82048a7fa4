//! The authorization endpoint, and the sign-in and consent forms behind it.

use axum::{http::StatusCode, response::Response};
use jargate_app::flow::{self, Consent, ConsentScope, SignIn};
use jargate_oauth::Scope;
use jargate_service::{Outcome, Result, SignInProblem, Step};

use super::user_agent::{BrowserRequest, UserAgent, error_page, ticket};
use crate::http::HttpError;

const NO_DECISION: HttpError =
    HttpError::bad_request(StatusCode::BAD_REQUEST, "The form's decision must be allow, deny or switch");

pub(super) async fn authorize(BrowserRequest(agent, parameters): BrowserRequest) -> Response {
    show(&agent, agent.app.service.authorize(parameters, &agent.browser).await)
}

pub(super) async fn sign_in(BrowserRequest(agent, form): BrowserRequest) -> Response {
    // The Cancel button.
    if form.get("decision").is_some() {
        return consent(BrowserRequest(agent, form)).await;
    }
    if let Some(id) = form.get("identity_provider_id") {
        return show(&agent, agent.app.service.choose_provider(ticket(&form), id, &agent.browser).await);
    }
    let [username, password] = ["username", "password"].map(|name| form.get(name).unwrap_or_default());
    show(&agent, agent.app.service.sign_in(ticket(&form), username, password, &agent.browser).await)
}

pub(super) async fn consent(BrowserRequest(agent, form): BrowserRequest) -> Response {
    let Some(Ok(decision)) = form.get("decision").map(str::parse) else { return agent.fail(NO_DECISION) };
    show(&agent, agent.app.service.decide(ticket(&form), decision, &agent.browser).await)
}

pub(super) fn show(agent: &UserAgent, outcome: Result<Outcome>) -> Response {
    let Outcome { step, ui_locales, new_session_token } = match outcome {
        Ok(outcome) => outcome,
        Err(error) => return agent.fail_with(&error),
    };
    let (pages, language) = (&agent.app.pages, agent.language(ui_locales.as_deref()));
    let response = match step {
        Step::SignIn { client_name, ticket, username, problem } => agent.form_page(&ticket, |ticket| {
            pages.sign_in(SignIn { language, client_name, ticket, username, problem: problem.map(page_problem) })
        }),
        Step::SignInWithProviders { client_name, ticket, username, problem, methods } => {
            agent.form_page(&ticket, |ticket| {
                let problem = problem.map(page_problem);
                pages.sign_in_with(SignIn { language, client_name, ticket, username, problem }, methods)
            })
        }
        Step::ToProvider(url) => agent.send_to_provider(&url),
        Step::Consent { client_name, ticket, username, scopes } => {
            let describe = |scope: Scope| ConsentScope {
                description: scope.description(language.tag()).map(str::to_owned),
                id: scope.scope_id,
            };
            let scopes = scopes.into_iter().map(describe).collect();
            agent
                .form_page(&ticket, |ticket| pages.consent(Consent { language, client_name, username, ticket, scopes }))
        }
        Step::Respond(response) => agent.send_back(response, language),
        Step::Reject(rejection) => pages.error(error_page(rejection, language)),
    };
    match new_session_token {
        Some(token) => agent.set_session(response, &token),
        None => response,
    }
}

fn page_problem(problem: SignInProblem) -> flow::SignInProblem {
    match problem {
        SignInProblem::WrongCredentials => flow::SignInProblem::WrongCredentials,
        SignInProblem::Throttled { retry_after_seconds } => flow::SignInProblem::Throttled { retry_after_seconds },
        SignInProblem::SessionEnded => flow::SignInProblem::SessionEnded,
    }
}
