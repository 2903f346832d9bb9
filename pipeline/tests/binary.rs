//! Because this test exists, `cargo test --workspace` builds the binary for the end-to-end tests.

use std::process::Command;

#[test]
fn the_binary_knows_its_version() {
    let output = Command::new(env!("CARGO_BIN_EXE_eliminant")).arg("--version").output().unwrap();
    assert_eq!(output.stdout, format!("eliminant {}\n", env!("CARGO_PKG_VERSION")).as_bytes());
}
