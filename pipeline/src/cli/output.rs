//! Where results go. Commands print through here, because `println!` panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use eliminant::base::{AtomicFile, Cause, Result};

/// The file of a command's `-o`, or standard output. Open it before the work, so that a bad path
/// fails at once.
pub struct Output(AtomicFile);

impl Output {
    pub fn open(path: Option<&Path>) -> Result<Self> {
        AtomicFile::start(path.unwrap_or(Path::new("-"))).map(Self)
    }

    /// Writes everything through a buffer, and then lets the file appear.
    pub fn write(self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let mut buffer = BufWriter::with_capacity(1 << 16, self.0.file());
        content(&mut buffer).and_then(|()| buffer.flush()).map_err(|error| self.0.fault(error))?;
        drop(buffer);
        self.0.finish()
    }
}

/// Prints a text and a line end on standard output.
pub fn print(text: impl Display) -> Result<()> {
    Output::open(None)?.write(|out| writeln!(out, "{text}"))
}

/// Prints one JSON object on one line of standard output.
pub fn print_json(object: &impl serde::Serialize) -> Result<()> {
    Output::open(None)?.write(|out| {
        serde_json::to_writer(&mut *out, object)?;
        writeln!(out)
    })
}

/// Whether `-o` names standard output, which `--json` must then leave alone.
pub fn is_stdout(path: Option<&Path>, json: bool) -> Result<bool> {
    let is_stdout = path == Some(Path::new("-"));
    if is_stdout && json {
        let clash = "-o - and --json both write to standard output; choose one";
        return Err(Cause::Invalid.fault(clash));
    }
    Ok(is_stdout)
}

/// Prints a result and where its certificate went, unless that went to standard output.
pub fn print_certified(
    result: &(impl Display + serde::Serialize),
    path: Option<&Path>,
    json: bool,
) -> Result<()> {
    let place = match path {
        _ if is_stdout(path, json)? => return Ok(()),
        _ if json => return print_json(result),
        Some(path) => format!("{}  (check it with eliminant-check)", path.display()),
        None => "not written (ask for it with -o FILE)".into(),
    };
    print(format_args!("{result}\ncertificate   {place}"))
}

/// The input that a file written at `path` would replace.
pub fn replaced_input<'a>(
    path: Option<&Path>,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Option<&'a Path> {
    let existing = path?.canonicalize().ok()?;
    inputs.into_iter().find(|input| input.canonicalize().is_ok_and(|input| input == existing))
}

/// Opens the file of `-o`, unless that would replace one of the inputs.
pub fn open_beside(path: Option<&Path>, inputs: &[&Path]) -> Result<Output> {
    match replaced_input(path, inputs.iter().copied()) {
        Some(input) => Err(Cause::Invalid.fault(format!(
            "{}: the output would replace this input; give -o another name",
            input.display()
        ))),
        None => Output::open(path),
    }
}

/// Writes a line on standard error, where nobody may be listening.
pub fn tell(line: std::fmt::Arguments) {
    let _ = writeln!(io::stderr(), "{line}");
}
