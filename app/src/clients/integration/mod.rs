//! The Integration tab: what a client's developers need, as a page and as a file. It never holds a secret.

mod apache;
mod facts;
mod guide;
mod markdown;
mod openid_client;
mod page;
mod setup;
mod snippet;

pub(super) use self::{markdown::download, page::show};
