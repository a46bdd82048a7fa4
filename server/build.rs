//! Prepares the files that the binary embeds: stylesheets, the icon, and the console's WebAssembly islands.

mod build {
    pub(crate) mod embed;
    pub(crate) mod islands;
    pub(crate) mod stylesheet;
    pub(crate) mod toolchain;
}

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use build::{
    embed::{Embedded, fingerprint, gzip},
    islands::{self, Islands},
    stylesheet,
    toolchain::{self, Toolchain},
};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// What a browser has to download for the islands, compressed.
const WASM_BUDGET: usize = 250 * 1024;

fn main() {
    if let Err(error) = run() {
        println!("cargo::error={error}");
    }
}

fn run() -> Result<()> {
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    let workspace = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("..");
    let style = workspace.join("style");
    watch(&style);

    let mut embedded = Embedded::new(&out_dir);
    embedded.add_hashed("CONSOLE_STYLESHEET", "console.css", &stylesheet::bundle(&style.join("console.css"))?)?;
    embedded.add_hashed("FLOW_STYLESHEET", "flow.css", &stylesheet::bundle(&style.join("flow.css"))?)?;
    embedded.add_hashed("FAVICON", "favicon.svg", &fs::read(style.join("favicon.svg"))?)?;

    // Leptos derives both file names from one stem, so the two share a hash.
    let mut stem = None;
    if let Some(Islands { script, wasm }) = islands_if_enabled(&workspace, &out_dir)? {
        let name = stem.insert(format!("islands-{}", fingerprint(&[&script, &wasm])));
        embedded.add(&format!("{name}.js"), &script)?;
        embedded.add(&format!("{name}_bg.wasm"), &wasm)?;
    }
    embedded.constant("ISLANDS", "Option<&str>", stem);
    embedded.finish()
}

/// Development builds leave the islands out, so that checks and tests never wait for them.
fn islands_if_enabled(workspace: &Path, out_dir: &Path) -> Result<Option<Islands>> {
    let required = env::var_os("CARGO_FEATURE_REQUIRE_ISLANDS").is_some();
    if !required && env::var("PROFILE")? != "release" {
        return Ok(None);
    }
    let Some(toolchain) = Toolchain::detect() else {
        if required {
            return Err(format!("there is no WebAssembly toolchain. {}", toolchain::INSTALL_HINT).into());
        }
        println!(
            "cargo::warning=no WebAssembly toolchain, so the console has plain forms only. {}",
            toolchain::INSTALL_HINT
        );
        toolchain::library_dirs().for_each(|dir| watch(&dir));
        return Ok(None);
    };
    for input in ["app", "Cargo.toml", "Cargo.lock"] {
        watch(&workspace.join(input));
    }
    let islands = islands::build(&toolchain, workspace, out_dir)?;
    let size = gzip(&islands.wasm)?.len();
    if required && size > WASM_BUDGET {
        return Err(format!("the WebAssembly is {size} bytes compressed; at most {WASM_BUDGET} are allowed").into());
    }
    Ok(Some(islands))
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}
