#!/usr/bin/env bash
# Installs what the tests need and this machine lacks. System packages come from apt, under their Debian names.
set -euo pipefail
cd "$(dirname "$0")"

readonly WASM=wasm32-unknown-unknown
readonly SERVICE_POLICY=/usr/sbin/policy-rc.d
packages=()

fail() {
  echo "error: $*" >&2
  exit 1
}

has() {
  PATH=$PATH:/usr/sbin command -v "$1" >/dev/null
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Without internet access, rustup hangs instead of failing.
try_rustup() {
  has rustup && if has timeout; then timeout 60 rustup "$@"; else rustup "$@"; fi
}

# need PACKAGE PROGRAM...: asks for the package unless one of the programs is there.
need() {
  local package=$1 program
  for program in "${@:2}"; do
    if has "$program"; then return; fi
  done
  packages+=("$package")
}

need_apache_module() {
  [[ -e /usr/lib/apache2/modules/$2 ]] || packages+=("$1")
}

# Debian's python3 comes without the module that gives a virtual environment its pip.
need_python() {
  python3 -c 'import ensurepip, venv' &>/dev/null || packages+=(python3-venv)
}

# The same two toolchains that server/build/toolchain.rs looks for.
has_wasm_toolchain() {
  [[ -d $(rustc --print sysroot)/lib/rustlib/$WASM ]] ||
    [[ -x /usr/bin/cargo && -x /usr/bin/rustc && -d $(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library ]]
}

need_wasm_toolchain() {
  has_wasm_toolchain || try_rustup target add "$WASM" || packages+=(rustc-web cargo-web rust-web-src)
}

need_linters() {
  { cargo clippy --version && cargo fmt --version; } &>/dev/null || try_rustup component add clippy rustfmt ||
    fail "install clippy and rustfmt for the Rust toolchain on PATH"
}

install_packages() {
  has apt-get ||
    fail "install this system's equivalents of these Debian packages, and run this again: ${packages[*]}"
  ((EUID == 0)) || has sudo || fail "run this as root, and then try again: apt-get install ${packages[*]}"
  echo "installing ${packages[*]}"
  # Debian would start PostgreSQL, PgBouncer and nginx as it installs them. The tests start their own.
  if ! [[ -e $SERVICE_POLICY ]]; then
    trap 'as_root rm -f "$SERVICE_POLICY"' EXIT
    printf '#!/bin/sh\nexit 101\n' | as_root install --mode 755 /dev/stdin "$SERVICE_POLICY"
  fi
  as_root apt-get --quiet update
  as_root env DEBIAN_FRONTEND=noninteractive apt-get --quiet install --yes --no-install-recommends "${packages[@]}"
}

# The copy of the requirements is written last, so an installation that was interrupted or is out of date starts again.
install_python_packages() {
  if [[ $(cat .venv/requirements.txt 2>/dev/null) == "$(<requirements.txt)" && -x .venv/bin/python ]]; then return; fi
  python3 -m venv --clear .venv
  .venv/bin/pip install --quiet --disable-pip-version-check --only-binary :all: --requirement requirements.txt
  cp requirements.txt .venv/
}

has cargo || fail "cargo is not on PATH; install Rust with rustup"
need build-essential cc
need npm npm
need chromium chromium chromium-browser google-chrome
need postgresql initdb /usr/lib/postgresql/*/bin/initdb
need pgbouncer pgbouncer
need nginx-light nginx
need tinyproxy-bin tinyproxy
need apache2-bin apache2
need_apache_module libapache2-mod-auth-openidc mod_auth_openidc.so
need systemd systemd-analyze
need openssl openssl
need openssh-client ssh-keygen
need_python
need_linters
need_wasm_toolchain
if ((${#packages[@]})); then install_packages; fi

install_python_packages
if ! [[ node_modules/.package-lock.json -nt package-lock.json ]]; then npm ci --no-audit --no-fund; fi
PATH=$PWD/node_modules/.bin:$PATH node -e 'process.exit(require("tls").setDefaultCACertificates ? 0 : 1)' ||
  fail "Node.js 22.19 or later is needed"
