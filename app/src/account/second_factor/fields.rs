//! The field for a code.

use jargate_oauth::FieldErrors;
use leptos::prelude::*;

use crate::ui::{FormErrors, TextField};

/// With "password" in its name, a form that is kept through a sign-in leaves it out.
const NAME: &str = "one_time_password";

/// The service's errors, with the one about `code` at this field.
pub(crate) fn form_errors(errors: &FieldErrors) -> FormErrors {
    errors.renamed(&[("code", NAME)]).into()
}

/// It takes letters too, unless it is for the `app_only`.
#[component]
pub(super) fn CodeField(#[prop(optional)] app_only: bool, #[prop(optional)] autofocus: bool) -> impl IntoView {
    let (inputmode, hint) = if app_only {
        ("numeric", "The six digits that the app shows.")
    } else {
        ("text", "The six digits from your authenticator app, or one of your recovery codes.")
    };
    html! { <TextField name=NAME label="Code" autocomplete="one-time-code" inputmode hint required=true mono=true autofocus /> }
}
