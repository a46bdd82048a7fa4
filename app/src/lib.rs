//! Jargate's pages: the administrators' console, and the sign-in pages of end users.
//!
//! With the `ssr` feature this crate renders them on the server. With `hydrate` it compiles to the WebAssembly that
//! runs the console's islands; everything else is left out of that build.
//!
//! Imports go one way: `router`, then the features (a folder each, none of which imports another), then `console`,
//! then `ui`.

#![recursion_limit = "256"]
#![allow(
    unexpected_cfgs,
    reason = "`#[server]` registers functions with code that names targets newer than the compiler"
)]
#![allow(unreachable_pub, reason = "`#[component]` emits `pub` items whatever the visibility of the function")]

#[cfg(feature = "ssr")]
#[macro_use]
mod html;

#[cfg(feature = "ssr")]
mod account;
#[cfg(feature = "ssr")]
mod activity;
#[cfg(feature = "ssr")]
mod administrators;
#[cfg(feature = "ssr")]
mod api_clients;
#[cfg(feature = "ssr")]
mod assets;
mod clients;
#[cfg(feature = "ssr")]
mod config_file;
#[cfg(feature = "ssr")]
mod console;
#[cfg(feature = "ssr")]
pub mod flow;
#[cfg(feature = "ssr")]
mod inspector;
#[cfg(feature = "ssr")]
mod jwt_keys;
#[cfg(feature = "ssr")]
mod overview;
#[cfg(feature = "ssr")]
mod providers;
#[cfg(feature = "ssr")]
mod router;
#[cfg(feature = "ssr")]
mod scopes;
#[cfg(feature = "ssr")]
mod secrets;
#[cfg_attr(not(feature = "ssr"), allow(dead_code, unused_imports, reason = "islands use only some of the components"))]
mod ui;
#[cfg(feature = "ssr")]
mod users;

#[cfg(feature = "ssr")]
pub use self::{
    assets::Assets,
    console::{GuardedRoute, provider_callback_url},
    router::{router, routes},
};

/// The WebAssembly's entry point, which Leptos's script calls before it hydrates each island.
#[cfg(feature = "hydrate")]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn hydrate() {
    leptos::mount::hydrate_islands();
    // If this fails, the times stay in UTC, and say so.
    _ = ui::show_local_times();
}
