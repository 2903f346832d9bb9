# shellcheck shell=bash
# Sourced by every script: strict mode, and where the repository, its output and Rust are.

set -euo pipefail

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
[[ $CARGO_TARGET_DIR == /* ]] || CARGO_TARGET_DIR=$PWD/$CARGO_TARGET_DIR

# A shell that was open when rustup was installed does not have it on its path yet.
rustup_bin=${CARGO_HOME:-${HOME:-}/.cargo}/bin
if [[ -x $rustup_bin/cargo && :$PATH: != *:$rustup_bin:* ]]; then
    PATH=$rustup_bin:$PATH
fi

# Puts on the path a Python environment, under target/, that has the packages of these files.
use_python() {
    local venv=$CARGO_TARGET_DIR/venv file
    "$venv/bin/python" -m pip --version >/dev/null 2>&1 || python3 -m venv --clear "$venv"
    for file in "$@"; do
        "$venv/bin/python" -m pip install --quiet --disable-pip-version-check -r "$file" >&2
    done
    PATH=$venv/bin:$PATH
}
