//! A client's public keys, from either key source.

mod card;
#[cfg(feature = "ssr")]
mod describe;
mod editor;
mod functions;
mod info;
mod jwks;
#[cfg(feature = "ssr")]
mod staging;

#[cfg(feature = "ssr")]
pub use self::{
    describe::KeyUsage,
    editor::{KEY_FILE, KeyEditor, PASTED_KEY, STAGED_KEY},
    functions::{AddKeys, FetchJwks, fetch_now},
    info::JwksInfo,
    jwks::{JWKS_URI, JwksStatus},
    staging::{add, restore},
};
