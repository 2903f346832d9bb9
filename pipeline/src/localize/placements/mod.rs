//! The placements of a framework as a table, JSON, CSV or a picture.

mod sheet;
mod summary;

use std::fmt;
use std::io::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::json;

use super::decimal::Verbatim;
use super::{Anchor, Certainty, Framework, Localization, Placement};
use crate::algebra::Integer;

/// What [`Localize`](super::Localize) found, with all that it takes to write it. It displays as a
/// table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Localized {
    /// The placements, their numbers, and how far they are proved.
    pub found: Localization,
    /// The framework, whose names they follow.
    pub framework: Framework,
    pub(super) anchors: Vec<Anchor>,
    pub(super) limit: (usize, String),
}

impl Localized {
    /// The placements, to be summed up or written in any form.
    pub fn placements(&self) -> Placements<'_> {
        let Self { found, framework, anchors, limit: (limit, name) } = self;
        Placements { framework, anchors, limit: (*limit, name), found }
    }
}

impl fmt::Display for Localized {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.placements().fmt(f)
    }
}

impl Serialize for Localized {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.placements().serialize(serializer)
    }
}

/// The placements of a framework, ready to be written.
#[derive(Clone, Copy, Debug)]
pub struct Placements<'a> {
    pub(crate) framework: &'a Framework,
    pub(crate) anchors: &'a [Anchor],
    /// The limit, and how the front end spells that setting.
    pub(crate) limit: (usize, &'a str),
    pub(crate) found: &'a Localization,
}

impl<'a> Placements<'a> {
    fn numbered(&self) -> impl Iterator<Item = (usize, &'a Placement)> {
        (1..).zip(&self.found.placements)
    }

    /// The summary, then the coordinates of each placement in aligned columns.
    pub fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{self}")
    }

    /// One JSON object on one line. Coordinates keep all their digits.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        serde_json::to_writer(&mut *out, self)?;
        writeln!(out)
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

impl fmt::Display for Placements<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.summary())?;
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
            write!(f, "\n\n{}\n{}", caption(number, placement), row("vertex", ["x", "y"]))?;
            for (name, [x, y]) in names.iter().zip(&placement.decimals) {
                write!(f, "\n{}", row(name, [x, y]))?;
            }
        }
        Ok(())
    }
}

impl Serialize for Placements<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let found = self.found;
        let (certainty, caveat) = match &found.certainty {
            Certainty::Proved => ("proved", None),
            Certainty::Numerical(why) => ("numerical", Some(why)),
            Certainty::Fitted => ("fitted", None),
        };
        let residuals: Option<Vec<f64>> = found.placements.iter().map(|p| p.residual).collect();
        let mut object = serializer.serialize_map(None)?;
        let points = |placement| Points(self.framework.names(), placement);
        object
            .serialize_entry("placements", &Vec::from_iter(found.placements.iter().map(points)))?;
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
            object.serialize_entry(key, &value)?;
        }
        object.end()
    }
}

/// The coordinates of a placement by the names of the vertices, in their order.
struct Points<'a>(&'a [String], &'a Placement);

impl Serialize for Points<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let points = self.1.decimals.iter().map(|[x, y]| [Verbatim(x), Verbatim(y)]);
        serializer.collect_map(self.0.iter().zip(points))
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
