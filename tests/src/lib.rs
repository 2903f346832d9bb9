//! Runs the two programs as a user would.
//!
//! `cargo test --workspace` builds them first. Before `cargo test -p eliminant-tests` alone, run
//! `cargo build`.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{fmt, fs};

/// An empty folder in which the programs run, so that messages have short, stable paths.
pub struct Sandbox(tempfile::TempDir);

impl Default for Sandbox {
    fn default() -> Self {
        Self::new()
    }
}

impl Sandbox {
    /// A new folder, which is removed when this is dropped.
    pub fn new() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder"))
    }

    /// The path of a file in the folder.
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file.
    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).expect("a writable folder");
    }

    /// The bytes of a file.
    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// The content of a text file.
    #[track_caller]
    pub fn read_text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).expect("UTF-8")
    }

    /// The names of all files, hidden ones too, in order.
    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).expect("a readable folder").flatten();
        let mut names: Vec<_> = entries.map(|e| e.file_name().to_string_lossy().into()).collect();
        names.sort();
        names
    }

    /// Runs `eliminant`.
    pub fn eliminant(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command("eliminant", arguments), b"")
    }

    /// Runs `eliminant` with bytes on its standard input.
    pub fn eliminant_with_input(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        Run::of(&mut self.command("eliminant", arguments), input.as_ref())
    }

    /// Runs `eliminant-check`.
    pub fn check(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command("eliminant-check", arguments), b"")
    }

    /// Either program, ready to start, for a test that needs its own pipes or signals.
    pub fn command(&self, program: &str, arguments: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new(binary(program));
        command.args(arguments).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }
}

/// The path of a program, which cargo puts above the folder of the test binaries.
pub fn binary(program: &str) -> PathBuf {
    let test = std::env::current_exe().expect("the path of this test");
    let name = format!("{program}{}", std::env::consts::EXE_SUFFIX);
    let found = test.ancestors().skip(1).map(|folder| folder.join(&name)).find(|p| p.is_file());
    found.unwrap_or_else(|| panic!("{program} is not built: run `cargo test --workspace`"))
}

/// The path of a file in `fixtures/`.
pub fn fixture(name: &str) -> String {
    format!("{}/../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// What a program did. It displays as the exit status and both streams, for snapshots.
#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    /// The exit status; `None` if a signal ended the program.
    pub code: Option<i32>,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
}

impl Run {
    /// Runs a command to its end.
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command.spawn().expect("the program starts");
        let stdin = child.stdin.take();
        std::thread::scope(|scope| {
            // The program may end without reading.
            scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(input)));
            child.wait_with_output().expect("the program ends").into()
        })
    }

    /// Standard output, of a run that must have succeeded in silence.
    #[track_caller]
    pub fn success(self) -> String {
        assert!(self.code == Some(0) && self.stderr.is_empty(), "{self}");
        self.stdout
    }

    /// The one JSON object that a successful run printed.
    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.success()).expect("one JSON object")
    }

    /// Standard error, of a run that must have ended with this status and printed no result.
    #[track_caller]
    pub fn failure(self, code: i32) -> String {
        assert!(self.code == Some(code) && self.stdout.is_empty(), "{self}");
        self.stderr
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.code {
            Some(code) => writeln!(f, "exit {code}")?,
            None => writeln!(f, "ended by a signal")?,
        }
        for (name, text) in [("stdout", &self.stdout), ("stderr", &self.stderr)] {
            if !text.is_empty() {
                write!(f, "--- {name}\n{text}")?;
            }
        }
        Ok(())
    }
}
