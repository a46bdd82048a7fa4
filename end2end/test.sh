#!/usr/bin/env bash
# The one test command. With no argument it runs every stage, and otherwise those that are named:
#
#   install   system packages, npm and Python packages and the WebAssembly toolchain, where missing
#   lint      rustfmt, clippy, cargo-deny, Biome and tsc
#   sqlite    every Rust test, on SQLite
#   postgres  the store's tests and the HTTP tests again, on a throw-away PostgreSQL
#   system    real processes: replicas, faults and the command line
#   journeys  the console and the sign-in pages, in Chromium
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$PWD/end2end/node_modules/.bin:$PATH

readonly STAGES=(install lint sqlite postgres system journeys)

# Cargo chooses the features of dependencies from the packages and the kinds of target that it is given. Every call
# that builds gives it the same ones, tests included, so that it builds each dependency once.
readonly WORKSPACE=(--locked --workspace --features jargate/require-islands)

stage_install() {
  end2end/install.sh
}

stage_lint() {
  cargo fmt --all --check
  end2end/.venv/bin/cargo-deny --locked check bans licenses sources
  npm --prefix end2end run --silent lint
  cargo clippy --locked --workspace --all-targets -- --deny warnings
  cargo clippy --locked --package jargate-app --features hydrate -- --deny warnings
}

stage_sqlite() {
  env -u JARGATE_TEST_POSTGRES cargo test "${WORKSPACE[@]}"
}

stage_postgres() {
  node end2end/support/with-postgres.ts cargo test "${WORKSPACE[@]}" --test store --test http
}

stage_system() {
  playwright_project system
}

stage_journeys() {
  playwright_project journeys
}

playwright_project() {
  cargo build "${WORKSPACE[@]}" --bins --tests
  local target
  target=$(cargo metadata --locked --no-deps --format-version 1 | node -p 'JSON.parse(fs.readFileSync(0)).target_directory')
  JARGATE_BIN=$target/debug/jargate npm --prefix end2end test --silent -- --project "$1"
}

if (($# == 0)); then set -- "${STAGES[@]}"; fi
for stage in "$@"; do
  if [[ " ${STAGES[*]} " != *" $stage "* ]]; then
    echo "usage: $0 [STAGE]..., where a stage is one of: ${STAGES[*]}" >&2
    exit 2
  fi
done
for stage in "$@"; do
  echo "== $stage"
  "stage_$stage"
done
echo "== passed in $SECONDS s: $*"
