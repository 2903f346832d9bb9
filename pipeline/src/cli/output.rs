//! Where results go. Commands print through here, because `println!` panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use eliminant::base::{Cause, Destination, Result};

/// The forms in which a command writes its result.
pub trait Form: ValueEnum + Copy + PartialEq + Send + Sync + 'static {
    const DEFAULT: Self;
    const JSON: Self;
    const FORMAT_HELP: &str;
    const OUTPUT_HELP: &str = "Write to this file instead of standard output";

    /// The form that a file's extension, in lower case, asks for.
    fn of_extension(extension: &str) -> Result<Option<Self>> {
        let has = |form| Self::from_str(form, true).is_ok();
        let instead = match extension {
            "pdf" | "png" | "eps" | "jpg" => "an .svg and convert it, as with rsvg-convert",
            "xlsx" | "xls" | "ods" if has("csv") => "a .csv, which spreadsheets open",
            _ => return Ok(Self::from_str(extension, true).ok()),
        };
        Err(Cause::Invalid.fault(format!("cannot write a .{extension} file; write {instead}")))
    }
}

// To flatten into the arguments of a command.
#[derive(clap::Args)]
pub struct OutputOptions<F: Form> {
    #[arg(long, value_enum, ignore_case = true, help = F::FORMAT_HELP)]
    pub format: Option<F>,

    #[arg(short, long, value_name = "FILE", help = F::OUTPUT_HELP)]
    output: Option<PathBuf>,
}

impl<F: Form> OutputOptions<F> {
    /// The file of `-o`, unless that is standard output.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// The form that `--format` names, or else the file's extension, or else `--json`.
    pub fn form(&self, json: bool) -> Result<F> {
        let form = match (self.format, self.file().and_then(Path::extension)) {
            (None, Some(extension)) => {
                F::of_extension(&extension.to_string_lossy().to_lowercase())?
            }
            (named, _) => named,
        };
        let form = form.unwrap_or(if json { F::JSON } else { F::DEFAULT });
        if json && self.file().is_none() && form != F::JSON {
            return Err(Cause::Invalid.fault(
                "--json and this --format both claim standard output; drop one, or add -o FILE",
            ));
        }
        Ok(form)
    }
}

/// The file of a command's `-o`, or standard output.
pub type Output = Destination<'static>;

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
