//! What the pages that manage things have in common.

mod form_page;
mod merge;
mod settle;
mod steps;

pub(crate) use self::{form_page::*, merge::merge, settle::settle, steps::Steps};
