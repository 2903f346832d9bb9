//! Files of bar lengths, and of anchors.

#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::path::Path;

use crate::algebra::Rational;
use crate::base::number::rational;
use crate::base::table::triples::{self, Shape};
use crate::base::text::{Text, quote};
use crate::base::{Cause, Place, Result, Setting, message};
use crate::localize::{Anchor, Framework};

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
        let agree = values.iter().all(|value| (length(value) - length(&mean)).abs() <= tolerance);
        agree.then_some(mean)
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

const ANCHORS: Shape = Shape {
    names: 1,
    meanings: ["the vertex", "the first coordinate", "the second coordinate"],
    headings: [
        &["name", "vertex", "label", "node", "joint", "point", "anchor", "id"],
        &["x"],
        &["y"],
    ],
    example: "A 0 3.5",
};

/// Reads anchors from a file with a row `name x y` each, or from a text such as `A=0,0;B=3,0`.
pub fn read_anchors(argument: impl AsRef<Path>, framework: &Framework) -> Result<Vec<Anchor>> {
    let path = argument.as_ref();
    let mut anchors = Vec::new();
    let mut positions = vec![None; framework.names().len()];
    let mut add = |name: &str, at: [Rational; 2]| {
        let refusal = |why| Cause::Invalid.fault(format!("{} {why}", quote(name)));
        let vertex = framework.vertex(name).ok_or_else(|| refusal("is the end of no bar"))?;
        let anchor = Anchor { vertex, at };
        match anchors.get(*positions[vertex].get_or_insert(anchors.len())) {
            None => anchors.push(anchor),
            Some(earlier) if *earlier == anchor => {}
            Some(_) => return Err(refusal("was anchored somewhere else before")),
        }
        Ok(())
    };
    if let Some(inline) = path.to_str().filter(|inline| inline.contains('=') && !path.exists()) {
        for piece in inline.split([';', '\n']).filter(|piece| !piece.trim().is_empty()) {
            let read = inline_anchor(piece).map_err(|why| Cause::Syntax.fault(why));
            let added = read.and_then(|(name, at)| add(name, at));
            added.map_err(|fault| fault.at(Place::Setting(Setting::Anchors)))?;
        }
    } else {
        let text = Text::load(path)?;
        for row in triples::read(&text, &ANCHORS, &|name| framework.vertex(name).is_some())?.rows {
            let at = [0, 1].map(|axis| row.numbers[axis].clone());
            add(&row.names[0], at).map_err(|fault| fault.at(text.line(row.line)))?;
        }
    }
    Ok(anchors)
}

fn inline_anchor(piece: &str) -> Result<(&str, [Rational; 2]), String> {
    let unreadable = || format!("{} is not like `A=0,3.5`; put `;` between anchors", quote(piece));
    let (name, point) = piece.split_once('=').ok_or_else(unreadable)?;
    let point = point.trim().trim_start_matches(['(', '[']).trim_end_matches([')', ']']);
    let Some((x, y)) = point.split_once(',').filter(|(_, y)| !y.contains([',', '='])) else {
        return Err(unreadable());
    };
    let number =
        |text| rational(text).map_err(|why| format!("in {}, {} {why}", quote(piece), quote(text)));
    Ok((name.trim(), [number(x)?, number(y)?]))
}
