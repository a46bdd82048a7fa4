//! A client's public keys, from either key source.

mod card;
#[cfg(feature = "ssr")]
mod describe;
mod editor;
mod functions;
mod jwks;
#[cfg(feature = "ssr")]
mod staging;

use self::card::{KeyCard, KeyInfo};
#[cfg(feature = "ssr")]
pub use self::{
    describe::KeyUses,
    editor::{KEY_FILE, KeyEditor, PASTED_KEY, STAGED_KEY},
    functions::{AddKeys, FetchJwks, fetch_now},
    jwks::{JWKS_URI, JwksInfo, JwksStatus},
    staging::{add, restore},
};
