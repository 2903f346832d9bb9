//! Files of bar lengths, and of anchors.

mod anchors;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::path::Path;

pub use anchors::read_anchors;

use crate::algebra::Rational;
use crate::base::table::triples::{self, Shape};
use crate::base::text::{Text, quote};
use crate::base::{Cause, Place, Result, Setting, message};
use crate::localize::Framework;

const LENGTHS: Shape = Shape {
    names: 2,
    meanings: ["the first vertex", "the second vertex", "the length"],
    headings: [
        &["i", "from", "source", "src", "start", "u", "v1", "node1", "vertex1", "joint1", "point1"],
        &["j", "to", "target", "dst", "end", "v", "v2", "node2", "vertex2", "joint2", "point2"],
        &[
            "length", "distance", "squared", "len", "dist", "range", "weight", "length2", "d2",
            "value",
        ],
    ],
    example: "1 2 3.5",
};

/// Reads a file with a row `i j length` per bar, or standard input for `-`. With `squared`, the
/// numbers are squared lengths.
pub fn read_lengths(path: impl AsRef<Path>, squared: bool) -> Result<Framework> {
    parse_lengths(&Text::load(path)?, squared, None)
}

/// The framework in a text. A bar that was measured more than once, with lengths that lie within
/// `tolerance` of their mean, gets that mean.
pub fn parse_lengths(text: &Text, squared: bool, tolerance: Option<f64>) -> Result<Framework> {
    let table = triples::read(text, &LENGTHS, &|_| false)?;
    if let Some(heading) = table.heading.filter(|heading| !squared && heading.contains("squared")) {
        let why = format!("the column is headed {}; give ", quote(&heading));
        let why = message![why, Setting::Squared, ", or rename it"];
        return Err(Cause::Invalid.fault(why).at(Place::input(text.name())));
    }
    let mut repeats: HashMap<[&str; 2], Vec<&Rational>> = HashMap::new();
    let ends = table.rows.iter().map(|row| (&*row.names[0], &*row.names[1]));
    let ends: Vec<_> = ends.map(|(a, b)| [a.min(b), a.max(b)]).collect();
    for (row, &ends) in table.rows.iter().zip(&ends) {
        if row.numbers[0] < Rational::ZERO {
            let why = format!("the length of {} to {} is negative", quote(ends[0]), quote(ends[1]));
            return Err(Cause::Invalid.fault(why).at(text.line(row.line)));
        }
        repeats.entry(ends).or_default().push(&row.numbers[0]);
    }
    let length = |value: &Rational| {
        if squared { value.to_f64().value().sqrt() } else { value.to_f64().value() }
    };
    let settled = |values: &[&Rational]| {
        let tolerance = tolerance.filter(|_| values.len() > 1)?;
        let mean = values.iter().fold(Rational::ZERO, |sum, &value| sum + value)
            / Rational::from(values.len());
        values
            .iter()
            .all(|value| (length(value) - length(&mean)).abs() <= tolerance)
            .then_some(mean)
    };
    let means: HashMap<_, _> =
        repeats.iter().filter_map(|(ends, values)| Some((ends, settled(values)?))).collect();
    let bars = table.rows.iter().zip(&ends).map(|(row, ends)| {
        let value = means.get(ends).unwrap_or(&row.numbers[0]);
        (*ends, if squared { value.clone() } else { value * value }, row.line)
    });
    Framework::from_bars(&bars.collect::<Vec<_>>()).map_err(|fault| {
        let line = match fault.place() {
            Some(&Place::Input { line, .. }) => line,
            _ => None,
        };
        let place = Place::Input { name: text.name().into(), line, column: None };
        fault.reword(|why| message![text.name(), ", ", why]).about(place)
    })
}
