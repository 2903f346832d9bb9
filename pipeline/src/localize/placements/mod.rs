//! The placements of a framework as a table, JSON, CSV or a picture.

mod sheet;
mod summary;

use std::io::{self, Write};

use serde_json::json;

use crate::algebra::Integer;
use crate::localize::{Anchor, Certainty, Framework, Localization, Options, Placement};

/// What [`localize`](crate::localize::localize) found, ready to be written.
#[derive(Clone, Copy, Debug)]
pub struct Placements<'a> {
    framework: &'a Framework,
    anchors: &'a [Anchor],
    limit: usize,
    found: &'a Localization,
}

impl<'a> Placements<'a> {
    /// The placements that were `found` for this framework with these options.
    pub fn new(framework: &'a Framework, options: &Options<'a>, found: &'a Localization) -> Self {
        Self { framework, anchors: options.anchors, limit: options.limit, found }
    }

    fn numbered(&self) -> impl Iterator<Item = (usize, &'a Placement)> {
        (1..).zip(&self.found.placements)
    }

    /// The summary, then the coordinates of each placement in aligned columns.
    pub fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.summary())?;
        let names = self.framework.names();
        let name_width = names.iter().map(|name| name.chars().count()).fold(6, usize::max);
        let mut widths = [[1, 0]; 2];
        for point in self.found.placements.iter().flat_map(|placement| &placement.decimals) {
            for ([before, after], number) in widths.iter_mut().zip(point) {
                let (whole, rest) = at_point(number);
                (*before, *after) = (whole.len().max(*before), rest.len().max(*after));
            }
        }
        let row = |name: &str, [x, y]: [&str; 2]| {
            let ([(x, x_rest), (y, y_rest)], [[a, b], [c, _]]) = ([x, y].map(at_point), widths);
            format!("  {name:name_width$}  {x:>a$}{x_rest:b$}  {y:>c$}{y_rest}")
        };
        for (number, placement) in self.numbered() {
            writeln!(out, "\n{}\n{}", caption(number, placement), row("vertex", ["x", "y"]))?;
            for (name, [x, y]) in names.iter().zip(&placement.decimals) {
                writeln!(out, "{}", row(name, [x, y]))?;
            }
        }
        Ok(())
    }

    /// One JSON object on one line. Coordinates keep all their digits.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let found = self.found;
        let keys: Vec<_> = self.framework.names().iter().map(|n| json!(n).to_string()).collect();
        write!(out, r#"{{"placements":["#)?;
        for (number, placement) in self.numbered() {
            write!(out, "{}{{", if number > 1 { "," } else { "" })?;
            for (i, (key, [x, y])) in keys.iter().zip(&placement.decimals).enumerate() {
                write!(out, "{}{key}:[{x},{y}]", if i > 0 { "," } else { "" })?;
            }
            write!(out, "}}")?;
        }
        let (certainty, caveat) = match &found.certainty {
            Certainty::Proved => ("proved", None),
            Certainty::Numerical(why) => ("numerical", Some(why)),
            Certainty::Fitted => ("fitted", None),
        };
        let residuals: Option<Vec<f64>> = found.placements.iter().map(|p| p.residual).collect();
        write!(out, "]")?;
        for (key, value) in [
            ("real", json!(found.complete.then_some(found.placements.len()))),
            ("complex", json!(found.complex.as_ref().map(count))),
            ("generic", json!(found.generic.as_ref().map(count))),
            ("complete", json!(found.complete)),
            ("certainty", json!(certainty)),
            ("caveat", json!(caveat)),
            ("residuals", json!(residuals.filter(|all| !all.is_empty()))),
            ("worst_residual", json!(self.worst_residual())),
            ("reason", json!(found.why_none)),
        ] {
            write!(out, r#","{key}":{value}"#)?;
        }
        writeln!(out, "}}")
    }

    /// A row `placement,vertex,x,y` for each vertex of each placement, and `residual` after a fit.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let cells: Vec<_> = self.framework.names().iter().map(|name| text_cell(name)).collect();
        let fitted = self.worst_residual().is_some();
        writeln!(out, "placement,vertex,x,y{}", if fitted { ",residual" } else { "" })?;
        for (number, placement) in self.numbered() {
            let residual = placement.residual.map(|r| format!(",{r:e}")).unwrap_or_default();
            for (cell, [x, y]) in cells.iter().zip(&placement.decimals) {
                writeln!(out, "{number},{cell},{x},{y}{residual}")?;
            }
        }
        Ok(())
    }

    fn worst_residual(&self) -> Option<f64> {
        self.found.placements.iter().filter_map(|placement| placement.residual).reduce(f64::max)
    }
}

fn caption(number: usize, placement: &Placement) -> String {
    match placement.residual {
        Some(residual) => format!("Placement {number}, worst residual {}", short(residual)),
        None => format!("Placement {number}"),
    }
}

/// A number to three significant digits.
fn short(value: f64) -> String {
    let scientific = format!("{value:.2e}");
    match scientific.parse::<f64>() {
        Ok(rounded) if rounded == 0.0 || (1e-4..1e7).contains(&rounded) => rounded.to_string(),
        Ok(rounded) => format!("{rounded:e}"),
        Err(_) => scientific,
    }
}

fn at_point(number: &str) -> (&str, &str) {
    number.split_at(number.find(['.', 'e']).unwrap_or(number.len()))
}

/// Past 2^53, readers of JSON round a number or refuse it, so the digits go in a string.
fn count(count: &Integer) -> serde_json::Value {
    match u64::try_from(count) {
        Ok(small) if small <= 1 << 53 => json!(small),
        _ => json!(count.to_string()),
    }
}

/// A cell that no spreadsheet takes for a formula, whichever separator it expects.
fn text_cell(name: &str) -> String {
    let guard = if name.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    if name.contains([',', ';', '"', '\t', '\n', '\r']) {
        format!("\"{guard}{}\"", name.replace('"', "\"\""))
    } else {
        format!("{guard}{name}")
    }
}
