//! `eliminant localize`

use std::path::PathBuf;

use eliminant::base::{Cause, Result, Text, parse_rational};
use eliminant::localize::{Certainty, Localize, MAX_DIGITS, parse_lengths, read_anchors};

use super::output::{Form, Output, OutputOptions, print, print_json, replaced_input, tell};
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
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_DIGITS)))]
    digits: u32,

    #[command(flatten)]
    output: OutputOptions<Format>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    #[value(alias = "text", alias = "txt")]
    Table,
    Json,
    Csv,
    Svg,
}

impl Form for Format {
    const DEFAULT: Self = Self::Table;
    const JSON: Self = Self::Json;
    const FORMAT_HELP: &str =
        "The form of the output [default: by the extension of the output file, else table]";
    const OUTPUT_HELP: &str = "Write the placements to this file, and print only the summary";
}

fn tolerance(text: &str) -> Result<f64> {
    match parse_rational(text)?.to_f64().value() {
        value if value.is_finite() && value >= 0.0 => Ok(value),
        _ => Err(Cause::Invalid.fault("a tolerance is a length such as 0.01, and not negative")),
    }
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let (file, format) = (self.output.file(), self.output.form(global.json)?);
        // The inputs are CSV files too, so one slip of `-o` would lose somebody's measurements.
        let inputs = self.anchors.iter().chain([&self.lengths]);
        if let Some(input) = replaced_input(file, inputs.map(PathBuf::as_path)) {
            return Err(Cause::Invalid.fault(format!(
                "{}: the placements would replace this input; give -o another name",
                input.display()
            )));
        }
        let output = Output::open(file)?;

        let tolerance = self.tolerance.filter(|&tolerance| tolerance > 0.0);
        let framework = parse_lengths(&Text::load(&self.lengths)?, self.squared, tolerance)?;
        let anchors = self.anchors.as_ref().map(|anchors| read_anchors(anchors, &framework));
        let anchors = anchors.transpose()?.unwrap_or_default();
        let mut job = Localize::new(&framework);
        (job.tolerance, job.anchors) = (tolerance, &anchors);
        (job.limit, job.digits) = (self.limit as usize, self.digits);
        let localized = global.run(job)?;

        let (found, placements) = (&localized.found, localized.placements());
        let remark = || tell(format_args!("{}", placements.summary()));
        if found.placements.is_empty() {
            remark();
            if global.json || (format == Format::Json && file.is_none()) {
                print_json(&localized)?;
            }
            return Ok(Outcome::Refuted);
        }
        match format {
            Format::Table => output.write(|out| placements.write_table(out))?,
            Format::Json => output.write(|out| placements.write_json(out))?,
            Format::Csv => output.write(|out| placements.write_csv(out))?,
            Format::Svg => {
                let sheet = placements.draw()?;
                output.write(|out| out.write_all(sheet.as_bytes()))?;
            }
        }
        // CSV has no room to say that it is not proved, and a cut list is easily overlooked.
        let unproved = format == Format::Csv && found.certainty != Certainty::Proved;
        match file {
            Some(_) if global.json => print_json(&localized)?,
            Some(_) => print(placements.summary())?,
            None if unproved || (!found.complete && format != Format::Table) => remark(),
            None => {}
        }
        Ok(Outcome::Done)
    }
}
