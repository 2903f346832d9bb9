//! `eliminant specialize`.

use eliminant::algebra::Rational;
use eliminant::base::{Cause, Result, parse_rational};
use eliminant::circuit::Specialize;
use eliminant::rigidity::{Edge, read_graph};

use super::output::{print, print_json, tell};
use super::{GRAPH_HELP, Global, Outcome};

/// Put squared lengths into a circuit polynomial, without expanding it first
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eliminant specialize k4 --set 1-2=4,1-3=9,1-4=16,2-3=7,2-4=13
  eliminant specialize w4 --set 1-5=1,2-5=1,3-5=1,4-5=1 --set x1_2=3/2,x2_3=0.25 --json")]
pub struct Args {
    #[arg(help = GRAPH_HELP)]
    graph: String,

    /// Squared lengths, as 1-2=4,1-3=9/4,x2_3=0.5; the other edges stay variables
    #[arg(long, value_name = "EDGE=VALUE,...")]
    set: Vec<String>,
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let graph = read_graph(&self.graph)?;
        let mut values = Vec::new();
        for item in self.set.iter().flat_map(|list| list.split([',', ';', '\n'])) {
            if !item.trim().is_empty() {
                let refuse = |why| Cause::Invalid.fault(format!("--set {}: {why}", item.trim()));
                values.push(assignment(item).map_err(refuse)?);
            }
        }
        let found = global.run(Specialize::new(&graph, &values))?;
        if global.json {
            print_json(&found)?;
        } else {
            print(&found)?;
            if found.probabilistic {
                // Standard output stays one expression.
                tell(format_args!(
                    "note: probabilistic; it rests on pseudo-random lines and primes"
                ));
            }
        }
        Ok(Outcome::Done)
    }
}

fn assignment(item: &str) -> std::result::Result<(Edge, Rational), String> {
    let (name, value) = item.split_once('=').ok_or(
        "expected EDGE=VALUE, as in 1-2=4; commas separate edges, so decimals need a point",
    )?;
    let ends = name.trim().trim_start_matches(['x', 'X']).split_once(['-', '_']);
    let edge = ends.and_then(|(u, v)| Edge::new(u.trim().parse().ok()?, v.trim().parse().ok()?));
    let edge = edge.ok_or("expected an edge before the =, as in 1-2 or x1_2")?;
    Ok((edge, parse_rational(value.trim()).map_err(|why| why.to_string())?))
}
