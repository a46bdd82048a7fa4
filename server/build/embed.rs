//! Writes each asset, plain and compressed, and the Rust source that includes them.

use std::{
    fmt::Debug,
    fs,
    hash::{DefaultHasher, Hash, Hasher},
    io::Write,
    path::Path,
};

use flate2::{Compression, write::GzEncoder};

use crate::Result;

/// The contents of `assets.rs` in the output directory, which `src/assets.rs` includes.
pub(crate) struct Embedded<'a> {
    out_dir: &'a Path,
    constants: String,
    files: String,
}

impl<'a> Embedded<'a> {
    pub(crate) fn new(out_dir: &'a Path) -> Self {
        Self { out_dir, constants: String::new(), files: String::new() }
    }

    /// Adds a file under a name that changes with its content, and a constant that holds its URL.
    pub(crate) fn add_hashed(&mut self, constant: &str, name: &str, content: &[u8]) -> Result<()> {
        let name = name.replace('.', &format!("-{}.", fingerprint(&[content])));
        self.constant(constant, "&str", format!("/assets/{name}"));
        self.add(&name, content)
    }

    pub(crate) fn add(&mut self, name: &str, content: &[u8]) -> Result<()> {
        let (content_type, stored_as) = (content_type(name)?, self.files.lines().count());
        let plain = self.out_dir.join(format!("asset-{stored_as}"));
        let compressed = plain.with_extension("gz");
        fs::write(&plain, content)?;
        fs::write(&compressed, gzip(content)?)?;
        self.files += &format!(
            "File {{ name: {name:?}, content_type: {content_type:?}, \
             plain: include_bytes!({plain:?}), gzipped: include_bytes!({compressed:?}) }},\n"
        );
        Ok(())
    }

    pub(crate) fn constant(&mut self, name: &str, rust_type: &str, value: impl Debug) {
        self.constants += &format!("const {name}: {rust_type} = {value:?};\n");
    }

    pub(crate) fn finish(self) -> Result<()> {
        let source = format!("{}static FILES: &[File] = &[\n{}];\n", self.constants, self.files);
        Ok(fs::write(self.out_dir.join("assets.rs"), source)?)
    }
}

/// A cache key, not a security measure.
pub(crate) fn fingerprint(contents: &[&[u8]]) -> String {
    let mut hasher = DefaultHasher::new();
    contents.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

pub(crate) fn gzip(content: &[u8]) -> Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(content)?;
    Ok(encoder.finish()?)
}

fn content_type(name: &str) -> Result<&'static str> {
    match name.rsplit('.').next() {
        Some("css") => Ok("text/css; charset=utf-8"),
        Some("js") => Ok("text/javascript; charset=utf-8"),
        Some("svg") => Ok("image/svg+xml"),
        Some("wasm") => Ok("application/wasm"),
        _ => Err(format!("no content type is known for {name}").into()),
    }
}
