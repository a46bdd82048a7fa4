//! Requiring JAR for many clients: selecting them in the list, the preview, and applying it.

mod approval;
mod handlers;
mod preview;
mod selection;

pub(super) use self::{
    handlers::{show, submit},
    selection::{SelectBox, SelectionForm},
};
