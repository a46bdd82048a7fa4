//! Add Web client and Edit Web client.

#[cfg(feature = "ssr")]
mod checklist;
#[cfg(feature = "ssr")]
mod context;
#[cfg(feature = "ssr")]
mod control;
#[cfg(feature = "ssr")]
mod draft;
#[cfg(feature = "ssr")]
mod fapi;
#[cfg(feature = "ssr")]
mod fields;
#[cfg(feature = "ssr")]
mod general;
#[cfg(feature = "ssr")]
mod handlers;
#[cfg(feature = "ssr")]
mod impact;
mod islands;
#[cfg(feature = "ssr")]
mod jar;
#[cfg(feature = "ssr")]
mod lockout;
#[cfg(feature = "ssr")]
mod page;
#[cfg(feature = "ssr")]
mod providers;
#[cfg(feature = "ssr")]
mod read;
#[cfg(feature = "ssr")]
mod scopes;

#[cfg(feature = "ssr")]
pub(super) use self::handlers::{show_new, show_saved, submit_new, submit_saved};
