//! A program written against release `bdd7979`, which must compile and pass for ever.
//!
//! It is never edited, only added to: if it fails, users' programs fail too, so mend the library.
//! It asserts on values and on the variants of errors, never on the wording of a message.

#![allow(clippy::type_complexity, clippy::needless_lifetimes)]
// What was released may be deprecated, but not removed.
#![allow(deprecated)]

#[macro_use]
mod shapes;

mod items;
mod jobs;
mod options;

use std::path::PathBuf;

use eliminant::algebra::{Flint, RationalPoly, System};
use eliminant::io::{self, text::Text};
use eliminant::localize::Framework;
use eliminant::rigidity::{Graph, catalogue};

const MEMORY: u64 = 1 << 30;

fn graph(name: &str) -> Graph {
    catalogue::get(name).unwrap()
}

fn text(content: &str) -> Text {
    Text::inline("inline", content)
}

fn fixture(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "..", "fixtures", name].iter().collect()
}

fn expressions(texts: &[&str]) -> Vec<RationalPoly> {
    io::read_expressions(texts, "x", &Flint, MEMORY).unwrap()
}

fn heron() -> System {
    io::parse_system("unknowns: x, y\nx^2 + y^2 = b^2\n(x - c)^2 + y^2 = a^2\nc*y = 2*S").unwrap()
}

/// Where `a` is 2 and `r` is 5, `x` is -2, -1, 1 or 2.
fn conics() -> System {
    io::parse_system("unknowns: x, y\nx^2 + y^2 = r\nx*y = a").unwrap()
}

/// Two triangles on one bar, whose tips are 1.4 or 5 apart.
const KITE: &str = "1 2 3\n1 3 4\n2 3 5\n2 4 4\n3 4 3\n";

fn kite() -> Framework {
    io::parse_lengths(&text(KITE), false, None).unwrap()
}
