//! What a command prints and returns.

use std::io::{self, Write};

/// A command either succeeds or has a sentence for the person who ran it.
pub(super) type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Like `println!`, without its panic when nobody is reading.
pub(super) fn print_line(line: impl std::fmt::Display) -> Result {
    Ok(io::stdout().write_all(format!("{line}\n").as_bytes())?)
}
