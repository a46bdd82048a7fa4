//! The steps of a sign-in that follow the password.

use axum::{
    Extension,
    extract::{Form, State},
    http::StatusCode,
    response::{IntoResponse, Redirect, Response},
};
use axum_extra::extract::CookieJar;
use jargate_oauth::FieldErrors;
use jargate_service::{Caller, Error, Service};
use serde::Deserialize;

use super::{
    after_sign_in::AfterSignIn,
    second_factor::{
        form_errors,
        pages::{code_page, enrolment_page, recovery_codes_page},
    },
    sign_in::{self, throttled},
    through_provider,
};
use crate::{
    console::{PageError, paths, respond_to_form},
    ui::FormErrors,
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct CodeForm {
    ticket: String,
    one_time_password: String,
    #[serde(flatten)]
    then: AfterSignIn,
}

/// A step has no page of its own to open.
pub(super) async fn back_to_start() -> Redirect {
    Redirect::to(paths::SIGN_IN)
}

pub(super) async fn submit_code(
    State(service): State<Service>,
    Extension(caller): Extension<Caller>,
    jar: CookieJar,
    Form(CodeForm { ticket, one_time_password, then }): Form<CodeForm>,
) -> Result<Response, PageError> {
    let signed_in = async {
        let token = service.console_sign_in().with_code(&ticket, &one_time_password, &caller).await?;
        Ok((then.finish(&service, &caller, jar, token).await?, Redirect::to(then.destination())))
    };
    match signed_in.await {
        Err(Error::Unauthorized) => Ok(start_again(&service, then).await),
        Err(Error::Throttled { retry_after_seconds }) => {
            Ok(throttled(retry_after_seconds, " A recovery code works now.", |errors| code_page(ticket, then, errors)))
        }
        other => respond_to_form(other, |errors: FieldErrors| code_page(ticket, then, form_errors(&errors))),
    }
}

pub(super) async fn enrol(
    State(service): State<Service>,
    Extension(caller): Extension<Caller>,
    jar: CookieJar,
    Form(CodeForm { ticket, one_time_password, then }): Form<CodeForm>,
) -> Result<Response, PageError> {
    let enrolment = match service.second_factors().enrolment(&ticket).await {
        Err(Error::Unauthorized) => return Ok(start_again(&service, then).await),
        other => other?,
    };
    let signed_in = async {
        let enrolled = service.console_sign_in().with_new_app(&ticket, &one_time_password, &caller).await?;
        let jar = then.finish(&service, &caller, jar, enrolled.session_token).await?;
        Ok((jar, recovery_codes_page(&enrolled.recovery_codes, then.destination())))
    };
    let signed_in = signed_in.await;
    respond_to_form(signed_in, |errors: FieldErrors| enrolment_page(enrolment, Some(then), form_errors(&errors)))
}

async fn start_again(service: &Service, then: AfterSignIn) -> Response {
    let errors = FormErrors::general("That page has expired. Enter your password again.");
    let providers = through_provider::choices(service).await;
    sign_in::page(providers, String::new(), then, false, errors).status(StatusCode::BAD_REQUEST).into_response()
}
