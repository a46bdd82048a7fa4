//! The second factor of one's own account.

mod fields;
pub(super) mod manage;
pub(super) mod pages;
mod qr_code;

pub(super) use fields::form_errors;
