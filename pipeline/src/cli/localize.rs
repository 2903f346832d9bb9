//! `eliminant localize`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use eliminant::base::{Cause, Result};
use eliminant::io::text::Text;
use eliminant::io::{self, Placements};
use eliminant::localize;

use super::output::{Output, print, replaced_input};
use super::progress::with_progress;
use super::{Global, Outcome};

/// Find every placement in the plane of a framework with given bar lengths
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eliminant localize bars.csv                            every placement, as a table
  eliminant localize bars.csv -o bars.svg                a sheet with a drawing of each
  eliminant localize bars.csv --anchors \"A=0,0;B=3,0\"    in the frame of known joints
  eliminant localize ranges.csv --tolerance 0.05 --json  measured lengths, fitted")]
pub struct Args {
    /// A file with a row `i j length` for each bar, or - for standard input
    lengths: PathBuf,

    /// The numbers in the file are squared lengths
    #[arg(long)]
    squared: bool,

    /// Accept bars that are off by up to this length, and fit by least squares
    #[arg(long, value_name = "T", value_parser = tolerance, allow_negative_numbers = true)]
    tolerance: Option<f64>,

    /// Known coordinates: a file with a row `name x y` each, or "A=0,0;B=3,0"
    #[arg(long, value_name = "ANCHORS")]
    anchors: Option<PathBuf>,

    /// List at most this many placements
    #[arg(long, value_name = "N", default_value_t = 1000)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    limit: u32,

    /// Significant digits of the coordinates
    #[arg(long, value_name = "N", default_value_t = 15)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(localize::MAX_DIGITS)))]
    digits: u32,

    /// The form of the output [default: by the extension of the output file, else table]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,

    /// Write the placements to this file, and print only the summary
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    #[value(alias = "text", alias = "txt")]
    Table,
    Json,
    Csv,
    Svg,
}

fn tolerance(text: &str) -> Result<f64> {
    match io::parse_rational(text)?.to_f64().value() {
        value if value.is_finite() && value >= 0.0 => Ok(value),
        _ => Err(Cause::Invalid.fault("a tolerance is a length such as 0.01, and not negative")),
    }
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let file = self.output.as_deref().filter(|path| *path != Path::new("-"));
        let format = self.format(file, global)?;
        self.protect_inputs(file)?;
        let output = Output::open(file)?;

        let mut options = localize::Options::default();
        options.tolerance = self.tolerance.filter(|&tolerance| tolerance > 0.0);
        options.limit = self.limit as usize;
        options.digits = self.digits;
        options.max_memory = global.max_memory();
        let text = Text::read(&self.lengths)?;
        let framework = io::parse_lengths(&text, self.squared, options.tolerance)?;
        let anchors = self.anchors.as_ref().map(|anchors| io::read_anchors(anchors, &framework));
        let anchors = anchors.transpose()?.unwrap_or_default();
        options.anchors = &anchors;
        let found = with_progress(|report| {
            report("placing the vertices", 0, 0);
            localize::localize(&framework, &options)
        })?;

        let placements = Placements::new(&framework, &options, &found);
        let print_json = || Output::open(None)?.write(|out| placements.write_json(out));
        let remark = || drop(writeln!(std::io::stderr(), "{}", placements.summary()));
        if found.placements.is_empty() {
            remark();
            if global.json || (format == Format::Json && file.is_none()) {
                print_json()?;
            }
            return Ok(Outcome::Refuted);
        }
        match format {
            Format::Table => output.write(|out| placements.write_table(out))?,
            Format::Json => output.write(|out| placements.write_json(out))?,
            Format::Csv => output.write(|out| placements.write_csv(out))?,
            Format::Svg => {
                let sheet = placements.to_svg()?;
                output.write(|out| out.write_all(sheet.as_bytes()))?;
            }
        }
        // CSV has no room to say that it is not proved, and a cut list is easily overlooked.
        let unproved = format == Format::Csv && found.certainty != localize::Certainty::Proved;
        match file {
            Some(_) if global.json => print_json()?,
            Some(_) => print(placements.summary())?,
            None if unproved || (!found.complete && format != Format::Table) => remark(),
            None => {}
        }
        Ok(Outcome::Done)
    }

    fn format(&self, file: Option<&Path>, global: &Global) -> Result<Format> {
        let extension = file.and_then(Path::extension).unwrap_or_default();
        let extension = extension.to_string_lossy().to_lowercase();
        let refuse = |instead: &str| {
            Err(Cause::Invalid.fault(format!("cannot write a .{extension} file; write {instead}")))
        };
        match (self.format, &*extension) {
            (Some(format), _) if global.json && file.is_none() && format != Format::Json => {
                Err(Cause::Invalid.fault(
                    "--json and this --format both claim standard output; drop one, or add -o FILE",
                ))
            }
            (Some(format), _) => Ok(format),
            (None, "pdf" | "png" | "eps" | "jpg") => {
                refuse("an .svg and convert it, as with rsvg-convert")
            }
            (None, "xlsx" | "xls" | "ods") => refuse("a .csv, which spreadsheets open"),
            (None, _) => {
                let default = if global.json { Format::Json } else { Format::Table };
                Ok(Format::from_str(&extension, true).unwrap_or(default))
            }
        }
    }

    /// The inputs are CSV files too, so one slip of `-o` would lose somebody's measurements.
    fn protect_inputs(&self, file: Option<&Path>) -> Result<()> {
        let inputs = self.anchors.iter().chain([&self.lengths]);
        match replaced_input(file, inputs.map(PathBuf::as_path)) {
            Some(input) => Err(Cause::Invalid.fault(format!(
                "{}: the placements would replace this input; give -o another name",
                input.display()
            ))),
            None => Ok(()),
        }
    }
}
