//! The components that the console's pages are made of. Those that islands use are also in the WebAssembly.

mod browser;
#[cfg(feature = "ssr")]
mod checks;
#[cfg(feature = "ssr")]
mod code;
#[cfg(feature = "ssr")]
mod confirm;
#[cfg(feature = "ssr")]
mod context;
mod copy;
#[cfg(feature = "ssr")]
mod field;
#[cfg(feature = "ssr")]
mod filters;
#[cfg(feature = "ssr")]
mod form;
#[cfg(feature = "ssr")]
mod form_page;
mod icon;
#[cfg(feature = "ssr")]
mod layout;
mod leave_warning;
mod live_search;
mod local_time;
#[cfg(feature = "ssr")]
mod numbers;
#[cfg(feature = "ssr")]
mod pager;
mod properties;
#[cfg(feature = "ssr")]
mod role;
#[cfg(feature = "ssr")]
mod secrets;
mod section_index;
mod status;
#[cfg(feature = "ssr")]
mod table;
#[cfg(feature = "ssr")]
mod time;
#[cfg(feature = "ssr")]
mod traffic_chart;
#[cfg(feature = "ssr")]
mod unsaved;

pub use self::{
    browser::*, copy::*, icon::*, leave_warning::*, live_search::*, local_time::*, properties::*, section_index::*,
    status::*,
};
#[cfg(feature = "ssr")]
pub use self::{
    checks::*, code::*, confirm::*, context::*, field::*, filters::*, form::*, form_page::*, layout::*, numbers::*,
    pager::*, role::*, secrets::*, table::*, time::*, traffic_chart::*, unsaved::*,
};
