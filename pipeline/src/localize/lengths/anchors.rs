//! Known coordinates, from a file or from the command line.

use std::path::Path;

use crate::algebra::Rational;
use crate::base::number::rational;
use crate::base::table::triples::{self, Shape};
use crate::base::text::{Text, quote};
use crate::base::{Cause, Place, Result, Setting};
use crate::localize::{Anchor, Framework};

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
