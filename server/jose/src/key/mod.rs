//! Validated public keys, and the encodings of a single key.

pub(crate) mod chain;
pub(crate) mod der;
mod error;
pub(crate) mod jwk;
mod material;
mod public_key;

pub use self::error::{KeyError, Secret};
pub(crate) use self::material::KeyMaterial;
pub use self::public_key::{Certificate, PublicKey};
pub(crate) use self::public_key::{Metadata, distinct};
