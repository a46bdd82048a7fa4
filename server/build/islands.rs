//! Compiles the islands of `jargate-app` and generates their JavaScript bindings.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use wasm_bindgen_cli_support::Bindgen;

use crate::{
    Result,
    build::toolchain::{TARGET, Toolchain},
};

pub(crate) struct Islands {
    pub(crate) script: Vec<u8>,
    pub(crate) wasm: Vec<u8>,
}

pub(crate) fn build(toolchain: &Toolchain, workspace: &Path, out_dir: &Path) -> Result<Islands> {
    let target_dir = target_dir(out_dir);
    fs::create_dir_all(&target_dir)?;
    // Cargo's own lock ends with the compilation, and another profile's build could then replace the result.
    let lock = File::create(target_dir.join(".islands-lock"))?;
    lock.lock()?;

    let status = toolchain
        .cargo_rustc()
        .current_dir(workspace)
        .args(["--package", "jargate-app", "--lib", "--features", "hydrate", "--crate-type", "cdylib", "--locked"])
        .args(["--profile", "wasm", "--target", TARGET, "--target-dir"])
        .arg(&target_dir)
        .stdout(io::stderr())
        .status()?;
    if !status.success() {
        return Err(format!("compiling the islands ended with {status}").into());
    }
    bind(&target_dir.join(TARGET).join("wasm/jargate_app.wasm"))
}

/// Beside the profiles' directories, which therefore share it. The outer build holds the lock on its own.
fn target_dir(out_dir: &Path) -> PathBuf {
    let outer = out_dir.ancestors().find(|dir| dir.ends_with("build")).and_then(|dir| dir.ancestors().nth(2));
    outer.unwrap_or(out_dir).join("islands")
}

fn bind(module: &Path) -> Result<Islands> {
    let mut output = Bindgen::new()
        .input_path(module)
        .web(true)?
        .omit_default_module_path(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate_output()?;
    Ok(Islands { script: output.js().into(), wasm: output.wasm_mut().emit_wasm() })
}
