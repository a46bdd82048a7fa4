//! The edges of Jargate: the command line, the HTTP server, the protocol endpoints and the JSON API. They translate,
//! and leave every rule to [`jargate_service`].

mod api;
mod assets;
mod cli;
mod http;
mod monitoring;
mod protocol;
mod router;

pub use cli::run;
pub use router::router;
