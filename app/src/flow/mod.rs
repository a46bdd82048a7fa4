//! The pages that end users see while they sign in to a client. They are plain HTML forms.
//!
//! Anyone can ask for the sign-in page, so these render straight to a string: no reactive owner, no stream, no nonce.

mod consent;
mod error;
mod form_post;
mod language;
mod logout;
mod pages;
mod providers;
mod sign_in;
mod template;
mod text;

pub use self::{
    consent::{Consent, ConsentScope},
    error::ErrorPage,
    language::Language,
    logout::ConfirmLogout,
    pages::Pages,
    sign_in::{SignIn, SignInProblem},
};
