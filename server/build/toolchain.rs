//! Finds a Rust toolchain that can compile for the browser.

use std::{
    env,
    ffi::{OsStr, OsString},
    path::{Path, PathBuf},
    process::Command,
};

pub(crate) const TARGET: &str = "wasm32-unknown-unknown";

pub(crate) const INSTALL_HINT: &str = "Add one with `rustup target add wasm32-unknown-unknown`, \
    or on Debian with `apt-get install --no-install-recommends rustc-web cargo-web rust-web-src`";

const DEBIAN_CARGO: &str = "/usr/bin/cargo";
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";

pub(crate) enum Toolchain {
    /// The toolchain of the outer build, which has the target's standard library.
    Outer,
    /// Debian's, which compiles the standard library from source and borrows the outer toolchain's linker.
    Debian { linker: PathBuf },
}

impl Toolchain {
    pub(crate) fn detect() -> Option<Self> {
        let outer = library_dir(outer("RUSTC"))?;
        if outer.join(TARGET).is_dir() {
            return Some(Self::Outer);
        }
        let linker = outer.join(env::var_os("HOST")?).join("bin/rust-lld");
        let sources = library_dir(DEBIAN_RUSTC)?.join("src/rust/library");
        (linker.is_file() && sources.is_dir() && Path::new(DEBIAN_CARGO).is_file()).then_some(Self::Debian { linker })
    }

    /// `cargo rustc`, free of the outer build's compiler, wrappers and flags.
    pub(crate) fn cargo_rustc(&self) -> Command {
        let mut cargo = Command::new(match self {
            Self::Outer => outer("CARGO"),
            Self::Debian { .. } => DEBIAN_CARGO.into(),
        });
        cargo.env_clear().envs(env::vars_os().filter(|(name, _)| !configures_outer_build(&name.to_string_lossy())));
        // Empty values also override what a Cargo configuration file says.
        cargo.env("CARGO_ENCODED_RUSTFLAGS", "").env("RUSTC_WRAPPER", "").env("RUSTC_WORKSPACE_WRAPPER", "");
        cargo.arg("rustc");
        if let Self::Debian { linker } = self {
            cargo.arg("-Zbuild-std=std,panic_abort").env("RUSTC", DEBIAN_RUSTC).env("RUSTC_BOOTSTRAP", "1");
            cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
        }
        cargo
    }
}

/// The directories that change when a missing toolchain is installed.
pub(crate) fn library_dirs() -> impl Iterator<Item = PathBuf> {
    [outer("RUSTC"), DEBIAN_RUSTC.into()].into_iter().filter_map(library_dir).filter(|dir| dir.is_dir())
}

fn library_dir(rustc: impl AsRef<OsStr>) -> Option<PathBuf> {
    let output = Command::new(rustc).args(["--print", "sysroot"]).output().ok()?;
    let sysroot = String::from_utf8(output.stdout).ok().filter(|_| output.status.success())?;
    Some(Path::new(sysroot.trim()).join("lib/rustlib"))
}

/// The path that Cargo gives build scripts for one of its tools.
fn outer(tool: &str) -> OsString {
    env::var_os(tool).unwrap_or_else(|| tool.to_lowercase().into())
}

/// Where crates come from and how many jobs may run still apply; how to compile does not.
fn configures_outer_build(variable: &str) -> bool {
    const KEPT: [&str; 5] = ["CARGO_HOME", "CARGO_HTTP_", "CARGO_MAKEFLAGS", "CARGO_NET_", "CARGO_REGISTR"];
    const DROPPED: [&str; 5] = ["CARGO_", "CLIPPY_", "RUSTC", "RUSTDOC", "RUSTFLAGS"];
    let is_among = |prefixes: &[&str]| prefixes.iter().any(|prefix| variable.starts_with(prefix));
    is_among(&DROPPED) && !is_among(&KEPT)
}
