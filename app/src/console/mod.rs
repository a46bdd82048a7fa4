//! What every feature of the console is built on.
//!
//! A feature lists its [`Route`]s. Their handlers take a [`ConsoleSession`], call the service, and return a [`Page`], a
//! [`FlashRedirect`], or a [`PageError`].

mod attachment;
mod credential;
mod error;
mod flash;
mod id;
mod navigation;
mod page;
pub(crate) mod paths;
mod posted_form;
mod provider_callback;
mod render;
mod responses;
mod route;
mod session;
mod shell;
mod unsaved;

pub(crate) use self::{
    attachment::attachment,
    credential::unwrap_pasted,
    error::{PageError, error_message},
    flash::FlashRedirect,
    id::Id,
    page::Page,
    posted_form::PostedForm,
    provider_callback::ProviderCallback,
    render::render,
    responses::{if_found, respond_to_form},
    route::Route,
    session::{ConsoleSession, cookie_scope, session_cookie},
    unsaved::may_hold_private_key,
};
pub use self::{provider_callback::provider_callback_url, route::GuardedRoute};
