//! The frame that every feature of the console plugs into.

mod flash;
mod navigation;
mod page;
pub(crate) mod paths;
mod shell;
mod viewer;

pub(crate) use self::{
    flash::Done,
    page::{Page, current_uri},
    viewer::{Viewer, may_write},
};
