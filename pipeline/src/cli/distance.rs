//! `eliminant distance`.

use std::fmt::Write;
use std::path::PathBuf;

use eliminant::base::{Cause, Result};
use eliminant::io;
use eliminant::localize::{self, Certainty, Distance, Framework, Source, distance};
use eliminant::rigidity::Graph;
use serde_json::json;

use super::output::print;
use super::progress::with_progress;
use super::{Global, Outcome};

/// Find the distances that two vertices of a framework can have, from the lengths of its bars
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eliminant distance linkage.csv --pair 2-4
  eliminant distance linkage.csv --pair knee,left-hip --digits 50 --json")]
pub struct Args {
    /// A file with a row `i j length` per bar, or - for standard input
    lengths: PathBuf,

    /// The two vertices, as I-J or I,J
    #[arg(long, value_name = "I-J")]
    pair: String,

    /// The numbers in and out are squared lengths
    #[arg(long)]
    squared: bool,

    /// Significant digits of the values, which are correctly rounded
    #[arg(long, value_name = "N", default_value_t = 15)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(localize::MAX_DIGITS)))]
    digits: u32,
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let framework = io::read_lengths(&self.lengths, self.squared)?;
        let pair = read_pair(&self.pair, &framework)
            .map_err(|why| Cause::Invalid.fault(format!("--pair {}: {why}", self.pair)))?;
        let mut options = localize::Options::default();
        (options.digits, options.max_memory) = (self.digits, global.max_memory());
        let found = with_progress(|_| distance(&framework, pair, &options))?;
        let report =
            Report { found: &found, names: framework.names(), pair, squared: self.squared };
        print(if global.json { report.json() } else { report.text() })?;
        Ok(if found.why_none.is_some() { Outcome::Refuted } else { Outcome::Done })
    }
}

/// Names may contain the separator, so each place is tried.
fn read_pair(text: &str, framework: &Framework) -> std::result::Result<[usize; 2], String> {
    let mut unknown = None;
    for separator in [',', '-', ' '] {
        let mut found = Vec::new();
        for (at, _) in text.match_indices(separator) {
            let names = [text[..at].trim(), text[at + 1..].trim()];
            match names.map(|name| framework.vertex(name)) {
                [Some(u), Some(v)] => found.push([u, v]),
                [Some(_), None] => unknown = Some(names[1]),
                [None, Some(_)] => unknown = Some(names[0]),
                [None, None] => unknown = unknown.or(Some(names[0])),
            }
        }
        found.dedup();
        match found[..] {
            [] => {}
            [[u, v]] if u == v => return Err("the two vertices are the same".into()),
            [pair] => return Ok(pair),
            _ => return Err("this can be read in more than one way; write I,J".into()),
        }
    }
    Err(match unknown {
        Some(name) => format!("no bar has a vertex {name:?}"),
        None => "expected two vertices, as in 2-4 or knee,hip".into(),
    })
}

struct Report<'a> {
    found: &'a Distance,
    names: &'a [String],
    pair: [usize; 2],
    squared: bool,
}

impl Report<'_> {
    fn ends(&self, graph: &Graph) -> Vec<[&str; 2]> {
        graph.edges().iter().map(|edge| edge.ends().map(|end| &*self.names[end as usize])).collect()
    }

    fn edges(&self, graph: &Graph) -> String {
        self.ends(graph).iter().map(|ends| ends.join("-")).collect::<Vec<_>>().join(",")
    }

    fn values(&self) -> Vec<&str> {
        let attained = self.found.roots.iter().filter(|root| root.attained);
        attained
            .filter_map(
                |root| if self.squared { Some(&*root.squared) } else { root.length.as_deref() },
            )
            .collect()
    }

    fn not_attained(&self) -> Vec<&str> {
        self.found.roots.iter().filter(|root| !root.attained).map(|root| &*root.squared).collect()
    }

    fn circuit(&self) -> Option<&Graph> {
        match &self.found.source {
            Source::Circuit(circuit) | Source::Limit { circuit, .. } => Some(circuit),
            _ => None,
        }
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        match &self.found.source {
            Source::Bar => notes.push("the pair is itself a bar".into()),
            Source::Limit { bars, .. } => notes.push(format!(
                "the circuit polynomial vanishes identically with these lengths; this is its limit \
                 as the lengths of {} tend to theirs",
                self.edges(bars)
            )),
            Source::Placements => notes.push(
                "no circuit within reach gives a polynomial; this one is made from the placements"
                    .into(),
            ),
            _ => {}
        }
        if self.found.probabilistic {
            notes.push(
                "the polynomial is probabilistic; it rests on pseudo-random lines and primes"
                    .into(),
            );
        }
        if let Certainty::Numerical(why) = &self.found.certainty {
            notes.push(format!("numerical: {why}"));
        }
        notes
    }

    /// The numbers are written as they are, since a float would lose their digits.
    fn json(&self) -> String {
        let rest = json!({
            "pair": self.pair.map(|vertex| &self.names[vertex]),
            "circuit": self.circuit().map(|circuit| self.ends(circuit)),
            "variable": self.found.variable,
            "polynomial": self.found.text(),
            "squared": self.squared,
            "proved": self.found.certainty == Certainty::Proved && !self.found.probabilistic,
            "notes": self.notes(),
            "reason": self.found.why_none,
        });
        let (values, others) = (self.values().join(","), self.not_attained().join(","));
        format!("{{\"values\":[{values}],\"other_roots\":[{others}],{}", &rest.to_string()[1..])
    }

    fn text(&self) -> String {
        let mut text = String::new();
        let mut field = |name: &str, lines: &[&str]| {
            for (index, line) in lines.iter().enumerate() {
                let _ = writeln!(text, "{:<19}{line}", if index == 0 { name } else { "" });
            }
        };
        let [a, b] = self.pair.map(|vertex| &self.names[vertex]);
        field(
            "unknown",
            &[&format!("{}, the squared distance of {a} and {b}", self.found.variable)],
        );
        if let Some(circuit) = self.circuit() {
            field("circuit", &[&self.edges(circuit)]);
        }
        field("polynomial", &[&self.found.text()]);
        field(if self.squared { "squared distances" } else { "distances" }, &self.values());
        field("roots not attained", &self.not_attained());
        self.notes().iter().for_each(|note| field("note", &[note]));
        field("no placement", self.found.why_none.as_deref().as_slice());
        text.trim_end().into()
    }
}
