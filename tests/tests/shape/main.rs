//! The shape of the source: imports point down, no folder has a circle of them, and only the
//! command line knows its flags.

mod source;

use std::collections::BTreeSet;
use std::path::Path;

use source::{Module, Source};

/// From the top. A room uses only those on later lines.
const LAYERS: [&[&str]; 8] = [
    &["cli"],
    &["released"],
    &["artifact"],
    &["localize"],
    &["circuit"],
    &["eliminate", "solver"],
    &["rigidity", "algebra"],
    &["base"],
];

fn read(folder: &str) -> Source {
    Source::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder))
}

fn arrow(from: &[String], to: &[String]) -> String {
    format!("{} -> {}", from.join("/"), to.join("/"))
}

/// The command line is the one room that may not use the next: it shows that the rest is enough.
fn upward(source: &Source) -> Vec<String> {
    let layer = |room: &str| {
        let layer = LAYERS.iter().position(|rooms| rooms.contains(&room));
        layer.unwrap_or_else(|| panic!("{room} is in no layer"))
    };
    let is_wrong = |(from, to): &&(Module, Module)| match (from.first(), to.first()) {
        (Some(from), Some(to)) => from != to && (layer(to) <= layer(from) || to == "released"),
        _ => false,
    };
    source.uses().iter().filter(is_wrong).map(|(from, to)| arrow(from, to)).collect()
}

/// The imports between modules of one folder that lie on a circle. Tests may use what they like.
fn circles(source: &Source) -> Vec<String> {
    let between_siblings = |(from, to): (Module, Module)| {
        let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
        let ends = (from.get(..=shared)?.to_vec(), to.get(..=shared)?.to_vec());
        (!from.iter().any(|segment| segment == "tests")).then_some(ends)
    };
    let edges: BTreeSet<_> = source.uses().into_iter().filter_map(between_siblings).collect();
    let reaches = |start: &Module, goal: &Module| {
        let (mut seen, mut open) = (BTreeSet::new(), vec![start]);
        while let Some(module) = open.pop() {
            let next = edges.iter().filter(|(from, to)| from == module && seen.insert(to));
            open.extend(next.map(|(_, to)| to));
        }
        seen.contains(goal)
    };
    edges.iter().filter(|(from, to)| reaches(to, from)).map(|(from, to)| arrow(from, to)).collect()
}

/// Doc comments are literals too.
fn flags(source: &Source) -> Vec<&str> {
    let has_flag = |text: &str| {
        text.match_indices("--").any(|(at, _)| {
            text[..at].ends_with([' ', '"', '`', '('])
                && text[at + 2..].starts_with(|c: char| c.is_ascii_lowercase())
        })
    };
    let is_library = |module: &Module| {
        module.first().is_some_and(|room| room != "cli") && !module.iter().any(|m| m == "tests")
    };
    let literals = source.literals.iter().filter(|(at, text)| is_library(at) && has_flag(text));
    literals.map(|(_, text)| text.as_str()).collect()
}

#[test]
fn no_import_points_up() {
    assert_eq!(upward(&read("pipeline/src")), [""; 0]);
}

#[test]
fn no_folder_has_a_circle_of_imports() {
    for folder in ["pipeline/src", "pipeline/kernels/src"] {
        assert_eq!(circles(&read(folder)), [""; 0], "{folder}");
    }
}

#[test]
fn the_library_names_no_flag() {
    assert_eq!(flags(&read("pipeline/src")), [""; 0]);
}

#[test]
fn each_way_to_break_the_shape_is_seen() {
    let source = Source::of(&[
        ("base/text", r#"fn f() { format!("{} --json", crate::solver::NAME) }"#),
        ("solver", "use crate::{base, eliminate::{self as other}};"),
        ("eliminate", "use crate::rigidity; fn f() { rigidity::two_sum() }"),
        ("rigidity", "pub use a::A; pub use crate::released::rigidity::*;"),
        ("rigidity/a", "use super::b::B;"),
        ("rigidity/b", "use super::{A, c::*};"),
        ("rigidity/c", "mod tests { use super::super::b::B; }"),
        ("released/rigidity", "pub fn two_sum() {}"),
        ("cli", "use eliminant::rigidity::two_sum;"),
    ]);
    let wrong = [
        "base/text -> solver",
        "cli -> released/rigidity",
        "eliminate -> released/rigidity",
        "solver -> eliminate",
    ];
    assert_eq!(upward(&source), wrong);
    let within = circles(&source).into_iter().filter(|arrow| arrow.contains('/'));
    assert!(within.eq(["rigidity/a -> rigidity/b", "rigidity/b -> rigidity/a"]));
    assert_eq!(flags(&source), [r#""{} --json""#]);
}
