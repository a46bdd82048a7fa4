//! The components that the console's pages are made of. Those that islands use are also in the WebAssembly.

mod browser;
#[cfg(feature = "ssr")]
mod code;
#[cfg(feature = "ssr")]
mod confirm;
mod copy;
mod facts;
#[cfg(feature = "ssr")]
mod field;
#[cfg(feature = "ssr")]
mod form;
#[cfg(feature = "ssr")]
mod form_page;
mod icon;
#[cfg(feature = "ssr")]
mod layout;
mod live_search;
#[cfg(feature = "ssr")]
mod pager;
mod status;
#[cfg(feature = "ssr")]
mod steps;
#[cfg(feature = "ssr")]
mod table;
#[cfg(feature = "ssr")]
mod time;

pub use self::{browser::*, copy::*, facts::*, icon::*, live_search::*, status::*};
#[cfg(feature = "ssr")]
pub use self::{
    code::*, confirm::*, field::*, form::*, form_page::*, layout::*, pager::*, steps::*, table::*, time::*,
};
