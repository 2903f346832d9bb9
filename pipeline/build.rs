//! Finds FLINT and compiles the C shim over it.
//!
//! Loading FLINT and the libraries that it needs takes longer than a whole run that never calls it,
//! so the shim opens the shared library on first use. It is linked in the ordinary way where that
//! cannot work (a static library, a cross build), or when `FLINT_LINK=direct` is set.
//! `FLINT_DIR` names the prefix of a FLINT that the C compiler does not find by itself.
//! With the feature `bundled-flint`, `flint3-sys` builds and links FLINT, and only the shim is left.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{self, Command};

const SOURCES: &str = "src/algebra/cas/flint/c";

const ADVICE: &str = "\
Eliminant needs a C compiler and FLINT 2.9 or later, with its headers:

    Debian, Ubuntu   sudo apt-get install gcc libc6-dev libflint-dev
    Fedora           sudo dnf install gcc flint-devel
    Arch             sudo pacman -S gcc flint
    macOS            brew install flint

If FLINT is in an unusual place, set FLINT_DIR to the folder that holds its include/ and lib/.
Or let cargo build FLINT from source, with --features bundled-flint.";

fn main() {
    println!("cargo::rerun-if-changed={SOURCES}");
    println!("cargo::rerun-if-env-changed=FLINT_DIR");
    println!("cargo::rerun-if-env-changed=FLINT_LINK");
    let built = if cfg!(feature = "bundled-flint") {
        with_bundled_flint()
    } else {
        with_system_flint().map_err(|cause| format!("{}\n\n{ADVICE}", cause.trim_end()))
    };
    if let Err(message) = built {
        eprintln!("{message}");
        process::exit(1);
    }
}

fn compiler(headers: Option<PathBuf>) -> cc::Build {
    let mut compiler = cc::Build::new();
    // As system headers, so that FLINT's own warnings are not shown as ours.
    if let Some(headers) = headers {
        compiler.flag("-isystem").flag(headers);
    }
    compiler
}

fn compile_shim(mut compiler: cc::Build) -> Result<(), String> {
    compiler.file(Path::new(SOURCES).join("shim.c")).opt_level(2);
    compiler.try_compile("eliminant_flint").map_err(|error| error.to_string())
}

fn with_bundled_flint() -> Result<(), String> {
    let headers = env::var_os("DEP_FLINT_INCLUDE_DIR").ok_or("flint3-sys named no headers")?;
    compile_shim(compiler(Some(headers.into())))
}

fn with_system_flint() -> Result<(), String> {
    let prefix = prefix();
    let mut shim = compiler(prefix.as_ref().map(|prefix| prefix.join("include")));
    let probe = link_probe(&shim, prefix.as_deref())?;
    let library = if may_load_lazily() { shared_library(&probe) } else { None };
    if let Some(library) = &library {
        shim.define("ELIMINANT_FLINT_LIBRARY", format!("{library:?}").as_str());
    }
    compile_shim(shim)?;
    if library.is_none() {
        if let Some(prefix) = &prefix {
            println!("cargo::rustc-link-search=native={}", prefix.join("lib").display());
        }
        LIBRARIES.iter().for_each(|name| println!("cargo::rustc-link-lib={name}"));
    }
    Ok(())
}

/// What FLINT needs comes after it, in case it is a static library.
const LIBRARIES: [&str; 4] = ["flint", "mpfr", "gmp", "m"];

fn prefix() -> Option<PathBuf> {
    let homebrew = || {
        let prefix = PathBuf::from("/opt/homebrew");
        prefix.join("include/flint").is_dir().then_some(prefix)
    };
    env::var_os("FLINT_DIR").map(PathBuf::from).or_else(homebrew)
}

fn may_load_lazily() -> bool {
    let variable = |name| env::var(name).unwrap_or_default();
    variable("FLINT_LINK") != "direct"
        && variable("HOST") == variable("TARGET")
        && !variable("CARGO_CFG_TARGET_FEATURE").contains("crt-static")
}

/// Links a program against everything that the shim uses, and returns its path.
fn link_probe(shim: &cc::Build, prefix: Option<&Path>) -> Result<PathBuf, String> {
    let probe = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?).join("probe");
    let mut command = shim.try_get_compiler().map_err(|error| error.to_string())?.to_command();
    command.arg(Path::new(SOURCES).join("probe.c")).arg("-o").arg(&probe);
    if let Some(lib) = prefix.map(|prefix| prefix.join("lib")) {
        command.arg("-L").arg(&lib).args(["-Xlinker", "-rpath", "-Xlinker"]).arg(&lib);
    }
    command.args(LIBRARIES.map(|name| format!("-l{name}"))).arg("-pthread");
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        command.arg("-ldl");
    }
    let output = command.output().map_err(|error| format!("cannot run the C compiler: {error}"))?;
    if output.status.success() {
        return Ok(probe);
    }
    let messages = String::from_utf8_lossy(&output.stderr);
    let first: Vec<_> = messages.lines().take(12).collect();
    Err(format!("cannot build against FLINT:\n{}", first.join("\n")))
}

/// The path of the shared FLINT that the probe runs with, if it exports all that the shim uses.
fn shared_library(probe: &Path) -> Option<String> {
    let output = Command::new(probe).output().ok().filter(|output| output.status.success())?;
    // Rust and C quote printable ASCII alike.
    let printable = |path: &String| path.bytes().all(|byte| (b' '..=b'~').contains(&byte));
    String::from_utf8(output.stdout).ok().filter(printable)
}
